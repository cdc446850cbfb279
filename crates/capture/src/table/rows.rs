//! Turns the rows of a table into frames, by its layout.

use std::collections::BTreeMap;

use cellwire_codec::Family;
use cellwire_decode::table::{Item, flow_of, is_all_well, put};
use cellwire_decode::{Chunk, Decoder};
use cellwire_model::{Device, DeviceId, Millis};

use super::column::Content;
use super::figure::{Figure, is_blank, listed, serial_time};
use super::layout::{Layout, Slot};
use super::sign::{SLIGHT_MA, Sample, SignFinder};
use super::summary::{Flaw, TableSummary};
use crate::reader::Timeline;
use crate::tally::Tally;

pub(super) const MOST_BATTERIES: usize = 16;
/// What a tester shows in place of a resistance that is too high for it.
const OVER_RANGE: [&str; 6] = ["ol", "over", "over-range", "overload", "open", "超量程"];

/// Where and when a row stands.
#[derive(Clone, Copy, Debug, Default)]
struct Place {
    row: u32,
    line: u8,
    time: Option<Millis>,
}

/// The rows of one pack so far, in a table with a row for each cell.
#[derive(Debug, Default)]
struct Gathered {
    /// The newest is held back, as it may be the one that completes the reading.
    last: Option<(Place, Device, Vec<u8>)>,
    cells: BTreeMap<u32, Vec<u8>>,
}

#[derive(Debug, Default)]
pub(super) struct Rows {
    pub layout: Layout,
    pub timeline: Timeline,
    pub summary: TableSummary,
    pub signs: SignFinder,
    /// As in [`TableSummary::charge_sign`].
    pub charge_sign: i32,
    /// Counts the sheets, and the tables with the same header that follow each other.
    pub part: usize,
    batteries: Vec<(usize, String)>,
    decoders: Vec<Decoder>,
    cell_counts: BTreeMap<DeviceId, usize>,
    gathered: Gathered,
    unnumbered_rows: u32,
    frame: Vec<u8>,
    /// The row's values, in thousandths, by their columns.
    figures: Vec<Option<i32>>,
}

/// The 7 of `B07`, and what stands before it.
fn label(text: &str) -> Option<(&str, u32)> {
    let text = text.strip_suffix(".0").unwrap_or(text).trim_end_matches(|it: char| !it.is_ascii_digit());
    let prefix = text.trim_end_matches(|it: char| it.is_ascii_digit());
    Some((prefix, text[prefix.len()..].parse().ok()?))
}

fn thousandths(slot: &Slot, text: &str) -> Option<i32> {
    let value = Figure::parse(text)?.measured(slot.content, slot.unit)?;
    Some((value * 1000.0).round() as i32)
}

