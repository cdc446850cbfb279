//! The order in which kinds of device, speeds and addresses are tried.
//!
//! Most probes wait only as long as a device usually takes. A later reply is still heard while the next ones go out,
//! so the full time-out is spent only before the speed changes, and in a last, patient pass.

use cellwire_codec::eb90::{MONITOR, NEW_SENSOR};
use cellwire_codec::ydt1363::{ALL_PACKS, Command, Dialect};
use cellwire_codec::{Family, Protocol};
use cellwire_model::Millis;

use crate::channel::Patience;
use crate::request::Request;
use crate::target::{BOARD_BAUD, SPEEDS, Target};
use crate::{Memory, Options};

const LIKELY: Patience = Patience::Within(70);
/// A usual pack begins its reply in 20 ms, and an adapter holds the first byte back for 16.
const SWEEPING_PACKS: Patience = Patience::Within(37);
/// A usual sensor's whole reply is over by then.
const SWEEPING_SENSORS: Patience = Patience::Within(20);
/// What the last probe at a speed waits. A sensor is quicker than a pack.
const LAST_MS: Millis = 330;
const LAST_SENSOR_MS: Millis = 150;
/// By so much one request may leave the adapter later than the next.
const JITTER_MS: Millis = 5;
/// A sleeping pack is asked this often.
pub(super) const WAKING_MS: Millis = 3000;
/// Each further site's memory delays the finding of a new site.
const MOST_MEMORIES: usize = 4;
/// A device that has answered on this line may be back at any moment: it is asked for after so many other probes.
const BETWEEN_RETURNS: usize = 24;
const LAST_PACK: u8 = 17;
/// A large bank takes long to show, so it must be found early. Most have a pack so many addresses past their first.
const IN_A_LARGE_BANK: [u8; 2] = [1, 8];
const LAST_SENSOR: u8 = 254;
/// At a speed that is not a sensor's usual one, no higher address is asked.
const LAST_NEAR_SENSOR: u8 = 32;
const CONSOLE: Target = Target::Stack(Protocol::Console, 1);
const PACE: Target = Target::Pack(Dialect::Pace, 1);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Probe {
    pub baud: u32,
    pub target: Target,
    pub request: Request,
    pub patience: Patience,
}

/// The probes of one search.
#[derive(Debug)]
pub(crate) struct Plan<'a> {
    options: &'a Options,
    pub(super) probes: Vec<Probe>,
    /// The speed and the bytes of each probe of this pass. Many kinds are asked in the same bytes.
    asked: Vec<(u32, Vec<u8>)>,
    /// How many probes it takes to try the likely kinds at their first addresses, and to try every address.
    pub(super) milestones: [usize; 2],
    /// What has answered since Connect.
    returning: Option<&'a Memory>,
}

impl<'a> Plan<'a> {
    fn new(options: &'a Options) -> Self {
        Self { options, probes: Vec::new(), asked: Vec::new(), milestones: [usize::MAX; 2], returning: None }
    }

    /// What is worth trying at a speed that has been listened at, before the others are. `None` where nothing is.
    pub fn shortcut(options: &'a Options, memories: &[&Memory], baud: u32) -> Option<Self> {
        let mut plan = Self::new(options);
        plan.expected(memories);
        plan.probes.retain(|probe| probe.baud == baud);
        plan.keep_the_pauses();
        plan.wait_before_leaving();
        (!plan.probes.is_empty()).then_some(plan)
    }

