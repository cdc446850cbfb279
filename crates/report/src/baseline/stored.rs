//! A baseline as it is kept with its visit.

use cellwire_model::{Device, DeviceId};
use serde_json::Value;

use super::{Baseline, Entry};

const VERSION: u64 = 1;

fn row(id: DeviceId, rest: impl IntoIterator<Item = Value>) -> Value {
    [id.line.into(), id.device.to_string().into()].into_iter().chain(rest).collect()
}

fn whole<T: TryFrom<i64>>(value: &Value) -> Option<T> {
    value.as_i64()?.try_into().ok()
}

fn device(row: &Value) -> Option<DeviceId> {
    Some(DeviceId { line: whole(&row[0])?, device: Device::from_id(row[1].as_str()?)? })
}

fn rows<T>(list: &Value, read: fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    list.as_array()?.iter().map(read).collect()
}

impl Baseline {
    pub fn to_json(&self) -> Value {
        // An identity has 64 bits, which a JSON number does not hold.
        let entry = |it: &Entry| row(it.id, [it.identity.map(|id| id.to_string()).into(), it.value.into()]);
        let keys = [
            ("version", Value::from(VERSION)),
            ("name", self.name.as_str().into()),
            ("time_ms", self.time.into()),
            ("devices", self.entries.iter().map(entry).collect()),
            ("behind", self.behind.iter().map(|(id, cell)| row(*id, [(*cell).into()])).collect()),
            ("float_ma", self.float_ma.iter().map(|(line, ma)| Value::from([i32::from(*line), *ma])).collect()),
        ];
        keys.into_iter().collect()
    }

    /// `None` for what [`to_json`](Self::to_json) did not write, or a later release did.
    pub fn from_json(stored: &Value) -> Option<Self> {
        let entry = |row: &Value| {
            let identity = row[2].as_str().and_then(|digits| digits.parse().ok());
            Some(Entry { id: device(row)?, identity, value: whole(&row[3]).filter(|value| *value > 0) })
        };
        stored["version"].as_u64().filter(|version| *version == VERSION)?;
        Some(Self {
            name: stored["name"].as_str()?.into(),
            time: stored["time_ms"].as_i64(),
            entries: rows(&stored["devices"], entry)?,
            behind: rows(&stored["behind"], |row| Some((device(row)?, whole(&row[2])?)))?,
            float_ma: rows(&stored["float_ma"], |row| Some((whole(&row[0])?, whole(&row[1]).filter(|ma| *ma >= 0)?)))?,
            has_todays_lines: false,
        })
    }
}