impl Rows {
    pub fn take(&mut self, row: u32, cells: &[&str], tally: &mut Tally) {
        let cell =
            |content| self.layout.slots.iter().zip(cells).find(|(slot, _)| slot.content == content).map(|it| *it.1);
        let [device, pack, block, number] =
            [Content::Device, Content::PackNumber, Content::BlockNumber, Content::CellNumber].map(cell);
        let first = u32::from(self.layout.counts_from_zero);
        let (prefix, numbered) =
            block.or(number).and_then(label).map(|(prefix, it)| (prefix, it.saturating_add(first))).unzip();
        // A block with no values must show as not read. `Table2` is no block.
        let is_like_the_others = |prefix: &str| {
            prefix.is_empty() || self.batteries.iter().any(|(_, name)| name.trim_end().ends_with(prefix.trim_end()))
        };
        if !self.read_figures(row, cells, block.is_some() && prefix.is_some_and(is_like_the_others)) {
            return;
        }
        let is_of_blocks = self.layout.has(Content::BlockVoltage);
        let sensor = |number: u32| u8::try_from(number).ok().filter(|it| *it <= 240).map(Device::Sensor);
        let device = match (device, block, pack) {
            (Some(id), ..) if id.starts_with("module:") => return,
            (Some(id), ..) => Device::from_id(id),
            (_, Some(_), _) => numbered.and_then(sensor),
            _ if is_of_blocks => Some(Device::Monitor),
            _ if self.layout.has(Content::Resistance) && number.is_none() && !self.layout.has(Content::CellVoltage) => {
                self.unnumbered_rows += 1;
                sensor(self.unnumbered_rows)
            }
            (.., Some(pack)) => label(pack).and_then(|(_, number)| number.try_into().ok()).map(Device::Pack),
            _ => Some(Device::Pack(1)),
        };
        let Some(device) = device else { return self.summary.note(row, || Flaw::NoUnit) };
        let Some(line) = self.line(cells, prefix.filter(|_| block.is_some())) else {
            return self.summary.note(row, || Flaw::TooManyBatteries);
        };
        self.frame.clear();
        let place = Place { row, line, time: self.time(row, cells) };
        match device {
            Device::Monitor if is_of_blocks => self.put_string(cells),
            Device::Monitor => self.put_monitor(cells, true),
            Device::Sensor(address) => self.put_block(address, block.unwrap_or_default(), cells),
            Device::Pack(_) | Device::Bank(_) => return self.take_pack(place, device, numbered, cells, tally),
            Device::Board => {}
        }
        self.finish(tally);
        self.emit(place, None, tally);
    }

    /// Tells whether the row has any value. A title or a footer has none, and a `numbered` block counts even so.
    fn read_figures(&mut self, row: u32, cells: &[&str], is_numbered: bool) -> bool {
        let read = |(slot, text): (&Slot, &&str)| match slot.content.is_measured() && !text.is_empty() {
            true => thousandths(slot, text).or_else(|| thousandths(slot, listed(text).next()?)),
            false => None,
        };
        self.figures.clear();
        self.figures.extend(self.layout.slots.iter().zip(cells).map(read));
        let is_a_state = |(slot, text): (&Slot, &&str)| {
            matches!(slot.content, Content::State | Content::Alarms | Content::Serial) && !text.is_empty()
        };
        if !is_numbered
            && self.figures.iter().all(Option::is_none)
            && !self.layout.slots.iter().zip(cells).any(is_a_state)
        {
            return false;
        }
        for ((slot, text), figure) in self.layout.slots.iter().zip(cells).zip(&mut self.figures) {
            let is_bad = figure.is_none()
                && slot.content.is_measured()
                && !slot.lacks_unit
                && !is_blank(text)
                && !is_over_range(text);
            if is_bad {
                self.summary
                    .note(row, || Flaw::Value { head: slot.head.clone(), text: text.chars().take(40).collect() });
            }
            figure.take_if(|figure| *figure == 0 && slot.has_blank_zeros);
        }
        true
    }

    /// Each string or bank has a line of its own.
    fn line(&mut self, cells: &[&str], prefix: Option<&str>) -> Option<u8> {
        let names = self.layout.slots.iter().zip(cells).filter(|(slot, _)| slot.content == Content::Battery);
        let name: String = names.map(|(_, name)| *name).chain(prefix).flat_map(|it| it.chars().chain(['\t'])).collect();
        let key = (self.part, name);
        let line = self.batteries.iter().position(|known| *known == key).unwrap_or(self.batteries.len());
        if line == self.batteries.len() && line < MOST_BATTERIES {
            self.batteries.push(key);
            self.decoders.push(Decoder::new(line as u8));
        }
        (line < MOST_BATTERIES).then_some(line as u8)
    }