    /// `returning` has answered since Connect.
    pub fn whole(options: &'a Options, memories: &[&Memory], returning: Option<&'a Memory>) -> Self {
        let mut plan = Self::new(options);
        plan.expected(memories);
        // What was not there may only have lost its reply.
        (plan.asked, plan.returning) = (Vec::new(), returning);
        let [commonest, faster @ ..] = SPEEDS;
        plan.first_addresses(commonest, LIKELY);
        for baud in faster {
            plan.first_addresses(baud, LIKELY);
            plan.milestones[0] = plan.probes.len();
            // These have few kinds and short probes: sweeping them at once saves coming back.
            plan.packs(baud, SWEEPING_PACKS);
            plan.stacks(baud, IN_A_LARGE_BANK, SWEEPING_PACKS);
            plan.first_sensors(baud, SWEEPING_SENSORS);
        }
        // A late reply to the first of two twins would pass for one to the second, so that is asked only now.
        Target::stacks().filter(|it| it.has_a_twin()).for_each(|it| plan.add(it.speeds()[0], it, SWEEPING_PACKS));
        // Most banks are PACE, and one that lacks its first pack begins just behind it.
        (2..=4).for_each(|address| plan.add(commonest, PACE.at(address), SWEEPING_PACKS));
        plan.packs(commonest, SWEEPING_PACKS);
        plan.sensors(commonest, LAST_SENSOR, SWEEPING_SENSORS);
        SPEEDS.into_iter().rev().for_each(|baud| plan.stacks(baud, 0..=LAST_PACK, SWEEPING_PACKS));
        faster.into_iter().for_each(|baud| plan.sensors(baud, LAST_NEAR_SENSOR, SWEEPING_SENSORS));
        plan.wake_the_maker();
        plan.milestones[1] = plan.probes.len();
        plan.asked.clear();
        for baud in SPEEDS {
            plan.first_addresses(baud, Patience::Full);
            plan.first_sensors(baud, Patience::Full);
        }
        SPEEDS.into_iter().for_each(|baud| plan.packs(baud, Patience::Full));
        SPEEDS.into_iter().for_each(|baud| plan.stacks(baud, 0..=LAST_PACK, Patience::Full));
        plan.sensors(commonest, LAST_SENSOR, Patience::Brief);
        faster.into_iter().for_each(|baud| plan.sensors(baud, LAST_NEAR_SENSOR, Patience::Brief));
        plan.keep_the_pauses();
        plan.wait_before_leaving();
        plan
    }

    /// What worked before, and what the user has named.
    fn expected(&mut self, memories: &[&Memory]) {
        let mut kinds = 0;
        for memory in memories {
            let before = self.probes.len();
            if kinds < MOST_MEMORIES {
                self.remembered(memory);
            }
            kinds += usize::from(self.probes.len() > before);
        }
        if let Some(target) = self.options.maker.map(|maker| maker.0) {
            target.speeds().iter().for_each(|baud| self.add(*baud, target, LIKELY));
        }
    }

    fn remembered(&mut self, &Memory { baud, target, .. }: &Memory) {
        // On RS232 a lone pack may answer to any number, and would appear under a wrong one.
        if let (Target::Pack(Dialect::Pace, address @ 2..), None) = (target, self.options.address) {
            self.add_bank(baud, address, LIKELY);
        }
        self.add(baud, target, LIKELY);
    }

    /// Each kind that has this speed at its first address, and the commonest pack at any speed.
    fn first_addresses(&mut self, baud: u32, patience: Patience) {
        // A console takes all that it hears into its line, and echoes it as another master would sound.
        if CONSOLE.speeds().contains(&baud) {
            self.add(baud, CONSOLE, patience);
        }
        if baud == BOARD_BAUD {
            self.add(baud, Target::Board, patience);
        }
        for target in Target::packs().filter(|target| target.speeds().contains(&baud)) {
            self.add(baud, target, patience);
            if target == PACE {
                let patience = if patience == Patience::Full { patience } else { SWEEPING_SENSORS };
                self.first_sensors(baud, patience);
                [NEW_SENSOR, 2].into_iter().for_each(|address| self.add(baud, Target::Sensor(address), patience));
            }
        }
        if PACE.speeds().contains(&baud) {
            self.add(baud, PACE.at(0), patience);
            // On RS232 a pack whose address is not 1 may take no other number.
            self.add_bank(baud, self.options.address.unwrap_or(0), patience);
        }
        self.add(baud, PACE, patience);
        // Those that need silence before a request come last, where the waits are long anyway.
        let stacks = || Target::stacks().filter(|target| target.speeds().contains(&baud) && !target.has_a_twin());
        let quick = if patience == Patience::Full { patience } else { SWEEPING_PACKS };
        stacks().filter(|target| target.is_certain()).for_each(|target| self.add(baud, target, quick));
        stacks().for_each(|target| self.add(baud, target, patience));
    }

    /// A pack that sleeps is asked again and again, if the user has named its maker.
    fn wake_the_maker(&mut self) {
        let Some(target @ Target::Stack(protocol, _)) = self.options.maker.map(|maker| maker.0) else { return };
        for _ in 0..Millis::from(protocol.wakes_within_s()) * 1000 / WAKING_MS {
            self.asked.clear();
            self.add(protocol.speeds()[0], target, Patience::Within(WAKING_MS));
        }
    }

