//! The tables of a high-voltage stack: `pwr`, `unit`, `bat` and `data history`. The stack is one pack.

use alloc::vec::Vec;

use super::Verb;
use super::columns::{BASE_STATES, Column, DEAD_STATES, Entry, number, severity};
use super::table::Line;
use crate::telemetry::HIGHEST_CELL_MV;
use crate::ydt1363::Severity;
use crate::{Bounds, Module, Status, Telemetry, Term};

const HIGHEST_STACK_MV: i64 = 1_600_000;

/// A row's words by the heads above them.
type Row<'a> = Vec<(&'a str, Vec<&'a str>)>;

/// What a reply says of the stack, and how many of its rows were cut or garbled.
pub(super) struct Read {
    pub verb: Verb,
    pub stack: Option<Telemetry>,
    pub garbled_rows: usize,
}

/// Each head of a table, and how many words stand under it.
fn heads(heading: &str) -> Vec<(&str, usize)> {
    let width = |head| match head {
        "CoulombAH" | "CoulombWH" => 3,
        "Time" | "AH(mAH)" | "WH(mWH)" => 2,
        _ => 1,
    };
    // `Err Code` and `Volt. State` are one head each.
    heading
        .split_ascii_whitespace()
        .filter(|word| !matches!(*word, "Code" | "State"))
        .map(|head| (head, width(head)))
        .collect()
}

fn row<'a>(heads: &[(&'a str, usize)], line: &'a str) -> Option<Row<'a>> {
    let mut words = line.split_ascii_whitespace();
    let entries = heads.iter().map(|&(head, width)| {
        Some((head, words.by_ref().take(width).collect::<Vec<_>>())).filter(|it| it.1.len() == width)
    });
    entries.collect::<Option<Row<'_>>>().filter(|_| words.next().is_none())
}

fn words<'a>(row: &'a Row<'a>, head: &str) -> Option<&'a [&'a str]> {
    row.iter().find(|(known, _)| *known == head).map(|(_, words)| &words[..])
}

fn figure(row: &Row<'_>, head: &str) -> Option<i64> {
    number(words(row, head)?[0].trim_end_matches('%'))
}

/// `None` where the reply has no such table.
pub(super) fn read(body: &[Line<'_>]) -> Option<Read> {
    let lines: Vec<&str> = body.iter().map(|(_, line)| str::from_utf8(line).unwrap_or("?")).collect();
    let verb_of = |line: &&str| match line.split_ascii_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["Volt", "Curr", _] => Some(Verb::Power),
        ["Index", "Volt", _] => Some(Verb::Modules),
        ["Bat", "Volt", "Curr"] => Some(Verb::Cells),
        ["Battery", "Volt", "Tempr"] if lines.iter().any(|line| line.starts_with("Base State")) => Some(Verb::History),
        _ => None,
    };
    let (at, verb) = lines.iter().enumerate().find_map(|(at, line)| Some((at, verb_of(line)?)))?;
    let (heads, below) = (heads(lines[at]), lines[at + 1..].iter().take_while(|line| !line.starts_with("--")));
    let (mut stack, mut status, mut garbled_rows) = (Telemetry::default(), Status::default(), 0);
    for line in below {
        let take = |row: Row<'_>| match verb {
            Verb::Power => take_totals(&row, &mut stack, &mut status),
            Verb::Modules => take_module(&row, &mut stack),
            _ => take_cell(&row, &mut stack, &mut status),
        };
        garbled_rows += usize::from(row(&heads, line).and_then(take).is_none());
    }
    if verb == Verb::History {
        take_record(&lines[..at], &mut stack, &mut status);
    }
    stack.status = (verb != Verb::Modules).then_some(status);
    let is_whole = garbled_rows == 0 && (stack.has_values() || !stack.modules.is_empty());
    Some(Read { verb, stack: is_whole.then_some(stack), garbled_rows })
}

/// `None` where the word is garbled.
fn take_state(term: Term, word: &str, status: &mut Status) -> Option<()> {
    let column = if term == Term::SystemState { Column::Base } else { Column::State(term) };
    let Entry::Word(word) = column.read(word)? else { return Some(()) };
    let dead = DEAD_STATES.iter().find(|(known, _)| *known == word).map(|(_, severity)| *severity);
    match (BASE_STATES.iter().find(|(known, _)| *known == word), dead.unwrap_or(severity(word))) {
        (Some((_, state)), _) => status.report(Severity::State, state.name()),
        (None, _) if matches!(word, "OV" | "UV") => {
            let term = if word == "OV" { Term::CellHigh } else { Term::CellLow };
            status.report(Severity::Protection, term.name().qualified(Term::Protection).worded(word.as_bytes()));
        }
        (None, severity) => status.report(severity, term.name().qualified(severity.term()?).worded(word.as_bytes())),
    }
    Some(())
}

