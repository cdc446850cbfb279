//! What is being done to a lead-acid string, told from its median cell.

use cellwire_words::Text;
use cellwire_words::causes::*;

use crate::{Limit, Limits};

/// Under this a cell that carries current is giving it.
pub(crate) const DISCHARGING_MV: i32 = 2120;
/// Chargers boost from about here, and float under it.
const BOOST_MV: i32 = 2330;
const MV_A_DEGREE: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StringState {
    Flat,
    /// The site is on battery.
    Discharging,
    NotCharged,
    /// Taking current, and not yet back at the float voltage.
    Recharging,
    OnFloat,
    OnBoost,
    Overcharged,
}

/// Which way a current flows, where one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    In,
    Out,
}

/// The limits for one cell at the string's temperature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bands<'a> {
    limits: &'a Limits,
    deci_c: i32,
    is_flooded: bool,
}

impl<'a> Bands<'a> {
    pub fn new(limits: &'a Limits, deci_c: Option<i32>, is_flooded: bool) -> Self {
        Self { limits, deci_c: deci_c.unwrap_or(250).clamp(-100, 500), is_flooded }
    }

    /// What is added to a limit that is given for 25 °C.
    pub fn shift(self, limit: Limit) -> i32 {
        let from = |deci_c: i32| (deci_c - self.deci_c) * MV_A_DEGREE / 10;
        match limit {
            // Most chargers in a room of 15 to 25 °C are not compensated, and need not be.
            Limit::FloatLow => from(250).min(0) + from(150).max(0),
            Limit::FloatHigh | Limit::BoostHighWatch => from(250),
            Limit::OverchargeAct => from(250).max(0),
            _ => 0,
        }
    }

    pub fn get(self, limit: Limit) -> i32 {
        let own = if self.is_flooded && limit == Limit::FloatLow { Limit::FloodedFloatLow } else { limit };
        self.limits.get(own) + self.shift(limit)
    }

    pub fn state(self, cell_mv: i32, direction: Option<Direction>) -> StringState {
        let boost = (BOOST_MV + self.shift(Limit::OverchargeAct)).max(self.get(Limit::FloatHigh) + 1);
        match direction {
            _ if cell_mv > self.get(Limit::OverchargeAct) => StringState::Overcharged,
            _ if cell_mv >= boost => StringState::OnBoost,
            _ if cell_mv >= self.get(Limit::FloatLow) => StringState::OnFloat,
            _ if cell_mv < self.get(Self::flat_limit(direction)) => StringState::Flat,
            Some(Direction::Out) => StringState::Discharging,
            Some(Direction::In) => StringState::Recharging,
            None if cell_mv < self.get(Limit::UnchargedWatch) => StringState::NotCharged,
            None => StringState::OnFloat,
        }
    }

    pub fn flat_limit(direction: Option<Direction>) -> Limit {
        if direction == Some(Direction::Out) { Limit::FlatOnLoadAct } else { Limit::FlatAct }
    }
}

impl StringState {
    pub const fn text(self) -> Text {
        match self {
            Self::Flat => FLAT,
            Self::Discharging => ON_BATTERY,
            Self::NotCharged => NOT_BEING_CHARGED,
            Self::Recharging => RECHARGING,
            Self::OnFloat => ON_FLOAT,
            Self::OnBoost => ON_BOOST,
            Self::Overcharged => OVERCHARGED,
        }
    }
}
