//! Tables of values: pasted from a spreadsheet, CSV or xlsx. Each row becomes a frame.
//!
//! The first rows are held back. [`heads`] finds the header among them, [`layout`] settles each column, and from then on
//! [`rows`] reads each row as it comes.

mod column;
mod commas;
mod figure;
mod heads;
mod layout;
mod rows;
mod sign;
mod summary;

use cellwire_files::{Cells, Grid, GridError};

pub use self::column::{Column, Content};
use self::figure::{Figure, is_a_total};
use self::layout::Layout;
use self::rows::Rows;
use self::summary::Flaw;
pub use self::summary::{ReadColumn, TableChoices, TableSummary};
use crate::calendar::Calendar;
use crate::diagnosis::Diagnosis;
use crate::format::Feature;
use crate::tally::Tally;
use crate::{Learnt, ReadOptions};

/// A title, a header, and enough rows to tell the units by.
const HELD_ROWS: usize = 120;
const MOST_TITLE_ROWS: usize = 60;

#[derive(Debug)]
pub(crate) struct TableReader {
    grid: Grid,
    table: Table,
}

#[derive(Debug, Default)]
struct Table {
    options: ReadOptions,
    /// Each with its number.
    held: Vec<(u32, Vec<String>)>,
    is_of_commas: bool,
    sheet: usize,
    /// `None` until the layout is settled.
    header: Option<Vec<String>>,
    /// The rows now stand under another header.
    is_elsewhere: bool,
    last_mended: Vec<String>,
    /// As from [`Layout::sort`].
    order: Option<Vec<usize>>,

    rows: Rows,
}

fn figures_in(row: &[String]) -> impl Iterator<Item = Figure<'_>> {
    row.iter().filter_map(|cell| Figure::parse(cell)).filter(|figure| figure.unit.len() < 5)
}

/// The place of the header, if there is one, and of the first row of values.
fn find_start(rows: &[(u32, Vec<String>)]) -> Option<(Option<usize>, usize)> {
    let has_values = |at: usize| rows.iter().skip(at + 1).take(3).any(|(_, row)| figures_in(row).next().is_some());
    let scores =
        rows.iter().take(MOST_TITLE_ROWS).enumerate().filter_map(|(at, (_, row))| Some((heads::score(row)?, at)));
    if let Some((_, at)) = scores.filter(|(_, at)| has_values(*at)).rev().max_by_key(|(score, _)| *score) {
        return Some((Some(at), at + 1));
    }
    let is_of_figures = |row: &[String]| {
        4 * figures_in(row).count() >= 3 * row.len() && figures_in(row).filter(|it| it.has_fraction).count() >= 2
    };
    let first = rows
        .windows(3)
        .position(|three| three.iter().all(|(_, row)| is_of_figures(row) && row.len() == three[0].1.len()))?;
    Some((first.checked_sub(1).filter(|above| rows[*above].1.len() == rows[first].1.len()), first))
        .filter(|_| 2 * first < rows.len())
}

/// Whether it is a header with no values under it, as an empty form is.
fn is_bare(rows: &[(u32, Vec<String>)]) -> bool {
    rows.len() < MOST_TITLE_ROWS && rows.last().is_some_and(|(_, last)| heads::score(last).is_some())
}

impl TableReader {
    /// Whether a text that starts so may be a table.
    pub fn recognises(start: &[u8]) -> bool {
        Grid::read(start).is_ok_and(|rows| find_start(&rows[..rows.len().min(HELD_ROWS)]).is_some() || is_bare(&rows))
    }

    /// `start` is only looked at, and must be pushed like the rest.
    pub fn new(start: &[u8], options: ReadOptions, calendar: Calendar) -> Self {
        let mut table = Table { options, ..Table::default() };
        table.rows.timeline.calendar = calendar;
        Self { grid: Grid::new(start), table }
    }

    pub fn push(&mut self, bytes: &[u8], tally: &mut Tally) -> Result<(), GridError> {
        self.grid.push(bytes, &mut |cells| self.table.take(cells, tally))
    }

    pub fn finish(self, tally: &mut Tally, learnt: &mut Learnt) -> Result<(), GridError> {
        let Self { grid, mut table } = self;
        match grid.finish(&mut |cells| table.take(cells, tally)) {
            Err(GridError::NoWorkbook) if tally.summary.frames == 0 => {
                tally.summary.diagnosis = Some(Diagnosis::NoWorkbook)
            }
            outcome => outcome?,
        }
        let diagnosis = if is_bare(&table.held) { Diagnosis::NoRows } else { Diagnosis::NoTable };
        table.settle(tally);
        table.rows.finish(tally);
        let (rows, summary) = (table.rows, &mut tally.summary);
        if table.header.is_none() {
            summary.diagnosis.get_or_insert(diagnosis);
            return Ok(());
        }
        let is_chosen = table.options.tables.get(&rows.summary.key).is_some_and(|it| it.is_charge_positive.is_some());
        summary.clock = rows.timeline.finish(&mut summary.format);
        if !is_chosen && learnt.charge_sign.is_none() && rows.signs.charge_sign() != rows.charge_sign {
            learnt.charge_sign = Some(rows.signs.charge_sign());
        }
        summary.format.note(Feature::Values);
        summary.table = Some(rows.summary);
        Ok(())
    }
}

