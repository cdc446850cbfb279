//! A string's monitor. Which sign of its current is charging is not known.

use crate::{Contact, Millis};

/// In mA or mV. Where a value may be read in two ways, they lie 655 A or V apart, or more.
const LONGEST_CREEP: u32 = 50_000;

/// One of the monitor's figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MonitorValue {
    pub value: i32,
    pub at: Option<Millis>,
    /// A byte beyond the value was neither zero nor sign.
    pub odd_spare: bool,
    /// What it may be instead, where its bytes can be read in two ways.
    pub other: Option<i32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MonitorReading {
    pub voltage_mv: Option<MonitorValue>,
    pub current_ma: Option<MonitorValue>,
    pub ripple_centi_pct: Option<MonitorValue>,
    pub temp_deci_c: Option<MonitorValue>,
}

/// What the string monitor has told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Monitor {
    pub contact: Contact,
    pub voltage_mv: Option<MonitorValue>,
    pub current_ma: Option<MonitorValue>,
    pub ripple_centi_pct: Option<MonitorValue>,
    pub temp_deci_c: Option<MonitorValue>,
}

impl Monitor {
    pub(crate) fn take(&mut self, reading: MonitorReading, at: Option<Millis>) {
        if reading.voltage_mv.is_some() {
            self.contact.heard(at);
        }
        follow(&mut self.voltage_mv, reading.voltage_mv);
        follow(&mut self.current_ma, reading.current_ma);
        follow(&mut self.ripple_centi_pct, reading.ripple_centi_pct);
        follow(&mut self.temp_deci_c, reading.temp_deci_c);
    }
}

/// A value that creeps past the border between its two meanings stays on its side of it.
fn follow(last: &mut Option<MonitorValue>, next: Option<MonitorValue>) {
    let Some(next) = next else { return };
    let follows_on = |other: &i32| last.is_some_and(|last| last.value.abs_diff(*other) <= LONGEST_CREEP);
    let swapped = next.other.filter(follows_on).map(|value| MonitorValue { value, other: Some(next.value), ..next });
    *last = swapped.or(Some(next));
}
