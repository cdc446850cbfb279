//! A test's results, as a site's history keeps them for the next test.

use cellwire_model::{Equipment, Millis, Site};
use serde_json::Value;

use super::json::object;
use crate::{Assessment, Subject};

const VERSION: i64 = 1;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Record {
    /// When the test began.
    pub time: Millis,
    pub capacities: Vec<Capacity>,
}

/// One block's or one pack's result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capacity {
    /// As scripts know it: `sensor:17`.
    pub device: String,
    /// Its sensor's ID or its serial number.
    pub identity: Option<String>,
    /// Of its rated capacity.
    pub permille: i32,
    pub at_least: bool,
}

pub(super) fn identity(site: &Site, subject: Subject) -> Option<String> {
    let equipment = match subject {
        Subject::Former(_, unit) => site.former(unit)?.equipment.clone(),
        _ => site.equipment(subject.address()?)?,
    };
    match equipment {
        Equipment::Sensor(sensor) => sensor.id.map(|id| id.to_string()),
        Equipment::Pack(pack) => pack.details.serial,
    }
}

impl Record {
    /// By its identity wherever it stood, or by its address where either test had no identity for it.
    pub(super) fn of(&self, state: &Assessment, subject: Subject) -> Option<&Capacity> {
        let (identity, device) = (identity(state.site(), subject), subject.address()?.device.to_string());
        let at_address = self.capacities.iter().find(|it| it.device == device);
        // Some makers give every pack one serial number.
        let at_address = at_address.filter(|it| it.identity == identity || it.identity.is_none() || identity.is_none());
        at_address.or_else(|| self.capacities.iter().find(|it| identity.is_some() && it.identity == identity))
    }

    pub fn to_json(&self) -> Value {
        let capacity = |it: &Capacity| {
            object([
                ("device", Some(it.device.as_str().into())),
                ("identity", it.identity.as_deref().map(Value::from)),
                ("permille", Some(it.permille.into())),
                ("at_least", Some(it.at_least.into())),
            ])
        };
        object([
            ("version", Some(VERSION.into())),
            ("time_ms", Some(self.time.into())),
            ("capacities", Some(self.capacities.iter().map(capacity).collect())),
        ])
    }

    /// `None` for another version, or for anything that is not whole.
    pub fn from_json(json: &Value) -> Option<Self> {
        let capacity = |it: &Value| {
            Some(Capacity {
                device: it["device"].as_str()?.into(),
                identity: it["identity"].as_str().map(String::from),
                permille: it["permille"].as_i64()?.try_into().ok().filter(|permille| *permille >= 0)?,
                at_least: it["at_least"].as_bool()?,
            })
        };
        let capacities = json["capacities"].as_array()?.iter().map(capacity).collect::<Option<_>>()?;
        (json["version"] == VERSION).then_some(Self { time: json["time_ms"].as_i64()?, capacities })
    }
}
