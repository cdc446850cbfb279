//! The arithmetic of a lead-acid string's discharge.

use cellwire_model::{Clamp, Device, DeviceId, Millis, median};

use super::channel::{Channel, whole};
use super::meter::{HOUR_MS, Meter};
use super::rate::Yield;
use super::span::Span;
use super::{Discharge, Doubt, Input, Outcome, Plan, Rate};
use crate::Assessment;

/// The voltage dips in the first minutes, by a depth that says nothing of health, unless a cell collapses.
pub(super) const DIP_MS: Millis = 300_000;
pub(super) const COLLAPSED_MV: i32 = 1000;
/// For one cell: a laggard lies so far under the median, while that is still above the knee.
pub(super) const LAG_MV: i32 = 50;
const KNEE_MV: i32 = 1900;
/// A cell on load above this has a third of its charge left, or more.
const WELL_CHARGED_MV: f64 = 1960.0;
/// A probe so far from the others' median has a fault of its own.
const ODD_PROBE_DECI_C: u32 = 100;

/// Each block's device and voltage. With no sensors, the monitor stands for the string as one block.
pub(super) fn blocks(meter: &Meter) -> impl Iterator<Item = (Device, &Channel)> {
    let whole_string = meter.parts.is_empty().then_some((Device::Monitor, &meter.voltage));
    meter.parts.iter().map(|part| (Device::Sensor(part.number), &part.voltage)).chain(whole_string)
}

/// `load` is in rated capacities an hour.
pub(super) fn rate(plan: &Plan, load: Option<f64>, cells: i32) -> Yield {
    plan.rate.map_or_else(|| Yield::at_load(load.unwrap_or(0.0), cells), |rate| rate.yields(cells))
}

pub(super) fn end_mv(plan: &Plan, rate: Yield) -> i32 {
    plan.end_mv_as(Input::LeadEnd).unwrap_or(rate.end_mv)
}

