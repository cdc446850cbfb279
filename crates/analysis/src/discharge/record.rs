//! A test's results, as a site's history keeps them for the next test.

use cellwire_model::{Device, Equipment, FormatVersion, Millis, Site, is_default};
use serde::{Deserialize, Serialize};

use crate::{Assessment, Subject, TestResult};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub version: FormatVersion<1>,
    /// When the test began.
    #[serde(rename = "time_ms")]
    pub time: Millis,
    pub capacities: Vec<Capacity>,
}

/// One block's or one pack's result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Capacity {
    pub device: Device,
    /// Its sensor's ID or its serial number.
    #[serde(skip_serializing_if = "is_default")]
    pub identity: Option<String>,
    /// Of its rated capacity.
    pub permille: i32,
    pub at_least: bool,
    /// It is under the limit for Act, and too rough an estimate for that.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_unsure: bool,
}

impl Capacity {
    pub(super) fn result(&self, time: Millis) -> TestResult {
        TestResult { time, permille: self.permille, at_least: self.at_least, is_unsure: self.is_unsure }
    }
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
        let (identity, device) = (identity(state.site(), subject), subject.address()?.device);
        let at_address = self.capacities.iter().find(|it| it.device == device);
        // Some makers give every pack one serial number.
        let at_address = at_address.filter(|it| it.identity == identity || it.identity.is_none() || identity.is_none());
        at_address.or_else(|| self.capacities.iter().find(|it| identity.is_some() && it.identity == identity))
    }
}
