//! What was checked and what could not be, so that "nothing found" means something.

use cellwire_site::{Device, DeviceId};
use cellwire_words::findings::*;
use cellwire_words::{Phrase, Text, frames, say};

use super::Subject;
use super::tracker::Record;
use crate::Assessment;

/// More devices than this are counted, not named.
const MOST_NAMED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Check {
    Alarms,
    Cells,
    BlockVoltage,
    Float,
    Resistance,
    Temperature,
    Capacity,
    CapacityLoss,
    CurrentShare,
    StringSum,
    Clock,
    Gauge,
    Answering,
    Address,
    Damage,
}

impl Check {
    /// Those that a user is told of.
    const LISTED: [(Self, Text); 11] = [
        (Self::Alarms, CHECK_ALARMS),
        (Self::Cells, CHECK_CELLS),
        (Self::BlockVoltage, CHECK_BLOCK_VOLTAGE),
        (Self::Float, CHECK_FLOAT),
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
            Device::Pack(_) => matches!(self, Alarms | Cells | Temperature | Capacity | Clock),
            Device::Sensor(_) => matches!(self, BlockVoltage | Resistance | Temperature),
            Device::Monitor => self == StringSum,
            _ => matches!(self, Alarms | Temperature | Capacity),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// "Cell voltages, spread and sum: 4 devices".
    pub checked: Vec<Phrase>,
    /// "Resistance (24 devices): no test has been run".
    pub not_checked: Vec<Phrase>,
}

impl Assessment {
    pub fn coverage(&self) -> Coverage {
        let mut coverage = Coverage::default();
        for (check, name) in Check::LISTED {
            let mut groups: Vec<(Option<Text>, Vec<DeviceId>)> = Vec::new();
            for (id, _) in self.site().devices() {
                let obstacle = match self.tracker.slot(Subject::Device(id), check) {
                    Some(slot) => slot.obstacle,
                    None if check.is_expected_of(id.device) => Some(NOT_READ),
                    None => continue,
                };
                match groups.iter_mut().find(|(other, _)| *other == obstacle) {
                    Some((_, devices)) => devices.push(id),
                    None => groups.push((obstacle, vec![id])),
                }
            }
            for (obstacle, devices) in groups {
                match obstacle {
                    None => coverage.checked.push(say!(frames::LABELLED, name, self.who(&devices))),
                    Some(why) => coverage.not_checked.push(say!(NOT_CHECKED, name, self.who(&devices), why)),
                }
            }
        }
        if !self.site().lines.is_empty() {
            coverage.checked.push(CHECK_LINE.into());
        }
        let stale = self.site().devices().filter(|(id, contact)| !self.is_fresh(*id, contact, None, false));
        if let stale @ [_, ..] = &stale.map(|(id, _)| id).collect::<Vec<_>>()[..] {
            coverage.not_checked.push(say!(NO_FRESH_VALUES, self.who(stale)));
        }
        if let doubtful @ [_, ..] = &self.awaiting_second_reading()[..] {
            coverage.not_checked.push(say!(AWAITS_SECOND_READING, self.who(doubtful)));
        }
        coverage
    }

    /// The devices with a figure out of line that is not yet a finding.
    pub(super) fn awaiting_second_reading(&self) -> Vec<DeviceId> {
        let awaits = |id: &DeviceId| self.tracker.records(Subject::Device(*id)).any(Record::awaits_second_reading);
        self.site().devices().map(|(id, _)| id).filter(|id| self.is_live() && awaits(id)).collect()
    }

    pub(super) fn has_checked_a_battery(&self) -> bool {
        self.tracker.slots.iter().any(|slot| slot.obstacle.is_none() && slot.key.1 < Check::Clock)
    }

    fn who(&self, devices: &[DeviceId]) -> Phrase {
        match devices.len() {
            ..=MOST_NAMED => Phrase::join(devices.iter().map(|id| self.site().name(*id)), ", "),
            count => say!(DEVICE_COUNT, count),
        }
    }
}
