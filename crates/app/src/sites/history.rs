//! How each pack's capacity and each block's resistance moved from visit to visit.

use cellwire_analysis::{Chart, Level, Limit, Limits, pace_permille};
use cellwire_model::{Bay, Description, Device, LineKind, Measure, Millis};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::frames::NUMBERED;
use cellwire_words::{Phrase, say};

use super::book::Sites;
use super::matching::Known;
use super::record::{Figure, VisitRecord};
use super::words;

/// One bank's, string's or board's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct History {
    pub bay: Bay,
    /// The date of each visit that measured anything here, the oldest first.
    pub dates: Vec<String>,
    /// When each of them began.
    pub times: Vec<Millis>,
    pub rows: Vec<Row>,
}

/// One pack or block, followed by its serial number wherever it stood.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// Where it stood last.
    pub device: Device,
    pub serial: Option<String>,
    /// Whether another has stood at its address since.
    pub is_replaced: bool,
    /// What a pack says that it was built to hold.
    pub(super) design_mah: Option<u32>,
    /// One for each date.
    pub figures: Vec<Option<Figure>>,
}

/// "Bank", "String 2".
pub(super) fn bay_title(bay: Bay) -> Phrase {
    let kind = match bay.kind {
        LineKind::Bank => words::BANK,
        LineKind::String => words::STRING,
        LineKind::Board => words::BOARD,
    };
    if bay.number == 1 { kind.into() } else { say!(NUMBERED, kind, bay.number) }
}

impl History {
    fn of(known: &Known<'_>) -> Self {
        let measured = || known.sightings.iter().filter(|(_, line)| !line.figures.is_empty());
        let date = |visit: &VisitRecord| visit.zone().date(visit.started).unwrap_or_default();
        let dates: Vec<String> = measured().rev().map(|(visit, _)| date(visit)).collect();
        let (mut rows, mut column): (Vec<Row>, _) = (Vec::new(), dates.len());
        for (visit, line) in &known.sightings {
            column -= usize::from(!line.figures.is_empty());
            let mut taken = vec![false; rows.len()];
            let batteries =
                || line.identity.devices().iter().filter(|it| !matches!(it.device, Device::Monitor | Device::Board));
            let by_serial =
                |serial: &Option<String>| rows.iter().position(|row| serial.is_some() && row.serial == *serial);
            let found: Vec<Option<usize>> = batteries().map(|it| by_serial(&it.serial)).collect();
            found.iter().flatten().for_each(|index| taken[*index] = true);
            for (battery, found) in batteries().zip(found) {
                let (device, serial) = (battery.device, battery.serial.clone());
                let there = rows.iter().position(|row| row.device == device);
                let may_be_it = |index: &usize| {
                    taken.get(*index) == Some(&false) && (serial.is_none() || rows[*index].serial.is_none())
                };
                let index = found.or(there.filter(may_be_it)).unwrap_or_else(|| {
                    rows.push(Row {
                        device,
                        serial: None,
                        is_replaced: there.is_some(),
                        design_mah: battery.design_mah,
                        figures: vec![None; dates.len()],
                    });
                    rows.len() - 1
                });
                let row = &mut rows[index];
                row.serial = row.serial.take().or(serial);
                if let Some(figure) = line.figures.iter().find(|figure| figure.device == device) {
                    row.figures[column] = Some(figure.by_rating(visit.description.rated_mah(known.bay, device)));
                }
            }
        }
        let mut in_order: Vec<Row> = Vec::new();
        for row in rows {
            in_order.insert(in_order.partition_point(|before| before.device <= row.device), row);
        }
        let times = measured().rev().map(|(visit, _)| visit.started).collect();
        Self { bay: known.bay, dates, times, rows: in_order }
    }

    pub fn title(&self) -> Phrase {
        bay_title(self.bay)
    }

    /// How grave a change is, by the limits for a change since the baseline.
    pub fn level(&self, change_permille: i32, limits: &Limits) -> Option<Level> {
        let (worse, [watch, act]) = match self.bay.kind {
            LineKind::Bank => (change_permille.saturating_neg(), [Limit::CapacityLossWatch, Limit::CapacityLossAct]),
            _ => (change_permille, [Limit::ResistanceWatch, Limit::ResistanceAct]),
        };
        [(act, Level::Act), (watch, Level::Watch)].into_iter().find(|it| worse > limits.get(it.0)).map(|it| it.1)
    }

