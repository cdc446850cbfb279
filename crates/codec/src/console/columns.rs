//! What the words in a table's columns mean.

use crate::telemetry::{HIGHEST_CELL_MV, is_temperature};
use crate::ydt1363::Severity;
use crate::{Name, Scale, Term, Value};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    /// The pack's number from 1, or the cell's from 0.
    Number,
    Voltage,
    Current,
    /// The board's in a row of a pack, and the cell's in a row of a cell.
    Temperature,
    Probe(Name),
    Extreme(Term),
    /// Charging, discharging or idle.
    Base,
    /// `Normal`, or what is wrong with this.
    State(Term),
    /// A percentage, a number of mAH, or both.
    Charge,
    Time,
    Balancing,
    Other,
}

const NAMES: [(&str, Column); 24] = [
    ("Power", Column::Number),
    ("Battery", Column::Number),
    ("Volt", Column::Voltage),
    ("Curr", Column::Current),
    ("Tempr", Column::Temperature),
    ("Tlow", Column::Probe(Term::CellTemperature.nth(0))),
    ("Thigh", Column::Probe(Term::CellTemperature.nth(1))),
    ("MosTempr", Column::Probe(Term::MosTemperature.name())),
    ("Vlow", Column::Extreme(Term::LowestCell)),
    ("Vhigh", Column::Extreme(Term::HighestCell)),
    ("Base.St", Column::Base),
    ("Base State", Column::Base),
    ("Volt.St", Column::State(Term::Voltage)),
    ("Volt. State", Column::State(Term::Voltage)),
    ("Curr.St", Column::State(Term::Current)),
    ("Curr. State", Column::State(Term::Current)),
    ("Temp.St", Column::State(Term::Temperature)),
    ("Temp. State", Column::State(Term::Temperature)),
    ("B.V.St", Column::State(Term::Cells)),
    ("B.T.St", Column::State(Term::CellTemperature)),
    ("M.T.St", Column::State(Term::MosTemperature)),
    ("Coulomb", Column::Charge),
    ("SOC", Column::Charge),
    ("Time", Column::Time),
];

/// In these a pack is off the bus.
pub(super) const DEAD_STATES: [(&str, Severity); 2] =
    [("SysError", Severity::Fault), ("Protect", Severity::Protection)];

/// Of a state column's word. `High` and `Low` only warn.
pub(super) fn severity(word: &str) -> Severity {
    if matches!(word, "OT" | "UT" | "OC" | "SC") { Severity::Protection } else { Severity::Alarm }
}

pub(super) const BASE_STATES: [(&str, Term); 5] = [
    ("Charge", Term::Charging),
    ("Dischg", Term::Discharging),
    ("Idle", Term::Standby),
    ("Balance", Term::BalancingSettings),
    ("Absent", Term::NoData),
];

/// What one entry of a row says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry<'a> {
    /// A dash, or `Normal`.
    Nothing,
    /// In mV, mA, 0.001 °C or %; or a number.
    Figure(i64),
    Word(&'a str),
}

impl Column {
    pub fn named(name: &str) -> Self {
        match NAMES.iter().find(|(known, _)| *known == name) {
            Some((_, column)) => *column,
            None if name == "BAL" => Self::Balancing,
            None if name.ends_with(".St") || name.ends_with(" State") => Self::State(Term::SystemState),
            None => Self::Other,
        }
    }

    /// `None` where this column cannot hold `text`.
    pub fn read(self, text: &str) -> Option<Entry<'_>> {
        let figure = |text: &str, fits: fn(i64) -> bool| number(text).filter(|it| fits(*it)).map(Entry::Figure);
        match self {
            Self::Number => figure(text, |number| (0..=255).contains(&number)),
            _ if text == "-" => Some(Entry::Nothing),
            Self::Voltage => figure(text, |mv| mv >= 0),
            Self::Current => figure(text, |ma| ma.abs() <= 1_000_000),
            Self::Temperature | Self::Probe(_) => figure(text, |milli_c| is_temperature(milli_c / 100)),
            Self::Extreme(_) => figure(text, |mv| (0..=HIGHEST_CELL_MV.into()).contains(&mv)),
            Self::State(_) if text == "Normal" => Some(Entry::Nothing),
            Self::Base if BASE_STATES.iter().any(|(known, _)| *known == text) => Some(Entry::Word(text)),
            Self::State(_) | Self::Base => {
                let mut usual =
                    BASE_STATES.iter().map(|(known, _)| *known).filter(|_| self == Self::Base).chain(["Normal"]);
                let is_word = text.starts_with(|it: char| it.is_ascii_alphabetic())
                    && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
                (is_word && !usual.any(|known| is_mangled(text, known))).then_some(Entry::Word(text))
            }
            Self::Charge => {
                let (percent, rest) =
                    text.split_once('%').map_or((None, text), |(percent, rest)| (Some(percent), rest));
                let is_capacity = rest.strip_suffix(" mAH").and_then(|mah| number(mah.trim())).is_some();
                match percent {
                    _ if !rest.is_empty() && !is_capacity => None,
                    // Some firmware counts on past 100 %.
                    Some(percent) => figure(percent, |percent| (0..=150).contains(&percent)),
                    None => Some(Entry::Word(text)),
                }
            }
            Self::Time => {
                text.bytes().all(|byte| byte.is_ascii_digit() || b"-/: ".contains(&byte)).then_some(Entry::Word(text))
            }
            Self::Balancing => matches!(text, "Y" | "N").then_some(Entry::Word(text)),
            Self::Other => Some(Entry::Word(text)),
        }
    }

    /// Its row of a field tree. `heading` is its name in the table.
    pub fn field(self, heading: &str, text: &str, is_of_cells: bool) -> (Name, Value) {
        let (term, scale) = match self {
            Self::Number => (Term::Address, Scale::PLAIN),
            Self::Voltage => (if is_of_cells { Term::Voltage } else { Term::PackVoltage }, Scale::new(3, "V")),
            Self::Extreme(term) => (term, Scale::new(3, "V")),
            Self::Current => (Term::Current, Scale::new(3, "A")),
            Self::Temperature => (Term::Temperature, Scale::new(3, "°C")),
            Self::Probe(name) => (name.term, Scale::new(3, "°C")),
            Self::Charge if text.contains('%') => (Term::Soc, Scale::new(0, "%")),
            Self::Charge => (Term::Remaining, Scale::PLAIN),
            Self::Base | Self::State(_) => (Term::Status, Scale::PLAIN),
            Self::Time => (Term::Clock, Scale::PLAIN),
            Self::Balancing => (Term::BalancingState, Scale::PLAIN),
            Self::Other => (Term::Text, Scale::PLAIN),
        };
        let value = match self.read(text) {
            Some(Entry::Figure(figure)) => Value::Quantity(scale.of(figure)),
            _ => Value::Text(text.into()),
        };
        (term.name().worded(heading.as_bytes()), value)
    }
}

/// A number as firmware prints it: no plus sign, and no zero in front.
pub(super) fn number(text: &str) -> Option<i64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && digits.len() <= 9;
    text.parse().ok().filter(|_| is_plain)
}

/// Whether `text` is `known` cut short, or with a letter or two changed, lost or added.
fn is_mangled(text: &str, known: &str) -> bool {
    let front = text.bytes().zip(known.bytes()).take_while(|(one, other)| one == other).count();
    let back = text.bytes().rev().zip(known.bytes().rev()).take_while(|(one, other)| one == other).count();
    let in_place = text.bytes().zip(known.bytes()).filter(|(one, other)| one == other).count();
    front == text.len() || (front + back).max(in_place) + 2 >= text.len().max(known.len())
}