    fn time(&mut self, row: u32, cells: &[&str]) -> Option<Millis> {
        let find = |content| {
            self.layout
                .slots
                .iter()
                .zip(cells)
                .find(|(slot, text)| slot.content == content && !text.is_empty() && !slot.lacks_unit)
        };
        let stamp = |text: &str| serial_time(text).unwrap_or_else(|| text.into());
        let (slot, text) = match (find(Content::Date), find(Content::Time)) {
            (Some((_, date)), Some((slot, time))) if slot.unit.is_none() => {
                (slot, format!("{} {}", stamp(date), stamp(time)))
            }
            (_, Some((slot, text))) if slot.unit.is_some() => (slot, (*text).into()),
            (_, Some((slot, text))) | (Some((slot, text)), None) => (slot, stamp(text)),
            (None, None) => return None,
        };
        let ms: Millis =
            find(Content::Millisecond).and_then(|(_, ms)| ms.parse::<u16>().ok()).unwrap_or_default().into();
        let time = match slot.unit {
            Some(unit) => {
                let seconds =
                    Figure::parse(&text).map(|it| unit.convert(it.plain())).filter(|it| (0.0..1e11).contains(it));
                seconds.map(|seconds| self.timeline.count((seconds * 1000.0).round() as Millis))
            }
            None => self.timeline.read_cell(&text),
        };
        put(&mut self.frame, Item::Time, 0, &text);
        if time.is_none() {
            self.summary.note(row, || Flaw::Value { head: slot.head.clone(), text: text.chars().take(40).collect() });
        }
        Some(time? + ms)
    }

    /// Puts the values of all columns with this content.
    fn put_all(&mut self, cells: &[&str], content: Content, item: Item) -> usize {
        let mut count = 0;
        for ((slot, text), figure) in
            self.layout.slots.iter().zip(cells).zip(&self.figures).filter(|it| it.0.0.content == content)
        {
            let mut take = |figure: Option<i32>, text: &str| {
                count += usize::from(figure.is_some());
                figure.into_iter().for_each(|figure| put(&mut self.frame, item, figure, text));
            };
            match text.bytes().any(|byte| b"/|;".contains(&byte)) {
                true => listed(text).for_each(|text| take(thousandths(slot, text), text)),
                false => take(*figure, text),
            }
        }
        count
    }

