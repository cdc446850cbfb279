//! Where a lithium pack stands on its curve.

use cellwire_model::{Chemistry, PackValues, clamped};
use cellwire_terms::Term;
use cellwire_words::causes::*;
use cellwire_words::{Phrase, Text, say};

/// A cell's resistance times its capacity: 0.6 mΩ at 100 Ah.
const USUAL_UOHM_AH: i64 = 60_000;
const USUAL_MAH: i64 = 100_000;
/// From a tenth of its capacity an hour, LiFePO4 stands this much further from its rest voltage than I x R explains.
const POLARISATION_MV: i64 = 20;
/// A state is left only this far beyond its edge.
const HYSTERESIS_MV: i32 = 4;

/// A part of the curve. Only on the plateau does a spread mean much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charge {
    NearEmpty,
    Plateau,
    NearFull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Charging,
    Discharging,
    AtRest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PackState {
    pub charge: Charge,
    /// `None` where the pack gives no current that can be trusted.
    pub flow: Option<Flow>,
}

impl Charge {
    pub const fn text(self) -> Text {
        match self {
            Self::NearEmpty => NEAR_EMPTY,
            Self::Plateau => ON_THE_PLATEAU,
            Self::NearFull => NEAR_FULL,
        }
    }
}

impl Flow {
    pub const fn text(self) -> Text {
        match self {
            Self::Charging => CHARGING,
            Self::Discharging => DISCHARGING,
            Self::AtRest => AT_REST,
        }
    }
}

impl PackState {
    /// "near full, charging".
    pub fn phrase(self) -> Phrase {
        let charge = self.charge.text();
        match self.flow {
            None => charge.into(),
            // A full bank on float is on the plateau too, so its name would only puzzle.
            Some(flow) if self.charge == Charge::Plateau => flow.text().into(),
            Some(flow) => say!(STATE_AND_FLOW, charge, flow.text()),
        }
    }

    /// By the median cell, as a stated state of charge drifts.
    pub(crate) fn of(chemistry: Chemistry, median_mv: i32, load: Load, before: Option<Charge>) -> Self {
        let [empty, full] = knees_mv(chemistry);
        let margin = |side| match before {
            Some(charge) if charge == side => HYSTERESIS_MV,
            Some(Charge::Plateau) => -HYSTERESIS_MV,
            _ => 0,
        };
        // The first cell runs away at the top while the others still charge, so polarisation is not taken off there.
        let charge = if median_mv - load.ohmic_mv().max(0) > full - margin(Charge::NearFull) {
            Charge::NearFull
        } else if load.at_rest_mv(median_mv) < empty + margin(Charge::NearEmpty) {
            Charge::NearEmpty
        } else {
            Charge::Plateau
        };
        Self { charge, flow: load.flow() }
    }
}

/// The rest voltages between which the curve is flat, or for NMC even.
pub(crate) const fn knees_mv(chemistry: Chemistry) -> [i32; 2] {
    match chemistry {
        Chemistry::LiFePo4 => [3250, 3380],
        Chemistry::Nmc => [3500, 4100],
        Chemistry::Lto => [2150, 2550],
    }
}

/// A pack's current against its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Load {
    /// Charge is positive.
    pub ma: Option<i32>,
    pub capacity_mah: i64,
    cell_uohm: i64,
}

impl Load {
    /// `measured_uohm` is the median cell's resistance, where a step has shown it.
    pub fn of(values: &PackValues, measured_uohm: Option<i32>) -> Self {
        let stated = [values.full_mah, values.design_mah].into_iter().flatten().find(|mah| *mah >= 5000);
        let capacity_mah = stated.map_or(USUAL_MAH, i64::from);
        Self {
            ma: values.current_ma.filter(|_| values.assumption(Term::Current).is_none()).map(clamped),
            capacity_mah,
            cell_uohm: measured_uohm.map_or(USUAL_UOHM_AH * 1000 / capacity_mah, i64::from),
        }
    }

    /// In thousandths of the capacity an hour.
    pub fn rate(self) -> i64 {
        i64::from(self.ma.unwrap_or(0)) * 1000 / self.capacity_mah
    }

    fn flow(self) -> Option<Flow> {
        self.ma.map(|_| match self.rate() {
            5.. => Flow::Charging,
            ..=-5 => Flow::Discharging,
            _ => Flow::AtRest,
        })
    }

    /// I x R of one cell.
    pub fn ohmic_mv(self) -> i32 {
        (i64::from(self.ma.unwrap_or(0)) * self.cell_uohm / 1_000_000).clamp(-300, 300) as i32
    }

    /// What a cell at `mv` would show at rest.
    pub fn at_rest_mv(self, mv: i32) -> i32 {
        mv - self.ohmic_mv() - (self.rate().clamp(-100, 100) * POLARISATION_MV / 100) as i32
    }

    /// Whether the two currents are the same but for ripple.
    pub fn is_like(self, other: Self) -> bool {
        let [ours, theirs] = [self, other].map(|load| i64::from(load.ma.unwrap_or(0)));
        (ours - theirs).abs() <= (ours.abs() / 10).max(self.capacity_mah / 100)
    }
}
