//! The order in which families, speeds and addresses are tried. Only 42H, 60H, 01H and the heartbeat are sent.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use cellwire_codec::board;
use cellwire_codec::eb90::{MONITOR, NEW_SENSOR};
use cellwire_codec::ydt1363::{ALL_PACKS, Command, Dialect, Reply, code};
use cellwire_site::Message;
use cellwire_words::{Phrase, line as words, say};

use super::{BOARD_BAUD, SPEEDS};
use crate::channel::{Patience, Response};
use crate::memory::Target;
use crate::request::Request;
use crate::{Memory, Options};

/// A device that has answered on this line may be back at any moment: ask for it after so many other probes.
const BETWEEN_RETURNS: usize = 6;
/// After so many probes the user is told what to check, at the latest.
const MOST_HOPEFUL: usize = 28;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Probe {
    pub baud: u32,
    pub request: Request,
    pub patience: Patience,
}

impl Probe {
    pub fn phrase(&self) -> Phrase {
        match &self.request {
            Request::Pack(request) => say!(words::TRYING_PACK, request.dialect.name(), request.address, self.baud),
            Request::Sensor(message) => say!(words::TRYING_SENSOR, message.address(), self.baud),
            Request::Board(_) => say!(words::TRYING_BOARD, self.baud),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Search {
    /// The one under way first.
    probes: VecDeque<Probe>,
    /// How many are left once the likely ones are through.
    unlikely: usize,
    /// The headers and addresses of packs that have refused a probe.
    leads: Vec<(Dialect, u8)>,
}

impl Search {
    /// `expects_return` says that the remembered device has answered since Connect.
    pub fn new(options: &Options, memory: Option<&Memory>, expects_return: bool) -> Self {
        let mut plan = Plan { options, probes: Vec::new(), round_start: 0 };
        plan.remembered(memory);
        let remembered = plan.probes.clone();
        plan.likely();
        let likely = plan.probes.len().min(MOST_HOPEFUL);
        plan.further(0..=4, 3..=32);
        plan.round_start = plan.probes.len();
        plan.likely();
        plan.further(5..=17, 33..=254);
        let mut probes = VecDeque::new();
        for (index, probe) in plan.probes.into_iter().enumerate() {
            if expects_return && index > 0 && index % BETWEEN_RETURNS == 0 {
                probes.extend(remembered.iter().cloned());
            }
            probes.push_back(probe);
        }
        Self { unlikely: probes.len() - likely, probes, leads: Vec::new() }
    }

    /// `None` once all has been tried.
    pub fn probe(&self) -> Option<&Probe> {
        self.probes.front()
    }

    pub fn has_tried_the_likely(&self) -> bool {
        self.probes.len() <= self.unlikely
    }

    /// The probe found no device. A pack that refused it has given away its own header and address.
    pub fn missed(&mut self, response: &Response) {
        let Some(Probe { baud, patience, .. }) = self.probes.pop_front() else { return };
        if let Response::Answer { message: Message::PackReply(dialect, Reply::Refused { .. }), address: Some(address) } =
            *response
            && !self.leads.contains(&(dialect, address))
            && let Some(request) = Request::pack_read(dialect, address, code::ANALOG)
        {
            self.leads.push((dialect, address));
            self.probes.push_front(Probe { baud, request, patience });
        }
    }
}

struct Plan<'a> {
    options: &'a Options,
    probes: Vec<Probe>,
    /// No probe is added twice from here on.
    round_start: usize,
}

impl Plan<'_> {
    fn remembered(&mut self, memory: Option<&Memory>) {
        let Some(&Memory { baud, target }) = memory else { return };
        // On RS232 a lone pack may answer to any number, and would appear under a wrong one.
        if let (Target::Pack(Dialect::Pace, address @ 2..), None) = (target, self.options.address) {
            self.add_bank(baud, address);
        }
        self.add(baud, target, Patience::Full);
    }

    /// Each device at its first address: at its usual speed, then at the others.
    fn likely(&mut self) {
        let first = |dialect: Dialect| Target::Pack(dialect, dialect.first_address());
        let sensors = [1, MONITOR, NEW_SENSOR, 2].map(Target::Sensor);
        for baud in SPEEDS {
            if baud == BOARD_BAUD {
                self.add(baud, Target::Board, Patience::Full);
            }
            for dialect in Dialect::ALL.iter().filter(|dialect| dialect.speeds().contains(&baud)) {
                self.add(baud, first(*dialect), Patience::Full);
                if *dialect == Dialect::Pace {
                    sensors.into_iter().for_each(|sensor| self.add(baud, sensor, Patience::Full));
                }
            }
        }
        self.add(SPEEDS[0], Target::Pack(Dialect::Pace, 0), Patience::Full);
        if self.options.address.is_none_or(|address| address == 0) {
            self.add_bank(SPEEDS[0], 0);
        }
        for baud in SPEEDS {
            for target in [first(Dialect::Pace), sensors[0], sensors[1]] {
                self.add(baud, target, Patience::Full);
            }
        }
    }

    fn further(&mut self, packs: RangeInclusive<u8>, sensors: RangeInclusive<u8>) {
        let is_first_band = *packs.start() == 0;
        for baud in SPEEDS {
            for address in packs.clone() {
                for dialect in Dialect::ALL {
                    let is_usual = dialect.speeds().contains(&baud) && address < dialect.first_address().max(1) + 16;
                    if is_usual || address == dialect.first_address() {
                        self.add(baud, Target::Pack(*dialect, address), Patience::Full);
                    }
                }
            }
            if baud == SPEEDS[0] || is_first_band {
                sensors.clone().for_each(|address| self.add(baud, Target::Sensor(address), Patience::Brief));
            }
        }
    }

    fn add_bank(&mut self, baud: u32, address: u8) {
        let request = Request::pack(Dialect::Pace, address, Command::Analog { pack: ALL_PACKS });
        self.push(Target::Pack(Dialect::Pace, address), Probe { baud, request, patience: Patience::Full });
    }

    fn add(&mut self, baud: u32, target: Target, patience: Patience) {
        let chosen = |address| self.options.address.unwrap_or(address);
        let request = match target {
            Target::Pack(dialect, address) => Request::pack_read(dialect, chosen(address), code::ANALOG),
            Target::Sensor(address) => Some(Request::roll_call(chosen(address))).filter(Request::is_read),
            Target::Board => Some(Request::Board(board::Command::Heartbeat)),
        };
        request.into_iter().for_each(|request| self.push(target, Probe { baud, request, patience }));
    }

    fn push(&mut self, target: Target, mut probe: Probe) {
        probe.baud = self.options.baud.unwrap_or(probe.baud);
        // Dialects with one header are asked in the same bytes.
        let is_same = |other: &Probe| {
            other.baud == probe.baud
                && match (&other.request, &probe.request) {
                    (Request::Pack(one), Request::Pack(two)) => {
                        (one.dialect.header(), one.address, &one.command)
                            == (two.dialect.header(), two.address, &two.command)
                    }
                    (one, two) => one == two,
                }
        };
        let is_wanted = self.options.family.is_none_or(|family| family == target.family());
        if is_wanted && !self.probes[self.round_start..].iter().any(is_same) {
            self.probes.push(probe);
        }
    }
}
