//! The blocks and packs that are on load and near their end voltage. It needs no test to have been found.

use cellwire_model::{Device, DeviceId, Millis};
use cellwire_words::Text;
use cellwire_words::discharge::{WARN_DIP, WARN_NEAR, WARN_REACHED};

use super::channel::Channel;
use super::lead::{self, COLLAPSED_MV, DIP_MS};
use super::lithium::CurveEnd;
use super::meter::Meter;
use super::runs::{LEAST_MA, Run, is_under_load};
use super::watch::LineWatch;
use super::{Input, Plan, Test, Urgency};
use crate::Assessment;

/// In mV a cell: a block nears its end voltage within this. About a twentieth of its capacity is left there.
pub(super) const NEAR_MV: i32 = 50;
/// A cell at rest does not fall so far in a minute.
const FALLING_MV: f64 = 10.0;

/// A block, or a pack with its lowest cell.
#[derive(Clone, Copy)]
pub(super) struct Low {
    pub device: DeviceId,
    pub mv: i32,
    pub urgency: Urgency,
    pub advice: Text,
}

impl Low {
    fn new(device: DeviceId, mv: i32, has_reached_its_end: bool) -> Self {
        match has_reached_its_end {
            true => Self { device, mv, urgency: Urgency::Reached, advice: WARN_REACHED },
            false => Self { device, mv, urgency: Urgency::Near, advice: WARN_NEAR },
        }
    }
}

/// `test` is the line's last test, while that goes on.
pub(super) fn blocks(line: u8, watch: &LineWatch, state: &Assessment, plan: &Plan, test: Option<&Test>) -> Vec<Low> {
    let Some(meter) = watch.string.as_ref().map(|string| &string.meter) else { return Vec::new() };
    let (now, cells, run) = (watch.clock.now, meter.cells, meter.finder.runs().pop());
    let tested = test.filter(|test| !test.is_bank()).and_then(|test| test.discharges.first());
    let end_mv = tested.map_or_else(|| lead::end_mv(plan, lead::rate(plan, None, cells)), |it| it.end_mv);
    let is_on_load = tested.is_some() || is_string_on_load(meter, run.as_ref(), now);
    let is_in_dip = run.is_some_and(|run| run.before.is_some() && run.until.is_none() && now - run.first.at < DIP_MS);
    let low = |(device, voltage): (Device, &Channel)| {
        let id = Some(device.on(line)).filter(|id| device == Device::Monitor || state.site().unit(*id).is_some())?;
        let mv = voltage.last().filter(|mv| (1..=(end_mv + NEAR_MV) * cells).contains(mv))?;
        let is_under = mv <= end_mv * cells;
        (is_on_load || is_falling(voltage, cells, now)).then(|| match is_in_dip && mv > COLLAPSED_MV * cells {
            true if is_under => Low { advice: WARN_DIP, ..Low::new(id, mv, false) },
            _ => Low::new(id, mv, is_under),
        })
    };
    lead::blocks(meter).filter_map(low).collect()
}

pub(super) fn packs(line: u8, watch: &LineWatch, state: &Assessment, plan: &Plan) -> Vec<Low> {
    let low = |(id, meter): (DeviceId, &Meter)| {
        let limits = CurveEnd::of(state.chemistry(id));
        let end_mv = plan.end_mv_as(Input::LithiumEnd).unwrap_or(limits.cut_off_mv);
        let lowest = meter.parts.iter().map(|cell| &cell.voltage).min_by_key(|voltage| voltage.last())?;
        let mv = lowest.last().filter(|mv| *mv <= limits.empty_mv.max(end_mv) + 2 * NEAR_MV)?;
        let is_on_load = meter.current.last().is_some_and(|ma| ma <= -LEAST_MA);
        (is_on_load || is_falling(lowest, 1, watch.clock.now)).then(|| Low::new(id, mv, mv <= end_mv))
    };
    let meters = state.site().packs_on(line).filter_map(|(id, pack)| Some((id, &watch.packs.of(pack.unit)?.meter)));
    meters.filter_map(low).collect()
}

/// Where nothing says that the load is off, a string under its resting voltage is taken to be on load.
fn is_string_on_load(meter: &Meter, run: Option<&Run>, now: Millis) -> bool {
    let median_mv = meter.median.last().map_or(0, |(_, mv)| mv as i32);
    match meter.current.last().filter(|_| !meter.current.pace.is_overdue(now)) {
        _ if run.is_some_and(|run| run.until.is_none()) => true,
        Some(ma) if ma.saturating_abs() < LEAST_MA || run.is_some_and(|run| run.sign * ma.signum() < 0) => false,
        None if run.is_some() => false,
        ma => is_under_load(median_mv, ma),
    }
}

/// It shows a load that no current does, as when the monitor's clamp is not on the cable.
fn is_falling(voltage: &Channel, cells: i32, now: Millis) -> bool {
    let fall = voltage.curve.at(now - 60_000).zip(voltage.curve.at(now)).map(|(then, now)| then - now);
    fall.is_some_and(|mv| mv >= FALLING_MV * f64::from(cells))
}