    /// A pack may ignore a request that follows other bytes sooner than its document allows.
    fn keep_the_pauses(&mut self) {
        for index in 1..self.probes.len() {
            let (Request::Stack(next), baud) = (&self.probes[index].request, self.probes[index].baud) else { continue };
            let silence_ms = Millis::from(next.protocol.silence_ms());
            if let Probe { patience: Patience::Within(ms), baud: before, .. } = &mut self.probes[index - 1]
                && *before == baud
            {
                *ms = (silence_ms + JITTER_MS).max(*ms);
            }
        }
    }

    fn first_sensors(&mut self, baud: u32, patience: Patience) {
        [1, MONITOR].into_iter().for_each(|address| self.add(baud, Target::Sensor(address), patience));
    }

    /// Address by address, so that a bank is found at its first pack whatever its kind.
    fn packs(&mut self, baud: u32, patience: Patience) {
        for address in 0..=LAST_PACK {
            for target in Target::packs() {
                let is_usual = target.speeds().contains(&baud) && target.addresses().contains(&address);
                if is_usual || patience == Patience::Full && address == target.address() {
                    self.add(baud, target.at(address), patience);
                }
            }
        }
    }

    /// Each kind, so many `steps` past its lowest address.
    fn stacks(&mut self, baud: u32, steps: impl IntoIterator<Item = u8>, patience: Patience) {
        for step in steps {
            // A Modbus device answers any read, if only with a refusal. So a quick pass asks each address in one map.
            let mut has_asked_modbus = false;
            for target in Target::stacks().filter(|target| target.speeds().contains(&baud)) {
                let target = target.at(target.addresses().start().saturating_add(step));
                let is_shared = target.family() == Family::Modbus && !target.is_certain() && target.probe().is_some();
                if !(is_shared && std::mem::replace(&mut has_asked_modbus, true)) || patience == Patience::Full {
                    self.add(baud, target, patience);
                }
            }
        }
    }

    fn sensors(&mut self, baud: u32, last: u8, patience: Patience) {
        (0..=last).for_each(|address| self.add(baud, Target::Sensor(address), patience));
    }

    fn add_bank(&mut self, baud: u32, address: u8, patience: Patience) {
        let request = Request::pack(Dialect::Pace, address, Command::Analog { pack: ALL_PACKS });
        self.push(Probe { baud, target: PACE.at(address), request, patience });
    }

    fn add(&mut self, baud: u32, target: Target, patience: Patience) {
        let target = self.options.address.map_or(target, |address| target.at(address));
        target.probe().into_iter().for_each(|request| self.push(Probe { baud, target, request, patience }));
    }

    fn push(&mut self, mut probe: Probe) {
        let Options { baud, family, maker, .. } = *self.options;
        probe.baud = baud.unwrap_or(probe.baud);
        let is_wanted = family.is_none_or(|family| family == probe.target.family())
            && maker.is_none_or(|maker| maker.0.is_asked_like(probe.target));
        let Some(mut bytes) = probe.request.emit().filter(|_| is_wanted) else { return };
        // A pack that gives some registers also gives fewer of them, so a quick pass reads once from each start.
        if probe.target.family() == Family::Modbus && probe.patience != Patience::Full {
            bytes.truncate(4);
        }
        let key = (probe.baud, bytes);
        if self.asked.contains(&key) {
            return;
        }
        if let Some(named) = maker.filter(|_| !probe.target.is_asked_like(PACE)) {
            probe.target = named.0.at(probe.target.address());
        }
        self.asked.push(key);
        let is_returns_turn = self.asked.len().is_multiple_of(BETWEEN_RETURNS);
        let returning = self.returning.filter(|memory| is_returns_turn && memory.baud == probe.baud);
        self.probes.push(probe);
        if let Some(memory) = returning {
            let mut again = Self::new(self.options);
            again.remembered(memory);
            self.probes.append(&mut again.probes);
        }
    }

    fn wait_before_leaving(&mut self) {
        for run in self.probes.chunk_by_mut(|one, next| one.baud == next.baud) {
            if let Some(Probe { patience: Patience::Within(ms), target, .. }) = run.last_mut() {
                *ms = (*ms).max(if matches!(target, Target::Sensor(_)) { LAST_SENSOR_MS } else { LAST_MS });
            }
        }
    }
}
