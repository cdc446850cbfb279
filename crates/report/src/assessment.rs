//! A site and its findings, as of one frame.

use std::sync::Arc;

use cellwire_site::{Contact, DeviceId, Millis, Output, Pack, PackValues, Seen, Sensor, Site, Timed};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::{Phrase, say};

use crate::figure::rounded;
use crate::findings::Tracker;
use crate::memory::Memory;
use crate::{Baseline, Chemistry, Comparison, Finding, Limits, Settings, Zone, checks};

/// Checks across devices run once in so many replies, or once in as many as there are devices.
const REPLIES_A_SWEEP: usize = 8;
/// Requests and damaged frames count for so little, so that a line with no replies is judged too.
const OTHERS_A_REPLY: usize = 4;
/// Temperatures and the like may be polled far less often than voltages.
const SLOW_VALUE_MS: Millis = 300_000;
const LEFT_MS: Millis = 10_000;

/// What an assessment goes by.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules {
    pub settings: Settings,
    pub baseline: Option<Baseline>,
    pub zone: Zone,
}

#[derive(Clone, Debug, Default)]
pub struct Assessment {
    pub(crate) site: Site,
    pub(crate) rules: Arc<Rules>,
    pub(crate) tracker: Tracker,
    pub(crate) memory: Memory,
    /// The results of discharges.
    pub(crate) tested: Vec<Finding>,
    /// The index that the next frame has.
    pub(crate) frames: usize,
    /// The replies, and the other frames, since the last checks across devices.
    unswept: [usize; 2],
    /// Set on a live line only.
    clock: Option<Millis>,
}

impl Assessment {
    pub(crate) fn new(rules: Rules) -> Self {
        Self { rules: Arc::new(rules), ..Self::default() }
    }

