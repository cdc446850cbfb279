//! A site and its findings, as of one frame.

mod advance;
mod succession;

use std::sync::Arc;

use cellwire_model::{
    BlockType, Chemistry, Contact, Description, DeviceId, Equipment, Millis, Pack, PackValues, Sensor, Site, Timed,
    Zone,
};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::{Phrase, say};

use self::succession::SetAside;
use crate::findings::{Tested, Tracker};
use crate::memory::Memory;
use crate::{Backup, Baseline, Comparison, Inspection, Limits, Past, Subject};

/// Temperatures and the like may be polled far less often than voltages.
const SLOW_VALUE_MS: Millis = 300_000;

/// What an assessment goes by.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules {
    /// The laptop's, with the site's own in their place.
    pub limits: Limits,
    pub description: Description,
    pub baseline: Option<Baseline>,
    pub past: Past,
    /// What the technician has seen to be wrong.
    pub failed_checks: Vec<Inspection>,
    /// For the age of a battery whose log has no dates.
    pub today: Option<Millis>,
    pub zone: Zone,
}

impl Rules {
    /// Whether findings that were made by these would never have been made by `other`.
    pub fn is_overturned_by(&self, other: &Self) -> bool {
        let wiring = |rules: &Self| {
            let all = rules.description.installations.values().map(|it| (it.strings, it.blocks));
            all.filter(|it| *it != (None, None)).collect::<Vec<_>>()
        };
        let flooded = |rules: &Self| {
            rules.description.nameplates.values().filter(|it| it.block_type == Some(BlockType::Flooded)).count()
        };
        self.limits != other.limits || wiring(self) != wiring(other) || flooded(self) != flooded(other)
    }
}

/// The frames since the last checks across devices.
#[derive(Clone, Copy, Debug, Default)]
struct Unswept {
    answers: usize,
    others: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Assessment {
    pub(crate) site: Site,
    pub(crate) rules: Arc<Rules>,
    pub(crate) tracker: Tracker,
    pub(crate) memory: Memory,
    pub(crate) tested: Tested,
    pub(crate) backups: Vec<Backup>,
    set_aside: SetAside,
    unswept: Unswept,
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
        let name = self.plain_name(id);
        match self.rules.description.label(&self.site, id) {
            Some(label) => say!(WITH_LABEL, name, label),
            None => name,
        }
    }

    /// As set, else as told from its cells; LiFePO4 until they tell.
    pub fn chemistry(&self, id: DeviceId) -> Chemistry {
        let told = self.memory.packs.get(&id).and_then(|memory| memory.chemistry);
        self.limits().chemistry.or(told).unwrap_or(Chemistry::LiFePo4)
    }

    /// From the nameplate of a line's bank or string.
    pub fn rated_mah(&self, line: u8) -> Option<i32> {
        self.string_nameplate(line, 0).rated_mah
    }

    /// Empty without a baseline.
    pub fn comparison(&self) -> Vec<Comparison> {
        self.rules.baseline.as_ref().map(|baseline| baseline.compare(&self.site)).unwrap_or_default()
    }

    /// A unit's own serial number or ID.
    pub fn serial(&self, subject: Subject) -> Option<String> {
        match subject {
            Subject::Device(id) => self.site.serial(id),
            Subject::Former(_, unit) => self.site.former(unit)?.equipment.serial(),
            Subject::Line(_) | Subject::String(..) => None,
        }
    }

    /// The pack at an address, or one that has left as it was last read.
    pub fn pack(&self, subject: Subject) -> Option<&Pack> {
        match subject {
            Subject::Device(id) => self.site.packs.get(&id),
            Subject::Former(_, unit) => match &self.site.former(unit)?.equipment {
                Equipment::Pack(pack) => Some(pack),
                Equipment::Sensor(_) => None,
            },
            Subject::Line(_) | Subject::String(..) => None,
        }
    }

    pub fn limits(&self) -> &Limits {
        &self.rules.limits
    }

    pub(crate) fn is_live(&self) -> bool {
        self.clock.is_some()
    }

    pub fn is_closed(&self, line: u8) -> bool {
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

    pub fn is_stale(&self, id: DeviceId, contact: &Contact) -> bool {
        !self.is_fresh(id, contact, None, false)
    }

    pub(crate) fn fresh_values<'a>(&self, id: DeviceId, pack: &'a Pack) -> Option<&'a PackValues> {
        pack.values.as_ref().filter(|last| self.is_fresh(id, &pack.contact, last.at, false)).map(|last| &last.value)
    }

    pub fn fresh_block_mv(&self, id: DeviceId, sensor: &Sensor) -> Option<Timed<i32>> {
        let Timed { value, at } = sensor.voltage.filter(|last| self.is_fresh(id, &sensor.contact, last.at, false))?;
        Some(Timed { value: value.mv(), at })
    }

    pub fn fresh_block_temperature(&self, id: DeviceId, sensor: &Sensor) -> Option<Timed<i32>> {
        sensor.temp_deci_c.filter(|last| self.is_fresh(id, &sensor.contact, last.at, true))
    }

    /// Whether devices have answered on an open line, and none does now.
    pub(crate) fn is_lost(&self, line: u8) -> bool {
        let mut devices = self.site.devices().filter(|(id, _)| id.line == line).peekable();
        !self.is_closed(line) && devices.peek().is_some() && devices.all(|(_, contact)| contact.is_stale(self.now()))
    }

    pub(crate) fn set_searching(&mut self, line: u8, is_searching: bool) {
        self.memory.line_mut(line).is_searching = Some(is_searching);
    }
}