    /// The first value of a content, with its text.
    fn first<'a>(&self, cells: &[&'a str], content: Content) -> Option<(i32, &'a str)> {
        let mut all = self.layout.slots.iter().zip(cells).zip(&self.figures).filter(|it| it.0.0.content == content);
        all.find_map(|((_, text), figure)| Some(((*figure)?, *text)))
    }

    fn put_block_value(&mut self, column: usize, text: &str) {
        let slot = &self.layout.slots[column];
        match (slot.content, self.figures[column]) {
            (Content::Voltage | Content::BlockVoltage, Some(..=20_000)) => {
                let volts = Figure::parse(text).and_then(|it| it.measured(slot.content, slot.unit)).unwrap_or_default();
                put(&mut self.frame, Item::BlockVoltage, (volts * 1e6).round() as i32, text);
            }
            (Content::Resistance, Some(uohm)) => put(&mut self.frame, Item::Resistance, uohm, text),
            (Content::Resistance | Content::ResistanceState, _) if is_over_range(text) => {
                put(&mut self.frame, Item::OverRange, 0, text)
            }
            (Content::Temperature, Some(figure)) => put(&mut self.frame, Item::Temperature, figure, text),
            (Content::Serial, _) => put(&mut self.frame, Item::Serial, 0, text),
            _ => {}
        }
    }

    fn put_block(&mut self, address: u8, label: &str, cells: &[&str]) {
        put(&mut self.frame, Item::Block, address.into(), label);
        cells.iter().take(self.figures.len()).enumerate().for_each(|(column, text)| self.put_block_value(column, text));
        self.put_monitor(cells, false);
    }

    /// `has_own_row` says that the row's voltage and temperature are the string's.
    fn put_monitor(&mut self, cells: &[&str], has_own_row: bool) {
        let own = |content| self.first(cells, content).filter(|_| has_own_row);
        let values = [
            (Item::Current, self.first(cells, Content::Current)),
            (Item::Voltage, self.first(cells, Content::TotalVoltage).or(own(Content::Voltage))),
            (Item::Temperature, self.first(cells, Content::BoardTemperature).or(own(Content::Temperature))),
        ];
        if values[..2].iter().any(|(_, value)| value.is_some()) || has_own_row && self.layout.has(Content::Device) {
            put(&mut self.frame, Item::Monitor, 0, "");
            values
                .into_iter()
                .filter_map(|(item, value)| Some((item, value?)))
                .for_each(|(item, (figure, text))| put(&mut self.frame, item, figure, text));
        }
    }

    /// A row with a column for each block. One temperature for all is that of each.
    fn put_string(&mut self, cells: &[&str]) {
        self.put_monitor(cells, true);
        let columns = |content| {
            (0..self.figures.len()).filter(|it| self.layout.slots[*it].content == content).collect::<Vec<_>>()
        };
        let [voltages, resistances, temperatures] =
            [Content::BlockVoltage, Content::Resistance, Content::Temperature].map(columns);
        let first =
            self.layout.slots.iter().any(|slot| (slot.content, slot.number) == (Content::BlockVoltage, Some(0)));
        for (index, voltage) in voltages.iter().copied().enumerate().take(240) {
            if self.figures[voltage].is_none() && self.layout.slots[voltage].has_blank_zeros {
                continue;
            }
            let number =
                self.layout.slots[voltage].number.map_or(index as u32 + 1, |it| it.saturating_add(first.into()));
            put(&mut self.frame, Item::Block, number.clamp(1, 240) as i32, "");
            let temperature = temperatures.get(if temperatures.len() >= voltages.len() { index } else { 0 });
            for column in [Some(&voltage), resistances.get(index), temperature].into_iter().flatten() {
                self.put_block_value(*column, cells[*column]);
            }
        }
    }

    /// `cell` is the row's own, in a table with a row for each.
    fn take_pack(&mut self, place: Place, device: Device, cell: Option<u32>, cells: &[&str], tally: &mut Tally) {
        let (Device::Pack(address) | Device::Bank(address)) = device else { return };
        put(&mut self.frame, Item::Pack, address.into(), "");
        let own = self.first(cells, Content::Voltage);
        let total = self.first(cells, Content::TotalVoltage).or(own.filter(|_| cell.is_none()));
        total.into_iter().for_each(|(mv, text)| put(&mut self.frame, Item::Voltage, mv, text));
        self.put_current(device.on(place.line), place.time, total.map(|it| it.0), cells);
        self.put_cells(device.on(place.line), place.row, cells);
        let figures = [
            (Content::Temperature, Item::Temperature),
            (Content::BoardTemperature, Item::BoardTemperature),
            (Content::Soc, Item::Soc),
            (Content::Soh, Item::Soh),
            (Content::Remaining, Item::Remaining),
            (Content::Full, Item::Full),
            (Content::Design, Item::Design),
            (Content::Cycles, Item::Cycles),
        ];
        figures.into_iter().for_each(|(content, item)| _ = self.put_all(cells, content, item));
        self.put_words(cells);
        let is_next = |(last, of, _): &(Place, Device, _)| (last.line, *of) == (place.line, device);
        if cell.is_none_or(|cell| self.gathered.cells.contains_key(&cell))
            || !self.gathered.last.as_ref().is_some_and(is_next)
        {
            self.finish(tally);
        }
        let Some(cell) = cell else { return self.emit(place, None, tally) };
        let mut entry = Vec::new();
        own.into_iter().for_each(|(mv, text)| put(&mut entry, Item::Cell, mv, text));
        self.gathered.cells.insert(cell, entry);
        if let Some((place, _, mut part)) = self.gathered.last.replace((place, device, self.frame.clone())) {
            put(&mut part, Item::Part, 0, "");
            self.emit(place, Some(&part), tally);
        }
    }

    /// With one cell left out, those behind it would get wrong numbers. So then all are left out.
    fn put_cells(&mut self, id: DeviceId, row: u32, cells: &[&str]) {
        let before = self.frame.len();
        let count = self.put_all(cells, Content::CellVoltage, Item::Cell);
        let of_cells =
            self.layout.slots.iter().zip(&self.figures).filter(|(slot, _)| slot.content == Content::CellVoltage);
        let has_gap = of_cells.skip_while(|(_, mv)| mv.is_some()).any(|(_, mv)| mv.is_some());
        let usual = self.cell_counts.entry(id).or_default();
        if has_gap || (1..*usual).contains(&count) {
            self.frame.truncate(before);
            self.summary.note(row, || Flaw::MissingCells);
        } else {
            *usual = count.max(*usual);
        }
        if let Some(((low, low_text), (high, high_text))) =
            self.first(cells, Content::LowestCell).zip(self.first(cells, Content::HighestCell)).filter(|_| count == 0)
        {
            put(&mut self.frame, Item::LowestCell, low, low_text);
            put(&mut self.frame, Item::HighestCell, high, high_text);
        }
    }

    fn put_current(&mut self, id: DeviceId, time: Option<Millis>, mv: Option<i32>, cells: &[&str]) {
        let Some((ma, text)) = self.first(cells, Content::Current) else { return };
        let mut states = self.layout.slots.iter().zip(cells).filter(|(slot, _)| slot.content == Content::State);
        let signed = match states.find_map(|(_, word)| flow_of(word)) {
            // Our own exports have devices, and a charge is positive in them.
            _ if self.layout.has(Content::Device) => ma,
            Some(flow) => flow * ma.abs(),
            None if self.layout.is_sign_known => ma,
            None => {
                let charge = self.first(cells, Content::Remaining).or(self.first(cells, Content::Soc)).map(|it| it.0);
                let mv = mv.or(self.first(cells, Content::CellVoltage).map(|it| it.0));
                self.signs.take(id, Sample { time, ma, mv, charge });
                self.summary.charge_sign = Some(self.charge_sign);
                match self.charge_sign {
                    0 if ma.abs() >= SLIGHT_MA => return,
                    0 => ma,
                    sign => ma * sign,
                }
            }
        };
        put(&mut self.frame, Item::Current, signed, text);
    }

    fn put_words(&mut self, cells: &[&str]) {
        // Our own export leaves both empty where a reply has no status.
        let mut says_all_well = !self.layout.has(Content::State);
        for (slot, text) in self.layout.slots.iter().zip(cells).filter(|(_, text)| !text.is_empty()) {
            match slot.content {
                Content::Serial => put(&mut self.frame, Item::Serial, 0, text.trim_start_matches('\'')),
                Content::Model => put(&mut self.frame, Item::Model, 0, text),
                Content::State | Content::Alarms => {
                    let item = if slot.content == Content::State { Item::State } else { Item::Alarm };
                    listed(text)
                        .filter(|word| !is_all_well(word))
                        .take(32)
                        .for_each(|word| put(&mut self.frame, item, 0, word));
                    says_all_well = true;
                }
                _ => {}
            }
        }
        if says_all_well && self.layout.has(Content::Alarms) {
            put(&mut self.frame, Item::Alarm, 0, "");
        }
    }

    /// Hands on the reading that rows have been gathered for.
    pub fn finish(&mut self, tally: &mut Tally) {
        let Gathered { last: Some((place, _, mut frame)), cells } = std::mem::take(&mut self.gathered) else { return };
        match cells.keys().copied().eq(1..=cells.len() as u32) && cells.values().all(|entry| !entry.is_empty()) {
            true => frame.extend(cells.into_values().flatten()),
            false => self.summary.note(place.row, || Flaw::MissingCells),
        }
        self.emit(place, Some(&frame), tally);
    }

    fn emit(&mut self, Place { row, line, time }: Place, frame: Option<&[u8]>, tally: &mut Tally) {
        let chunk = Chunk { bytes: frame.unwrap_or(&self.frame), time, direction: None, row };
        self.decoders[usize::from(line)].push_frame(Family::Table, None, chunk, |output| tally.record(output));
    }
}

fn is_over_range(text: &str) -> bool {
    text.starts_with('>') || OVER_RANGE.iter().any(|it| it.eq_ignore_ascii_case(text))
}
