//! What was checked and what was not, so that Clear means something and Unknown says what is missing.

use cellwire_model::{Device, DeviceId};
use cellwire_words::causes::*;
use cellwire_words::findings::*;
use cellwire_words::wear::CHECK_WEAR;
use cellwire_words::{Phrase, Text, frames, say};

use super::tracker::Record;
use super::{Check, Fact, Finding, Kind, Subject};
use crate::{Assessment, StringState};

/// More devices than this are counted, not named.
const MOST_NAMED: usize = 3;

impl Check {
    /// Those of single devices that a user is told of.
    const LISTED: [(Self, Text); 11] = [
        (Self::Cells, CHECK_CELLS),
        (Self::Alarms, CHECK_ALARMS),
        (Self::Balance, CHECK_BALANCE),
        (Self::BlockVoltage, CHECK_BLOCK_VOLTAGE),
        (Self::Resistance, CHECK_RESISTANCE),
        (Self::Temperature, CHECK_TEMPERATURE),
        (Self::Capacity, CHECK_CAPACITY),
        (Self::CapacityLoss, CHECK_CAPACITY_LOSS),
        (Self::CurrentShare, CHECK_SHARE),
        (Self::StringSum, CHECK_STRING_SUM),
        (Self::Clock, CHECK_CLOCK),
    ];

    /// Whether its never having been tried is worth a mention.
    fn is_expected_of(self, device: Device) -> bool {
        use Check::*;
        match device {
            Device::Sensor(_) => matches!(self, BlockVoltage | Resistance | Temperature),
            Device::Monitor => self == StringSum,
            Device::Board => matches!(self, Alarms | Temperature | Capacity),
            _ => matches!(self, Alarms | Cells | Temperature | Capacity | Clock),
        }
    }

