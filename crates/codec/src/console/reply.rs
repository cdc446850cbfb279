//! What a reply says of each pack.

use alloc::vec::Vec;

use super::columns::{BASE_STATES, Column, DEAD_STATES, Entry, number, severity};
use super::framing::{COMPLETED, PACK_NUMBER, PAGING, REFUSALS, is_line_end};
use super::table::{Line, Row, Table};
use super::{Command, Verb, record, stack};
use crate::field::Fields;
use crate::telemetry::{allowance_mv, printable};
use crate::ydt1363::Severity;
use crate::{Bounds, Error, Family, Field, Frame, Status, Telemetry, Term, Value};

const TEXTS: [(&str, Term); 6] = [
    ("Manufacturer", Term::Maker),
    ("Device name", Term::DeviceName),
    ("Board version", Term::HardwareVersion),
    ("Main Soft version", Term::Version),
    ("Barcode", Term::SerialNumber),
    ("Module Barcode", Term::PackProduct),
];

/// One reply, from its echo to its prompt.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// The command as the pack repeated it.
    pub echo: Option<Command>,
    /// The command whose reply it looks like, where it has values.
    pub verb: Option<Verb>,
    /// Each pack that it has values of, with its number where the reply's body has that.
    pub packs: Vec<(Option<u8>, Telemetry)>,
    /// How many rows were cut or garbled. One such row in a table of cells leaves the pack with no values.
    pub garbled_rows: usize,
    /// Whether the pack did not know or take the command.
    pub is_refused: bool,
    /// Whether it shows itself to be from a high-voltage stack.
    pub is_of_a_stack: bool,
}

/// A reply's lines: its echo, and those between its `@` and its end.
fn parts(bytes: &[u8]) -> (Option<Line<'_>>, Vec<Line<'_>>) {
    let mut at = 0;
    let placed = bytes.split(|byte| is_line_end(*byte)).map(|line| {
        at += line.len() + 1;
        (at - line.len() - 1, line)
    });
    let mut lines = placed
        .filter(|(_, line)| !line.trim_ascii().is_empty() && !line.trim_ascii().starts_with(PAGING.as_bytes()))
        .peekable();
    let echo = lines.next_if(|(_, line)| Command::of_line(line).is_some());
    lines.next_if(|(_, line)| *line == b"@");
    let is_end = |line: &[u8]| line.starts_with(COMPLETED.as_bytes()) || line == b"$$" || line.ends_with(b">");
    (echo, lines.take_while(|(_, line)| !is_end(line)).collect())
}

fn table<'a>(body: &[Line<'a>]) -> Option<(Table<'a>, bool)> {
    let (heading, rows) = body.split_first()?;
    Some((Table::new(*heading, rows)?, heading.1.starts_with(b"Battery")))
}

/// The two sides of a line of `info` or `stat`.
fn pair(line: &[u8]) -> Option<(&str, &str)> {
    let line = str::from_utf8(line).ok().filter(|line| printable(line.as_bytes()).is_some())?;
    let sides = line.split_once(':').or_else(|| Some((PACK_NUMBER, line.strip_prefix(PACK_NUMBER)?)))?;
    Some((sides.0.trim(), sides.1.trim()))
}

