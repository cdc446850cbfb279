//! Where a chart's ticks stand.

use std::ops::Range;

use cellwire_model::{DAY, Measure, Millis, Zone};

const MOST_VALUE_STEPS: i64 = 5;
const STEPS_S: [i64; 16] = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 10_800, 21_600, 43_200];

/// Round figures from at most `low` to at least `high`: two or more.
pub(crate) fn value_ticks(low: i32, high: i32, unit: Measure) -> Vec<i64> {
    if unit == Measure::Count && low >= 0 && high <= 1 {
        return vec![0, 1];
    }
    // The last digit's flutter must not fill the height and look like an event.
    let pad = (unit.resolution() * 10 - (i64::from(high) - i64::from(low))).max(0) / 2;
    let bottom = if low >= 0 { (i64::from(low) - pad).max(0) } else { i64::from(low) - pad };
    let top = i64::from(high) + pad;
    let mut steps = (0..11).flat_map(|power| [1, 2, 5].map(|digit| digit * unit.resolution() * 10i64.pow(power)));
    let places = |step: i64| bottom.div_euclid(step)..(top + step - 1).div_euclid(step) + 1;
    let step = steps.find(|step| places(*step).end - places(*step).start <= MOST_VALUE_STEPS + 1).unwrap_or(1 << 32);
    places(step).map(|place| place * step).collect()
}

/// At most `most` round local times within `range`, each with its label.
pub(crate) fn time_ticks(range: &Range<Millis>, most: i64, zone: Zone) -> Vec<(Millis, String)> {
    let least = (range.end - range.start) / most.max(1) + 1;
    let step = STEPS_S.iter().map(|s| s * 1000).find(|step| *step >= least).unwrap_or((least / DAY + 1) * DAY);
    let first = range.start + (-zone.local(range.start)).rem_euclid(step);
    let label = |time: Millis| match zone.date(time) {
        Some(date) if zone.local(time).rem_euclid(DAY) == 0 => date,
        _ => {
            let text = zone.time_of_day(time);
            text.strip_suffix(":00").filter(|_| step >= 60_000).unwrap_or(&text).into()
        }
    };
    let times = std::iter::successors(Some(first), |time| time.checked_add(step));
    times.take_while(|time| *time <= range.end).map(|time| (time, label(time))).collect()
}
