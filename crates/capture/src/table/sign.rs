//! Finds out from a table's own figures whether its current is positive on charge.

use std::collections::BTreeMap;

use cellwire_model::{DeviceId, Millis};

/// Below this, in mA, a current's sign changes no finding.
pub(super) const SLIGHT_MA: i32 = 500;

/// One pack's row, in thousandths.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    pub time: Option<Millis>,
    pub ma: i32,
    pub mv: Option<i32>,
    /// Its state of charge, or what is left in it.
    pub charge: Option<i32>,
}

#[derive(Debug, Default)]
pub(super) struct SignFinder {
    last: BTreeMap<DeviceId, Sample>,
    /// The relative changes that go with the current's sign, less those that go against it.
    by_charge: f64,
    by_voltage: f64,
    matters: bool,
}

impl SignFinder {
    pub fn take(&mut self, id: DeviceId, now: Sample) {
        self.matters |= now.ma.abs() >= SLIGHT_MA;
        let Some(last) = self.last.insert(id, now) else { return };
        let change = |of: fn(&Sample) -> Option<i32>| {
            Some(f64::from(of(&now)? - of(&last)?) / f64::from(of(&now)?.max(of(&last)?).max(1)))
        };
        let forward = now.time.zip(last.time).map_or(1, |(now, last)| (now - last).signum() as i32);
        let step = now.ma - last.ma;
        if step.abs() > 2 * SLIGHT_MA && step.abs() > now.ma.abs().min(last.ma.abs()) {
            self.by_voltage += f64::from(step.signum()) * change(|it| it.mv).unwrap_or_default();
        } else if now.ma.abs() >= SLIGHT_MA {
            let way = f64::from(now.ma.signum() * forward);
            self.by_charge += way * change(|it| it.charge).unwrap_or_default();
            self.by_voltage += way * change(|it| it.mv).unwrap_or_default();
        }
    }

    /// 1 or -1, and 0 where the figures do not show it.
    pub fn charge_sign(&self) -> i32 {
        match () {
            _ if !self.matters => 1,
            _ if self.by_charge.abs() >= 0.015 => self.by_charge.signum() as i32,
            _ if self.by_voltage.abs() >= 0.01 => self.by_voltage.signum() as i32,
            _ => 0,
        }
    }
}
