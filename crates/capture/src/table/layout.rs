//! Settles how each column is read, from its head, its first figures and what the user has said.

use std::collections::BTreeMap;

use super::column::{Column, Content, Unit};
use super::figure::{Figure, listed, serial_time};
use super::heads::{Named, tells_the_sign};
use super::{TableChoices, commas};

/// A cell's voltage is above that of a lead-acid cell on charge, and below that of a 4 V block on float.
const LITHIUM_V: std::ops::Range<f64> = 2.55..4.3;

#[derive(Clone, Debug, Default)]
pub(super) struct Slot {
    pub head: String,
    pub content: Content,
    pub unit: Option<&'static Unit>,
    pub number: Option<u32>,
    /// A 0 in it stands for no value.
    pub has_blank_zeros: bool,
    /// The unit is neither in its head nor in its cells, and its figures fit more than one.
    pub lacks_unit: bool,
    pub example: String,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub slots: Vec<Slot>,
    /// Whether rows have more cells than the header, as their decimal commas are not quoted.
    pub has_loose_commas: bool,
    /// Whether no head was known, so that the columns are only proposed.
    pub is_proposed: bool,
    /// Whether its blocks or cells are numbered from 0.
    pub counts_from_zero: bool,
    /// Whether its heads show that a charge is positive.
    pub is_sign_known: bool,
}

/// The first cells of one column.
struct Sample<'a> {
    texts: Vec<&'a str>,
    figures: Vec<Figure<'a>>,
}

impl<'a> Sample<'a> {
    fn of(rows: &'a [Vec<String>], column: usize) -> Self {
        let texts: Vec<&str> =
            rows.iter().filter_map(|row| row.get(column)).map(String::as_str).filter(|it| !it.is_empty()).collect();
        let mut figures: Vec<Figure<'_>> =
            texts.iter().filter_map(|text| Figure::parse(listed(text).next()?)).collect();
        figures.retain(|figure| figure.plain() != 0.0);
        figures.sort_by(|one, other| one.plain().abs().total_cmp(&other.plain().abs()));
        Self { texts, figures }
    }

    /// Of those that are not 0.
    fn median(&self) -> Option<Figure<'a>> {
        self.figures.get(self.figures.len() / 2).copied()
    }

    fn has_fractions(&self) -> bool {
        self.figures.iter().any(|figure| figure.has_fraction)
    }

    /// Whether it may number things, and cannot be their voltages.
    fn is_of_labels(&self) -> bool {
        !self.has_fractions() && self.median().is_none_or(|it| it.plain() < 1000.0)
    }

    /// No count of seconds has so many decimals as a spreadsheet's count of days.
    fn is_of_counts(&self) -> bool {
        let is_of_days =
            |text: &&str| text.rsplit_once(['.', ',']).is_some_and(|it| it.1.len() > 6) && serial_time(text).is_some();
        let first = self.texts.first().and_then(|text| Figure::parse(text));
        first.is_some_and(|it| it.unit.is_empty() || Content::Time.unit(it.unit).is_some())
            && !self.texts.iter().any(is_of_days)
    }

    /// The only unit in which a battery has such figures.
    fn unit(&self, content: Content) -> Option<&'static Unit> {
        let Some(median) = self.median() else { return content.units().first() };
        let (size, has_fractions) = (median.plain().abs(), self.has_fractions());
        content.unit(match content.units().first()?.0 {
            _ if !median.unit.is_empty() => median.unit,
            "V" if size <= *content.range().end() => "V",
            // A pack of 5310 is one of 53.1 V or of 5.31 V.
            "V" if content != Content::TotalVoltage || size >= 10_000.0 => "mV",
            "A" if has_fractions => "A",
            "°C" if size <= 50.0 => "°C",
            "°C" if size >= 6000.0 => "0.001 °C",
            "mΩ" if has_fractions && size < 0.05 => "Ω",
            "mΩ" if has_fractions && size < 100.0 || size < 20.0 => "mΩ",
            "mΩ" if size > 300.0 && !has_fractions => "µΩ",
            "Ah" if size < 2000.0 => "Ah",
            "s" if size > 1e11 => "ms",
            "s" if size > 1e8 => "s",
            "%" => "%",
            "" => "",
            _ => return None,
        })
    }
}

