//! A baseline as it is kept with its visit.

use cellwire_model::{Device, FormatVersion, Millis};
use serde::{Deserialize, Serialize};

use super::{Baseline, Entry};

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    version: FormatVersion<1>,
    name: String,
    time_ms: Option<Millis>,
    /// The line, the device, its identity and its value. An identity has 64 bits, which a JSON number does not hold.
    devices: Vec<(u8, Device, Option<String>, Option<i32>)>,
    /// The line, the pack and its cell.
    behind: Vec<(u8, Device, usize)>,
    float_ma: Vec<(u8, i32)>,
}

impl From<Baseline> for Stored {
    fn from(Baseline { name, time, entries, behind, float_ma, .. }: Baseline) -> Self {
        let row = |it: Entry| (it.id.line, it.id.device, it.identity.map(|id| id.to_string()), it.value);
        let behind = behind.into_iter().map(|(id, cell)| (id.line, id.device, cell)).collect();
        Self {
            version: FormatVersion,
            name,
            time_ms: time,
            devices: entries.into_iter().map(row).collect(),
            behind,
            float_ma,
        }
    }
}

impl From<Stored> for Baseline {
    fn from(stored: Stored) -> Self {
        let entry = |(line, device, identity, value): (u8, Device, Option<String>, Option<i32>)| Entry {
            id: device.on(line),
            identity: identity.and_then(|digits| digits.parse().ok()),
            value: value.filter(|value| *value > 0),
        };
        Self {
            name: stored.name,
            time: stored.time_ms,
            entries: stored.devices.into_iter().map(entry).collect(),
            behind: stored.behind.into_iter().map(|(line, device, cell)| (device.on(line), cell)).collect(),
            float_ma: stored.float_ma.into_iter().filter(|(_, ma)| *ma >= 0).collect(),
            has_todays_lines: false,
        }
    }
}