pub(super) fn evaluate<'a>(line: u8, span: Span<'a>, plan: &Plan, state: &Assessment) -> Discharge<'a> {
    let mut test = Discharge::counted(span.is_measured().then_some(Device::Monitor), span, 0.05);
    let (span, meter) = (&test.span, test.span.meter);
    let (layout, clamp) = (state.layout(line), state.installation(line).clamp);
    let ratings: Vec<Option<i32>> =
        (0..layout.strings()).map(|it| state.string_nameplate(line, it).rated_mah).collect();
    // Until the user says, it is taken for all strings' current: that never flatters a block.
    let is_shared = layout.strings() > 1 && (clamp != Some(Clamp::OneString) || !span.is_measured());
    let rated_mah = ratings[0];
    test.sharers = if is_shared { layout.strings() } else { 1 };
    test.counted_mah =
        if is_shared { ratings.iter().try_fold(0i32, |sum, mah| Some(sum.saturating_add((*mah)?))) } else { rated_mah };
    let load = test.mean_ma.zip(test.counted_mah).map(|(ma, mah)| f64::from(ma) / f64::from(mah.max(1)));
    let rate = rate(plan, load, meter.cells);
    let at_start = |probe: &Channel| probe.curve.at(span.start).map(whole);
    let mut temperatures: Vec<i32> = meter.parts.iter().filter_map(|part| at_start(&part.temperature)).collect();
    let usable = |deci_c: &i32| (-250..=700).contains(deci_c);
    test.deci_c = median(&mut temperatures).filter(usable).or(at_start(&meter.temperature).filter(usable));
    (test.rated_mah, test.end_mv) = (rated_mah, end_mv(plan, rate));
    for (index, (device, voltage)) in blocks(span.meter).enumerate() {
        let Some(mut outcome) = block(span, device.on(line), voltage, test.end_mv) else { continue };
        let own = meter.parts.get(index).and_then(|part| at_start(&part.temperature));
        let own = own.filter(|own| test.deci_c.is_some_and(|all| own.abs_diff(all) <= ODD_PROBE_DECI_C));
        let rated_mah = ratings[usize::from(layout.string_of(device))];
        if is_shared {
            let by_rating = rated_mah.zip(test.counted_mah).map(|(own, all)| f64::from(own) / f64::from(all));
            outcome.mah =
                outcome.mah.map(|mah| whole(f64::from(mah) * by_rating.unwrap_or(1.0 / f64::from(test.sharers))));
        }
        let median_then = outcome.ended_after.and_then(|ms| meter.median.at(span.start + ms));
        outcome.ended_early = layout.strings() > 1 && median_then >= Some(WELL_CHARGED_MV);
        let expected = rated_mah.map(|rated| rate.expected_mah(rated, own.or(test.deci_c)));
        outcome.permille = outcome.mah.zip(expected).map(|(mah, expected)| whole(f64::from(mah) * 1000.0 / expected));
        test.outcomes.push(outcome);
    }
    // Blocks in series share their charge: if one gave nearly its rating, the string was full.
    let is_proved_full = test.outcomes.iter().any(|outcome| outcome.permille >= Some(900));
    let is_too_fast = load.is_some_and(|load| load > Rate::OneHour.yields(meter.cells).load * 1.25);
    let doubts = [
        start_doubt(span, test.mean_ma, rate).filter(|_| !is_proved_full),
        (span.is_measured() && meter.is_current_unsure).then_some(Doubt::UnsureCurrent),
        (layout.strings() > 1).then_some(Doubt::SharedCurrent(clamp.is_some() || !span.is_measured())),
        test.deci_c.is_none().then_some(Doubt::NoTemperature),
        load.filter(|load| !(0.75..=1.25).contains(&(load / rate.load)) && !is_too_fast).map(|_| Doubt::OffRate),
        is_too_fast.then_some(Doubt::TooFast),
    ];
    test.doubts.extend(doubts.into_iter().flatten());
    test.weigh();
    test.outcomes.sort_by_key(|it| (it.ended_after.unwrap_or(Millis::MAX), -it.lag_mv));
    test.left_ms = time_left(&test, rate);
    test
}

fn block(span: &Span<'_>, id: DeviceId, voltage: &Channel, end_mv: i32) -> Option<Outcome> {
    let (cells, (read_until, last_mv)) = (span.meter.cells, span.last_on_load(voltage)?);
    let collapse = span.crossing(voltage, COLLAPSED_MV * cells, span.start).filter(|at| *at < span.start + DIP_MS);
    let crossing = collapse.or_else(|| span.crossing(voltage, end_mv * cells, span.start + DIP_MS));
    let time = crossing.unwrap_or(read_until).min(span.end);
    let median_at = |time| span.meter.median.at(time).map_or(0, |mv| whole(mv * f64::from(cells)));
    let lag_at = |time| voltage.curve.at(time).map_or(0, |mv| median_at(time) - whole(mv));
    // The very last readings of the blocks may lie on either side of the load coming off.
    let steady = (time - (span.until - span.end).min((time - span.start) / 10) * 2).max(span.start);
    let (lag_mv, halfway) = (lag_at(steady), span.start + (steady - span.start) / 2);
    let is_growing = lag_mv > lag_at(halfway) + 2 * cells && halfway >= span.start + DIP_MS;
    let is_lagging = lag_mv >= LAG_MV * cells && median_at(steady) >= KNEE_MV * cells && span.meter.parts.len() >= 3;
    Some(Outcome {
        mah: span.mah_by(time).map(whole),
        is_estimate: crossing.is_some_and(|at| voltage.missing(at - 1, at) > 0),
        ended_after: crossing.map(|at| at.min(span.end) - span.start),
        lag_mv,
        lowest_mv: crossing
            .and_then(|at| voltage.curve.extremes(at, span.until.max(at)))
            .map_or(last_mv, |it| whole(it.0)),
        is_laggard: is_lagging && (is_growing || crossing.is_some()),
        ..Outcome::new(id, last_mv)
    })
}

