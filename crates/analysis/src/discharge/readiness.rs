//! The short check before a test.

use cellwire_model::{Device, Measure};
use cellwire_words::discharge::*;
use cellwire_words::{Phrase, Text, say};

use super::meter::{Meter, SEEN_FULL};
use super::runs::ON_CHARGE_MV;
use super::watch::LineWatch;
use crate::Assessment;

/// One line of the check. `is_met` is `None` where it cannot be told.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    pub is_met: Option<bool>,
    pub text: Phrase,
}

impl Check {
    /// Whether the laptop is on mains, as far as the browser tells.
    pub fn of_mains(is_on_mains: Option<bool>) -> Self {
        let text = is_on_mains.map_or(MAINS_UNKNOWN, |is_on| if is_on { ON_MAINS } else { NOT_ON_MAINS });
        Self { is_met: is_on_mains, text: text.into() }
    }
}

pub(super) fn of(line: u8, watch: &LineWatch, state: &Assessment) -> Vec<Check> {
    let mut checks: Vec<Check> = watch.string.iter().flat_map(|string| string_checks(&string.meter)).collect();
    let names = |devices: Vec<Device>| {
        let more = (devices.len() > 4).then(|| "…".into());
        Phrase::join(devices.iter().take(4).map(|device| state.name(device.on(line))).chain(more), ", ")
    };
    let mut check = |failing: Vec<Device>, met: Phrase, unmet: Text| {
        let is_met = failing.is_empty();
        checks.push(Check { is_met: Some(is_met), text: if is_met { met } else { say!(unmet, names(failing)) } });
    };
    let packs = || state.site().packs_on(line).filter_map(|(id, pack)| Some((id.device, watch.packs.of(pack.unit)?)));
    if packs().next().is_some() {
        let is_full = |meter: &Meter| meter.fullness.last().is_some_and(|(_, it)| it == SEEN_FULL);
        let others = packs().filter(|(_, pack)| !is_full(&pack.meter)).map(|(device, _)| device);
        check(others.collect(), PACKS_FULL.into(), PACKS_NOT_FULL);
    }
    let devices = || state.site().devices().filter(|(id, _)| id.line == line);
    let silent = devices().filter(|(_, contact)| contact.is_stale(state.now())).map(|(id, _)| id.device);
    check(silent.collect(), say!(ALL_ANSWER, devices().count()), SOME_SILENT);
    checks
}

fn string_checks(meter: &Meter) -> Vec<Check> {
    let charge = meter.median.last().map(|(_, mv)| mv as i32).filter(|mv| *mv > 0).map(|mv| {
        let (is_met, text) = match mv {
            ON_CHARGE_MV.. => (Some(true), STRING_ON_FLOAT),
            2100.. => (None, STRING_OFF_FLOAT),
            _ => (Some(false), STRING_NOT_FULL),
        };
        Check { is_met, text: say!(text, Measure::Volts.show(mv)) }
    });
    let has_monitor = meter.current.last().is_some();
    let current = if has_monitor { MONITOR_COUNTS } else { NO_MONITOR };
    charge.into_iter().chain([Check { is_met: has_monitor.then_some(true), text: current.into() }]).collect()
}