    pub fn site(&self) -> &Site {
        &self.site
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The time to judge staleness by: the clock on a live line, else that of the last frame.
    pub fn now(&self) -> Option<Millis> {
        self.clock.max(self.site.time)
    }

    /// A device's name, with the user's label.
    pub fn name(&self, id: DeviceId) -> Phrase {
        let name = self.site.name(id);
        match self.rules.settings.label(&self.site, id) {
            Some(label) => say!(WITH_LABEL, name, label),
            None => name,
        }
    }

    /// As set, else as told from its cells; LiFePO4 until they tell.
    pub fn chemistry(&self, id: DeviceId) -> Chemistry {
        let told = self.memory.packs.get(&id).and_then(|memory| memory.chemistry);
        self.limits().chemistry.or(told).unwrap_or(Chemistry::LiFePo4)
    }

    /// Empty without a baseline.
    pub fn comparison(&self) -> Vec<Comparison> {
        self.rules.baseline.as_ref().map(|baseline| baseline.compare(&self.site)).unwrap_or_default()
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.rules.settings.limits
    }

    pub(crate) fn is_live(&self) -> bool {
        self.clock.is_some()
    }

    pub(crate) fn is_closed(&self, line: u8) -> bool {
        self.memory.line(line).is_some_and(|memory| memory.answered_to_the_end.is_some())
    }

    /// Whether a value from `at` may be judged. A closed line stands still, so that limits or a baseline that
    /// are chosen afterwards still apply to it.
    pub(crate) fn is_fresh(&self, id: DeviceId, contact: &Contact, at: Option<Millis>, is_slow: bool) -> bool {
        let closed = self.memory.line(id.line).and_then(|memory| memory.answered_to_the_end.as_ref());
        let (is_answering, now) = match closed {
            Some(devices) => (devices.contains(&id), contact.last_heard()),
            None => (!contact.is_stale(self.now()), self.now()),
        };
        let is_recent = is_slow && now.zip(at).is_some_and(|(now, at)| now.saturating_sub(at) <= SLOW_VALUE_MS);
        is_answering && (is_recent || !contact.is_old(at, now))
    }

    pub(crate) fn fresh_values<'a>(&self, id: DeviceId, pack: &'a Pack) -> Option<&'a PackValues> {
        pack.values.as_ref().filter(|last| self.is_fresh(id, &pack.contact, last.at, false)).map(|last| &last.value)
    }

    pub(crate) fn fresh_block_mv(&self, id: DeviceId, sensor: &Sensor) -> Option<Timed<i32>> {
        let Timed { value, at } = sensor.voltage.filter(|last| self.is_fresh(id, &sensor.contact, last.at, false))?;
        Some(Timed { value: rounded(value.uv.into(), 1000), at })
    }

    pub(crate) fn fresh_block_temperature(&self, id: DeviceId, sensor: &Sensor) -> Option<Timed<i32>> {
        sensor.temp_deci_c.filter(|last| self.is_fresh(id, &sensor.contact, last.at, true))
    }

    pub(crate) fn record_other(&mut self, output: &Output<'_>) {
        self.site.record(output);
    }

    pub(crate) fn apply(&mut self, seen: &Seen<'_>) {
        let (line, site) = (seen.entry.line, &mut self.site);
        site.apply(seen);
        let devices = site.packs.len() + site.sensors.len();
        self.memory.line_mut(line).last_frame = seen.entry.time;
        let is_reply = seen.entry.problem.is_none() && seen.entry.context.role.is_from_device();
        self.frames += 1;
        self.unswept[usize::from(!is_reply)] += 1;
        if is_reply {
            self.memory.line_mut(line).answered_to_the_end = None;
            checks::on_frame(self, seen);
        }
        let [replies, others] = self.unswept;
        if replies.max(others / OTHERS_A_REPLY) >= devices.max(REPLIES_A_SWEEP) {
            self.sweep();
        }
    }

    pub(crate) fn sweep(&mut self) {
        self.unswept = [0; 2];
        // Where other lines go on and this one is not even asked, it has been closed.
        let is_left = |state: &Self, line| {
            let last = state.memory.line(line).and_then(|memory| memory.last_frame);
            !state.is_live() && last.zip(state.now()).is_some_and(|(last, now)| now.saturating_sub(last) > LEFT_MS)
        };
        self.close_lost_lines(is_left);
        checks::across_devices(self);
    }

    pub(crate) fn tick(&mut self, now: Millis) {
        self.clock = Some(now);
        self.sweep();
    }

    pub(crate) fn cut_off(&mut self, line: u8) {
        checks::across_devices(self);
        let devices = || self.site.devices().filter(|(id, _)| id.line == line);
        // A line is often unplugged before it is closed. It then stands as of its last answers.
        let (is_lost, last) = (self.is_lost(line), devices().filter_map(|(_, contact)| contact.last_heard()).max());
        let answered = |contact: &Contact| match is_lost {
            true => !contact.is_old(contact.last_heard(), last),
            false => !contact.is_stale(self.now()),
        };
        let answering: Vec<DeviceId> = devices().filter(|(_, contact)| answered(contact)).map(|(id, _)| id).collect();
        if is_lost {
            self.tracker.take_back_silence(line, &answering);
        }
        self.memory.line_mut(line).answered_to_the_end.get_or_insert(answering);
        self.site.cut_off(line);
    }

    /// Whether devices have answered on an open line, and none does now.
    pub(crate) fn is_lost(&self, line: u8) -> bool {
        let mut devices = self.site.devices().filter(|(id, _)| id.line == line).peekable();
        !self.is_closed(line) && devices.peek().is_some() && devices.all(|(_, contact)| contact.is_stale(self.now()))
    }

    /// A recording does not say when a line was closed. `is_it` picks among those that are lost.
    pub(crate) fn close_lost_lines(&mut self, is_it: impl Fn(&Self, u8) -> bool) {
        for line in (0..self.memory.lines.len()).map(|line| line as u8) {
            if is_it(self, line) && self.is_lost(line) {
                self.cut_off(line);
            }
        }
    }

    pub(crate) fn set_searching(&mut self, line: u8, is_searching: bool) {
        self.memory.line_mut(line).is_searching = Some(is_searching);
    }

    pub(crate) fn set_tested(&mut self, results: Vec<Finding>) {
        self.tested = results;
    }

    pub(crate) fn set_rules(&mut self, rules: Rules) {
        if rules.baseline != self.rules.baseline {
            self.tracker.forget_baseline();
        }
        self.rules = Arc::new(rules);
        checks::all_again(self);
    }
}
