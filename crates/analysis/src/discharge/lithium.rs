//! The arithmetic of a lithium pack's discharge: from full to its first cell's cut-off, with no correction.

use cellwire_model::{Chemistry, DeviceId, Millis, Pack, clamped, median};
use cellwire_terms::Term;

use super::channel::{Channel, whole};
use super::meter::{HOUR_MS, SEEN_FULL, STATED_FULL};
use super::span::Span;
use super::{Discharge, Doubt, Input, Outcome, Plan};
use crate::{Assessment, Subject};

/// A pack reports its cut-off up to so long before or after its current shows it.
const TRIP_MS: Millis = 180_000;

/// The low end of a cell's discharge curve.
pub(super) struct CurveEnd {
    /// The usual one.
    pub cut_off_mv: i32,
    /// A cell under this has almost no charge left.
    pub empty_mv: i32,
    /// The voltage begins to fall fast here.
    pub knee_mv: i32,
}

impl CurveEnd {
    pub fn of(chemistry: Chemistry) -> Self {
        match chemistry {
            Chemistry::Nmc => Self { cut_off_mv: 3000, empty_mv: 3200, knee_mv: 3400 },
            Chemistry::Lto => Self { cut_off_mv: 1900, empty_mv: 2000, knee_mv: 2130 },
            Chemistry::LiFePo4 => Self { cut_off_mv: 2500, empty_mv: 2900, knee_mv: 3100 },
        }
    }
}

pub(super) fn evaluate<'a>(
    state: &Assessment,
    id: DeviceId,
    subject: Subject,
    span: Span<'a>,
    plan: &Plan,
) -> Discharge<'a> {
    let mut test = Discharge::counted(Some(id.device), span, 0.1);
    let values = state.pack(subject).and_then(Pack::values);
    let stated = |mah: Option<u32>| mah.filter(|mah| *mah > 0).map(clamped);
    let (span, CurveEnd { cut_off_mv, empty_mv, knee_mv }) = (&test.span, CurveEnd::of(state.chemistry(id)));
    // A pack may learn a new figure from this very discharge.
    test.own_mah = span.meter.stated_full.at(span.start).map(whole).filter(|mah| *mah > 0);
    test.rated_mah = rating(state, id, subject).or(test.own_mah);
    test.end_mv = plan.end_mv_as(Input::LithiumEnd).unwrap_or(cut_off_mv);
    test.deci_c = span.meter.temperature.curve.at(span.start).map(whole);

    let cells = span.meter.parts.iter().filter_map(|cell| Some((cell, span.last_on_load(&cell.voltage)?.1)));
    let cells: Vec<_> =
        cells.map(|(cell, mv)| (span.crossing(&cell.voltage, test.end_mv, span.start), mv, cell)).collect();
    let lowest = cells.iter().min_by_key(|(crossing, mv, _)| (crossing.unwrap_or(Millis::MAX), *mv));
    let median_mv = median(&mut cells.iter().map(|(_, mv, _)| *mv).collect::<Vec<_>>());
    let reported_from = span.end - if span.is_open { 0 } else { TRIP_MS };
    let has_tripped = span.meter.trips.iter().any(|at| (reported_from..span.until + TRIP_MS).contains(at));
    let (crossing, last_mv) = lowest.map_or((None, None), |(crossing, mv, _)| (*crossing, Some(*mv)));
    // It cuts off between two polls, by when its lowest cell has fallen further than it was last read.
    let poll_before = span.end - (span.until - span.end).min(TRIP_MS);
    let falls_to = |mv: i32, voltage: &Channel| mv - 2 * (voltage.at(poll_before).unwrap_or(mv) - mv).max(0);
    let is_spent = lowest.is_some_and(|(_, mv, cell)| *mv < knee_mv && falls_to(*mv, &cell.voltage) <= empty_mv);
    let is_empty = has_tripped || is_spent && !span.is_open;
    let ended = crossing.or(is_empty.then_some(span.end)).map(|at| at.min(span.end));
    let mah = span.mah_by(ended.unwrap_or(span.end));
    let outcome = Outcome {
        subject,
        cell: lowest.map(|(.., cell)| cell.number.into()).filter(|number| *number > 0),
        mah: mah.map(whole),
        permille: mah.zip(test.rated_mah).map(|(mah, rated)| whole(mah * 1000.0 / f64::from(rated.max(1)))),
        ended_after: ended.map(|at| at - span.start),
        lag_mv: median_mv.zip(last_mv).map_or(0, |(median, mv)| median - mv),
        ..Outcome::new(id, last_mv.unwrap_or(0))
    };
    if span.is_open && ended.is_none() {
        let remaining = stated(values.and_then(|it| it.remaining_mah)).zip(span.ma_at(span.end).filter(|ma| *ma > 0));
        let by_count = remaining.map(|(mah, ma)| f64::from(mah) / f64::from(ma) * HOUR_MS);
        let knee = lowest.filter(|(_, mv, _)| *mv < knee_mv);
        let by_slope = knee.and_then(|(.., cell)| span.time_to(&cell.voltage, test.end_mv)).map(|ms| ms / 2.0);
        test.left_ms = by_slope.or(by_count).map(|ms| ms as Millis);
    }
    let is_assumed = values.is_some_and(|values| values.assumption(Term::Current).is_some());
    let start = start_doubt(span, test.rated_mah).filter(|_| outcome.permille < Some(980));
    test.doubts.extend(start.into_iter().chain(is_assumed.then_some(Doubt::UnsureCurrent)));
    test.outcomes.push(outcome);
    test.weigh();
    test
}

/// The pack's own nameplate, else the bank's, else the design capacity that the pack states.
fn rating(state: &Assessment, id: DeviceId, subject: Subject) -> Option<i32> {
    let design = |pack: &Pack| pack.values()?.design_mah.filter(|mah| *mah > 0).map(clamped);
    let (site, description) = (state.site(), &state.rules().description);
    let own_plate = description.nameplate_at(&description.bay(site, id).device_key(id.device)).rated_mah;
    let (own_design, banks) = (state.pack(subject).and_then(design), state.rated_mah(id.line));
    // In a mixed bank, the bank's rating is that of the packs that state it.
    let is_for_others = own_design.is_some() && site.packs_on(id.line).any(|(_, other)| design(other) == banks);
    own_plate.or(banks.filter(|_| !is_for_others)).or(own_design)
}

/// It was full if no more than a fiftieth has left it since it was seen to be.
fn start_doubt(span: &Span<'_>, rated_mah: Option<i32>) -> Option<Doubt> {
    let meter = span.meter;
    let seen_full = meter.fullness.over(Millis::MIN, span.start).filter(|(_, it)| *it > SEEN_FULL - 0.5).last();
    let drawn = seen_full.and_then(|(at, _)| Some(meter.charge.at(at)? - meter.charge.at(span.start)?));
    match drawn {
        Some(mah) if mah <= f64::from(rated_mah.unwrap_or(50_000)) / 50.0 => None,
        _ if span.before.is_none() && meter.fullness.at(span.start) >= Some(STATED_FULL) => Some(Doubt::StartUnseen),
        _ => Some(Doubt::NotFull),
    }
}