impl Layout {
    /// `heads` is empty for a table with no header. `is_of_commas` says that commas part its cells.
    pub fn new(heads: &[String], rows: &[Vec<String>], is_of_commas: bool, choices: &TableChoices) -> Self {
        let mut heads = heads.to_vec();
        heads.truncate(heads.iter().rposition(|head| !head.is_empty()).map_or(0, |last| last + 1));
        restore_date_head(&mut heads, rows);
        let is_longer = |row: &&Vec<String>| row.iter().skip(heads.len()).any(|cell| !cell.is_empty());
        let has_loose_commas =
            is_of_commas && !heads.is_empty() && 2 * rows.iter().filter(is_longer).count() > rows.len();
        heads.resize(
            if heads.is_empty() { rows.iter().map(Vec::len).max().unwrap_or(0) } else { heads.len() },
            String::new(),
        );
        let named: Vec<Named> = heads.iter().map(|head| Named::new(head)).collect();
        let slot = |(head, named): (&String, &Named)| {
            let content = named.contents.first().copied().unwrap_or_default();
            Slot { head: head.clone(), content, unit: named.unit_of(content), number: named.number, ..Slot::default() }
        };
        let mut layout =
            Self { slots: heads.iter().zip(&named).map(slot).collect(), has_loose_commas, ..Self::default() };
        let mut rows = rows.to_vec();
        if has_loose_commas {
            let mend = |row: &Vec<String>| {
                commas::mended(&layout.slots, &row.iter().map(String::as_str).collect::<Vec<_>>(), &[])
            };
            rows = rows.iter().filter_map(mend).collect();
        }
        let samples: Vec<Sample<'_>> = (0..heads.len()).map(|column| Sample::of(&rows, column)).collect();
        layout.read_heads(&named, &samples);
        layout.tell_cells_from_blocks(&samples);
        if !layout.has_values() {
            layout.propose(&samples);
        }
        for (index, Column { content, unit }) in &choices.columns {
            if let Some(slot) = layout.slots.get_mut(*index) {
                (slot.content, slot.unit, slot.lacks_unit) =
                    (*content, unit.as_deref().and_then(|it| content.unit(it)), false);
            }
        }
        layout.find_blanks(&samples);
        layout.is_sign_known = heads.iter().any(|head| tells_the_sign(head));
        layout
    }

    /// Puts numbered columns into the order of their numbers. Tells where each has come from, if any has moved.
    pub fn sort(&mut self) -> Option<Vec<usize>> {
        let mut order: Vec<usize> = (0..self.slots.len()).collect();
        for content in [Content::CellVoltage, Content::BlockVoltage, Content::Resistance, Content::Temperature] {
            let places =
                || self.slots.iter().enumerate().filter(|(_, slot)| slot.content == content && slot.number.is_some());
            let numbered: BTreeMap<_, _> = places().map(|(place, slot)| (slot.number, place)).collect();
            // Each module may count its cells anew.
            if numbered.len() == places().count() {
                places().zip(numbered.values()).for_each(|((place, _), from)| order[place] = *from);
            }
        }
        self.slots = order.iter().map(|from| self.slots[*from].clone()).collect();
        (!order.is_sorted()).then_some(order)
    }

    pub fn has(&self, content: Content) -> bool {
        self.slots.iter().any(|slot| slot.content == content)
    }

    pub fn has_values(&self) -> bool {
        self.slots.iter().any(|slot| slot.content.unit("V").or(slot.content.unit("mΩ")).is_some())
    }

