//! What the charger does to a string as a whole.

use cellwire_model::{clamped, permille, rounded};
use cellwire_words::findings::{NOT_ON_FLOAT, UNKNOWN_BLOCK_SIZE};

use super::judge::{Judge, found};
use crate::condition::Bands;
use crate::findings::{Basis, Check, Observation, Outcome};
use crate::memory::{StringMemory, StringReading};
use crate::{Kind, Level, Limit, StringState, StringSummary, Subject};

/// A float current this many times the usual one is a sign of runaway.
const RISEN_TIMES: i32 = 3;
/// And it must have risen by more than a monitor's own error.
const LEAST_RISE_MA: i32 = 1000;

/// The string that shows what the charger does: any other may be cut off from it.
pub(super) fn on_the_charger(strings: &[StringSummary]) -> StringSummary {
    strings.iter().max_by_key(|string| string.sum_mv.checked_div(string.blocks as i32)).copied().unwrap_or_default()
}

impl Judge<'_> {
    pub(super) fn charger(&mut self, line: u8, strings: &[StringSummary]) {
        let (state, subject, string) = (self.state, Subject::Line(line), &on_the_charger(strings));
        let Some(memory) = state.memory.line(line).filter(|_| string.blocks > 0) else { return };
        let fresh = state.site().sensors_on(line).filter(|(id, sensor)| state.fresh_block_mv(*id, sensor).is_some());
        let sources = fresh.filter_map(|(id, _)| Some(state.memory.sensors.get(&id)?.voltage.source));
        // It has been read again only once every block has.
        let Some(mut source) = sources.min_by_key(|source| source.moment.frame) else { return };
        source.is_jump &= string.blocks == 1;
        let outcome = self.charge(line, string, &memory.string);
        self.rule_on(subject, Check::Float, source, source.moment.frame as i64, outcome);

        for (index, own) in (0..).zip(strings).filter(|_| strings.len() > 1) {
            let (subject, reading) = (Subject::String(line, index), source.moment.frame as i64);
            self.rule_on(subject, Check::Float, source, reading, found([self.apart(subject, own, string)]));
        }
        let ambient = state.monitor_deci_c(line).zip(string.median_deci_c);
        if let Some((ambient, blocks)) = ambient {
            let over =
                state.tracker.grade(state.limits(), subject, Kind::BlockWarm, blocks - ambient, &[Limit::RunawayAct]);
            // A discharge or a recharge warms a sound string too.
            let is_on_charge = matches!(
                memory.string.state,
                Some(StringState::OnFloat | StringState::OnBoost | StringState::Overcharged)
            );
            let over = over.filter(|_| is_on_charge).map(|found| found.of(blocks, ambient));
            let source = memory.monitor.temperature.source;
            self.rule_on(subject, Check::Temperature, source, source.moment.frame as i64, found([over]));
        }
    }

    /// Strings in parallel have one voltage, whatever their blocks do. One that rests while the others float is cut off.
    fn apart(&self, subject: Subject, own: &StringSummary, highest: &StringSummary) -> Option<Observation> {
        let (cells, limits) = (own.block_size?.cells() * own.blocks as i32, self.state.limits());
        let under = permille(highest.sum_mv - own.sum_mv, highest.sum_mv).filter(|_| own.blocks == highest.blocks)?;
        let found = self.state.tracker.grade(limits, subject, Kind::StringApart, under, &[Limit::StringSumWatch])?;
        let is_resting = own.median_mv? * own.blocks as i32 / cells < limits.get(Limit::UnchargedWatch);
        let is_cut_off = is_resting && self.state.string_state(subject.line()) == Some(StringState::OnFloat);
        // One low block with the others as they should be is that block's finding.
        let is_all_low = permille(highest.median_mv? - own.median_mv?, highest.median_mv?)? * 2 > under;
        let found = if is_cut_off { Observation::plain(Kind::StringApart, Level::Act) } else { found };
        is_all_low.then(|| found.of(own.sum_mv, highest.sum_mv))
    }

    fn charge(&self, line: u8, string: &StringSummary, memory: &StringMemory) -> Outcome {
        let cells = string.block_size.ok_or(UNKNOWN_BLOCK_SIZE)?.cells();
        let (state, StringReading { cell_mv, at, .. }) = memory.state.zip(memory.reading).ok_or(UNKNOWN_BLOCK_SIZE)?;
        let bands = self.state.bands(line, string);
        let grade = |kind, figure, limit| {
            let found =
                self.state.tracker.grade_shifted(Subject::Line(line), kind, figure, &[limit], &|it| bands.get(it));
            found.map(|found| found.of(string.median_mv.unwrap_or(0), cells))
        };
        // The charger sets the mean. A failed cell lifts all others, and a lying sensor the mean: neither is its fault.
        let mean_mv = rounded(string.sum_mv.into(), string.blocks as i64 * i64::from(cells));
        let (set_mv, at_least_mv) = (cell_mv.min(mean_mv), cell_mv.max(mean_mv));
        let wrong = match state {
            StringState::Flat => grade(Kind::Flat, cell_mv, Bands::flat_limit(memory.direction)),
            StringState::Overcharged => grade(Kind::Overcharged, set_mv, Limit::OverchargeAct),
            StringState::NotCharged => grade(Kind::NotCharged, cell_mv, Limit::UnchargedWatch),
            StringState::OnBoost => grade(Kind::Float, set_mv, Limit::BoostHighWatch).or_else(|| {
                let lasted = at.zip(memory.boost_since).map_or(0, |(now, since)| now.saturating_sub(since) / 1000);
                grade(Kind::LongBoost, clamped(lasted), Limit::BoostWatch)
            }),
            StringState::OnFloat => {
                let high = || grade(Kind::Float, set_mv, Limit::FloatHigh);
                return found([
                    grade(Kind::Float, at_least_mv, Limit::FloatLow).or_else(high),
                    self.float_current(line, memory),
                ]);
            }
            StringState::Discharging | StringState::Recharging => None,
        };
        wrong.map(|wrong| vec![wrong]).ok_or(NOT_ON_FLOAT)
    }

    fn float_current(&self, line: u8, memory: &StringMemory) -> Option<Observation> {
        let (state, ma) = (self.state, memory.reading?.current_ma?.saturating_abs());
        let has_risen = |usual: &i32| ma > usual.saturating_mul(RISEN_TIMES) && ma - usual >= LEAST_RISE_MA;
        let risen = |usual: i32| Observation::plain(Kind::FloatCurrent, Level::Watch).of(ma, usual.max(1));
        let baseline = state.rules().baseline.as_ref().and_then(|baseline| baseline.float_ma(state.site(), line));
        let high = || {
            let steps = &[Limit::FloatCurrentWatch];
            Some(state.tracker.grade(state.limits(), Subject::Line(line), Kind::FloatCurrent, ma, steps)?.of(ma, 0))
        };
        let since_then = baseline.filter(has_risen).map(|usual| risen(usual).based_on(Basis::Baseline, true));
        let today = || memory.least_float_ma.filter(has_risen).map(risen);
        since_then.or_else(today).or_else(|| baseline.is_none().then(high).flatten())
    }
}
