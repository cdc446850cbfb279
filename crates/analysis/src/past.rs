//! What earlier visits found of the units that are here today.

use std::collections::BTreeMap;

use cellwire_model::{Device, DeviceId, FormatVersion, Millis};
use serde::{Deserialize, Serialize};

use crate::memory::Stress;
use crate::{Cause, Level};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Past {
    /// By the address that each has today.
    pub units: BTreeMap<DeviceId, UnitPast>,
    /// The reference of a string's model at another site, in µΩ, by the model's name in lower case.
    pub models: BTreeMap<String, i32>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct UnitPast {
    /// A block's µΩ at each visit, the oldest first. `None` was too high to measure.
    pub resistances: Vec<(Millis, Option<i32>)>,
    pub test: Option<TestResult>,
    /// Those that still stood at its last visit.
    pub weak_cells: Vec<WeakCell>,
    /// The serial number of the unit that had its address at the last visit, and has gone.
    pub replaces: Option<String>,
}

/// What a discharge test gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TestResult {
    pub time: Millis,
    /// Of the rated capacity.
    pub permille: i32,
    pub at_least: bool,
    /// It is an estimate that scraps no battery.
    pub is_unsure: bool,
}

/// A finding that outlasts its visit. Its JSON is a stored format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WeakCell {
    pub(crate) version: FormatVersion<1>,
    pub device: Device,
    /// From 1.
    pub(crate) cell: u16,
    pub(crate) level: Level,
    pub(crate) cause: Cause,
    /// How far it was under the median.
    pub(crate) low_mv: i32,
    /// It must be seen level under as much.
    pub(crate) stress: Stress,
    #[serde(rename = "seen_ms")]
    pub(crate) seen: Option<Millis>,
}
