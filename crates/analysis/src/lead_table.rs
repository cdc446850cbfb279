//! What a lead-acid battery gives in a time and at a temperature, from makers' tables. Tests and backup times share it.

/// Minutes, and the share of the 10-hour capacity that comes in them to 1.80 V a cell: the least of any maker, and
/// the usual one.
type Row = (f64, f64, f64);

#[rustfmt::skip]
const BLOCKS: &[Row] = &[
    (5.0, 0.20, 0.215), (10.0, 0.30, 0.32), (15.0, 0.375, 0.40), (30.0, 0.47, 0.505), (60.0, 0.555, 0.595),
    (120.0, 0.66, 0.70), (180.0, 0.75, 0.76), (300.0, 0.855, 0.87), (480.0, 0.96, 0.975), (600.0, 1.0, 1.0),
    (1200.0, 1.03, 1.045),
];

/// Large 2 V cells give less at speed. No table was found under an hour, so those rows are cautious.
#[rustfmt::skip]
const CELLS: &[Row] = &[
    (5.0, 0.10, 0.14), (15.0, 0.21, 0.28), (30.0, 0.32, 0.40), (60.0, 0.45, 0.534), (180.0, 0.70, 0.75),
    (300.0, 0.82, 0.85), (600.0, 1.0, 1.0), (1200.0, 1.03, 1.045),
];

/// Along the logarithm of the time. Past the last point it is level, and before the first it goes on as it was.
fn along(points: impl Iterator<Item = (f64, f64)> + Clone, minutes: f64) -> f64 {
    let mut pairs = points.clone().zip(points.clone().skip(1));
    match pairs.find(|(_, (until, _))| minutes <= *until) {
        Some(((from, low), (to, high))) => low * (high / low).powf((minutes / from).ln() / (to / from).ln()),
        None => points.last().map_or(1.0, |(_, value)| value),
    }
}

/// For blocks of so many cells.
pub(crate) fn least_share(cells: i32, minutes: f64) -> f64 {
    along(if cells == 1 { CELLS } else { BLOCKS }.iter().map(|row| (row.0, row.1)), minutes)
}

pub(crate) fn usual_share(cells: i32, minutes: f64) -> f64 {
    along(if cells == 1 { CELLS } else { BLOCKS }.iter().map(|row| (row.0, row.2)), minutes)
}

/// A cell's mean voltage over a discharge of that length: watts over amps.
pub(crate) fn mean_volts(minutes: f64) -> f64 {
    along([(10.0, 1.85), (60.0, 1.93), (180.0, 1.95), (600.0, 1.99)].into_iter(), minutes)
}

/// The share of its capacity at 25 °C. Cold costs more at speed, and more again in frost. Heat adds little.
pub(crate) fn warmth(minutes: f64, deci_c: Option<i32>) -> f64 {
    let celsius = f64::from(deci_c.unwrap_or(250)) / 10.0;
    let per_degree = along([(60.0, 0.01), (180.0, 0.008), (600.0, 0.006)].into_iter(), minutes.max(60.0));
    match celsius - 25.0 {
        over @ 0.0.. => 1.0 + (over * 0.003).min(0.03),
        under => (1.0 + under * per_degree + celsius.min(0.0) * 0.0073).max(0.1),
    }
}