impl Table {
    fn take(&mut self, cells: Cells<'_>, tally: &mut Tally) {
        if std::mem::replace(&mut self.sheet, cells.sheet) != cells.sheet {
            self.settle(tally);
            self.is_elsewhere = self.header.is_some();
        }
        if self.header.is_some() {
            return self.read(cells.row, cells.iter().collect(), tally);
        }
        self.is_of_commas = cells.separator == Some(b',');
        self.held.push((cells.row, cells.iter().map(String::from).collect()));
        if self.held.len() == HELD_ROWS {
            self.settle(tally);
        }
    }

    fn settle(&mut self, tally: &mut Tally) {
        let held = std::mem::take(&mut self.held);
        let Some((header, first)) = find_start(&held) else { return };
        let heads = header.map(|at| held[at].1.clone()).unwrap_or_default();
        let is_a_header = |row: &Vec<String>| figures_in(row).next().is_none() && heads::score(row).is_some();
        let below = held[first..].iter().map(|(_, row)| row).take_while(|row| !is_a_header(row));
        let sample: Vec<Vec<String>> =
            below.filter(|row| figures_in(row).next().is_some() && !is_a_total(&row[0])).cloned().collect();
        let key = if heads.is_empty() { format!("#{}", held[first].1.len()) } else { heads.join("|").to_lowercase() };
        let choices = self.options.tables.get(&key).cloned().unwrap_or_default();
        let mut layout = Layout::new(&heads, &sample, self.is_of_commas, &choices);
        let read = |slot: &layout::Slot| ReadColumn {
            head: slot.head.clone(),
            example: slot.example.clone(),
            column: Column { content: slot.content, unit: slot.unit.map(|unit| unit.0.into()) },
            lacks_unit: slot.lacks_unit,
        };
        let (rows, chosen_sign) =
            (&mut self.rows, choices.is_charge_positive.map(|is_positive| if is_positive { 1 } else { -1 }));
        (rows.summary.key, rows.summary.columns) = (key, layout.slots.iter().map(read).collect());
        rows.summary.awaits_confirmation = layout.is_proposed && !choices.is_confirmed;
        rows.charge_sign = chosen_sign.or(self.options.learnt.charge_sign).unwrap_or(1);
        self.order = layout.sort();
        (rows.layout, self.header) = (layout, Some(heads));
        for (number, row) in &held[first..] {
            self.read(*number, row.iter().map(String::as_str).collect(), tally);
        }
    }

    fn read(&mut self, row: u32, mut cells: Vec<&str>, tally: &mut Tally) {
        let is_a_figure = |cell: &&str| cell.starts_with(|it: char| it.is_ascii_digit() || it == '-');
        if !cells.iter().any(is_a_figure) && self.take_header(&cells) || self.rows.summary.awaits_confirmation {
            return;
        }
        if cells.iter().find(|cell| !cell.is_empty()).is_some_and(|first| is_a_total(first)) {
            return;
        }
        if self.is_elsewhere {
            self.rows.summary.rows_under_other_heads +=
                u64::from(cells.iter().filter(|it| Figure::parse(it).is_some()).count() > 1);
            return;
        }
        let layout = &self.rows.layout;
        if !layout.has_loose_commas || cells.len() <= layout.slots.len() {
            // Tools leave the last empty cells off.
            cells.resize(layout.slots.len(), "");
            return self.take_values(row, cells, tally);
        }
        let Some(mended) = commas::mended(&layout.slots, &cells, &self.last_mended) else {
            return self.rows.summary.note(row, || Flaw::Commas);
        };
        self.take_values(row, mended.iter().map(String::as_str).collect(), tally);
        self.last_mended = mended;
    }

    fn take_values(&mut self, row: u32, mut cells: Vec<&str>, tally: &mut Tally) {
        if let Some(order) = &self.order {
            cells = order.iter().map(|from| cells.get(*from).copied().unwrap_or_default()).collect();
        }
        self.rows.take(row, &cells, tally);
    }

    /// Tells whether a row is a header. Under the same one the table goes on, and under another it has ended.
    fn take_header(&mut self, cells: &[&str]) -> bool {
        let filled = |cells: &mut dyn Iterator<Item = &str>| {
            cells.filter(|it| !it.is_empty()).map(str::to_lowercase).collect::<Vec<_>>()
        };
        let (row, layout) = (filled(&mut cells.iter().copied()), &self.rows.layout);
        let is_same = row == filled(&mut self.header.iter().flatten().map(String::as_str));
        if !is_same && heads::score(&row).is_none() {
            return false;
        }
        // A second survey on another sheet, or with no time to tell it from the first, is of another string.
        let has_times = layout.has(Content::Time) || layout.has(Content::Date);
        if is_same
            && layout.has(Content::BlockNumber)
            && !layout.has(Content::Battery)
            && (self.sheet > 0 || !has_times)
        {
            self.rows.part += 1;
        }
        self.is_elsewhere = !is_same;
        true
    }
}
