//! What will fail next: a straight line through a unit's figures, drawn on to its limit.

use cellwire_analysis::{Limit, Limits};
use cellwire_model::{Description, LineKind, Millis, YEAR, clamped};
use cellwire_words::{Phrase, say};

use super::book::Sites;
use super::history::{History, Row};
use super::words;

const FEWEST_VISITS: usize = 3;
const SHORTEST_SPAN: Millis = YEAR / 4;
/// A smaller change, or figures that follow a line less closely, are only scatter.
const LEAST_CHANGE: f64 = 0.03;
const LEAST_R_SQUARED: f64 = 0.7;
const FURTHEST: Millis = 5 * YEAR;
/// A figure that is so much better than the one before it is that of a new battery.
const RENEWED: f64 = 0.15;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forecast {
    pub site: Phrase,
    /// "String · Block 7".
    pub unit: Phrase,
    pub time: Millis,
    /// "about 2027-08". No more is known than the month.
    pub when: Phrase,
    /// Its last figure, its pace and its limit.
    pub basis: Phrase,
}

/// When the line of least squares reaches `limit`, and its change in a year.
fn crossing(figures: &[(Millis, i32)], limit: i32) -> Option<(Millis, f64)> {
    let (&(first_time, first), &(last_time, last)) = (figures.first()?, figures.last()?);
    let points =
        || figures.iter().map(|(time, value)| (time.saturating_sub(last_time) as f64 / YEAR as f64, f64::from(*value)));
    let mean = |of: &dyn Fn((f64, f64)) -> f64| points().map(of).sum::<f64>() / figures.len() as f64;
    let (x, y) = (mean(&|it| it.0), mean(&|it| it.1));
    let (xx, yy, xy) =
        (mean(&|it| (it.0 - x).powi(2)), mean(&|it| (it.1 - y).powi(2)), mean(&|it| (it.0 - x) * (it.1 - y)));
    let (slope, span) = (xy / xx, last_time.saturating_sub(first_time));
    let has_pace = figures.len() >= FEWEST_VISITS
        && span >= SHORTEST_SPAN
        && f64::from(last.abs_diff(first)) >= LEAST_CHANGE * f64::from(first)
        && xy * xy >= LEAST_R_SQUARED * xx * yy;
    let ahead = ((x + (f64::from(limit) - y) / slope).max(0.0) * YEAR as f64) as Millis;
    let is_nearing = (f64::from(limit) - f64::from(last)) * slope > 0.0;
    (has_pace && is_nearing && ahead <= FURTHEST).then_some((last_time.saturating_add(ahead), slope))
}

impl History {
    /// 1 where a figure rises with wear, and -1 where it falls.
    fn direction(&self) -> f64 {
        if self.bay.kind == LineKind::String { 1.0 } else { -1.0 }
    }

    /// Those since it was last renewed.
    fn own_figures(&self, row: &Row) -> Vec<(Millis, i32)> {
        let mut figures: Vec<_> = row.measured(&self.times).collect();
        let is_renewed =
            |pair: &[(Millis, i32)]| (f64::from(pair[1].1) / f64::from(pair[0].1) - 1.0) * self.direction() < -RENEWED;
        figures.split_off(figures.windows(2).rposition(is_renewed).map_or(0, |before| before + 1))
    }

    /// The figure at which a unit is Act.
    pub(super) fn act_limit(&self, row: &Row, description: &Description, limits: &Limits) -> Option<i32> {
        let first = || Some(self.own_figures(row).first()?.1);
        let rated = description.rated_mah(self.bay, row.device).or(row.design_mah.map(clamped));
        let (of, permille) = match (self.bay.kind, rated) {
            (LineKind::String, _) => {
                (self.reference_uohm(row, description).or_else(first)?, 1000 + limits.get(Limit::ResistanceAct))
            }
            (_, Some(rated)) => (rated, limits.get(Limit::CapacityAct)),
            (_, None) => (first()?, 1000 - limits.get(Limit::CapacityLossAct)),
        };
        Some(clamped(i64::from(of) * i64::from(permille) / 1000))
    }
}

impl Sites {
    /// For the units of one site that show a pace and are still within their limit, the soonest first.
    pub fn forecasts(&self, site: &str, laptop: &Limits) -> Vec<Forecast> {
        let (Some(record), Some(last)) = (self.site(site), self.visits_of(site).nth(FEWEST_VISITS - 1)) else {
            return Vec::new();
        };
        let (description, limits) = (&record.description, laptop.at_site(&record.description));
        let mut all: Vec<Forecast> = Vec::new();
        for history in self.history(site) {
            let forecast = |row: &Row| {
                let (figures, limit) = (history.own_figures(row), history.act_limit(row, description, &limits)?);
                let (time, pace) = crossing(&figures, limit).filter(|(_, pace)| pace * history.direction() > 0.0)?;
                let (unit, date) = (history.unit(), last.zone().date(time)?);
                Some(Forecast {
                    site: self.title(record),
                    unit: Phrase::join([history.title(), history.name(row, description)], " · "),
                    time,
                    when: say!(words::ABOUT, date.rsplit_once('-')?.0),
                    basis: say!(
                        words::AT_THIS_PACE,
                        unit.show(figures.last()?.1),
                        unit.signed(pace as i32),
                        unit.show(limit)
                    ),
                })
            };
            let is_over_range =
                |row: &Row| row.figures.iter().flatten().next_back().is_some_and(|last| last.over_range);
            for next in history.rows.iter().filter(|row| !row.is_replaced && !is_over_range(row)).filter_map(forecast) {
                all.insert(all.partition_point(|sooner| sooner.time <= next.time), next);
            }
        }
        all
    }
}