fn totals(row: &Row<'_>) -> Option<Module> {
    Some(Module {
        voltage_mv: Some(figure(row, "Volt").filter(|mv| (0..=HIGHEST_STACK_MV).contains(mv))? as u32),
        current_ma: Some(figure(row, "Curr").filter(|ma| ma.abs() <= 1_000_000)? as i32),
        soc_centi_pct: figure(row, "CoulombAH").filter(|percent| (0..=150).contains(percent)).map(|it| it as u16 * 100),
        remaining_mah: words(row, "CoulombAH").and_then(|words| words[1].parse().ok()),
    })
}

/// Its `Tempr` is that of the controller, which runs warmer than the cells.
fn take_totals(row: &Row<'_>, stack: &mut Telemetry, status: &mut Status) -> Option<()> {
    let Module { voltage_mv, current_ma, soc_centi_pct, remaining_mah } = totals(row)?;
    (stack.voltage_mv, stack.current_ma, stack.soc_centi_pct, stack.remaining_mah) =
        (voltage_mv, current_ma, soc_centi_pct, remaining_mah);
    let [low, high] = ["BVlow", "BVhigh"].map(|head| figure(row, head).and_then(|mv| u16::try_from(mv).ok()));
    stack.cell_range_mv =
        Some(Bounds { low: low?, high: high? }).filter(|it| it.low <= it.high && it.high <= HIGHEST_CELL_MV);
    for (index, head) in ["BTlow", "BThigh"].into_iter().enumerate() {
        stack.more_temperatures.push((Term::CellTemperature.nth(index), (figure(row, head)? / 100) as i32));
    }
    for (head, words) in row {
        match (Column::named(head), *head) {
            (Column::Base, _) => take_state(Term::SystemState, words[0], status)?,
            (Column::State(Term::SystemState), _) => take_state(Term::Modules, words[0], status)?,
            (Column::State(term), _) => take_state(term, words[0], status)?,
            // What its bits mean is not known.
            (_, "Err") if u64::from_str_radix(words[0].strip_prefix("0x")?, 16).ok()? != 0 => {
                status.report(Severity::Alarm, Term::System.name().qualified(Term::Alarm).worded(words[0].as_bytes()));
            }
            _ => {}
        }
    }
    status.is_complete = true;
    stack.cell_range_mv.map(drop)
}

fn take_module(row: &Row<'_>, stack: &mut Telemetry) -> Option<()> {
    stack.modules.push(totals(row)?);
    (figure(row, "Index")? == stack.modules.len() as i64).then_some(())
}

fn take_cell(row: &Row<'_>, stack: &mut Telemetry, status: &mut Status) -> Option<()> {
    let index = stack.cells_mv.len();
    stack.cells_mv.push(figure(row, "Volt")?.try_into().ok().filter(|mv| *mv <= HIGHEST_CELL_MV)?);
    let Entry::Figure(milli_c) = Column::Temperature.read(words(row, "Tempr")?[0])? else { return None };
    stack.temperatures.push((Term::CellTemperature.nth(index), (milli_c / 100) as i32));
    for (_, words) in row.iter().filter(|(head, _)| matches!(*head, "V.State" | "T.State" | "Volt." | "Temp.")) {
        if let Entry::Word(word) = Column::State(Term::Cell).read(words[0])? {
            status.report(Severity::Alarm, Term::Cell.nth(index).qualified(Term::Alarm).worded(word.as_bytes()));
        }
    }
    if let Some([is_balancing]) = words(row, "Bal") {
        status.balancing.get_or_insert_default().extend((*is_balancing == "Y").then_some(index as u16 + 1));
    }
    (number(row.first()?.1[0])? == index as i64).then_some(())
}

/// The lines of a stored record that stand above its cells.
fn take_record(lines: &[&str], stack: &mut Telemetry, status: &mut Status) {
    for (key, value) in lines.iter().filter_map(|line| line.split_once(':')) {
        let word = value.split_ascii_whitespace().next().unwrap_or_default();
        match (key.trim(), number(word)) {
            ("Voltage", Some(mv @ 0..=HIGHEST_STACK_MV)) => stack.voltage_mv = Some(mv as u32),
            ("Current", Some(ma)) => _ = stack.set(Term::Current, ma),
            ("Percent", Some(percent)) => _ = stack.set(Term::Soc, percent * 100),
            ("Base State", _) => status.is_complete = take_state(Term::SystemState, word, status).is_some(),
            ("Volt. State", _) => _ = take_state(Term::Voltage, word, status),
            ("Curr. State", _) => _ = take_state(Term::Current, word, status),
            ("Tempr. State", _) => _ = take_state(Term::Temperature, word, status),
            _ => {}
        }
    }
}
