//! How a table was read, and what the user has said of it.

use std::collections::BTreeMap;

use cellwire_words::{Phrase, capture, say, table};
use serde::{Deserialize, Serialize};

use super::Column;

const MOST_LISTED: usize = 20;

/// It is stored with the settings, for all tables with the same header.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TableChoices {
    /// By their places, from 0.
    pub columns: BTreeMap<usize, Column>,
    pub is_charge_positive: Option<bool>,
    /// Whether the user has accepted columns that were only proposed.
    pub is_confirmed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReadColumn {
    pub head: String,
    /// Its first cell.
    pub example: String,
    pub column: Column,
    /// It is left out until the user gives its unit.
    pub lacks_unit: bool,
}

/// Why something in a row was left out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Flaw {
    Value { head: String, text: String },
    MissingCells,
    NoUnit,
    Commas,
    TooManyBatteries,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TableSummary {
    /// The same for all tables with this header.
    pub key: String,
    pub columns: Vec<ReadColumn>,
    /// No head was known, so no row is read until the user accepts the columns.
    pub awaits_confirmation: bool,
    /// 1 where a pack's current is positive on charge, -1 where it is negative, and 0 where that must be asked.
    /// `None` where there is no such current, or each row's state tells.
    pub charge_sign: Option<i32>,
    pub(super) rows_under_other_heads: u64,
    flaws: Vec<(u32, Flaw)>,
    flaw_count: u64,
}

impl TableSummary {
    pub(super) fn note(&mut self, row: u32, flaw: impl FnOnce() -> Flaw) {
        self.flaw_count += 1;
        if self.flaws.len() < MOST_LISTED {
            self.flaws.push((row, flaw()));
        }
    }

    pub(crate) fn questions(&self) -> Vec<Phrase> {
        let units = self.columns.iter().filter(|it| it.lacks_unit).map(|it| say!(table::WHICH_UNIT, it.head.as_str()));
        let others =
            [(self.awaits_confirmation, table::WHICH_COLUMNS), (self.charge_sign == Some(0), table::WHICH_SIGN)];
        others.into_iter().filter(|(is_asked, _)| *is_asked).map(|(_, text)| text.into()).chain(units.take(3)).collect()
    }

    pub(crate) fn remarks(&self) -> impl Iterator<Item = Phrase> {
        let counts = [(self.flaw_count, table::LEFT_OUT), (self.rows_under_other_heads, table::OTHER_TABLES)];
        counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, text)| say!(text, count))
    }

    pub(crate) fn problems(&self) -> Vec<Phrase> {
        let phrase = |flaw: &Flaw| match flaw {
            Flaw::Value { head, text } => say!(table::BAD_VALUE, head.as_str(), text.as_str()),
            Flaw::MissingCells => table::MISSING_CELLS.into(),
            Flaw::NoUnit => table::NAMES_NO_UNIT.into(),
            Flaw::Commas => table::LOOSE_COMMAS.into(),
            Flaw::TooManyBatteries => say!(table::TOO_MANY_BATTERIES, super::rows::MOST_BATTERIES),
        };
        let more = Some(self.flaw_count - self.flaws.len() as u64).filter(|more| *more > 0);
        let listed = self.flaws.iter().map(|(row, flaw)| say!(capture::ON_LINE, *row, phrase(flaw)));
        listed.chain(more.map(|more| say!(capture::MORE_PROBLEMS, more))).collect()
    }
}