    /// The step that would settle it, where Clear cannot do without it.
    fn step(self, device: Device, obstacle: Text) -> Option<Text> {
        let is = |text| obstacle == text;
        Some(match (self, device) {
            (Self::Capacity, Device::Board) if is(NOT_READ) => GET_GAUGE,
            (_, Device::Board) => return None,
            (Self::Alarms, _) if is(UNKNOWN_LAYOUT) => SEE_THE_PANEL,
            (Self::Alarms, _) => GET_ALARMS,
            (Self::Cells, _) => GET_VALUES,
            (Self::Balance, _) => CHARGE_TO_COMPARE,
            (Self::BlockVoltage, _) if is(NOT_READ) => GET_VALUES,
            (Self::BlockVoltage, _) if is(TOO_FEW_BLOCKS) => METER_THE_BLOCKS,
            (Self::Resistance, _) if is(TOO_FEW_BLOCKS) => GET_A_BASELINE,
            (Self::Resistance, _) if is(DOUBTFUL_VALUE) => TEST_AGAIN,
            (Self::Resistance, _) if is(TEST_UNANSWERED) => WAIT_LONGER_FOR_THE_TEST,
            (Self::Resistance, _) => TEST_RESISTANCE,
            (Self::StringSum, _) if is(FEWER_BLOCKS_THAN_THE_MONITOR) => FIND_THE_SENSORS,
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    /// "Cell voltages and their sum: 4 devices".
    pub checked: Vec<Phrase>,
    /// "Clock (Pack 1): not read". Those that Clear cannot do without come first, each with the step that settles it.
    pub not_checked: Vec<Phrase>,
}

/// Something that was not checked.
pub(super) struct Gap {
    pub what: Phrase,
    /// As the verdict says it.
    pub headline: Phrase,
    /// What would settle it. Without one, it does not stand in the way of Clear.
    pub step: Option<Text>,
    /// The line and the field that settle it.
    pub asks: Option<(u8, Fact)>,
}

impl Gap {
    fn new(what: Phrase, step: Option<Text>) -> Self {
        Self { headline: say!(NOT_YET_KNOWN, what.clone()), what, step, asks: None }
    }

    pub fn plain(what: Phrase, step: Text) -> Self {
        Self { headline: what.clone(), what, step: Some(step), asks: None }
    }

    pub fn asking(self, line: u8, fact: Fact) -> Self {
        Self { asks: Some((line, fact)), ..self }
    }
}

/// The devices for which a check came to the same: why it was not made, and the step that would settle that.
type Group = (Option<(Text, Option<Text>)>, Vec<DeviceId>);

impl Assessment {
    pub fn coverage(&self) -> Coverage {
        let mut checked = Vec::new();
        for (check, name) in Check::LISTED {
            let made = self.groups(check).into_iter().filter(|(obstacle, _)| obstacle.is_none());
            checked.extend(made.map(|(_, devices)| say!(frames::LABELLED, name, self.who(&devices))));
        }
        for line in self.site().lines.keys().filter(|line| self.string_state(**line) == Some(StringState::OnFloat)) {
            checked.push(say!(frames::LABELLED, CHECK_FLOAT, self.subject_name(Subject::Line(*line), Kind::Float)));
        }
        for &line in self.site().lines.keys().filter(|line| self.site().sensors_on(**line).next().is_some()) {
            if (0..self.layout(line).strings()).all(|string| self.wear(line, string).is_known) {
                checked.push(say!(frames::LABELLED, CHECK_WEAR, self.unit_name(Subject::Line(line))));
            }
        }
        if !self.site().lines.is_empty() {
            checked.push(CHECK_LINE.into());
        }
        let with_step = |Gap { what, step, .. }| step.map_or(what.clone(), |step| say!(WITH_STEP, what, step));
        Coverage { checked, not_checked: self.gaps().into_iter().map(with_step).collect() }
    }

    /// Those that matter first.
    pub(super) fn gaps(&self) -> Vec<Gap> {
        let mut gaps: Vec<Gap> = (0..self.memory.lines.len()).flat_map(|line| self.line_gaps(line as u8)).collect();
        let stale = self.site().devices().filter(|(id, contact)| self.is_stale(*id, contact));
        if let stale @ [_, ..] = &stale.map(|(id, _)| id).collect::<Vec<_>>()[..] {
            gaps.push(Gap::new(say!(NO_FRESH_VALUES, self.who(stale)), Some(GET_VALUES)));
        }
        if let doubtful @ [_, ..] = &self.awaiting_second_reading()[..] {
            let what = say!(AWAITS_SECOND_READING, Phrase::join(doubtful.iter().take(MOST_NAMED).cloned(), ", "));
            gaps.push(Gap { headline: NOT_YET_SURE.into(), ..Gap::plain(what, WAIT_A_POLL) });
        }
        for (check, name) in Check::LISTED {
            for (obstacle, devices) in self.groups(check) {
                gaps.extend(
                    obstacle.map(|(why, step)| Gap::new(say!(NOT_CHECKED, name, self.who(&devices), why), step)),
                );
            }
        }
        gaps.extend(self.site().lines.keys().flat_map(|line| self.unknown_wear(*line)));
        let minor: Vec<Gap> = gaps.extract_if(.., |gap| gap.step.is_none()).collect();
        gaps.extend(minor);
        gaps
    }

    /// Whether the search has ended, and every unit that is known to be there answers, or did until its line was closed.
    pub fn has_every_unit(&self) -> bool {
        let is_about_a_unit =
            |gap: &Gap| [LET_IT_SEARCH, FIND_THE_PACKS, FIND_THE_SENSORS].map(Some).contains(&gap.step);
        let is_missing = |it: &Finding| it.is_active && matches!(it.kind, Kind::Silent | Kind::MissingBlock);
        !self.gaps().iter().any(is_about_a_unit) && !self.findings().iter().any(is_missing)
    }

    fn line_gaps(&self, line: u8) -> impl Iterator<Item = Gap> {
        let subject = Subject::Line(line);
        let named = |kind, text: Phrase| say!(frames::LABELLED, self.subject_name(subject, kind), text);
        let is_searching = self.memory.line(line).is_some_and(|memory| memory.is_searching == Some(true));
        let has_devices = self.site().devices().any(|(id, _)| id.line == line);
        let search = match (is_searching, self.is_closed(line)) {
            (true, false) => Some(Gap::plain(named(Kind::Silent, STILL_SEARCHING.into()), LET_IT_SEARCH)),
            (true, true) if has_devices => Some(Gap::plain(named(Kind::Silent, SEARCH_CUT.into()), LET_IT_SEARCH)),
            _ => None,
        };
        let found = self.site().packs_on(line).count();
        let stated = self.site().lines.get(&line).and_then(|stats| stats.stated_packs);
        let unread = stated.filter(|stated| usize::from(*stated) > found);
        let unread = unread.map(|stated| Gap::plain(say!(PACKS_UNREAD, found, stated), FIND_THE_PACKS));
        let float = self.tracker.slot(subject, Check::Float).and_then(|slot| slot.last_obstacle).map(|why| {
            let what = say!(NOT_CHECKED, CHECK_FLOAT, self.subject_name(subject, Kind::Float), why);
            match self.string_state(line) {
                Some(state) => {
                    Gap { headline: named(Kind::Float, state.text().into()), ..Gap::plain(what, WAIT_FOR_FLOAT) }
                }
                None => Gap::new(what, Some(METER_THE_BLOCKS)),
            }
        });
        let has_values = |id: &DeviceId| self.site().packs.get(id).is_some_and(|pack| pack.values.is_some());
        let heard = self.site().lines.get(&line).into_iter().flat_map(|stats| &stats.unread);
        let heard: Vec<DeviceId> = heard.map(|device| device.on(line)).filter(|id| !has_values(id)).collect();
        let heard =
            (found > 0 && !heard.is_empty()).then(|| Gap::plain(say!(HEARD_NOT_READ, self.who(&heard)), READ_IT_ALONE));
        search.into_iter().chain(unread).chain(heard).chain(self.doubted_facts(line)).chain(float)
    }

    fn groups(&self, check: Check) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for (id, _) in self.site().devices() {
            let obstacle = match self.tracker.slot(Subject::Device(id), check) {
                Some(_) if check == Check::Alarms && self.has_old_alarms(id) => Some(READ_LONG_AGO),
                // These can have been made, and no longer hold.
                Some(slot) if matches!(check, Check::Alarms | Check::Resistance | Check::StringSum) => {
                    slot.last_obstacle
                }
                Some(slot) => slot.obstacle,
                None if check.is_expected_of(id.device) => Some(NOT_READ),
                None => continue,
            };
            let obstacle = obstacle.map(|why| (why, check.step(id.device, why)));
            match groups.iter_mut().find(|(other, _)| *other == obstacle) {
                Some((_, devices)) => devices.push(id),
                None => groups.push((obstacle, vec![id])),
            }
        }
        groups
    }

    /// Whether a pack goes on giving values, and its alarms are no longer read.
    fn has_old_alarms(&self, id: DeviceId) -> bool {
        let Some(pack) = self.site().packs.get(&id) else { return false };
        let is_fresh = |at| self.is_fresh(id, &pack.contact, at, true);
        is_fresh(None) && pack.status.as_ref().is_some_and(|status| !is_fresh(status.at))
    }

    /// Those with a figure out of line that is not yet a finding.
    fn awaiting_second_reading(&self) -> Vec<Phrase> {
        let slots = self
            .tracker
            .slots
            .iter()
            .filter(|slot| self.is_live() && !slot.key.0.is_former() && !self.is_closed(slot.key.0.line()));
        let doubtful = slots.filter(|slot| slot.records.iter().any(Record::awaits_second_reading));
        let mut subjects: Vec<Subject> = doubtful.map(|slot| slot.key.0).collect();
        subjects.dedup();
        subjects.into_iter().map(|subject| self.subject_name(subject, Kind::Float)).collect()
    }

    pub(super) fn has_checked_a_battery(&self) -> bool {
        self.tracker
            .slots
            .iter()
            .any(|slot| slot.obstacle.is_none() && !slot.key.0.is_former() && slot.key.1 < Check::Clock)
    }

    pub(super) fn who(&self, devices: &[DeviceId]) -> Phrase {
        match devices.len() {
            ..=MOST_NAMED => Phrase::join(devices.iter().map(|id| self.plain_name(*id)), ", "),
            count => say!(DEVICE_COUNT, count),
        }
    }
}