    /// Those with a grave change come first, so that a long string does not hide them.
    pub fn rows_by_level(&self, limits: &Limits) -> Vec<&Row> {
        let level = |row: &Row| match row.figures.iter().flatten().next_back() {
            _ if row.is_replaced => None,
            Some(last) if last.over_range => Some(Level::Act),
            _ => row.changes_permille().into_iter().filter_map(|change| self.level(change?, limits)).max(),
        };
        let at = |wanted| self.rows.iter().filter(move |row| level(row) == wanted);
        [Some(Level::Act), Some(Level::Watch), None].into_iter().flat_map(at).collect()
    }

    /// With the user's label.
    pub fn name(&self, row: &Row, description: &Description) -> Phrase {
        let label = description.labels.get(&self.bay.device_key(row.device)).filter(|_| !row.is_replaced);
        label.map_or(row.device.into(), |label| say!(WITH_LABEL, row.device, label.as_str()))
    }

    /// A block's resistance when new, as it was typed.
    pub fn reference_uohm(&self, row: &Row, description: &Description) -> Option<i32> {
        let keys = [self.bay.device_key(row.device), self.bay.key()];
        keys.iter()
            .filter(|_| self.bay.kind == LineKind::String)
            .find_map(|key| description.nameplates.get(key)?.reference_uohm)
    }

    /// A line for each unit that still stands here. `None` before the second visit.
    pub fn chart(&self, description: &Description, limits: &Limits) -> Option<Chart> {
        let rows = || self.rows.iter().filter(|row| !row.is_replaced);
        let lines = rows().map(|row| (self.name(row, description), row.measured(&self.times).collect())).collect();
        let chart = Chart::of_figures(self.title(), self.unit(), lines)?;
        let mut own = rows().filter_map(|row| self.act_limit(row, description, limits));
        Some(match own.next().filter(|first| own.all(|other| other == *first)) {
            Some(limit) => chart.with_limit(limit, Level::Act.text().into()),
            None => chart,
        })
    }

    /// That of [`Figure::value`].
    pub fn unit(&self) -> Measure {
        if self.bay.kind == LineKind::Bank { Measure::AmpHours } else { Measure::Milliohms }
    }
}

impl Figure {
    /// A corrected rating scales the result, until the recording is read again. An imported visit has no recording.
    pub(super) fn by_rating(self, rated_mah: Option<i32>) -> Self {
        let scaled = |permille: i32| match self.tested_by_mah.zip(rated_mah) {
            Some((then, now)) => (f64::from(permille) * f64::from(then) / f64::from(now)).round() as i32,
            None => permille,
        };
        Self { tested_permille: self.tested_permille.map(scaled), ..self }
    }
}

impl Row {
    /// Each figure with the time of its visit.
    pub(super) fn measured(&self, times: &[Millis]) -> impl DoubleEndedIterator<Item = (Millis, i32)> {
        self.figures.iter().zip(times).filter_map(|(figure, time)| Some((*time, figure.as_ref()?.value()?)))
    }

    /// Its rise in a year from its first figure to its last, in thousandths of the first.
    pub fn pace_permille(&self, times: &[Millis]) -> Option<i32> {
        let mut measured = self.measured(times);
        let ((then, first), (now, last)) = (measured.next()?, measured.next_back()?);
        pace_permille(first, last, now - then)
    }

    /// How far the last figure is from the one before it, and from the first, in thousandths of those.
    pub fn changes_permille(&self) -> [Option<i32>; 2] {
        let mut measured = self.figures.iter().flatten().filter(|figure| figure.value().is_some() || figure.over_range);
        let last = measured.next_back().and_then(Figure::value);
        let earlier: Vec<i32> = measured.filter_map(Figure::value).collect();
        [earlier.last(), earlier.first()].map(|before| {
            let (before, last) = (f64::from(*before.filter(|before| **before > 0)?), f64::from(last?));
            Some(((last - before) * 1000.0 / before).round() as i32)
        })
    }
}

impl Sites {
    /// One for each bay of the site: banks, then strings, then boards.
    pub fn history(&self, site: &str) -> Vec<History> {
        let order = |bay: Bay| (bay.kind as u8, bay.number);
        let mut all: Vec<History> = Vec::new();
        for known in self.known_at(site) {
            all.insert(all.partition_point(|it| order(it.bay) < order(known.bay)), History::of(&known));
        }
        all
    }
}