impl Reply {
    /// Reads a whole reply.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        let (echo, body) = parts(frame.verified(Family::Console)?);
        let is_refused = body.iter().any(|(_, line)| REFUSALS.iter().any(|text| line.starts_with(text.as_bytes())));
        let mut reply = Self { echo: echo.and_then(|(_, line)| Command::of_line(line)), is_refused, ..Self::default() };
        if let Some(stack::Read { verb, stack, garbled_rows }) = stack::read(&body) {
            let packs = stack.into_iter().map(|stack| (Some(1), stack)).collect();
            return Ok(Self { verb: Some(verb), packs, garbled_rows, is_of_a_stack: true, ..reply });
        }
        match table(&body) {
            Some((table, true)) => reply.take_cells(&table),
            Some((table, false)) => reply.take_packs(&table),
            None => reply.take_list(&body),
        }
        Ok(reply)
    }

    fn take_packs(&mut self, table: &Table<'_>) {
        self.verb = Some(Verb::Power);
        for row in &table.rows {
            let is_absent = row.line.1.windows(6).any(|word| word == b"Absent");
            match pack_of(table, row) {
                _ if is_absent => {}
                Some(pack) => self.packs.push((row.number, pack)),
                None => self.garbled_rows += usize::from(row.line.1.iter().any(u8::is_ascii_digit)),
            }
        }
    }

    fn take_cells(&mut self, table: &Table<'_>) {
        let (mut pack, mut status) = (Telemetry::default(), Status::default());
        let mut currents = Vec::new();
        for (index, row) in table.rows.iter().enumerate() {
            for ((column, _), (_, entry)) in table.columns.iter().zip(&row.entries) {
                match (*column, *entry) {
                    (Column::Voltage, Entry::Figure(mv)) => pack.cells_mv.push(mv.try_into().unwrap_or(u16::MAX)),
                    (Column::Current, Entry::Figure(ma)) => currents.push(ma),
                    (Column::Temperature, Entry::Figure(milli_c)) => {
                        pack.temperatures.push((Term::CellTemperature.nth(index), (milli_c / 100) as i32));
                    }
                    (Column::State(_), Entry::Word(word)) => {
                        status.report(
                            Severity::Alarm,
                            Term::Cell.nth(index).qualified(Term::Alarm).worded(word.as_bytes()),
                        );
                    }
                    (Column::Balancing, Entry::Word(word)) => {
                        status.balancing.get_or_insert_default().extend((word == "Y").then_some(index as u16 + 1));
                    }
                    _ => {}
                }
            }
            self.garbled_rows += usize::from(row.entries.is_empty() || row.number.map(usize::from) != Some(index));
        }
        // Every row repeats the current, so most of them must agree on it.
        let agreed =
            currents.iter().find(|ma| 2 * currents.iter().filter(|other| other == ma).count() > currents.len());
        (pack.current_ma, pack.status) = (agreed.map(|ma| *ma as i32), Some(status));
        self.verb = Some(Verb::Cells);
        if self.garbled_rows == 0 && pack.cells_mv.len() == table.rows.len().max(2) {
            self.packs.push((None, pack));
        }
    }

    fn take_list(&mut self, body: &[Line<'_>]) {
        let mut pack = Telemetry::default();
        let Some((PACK_NUMBER, address)) = body.first().and_then(|(_, line)| pair(line)) else {
            pack.counters = record::flagged_cells(body).unwrap_or_default();
            pack.events = record::events(body.iter().filter_map(|(_, line)| pair(line)));
            if pack != Telemetry::default() {
                self.verb = Some(if pack.events.is_empty() { Verb::Health } else { Verb::Log });
                self.packs.push((None, pack));
            }
            return;
        };
        for lines in body.windows(2) {
            let (above, line) = (lines[0].1, lines[1].1);
            let Some((key, value)) = pair(line) else { continue };
            // The figures of `stat` are set flush right, so a lost digit shows.
            let figure =
                number(value).filter(|_| line.len() == above.len() || !line.windows(2).any(|two| two == b"  "));
            pack.counters.extend(figure.and_then(|count| record::trips(key, count)));
            let rated_ah = value.split_once('/').and_then(|(_, ah)| number(ah.strip_suffix("AH")?));
            self.is_of_a_stack |= key == "Cell Number" && number(value).is_some_and(|cells| cells > 32);
            let (term, figure) = match key {
                "CYCLE Times" => (Term::Cycles, figure),
                "SOH" | "SOH Percent" => (Term::Soh, figure.map(|percent| percent * 100)),
                "Specification" => (Term::Design, rated_ah.map(|ah| ah * 1000)),
                _ => (Term::Text, None),
            };
            if let Some(figure) = figure {
                pack.set(term, figure);
            }
            if let Some((_, term)) = TEXTS.iter().find(|(known, _)| *known == key) {
                pack.set_text(*term, value.as_bytes());
            }
        }
        self.verb = Some(if pack.texts.is_empty() { Verb::Statistics } else { Verb::Info });
        self.packs.extend(address.parse().ok().map(|address| (Some(address), pack)));
    }

    /// The field tree of a command or a reply, as far as the bytes go.
    pub fn fields(bytes: &[u8]) -> Vec<Field> {
        let (mut fields, (echo, body)) = (Fields::of(bytes), parts(bytes));
        let text = |term: Term, depth: u8, (at, line): Line<'_>, fields: &mut Fields<'_>| {
            let value = printable(line).map_or_else(|| Value::Raw(line.into()), Value::Text);
            fields.add(term.name(), depth, at..at + line.len(), value);
        };
        if let Some(echo) = echo {
            text(if body.is_empty() { Term::Command } else { Term::Echo }, 0, echo, &mut fields);
        }
        match table(&body) {
            Some((table, is_of_cells)) => {
                text(Term::Heading, 0, body[0], &mut fields);
                for row in &table.rows {
                    let (Some(number), [_, ..]) = (row.number.map(usize::from), &row.entries[..]) else {
                        text(Term::GarbledRow, 0, row.line, &mut fields);
                        continue;
                    };
                    let name =
                        if is_of_cells { Term::Cell.nth(number) } else { Term::Pack.nth(number.saturating_sub(1)) };
                    fields.add(name, 0, row.line.0..row.line.0 + row.line.1.len(), Value::Group);
                    for ((column, (_, heading)), ((at, word), _)) in table.columns.iter().zip(&row.entries).skip(1) {
                        let (name, value) = column.field(heading, word, is_of_cells);
                        if *word != "-" {
                            fields.add(name, 1, *at..at + word.len(), value);
                        }
                    }
                }
            }
            None => body.iter().for_each(|line| text(Term::Text, 0, *line, &mut fields)),
        }
        if let Some((at, line)) = body.last() {
            let rest = &bytes[at + line.len()..];
            fields.raw(Term::Tail, 0, bytes.len() - rest.trim_ascii_start().len()..bytes.len());
        }
        fields.rows
    }
}