    fn read_heads(&mut self, named: &[Named], samples: &[Sample<'_>]) {
        let has_milliseconds = self.has(Content::Millisecond);
        for ((slot, named), sample) in self.slots.iter_mut().zip(named).zip(samples) {
            let fits = |content: &Content| match content {
                _ if named.contents.len() == 1 => true,
                Content::Time => !sample.is_of_counts() || named.unit_of(Content::Time).is_some(),
                content => content.is_measured() || sample.is_of_labels(),
            };
            slot.content = named.contents.iter().copied().find(fits).unwrap_or_default();
            slot.example = sample.texts.first().map(|text| text.chars().take(40).collect()).unwrap_or_default();
            let needs_unit = slot.content.is_measured() || slot.content == Content::Time && sample.is_of_counts();
            let stated = named.unit_of(slot.content).or(slot.content.unit("s").filter(|_| has_milliseconds));
            // A unit that is stated and not known is asked for too.
            let is_bare = named.unit.is_empty() || !slot.content.is_measured();
            slot.unit = stated.or_else(|| sample.unit(slot.content).filter(|_| is_bare)).filter(|_| needs_unit);
            slot.lacks_unit = needs_unit && slot.unit.is_none();
        }
    }

    /// "Cell" and "Battery" are said of lithium cells and of lead-acid blocks alike, so the voltages decide.
    fn tell_cells_from_blocks(&mut self, samples: &[Sample<'_>]) {
        use Content::*;
        let volts = |index: usize, slot: &Slot| {
            let unit = slot.unit.or_else(|| samples[index].unit(Voltage));
            samples[index].median()?.measured(Voltage, unit)
        };
        let is_single = |(_, slot): &(usize, &Slot)| matches!(slot.content, Voltage | CellVoltage | BlockVoltage);
        let singles: Vec<(usize, &Slot)> = self.slots.iter().enumerate().filter(is_single).collect();
        let is_in_series = |(index, slot): &(usize, &Slot)| {
            slot.number.is_some() || samples[*index].texts.iter().any(|it| listed(it).nth(2).is_some())
        };
        let series: Vec<usize> = singles.iter().filter(|it| is_in_series(it)).map(|(index, _)| *index).collect();
        let judged = singles.iter().filter(|(index, _)| series.is_empty() || series.contains(index));
        let mut usual: Vec<f64> = judged.filter_map(|(index, slot)| volts(*index, slot)).collect();
        usual.sort_by(f64::total_cmp);
        let usual = usual.get(usual.len() / 2).copied().unwrap_or_default();
        let is_lithium = LITHIUM_V.contains(&usual)
            || usual < LITHIUM_V.start && (self.has(Soc) || self.has(Device)) && !self.has(Resistance);
        let has_units_in_rows = series.is_empty() && usual <= 20.0 && !self.has(LowestCell) && !self.has(Device);
        let has_cell_numbers = self.has(CellNumber);
        for (index, slot) in self.slots.iter_mut().enumerate() {
            let is_repeated =
                samples[index].texts.len() < 2 || samples[index].texts[1..].contains(&samples[index].texts[0]);
            slot.content = match slot.content {
                Voltage | CellVoltage | BlockVoltage if series.contains(&index) && is_lithium => CellVoltage,
                Voltage | CellVoltage | BlockVoltage if series.contains(&index) => BlockVoltage,
                CellVoltage | BlockVoltage => Voltage,
                BlockNumber if has_units_in_rows && has_cell_numbers && !is_repeated => Unused,
                BlockNumber if has_units_in_rows && has_cell_numbers && is_lithium => PackNumber,
                BlockNumber | CellNumber if has_units_in_rows => {
                    if is_lithium {
                        CellNumber
                    } else {
                        BlockNumber
                    }
                }
                PackNumber if has_units_in_rows && !is_lithium && !has_cell_numbers && !is_repeated => BlockNumber,
                // Else it only counts the rows.
                BlockNumber => {
                    if is_repeated && !series.is_empty() && slot.head.eq_ignore_ascii_case("id") {
                        PackNumber
                    } else {
                        Unused
                    }
                }
                other => other,
            };
            if slot.lacks_unit && slot.content.unit("V").is_some() {
                slot.unit = samples[index].unit(slot.content);
                slot.lacks_unit = slot.unit.is_none();
            }
        }
        // Of "No." and "Block", the second names the block.
        let last = self.slots.iter().rposition(|slot| slot.content == BlockNumber);
        self.slots
            .iter_mut()
            .take(last.unwrap_or(0))
            .filter(|slot| slot.content == BlockNumber)
            .for_each(|slot| slot.content = Unused);
    }

    /// By the figures alone: a time since 1970, a run of cells, their sum, and a current.
    fn propose(&mut self, samples: &[Sample<'_>]) {
        let sizes: Vec<f64> = samples.iter().map(|sample| sample.median().map_or(0.0, |it| it.plain().abs())).collect();
        let last = sizes.last().copied().unwrap_or_default();
        let cells = sizes.iter().rev().take_while(|size| (**size - last).abs() < last / 5.0).count();
        let (first_cell, sum) = (sizes.len() - cells, last * cells as f64);
        let mut has_current = false;
        for (index, (slot, sample)) in
            self.slots.iter_mut().zip(samples).enumerate().filter(|(_, it)| it.0.content == Content::Unused)
        {
            slot.content = match sizes[index] {
                size if size > 1e9 || sample.texts.first().is_some_and(|text| text.contains(':')) => Content::Time,
                _ if cells < 3 => continue,
                size if index >= first_cell && (LITHIUM_V.contains(&size) || LITHIUM_V.contains(&(size / 1000.0))) => {
                    Content::CellVoltage
                }
                _ if index >= first_cell => Content::BlockVoltage,
                size if (size - sum).abs() < sum / 20.0 => Content::TotalVoltage,
                _ if sample.has_fractions() && !std::mem::replace(&mut has_current, true) => Content::Current,
                _ => continue,
            };
            slot.unit = sample.unit(slot.content).filter(|_| sample.is_of_counts());
        }
        self.is_proposed = true;
    }

    /// Tools fill the columns of cells and probes that are not fitted with zeros, or with anything.
    fn find_blanks(&mut self, samples: &[Sample<'_>]) {
        let is_of_cells = |slot: &Slot| matches!(slot.content, Content::CellVoltage | Content::BlockVoltage);
        let mut unfitted = Vec::new();
        for (slot, sample) in self.slots.iter_mut().zip(samples).rev().filter(|(slot, _)| is_of_cells(slot)) {
            // Our own export has room for more cells than its first rows may have.
            if sample.median().is_some() {
                break;
            }
            slot.has_blank_zeros = true;
            unfitted.extend(slot.number);
        }
        let (has_blocks, has_devices) = (self.has(Content::BlockNumber), self.has(Content::Device));
        for (slot, sample) in self.slots.iter_mut().zip(samples) {
            match slot.content {
                Content::Temperature if !has_devices && slot.number.is_some_and(|it| unfitted.contains(&it)) => {
                    slot.content = Content::Unused
                }
                Content::Temperature => {
                    slot.has_blank_zeros = has_blocks && sample.median().is_none_or(|it| it.plain() > 10.0)
                }
                Content::BlockNumber | Content::CellNumber => {
                    self.counts_from_zero = sample.texts.iter().any(|text| text.parse() == Ok(0));
                }
                _ => {}
            }
        }
    }
}

/// Pylontech's BatteryView has one head, `Time`, above a date and a time.
fn restore_date_head(heads: &mut Vec<String>, rows: &[Vec<String>]) {
    let Some(at) = heads.iter().position(|head| head.eq_ignore_ascii_case("time")) else { return };
    let is_unnamed = heads.get(at + 1).is_none_or(|next| Named::new(next).contents.iter().any(|it| it.is_measured()));
    if let Some([date, time, ..]) = rows.first().and_then(|row| row.get(at..))
        && is_unnamed
        && date.contains(['-', '/'])
        && !date.contains(':')
        && time.contains(':')
    {
        heads.insert(at, "Date".into());
    }
}