/// Whether the string may have been less than full at the start.
fn start_doubt(span: &Span<'_>, mean_ma: Option<i32>, rate: Yield) -> Option<Doubt> {
    let (meter, lately) = (span.meter, span.start - 2 * DIP_MS);
    if span.resumes {
        return Some(Doubt::NotFull);
    }
    let Some(before) = span.before else {
        let (_, high) = meter.median.extremes(span.start, span.end.min(span.start + 3 * DIP_MS))?;
        // What a full string shows on this load.
        return Some(if high >= 2050.0 - 220.0 * rate.load { Doubt::StartUnseen } else { Doubt::NotFull });
    };
    let (_, high) = meter.median.extremes(before.min(lately), span.start)?;
    let currents = meter.current.curve.over(before.min(lately), before).map(|(_, ma)| ma.abs());
    let was_quiet = currents.reduce(f64::min).zip(mean_ma).is_none_or(|(ma, mean)| ma < f64::from(mean) / 4.0);
    (high < if was_quiet { 2100.0 } else { 2300.0 }).then_some(Doubt::NotFull)
}

/// By the rating while the curve is flat. Later the voltage falls about as the root of what is left, so half of
/// what its present slope would take.
fn time_left(test: &Discharge<'_>, rate: Yield) -> Option<Millis> {
    let span = Some(&test.span).filter(|span| span.is_open)?;
    let has_ended = |device| test.outcomes.iter().any(|it| it.device.device == device && it.ended_after.is_some());
    let is_read = |(device, voltage): &(Device, &Channel)| voltage.at(span.end).is_some() && !has_ended(*device);
    let (_, lowest) = blocks(span.meter).filter(is_read).min_by_key(|(_, voltage)| voltage.last())?;
    let by_slope = span.time_to(lowest, test.end_mv * span.meter.cells);
    let expected = test.counted_mah.map(|rated| rate.expected_mah(rated, test.deci_c));
    let left = expected.zip(test.mah).map(|(expected, mah)| expected - f64::from(mah)).filter(|mah| *mah > 0.0);
    let by_rating = left.zip(test.mean_ma).map(|(mah, ma)| mah / f64::from(ma.max(1)) * HOUR_MS);
    let over_end = f64::from(lowest.last()? / span.meter.cells.max(1) - test.end_mv);
    let flatness = ((over_end - 150.0) / 100.0).clamp(0.0, 1.0);
    let ms = match (by_slope, by_rating) {
        (Some(slope), Some(rating)) => rating.min(slope) * flatness + slope / 2.0 * (1.0 - flatness),
        (Some(slope), None) => slope / 2.0,
        (None, rating) => rating.filter(|_| !test.doubts.contains(&Doubt::NotFull))?,
    };
    Some(ms as Millis)
}

/// The resistance of the links between the blocks, in µΩ: what the monitor loses against their sum on load, less
/// what it lost before.
pub(super) fn links_uohm(span: &Span<'_>) -> Option<i32> {
    let meter = Some(span.meter).filter(|meter| meter.parts.len() > 1 && span.is_measured())?;
    let lost = |time: Millis| {
        let sum: i32 = meter.parts.iter().map(|part| part.voltage.at(time)).sum::<Option<_>>()?;
        Some(sum - meter.voltage.at(time)?).filter(|mv| mv.abs() < sum / 30)
    };
    let on_load = span.start + (span.end - span.start) / 3;
    let (mv, ma) = (lost(on_load)? - lost(span.before? - 60_000)?, span.ma_at(on_load).filter(|ma| *ma > 0)?);
    // Less would be the readings' noise.
    (mv >= 20 + meter.parts.len() as i32 * meter.cells).then(|| whole(f64::from(mv) * 1e6 / f64::from(ma)))
}