/// The pack of a row of `pwr`, if the row is whole and some number of its cells can add up to its voltage.
fn pack_of(table: &Table<'_>, row: &Row<'_>) -> Option<Telemetry> {
    let (mut pack, mut status, mut states) = (Telemetry::default(), Status::default(), 0);
    let (mut lowest, mut highest, mut is_sound) = (None, None, row.number > Some(0));
    for ((column, _), ((_, text), entry)) in table.columns.iter().zip(&row.entries) {
        let is_main_state = matches!(column, Column::State(Term::Voltage | Term::Current | Term::Temperature));
        states += usize::from(is_main_state && *text != "-");
        let mut report = |severity: Severity, term: Term, word: &str| {
            let qualifier = severity.term().unwrap_or(Term::Alarm);
            status.report(severity, term.name().qualified(qualifier).worded(word.as_bytes()));
        };
        match (*column, *entry) {
            (Column::Voltage, Entry::Figure(mv)) => is_sound &= pack.set(Term::PackVoltage, mv),
            (Column::Current, Entry::Figure(ma)) => is_sound &= pack.set(Term::Current, ma),
            (Column::Charge, Entry::Figure(percent)) => pack.soc_centi_pct = Some(percent as u16 * 100),
            (Column::Temperature, Entry::Figure(milli_c)) => {
                pack.temperatures.push((Term::BmsTemperature.name(), (milli_c / 100) as i32));
            }
            (Column::Probe(name), Entry::Figure(milli_c)) => {
                pack.more_temperatures.push((name, (milli_c / 100) as i32))
            }
            (Column::Extreme(Term::LowestCell), Entry::Figure(mv)) => lowest = Some(mv as u16),
            (Column::Extreme(_), Entry::Figure(mv)) => highest = Some(mv as u16),
            (Column::Base, Entry::Word(word)) => match BASE_STATES.iter().find(|(known, _)| *known == word) {
                Some((_, term)) => status.report(Severity::State, term.name()),
                None => {
                    let dead = DEAD_STATES.iter().find(|(known, _)| *known == word);
                    report(dead.map_or(Severity::Alarm, |(_, severity)| *severity), Term::SystemState, word);
                }
            },
            (Column::State(_), Entry::Word("OV")) => report(Severity::Protection, Term::CellHigh, "OV"),
            (Column::State(_), Entry::Word("UV")) => report(Severity::Protection, Term::CellLow, "UV"),
            (Column::State(term), Entry::Word(word)) => report(severity(word), term, word),
            _ => {}
        }
    }
    let pack_mv = pack.voltage_mv?;
    if let Some((low, high)) = lowest.zip(highest) {
        let (slack, sum) = (allowance_mv(pack_mv), |count: u32, mv: u16| count * u32::from(mv));
        is_sound &= low <= high && (2..=32).any(|n| sum(n, low) <= pack_mv + slack && pack_mv <= sum(n, high) + slack);
        pack.cell_range_mv = Some(Bounds { low, high });
    }
    status.is_complete = states == 3;
    pack.status = Some(status);
    is_sound.then_some(pack)
}
