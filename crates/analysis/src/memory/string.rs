//! A string's state, and what it takes time to tell.

use cellwire_model::Millis;

use crate::condition::{Bands, DISCHARGING_MV, Direction};
use crate::{Limit, StringState};

/// A current under this is none. On float a large string takes more, but then its voltage tells its state.
const LEAST_CURRENT_MA: i32 = 500;
/// Between the rest voltage and the float range, more than this is a recharge and less a float that is too low.
const MOST_FLOAT_CURRENT_MA: i32 = 2000;
const ANCHOR_MS: Millis = 300_000;
/// A change of the median cell that is no noise.
const TREND_MV: i32 = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct StringReading {
    pub at: Option<Millis>,
    pub cell_mv: i32,
    /// The monitor's, whose sign is not known.
    pub current_ma: Option<i32>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StringMemory {
    pub state: Option<StringState>,
    pub direction: Option<Direction>,
    pub reading: Option<StringReading>,
    pub boost_since: Option<Millis>,
    /// The lowest current that two sweeps in a row have shown, since it came on float.
    pub least_float_ma: Option<i32>,
    /// The sign of the current that `direction` was told for.
    sign: i32,
    /// The median cell five to ten minutes ago, and up to five.
    anchors: [Option<(Millis, i32)>; 2],
}

impl StringMemory {
    pub fn take(&mut self, reading: StringReading, bands: Bands<'_>) {
        let trend = self.anchors[0].or(self.anchors[1]).map_or(0, |(_, mv)| reading.cell_mv - mv);
        self.direction = self.tell_direction(reading, trend);
        let still_fills =
            reading.current_ma.map_or(trend >= TREND_MV, |ma| ma.abs() > bands.get(Limit::FloatCurrentWatch));
        let state = match (self.state, bands.state(reading.cell_mv, self.direction)) {
            // A recharge passes through the float range, or ends in it.
            (Some(StringState::Recharging), StringState::OnFloat) if still_fills => StringState::Recharging,
            (_, state) => state,
        };
        self.boost_since = self.boost_since.or(reading.at).filter(|_| state == StringState::OnBoost);
        let before = self.reading.and_then(|before| before.current_ma).filter(|_| self.state == Some(state));
        let agreed = before.zip(reading.current_ma).map(|(before, now)| before.abs().max(now.abs()));
        self.least_float_ma =
            self.least_float_ma.into_iter().chain(agreed).min().filter(|_| state == StringState::OnFloat);
        if let Some(at) = reading.at
            && self.anchors[1].is_none_or(|(then, _)| !(0..ANCHOR_MS).contains(&at.saturating_sub(then)))
        {
            let last = self.anchors[1].filter(|(then, _)| (0..3 * ANCHOR_MS).contains(&at.saturating_sub(*then)));
            self.anchors = [last, Some((at, reading.cell_mv))];
        }
        (self.state, self.reading) = (Some(state), Some(reading));
    }

    fn tell_direction(
        &mut self,
        StringReading { cell_mv, current_ma, .. }: StringReading,
        trend: i32,
    ) -> Option<Direction> {
        let is_low = cell_mv < DISCHARGING_MV;
        // With no monitor, only a moving voltage shows a current.
        let Some(ma) = current_ma else {
            let falls = (is_low && trend <= -TREND_MV).then_some(Direction::Out);
            return falls.or((trend >= TREND_MV).then_some(Direction::In));
        };
        let flows = ma.abs() > if is_low { LEAST_CURRENT_MA } else { MOST_FLOAT_CURRENT_MA };
        let is_same_run = std::mem::replace(&mut self.sign, ma.signum()) == ma.signum();
        flows.then(|| match self.direction.filter(|_| is_same_run) {
            // The dip of a discharge's first minutes recovers, but never this far.
            Some(Direction::Out) if !is_low && trend >= 10 * TREND_MV => Direction::In,
            Some(Direction::In) if trend <= -3 * TREND_MV => Direction::Out,
            Some(direction) => direction,
            None if trend >= 5 * TREND_MV => Direction::In,
            None if is_low || trend <= -TREND_MV => Direction::Out,
            None => Direction::In,
        })
    }
}
