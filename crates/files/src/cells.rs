//! One row of a grid, and the limits of all.

use cellwire_words::{Lang, Phrase, say, table};
use serde::{Deserialize, Serialize};

pub(crate) const MOST_COLUMNS: usize = 4096;
pub(crate) const LONGEST_ROW: usize = 256 << 10;
/// A workbook is held whole.
pub(crate) const LARGEST_WORKBOOK: usize = 64 << 20;
pub(crate) const LARGEST_UNPACKED: u64 = 512 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", self.phrase().render(Lang::English))]
pub enum GridError {
    /// With the number of the row.
    RowTooLong(u32),
    WorkbookTooLarge,
    NoWorkbook,
}

impl GridError {
    pub fn phrase(self) -> Phrase {
        match self {
            Self::RowTooLong(row) => say!(table::ROW_TOO_LONG, row, MOST_COLUMNS, LONGEST_ROW >> 10),
            Self::WorkbookTooLarge => say!(table::WORKBOOK_TOO_LARGE, LARGEST_WORKBOOK >> 20, LARGEST_UNPACKED >> 20),
            Self::NoWorkbook => table::NO_WORKBOOK.into(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cells<'a> {
    /// As an editor or a spreadsheet counts it, from 1.
    pub row: u32,
    /// Of a workbook, from 0.
    pub sheet: usize,
    /// What stands between two cells in the file. A workbook has none.
    pub separator: Option<u8>,
    pub(crate) text: &'a str,
    pub(crate) ends: &'a [usize],
}

pub(crate) type Take<'a> = &'a mut dyn FnMut(Cells<'_>);

impl<'a> Cells<'a> {
    pub fn len(self) -> usize {
        self.ends.len()
    }

    /// Whether no cell has any text.
    pub fn is_empty(self) -> bool {
        self.text.trim().is_empty()
    }

    /// Without the spaces around it. It is empty past the last column.
    #[inline]
    pub fn get(self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.text.get(start..end).unwrap_or_default().trim_ascii()
    }

    pub fn iter(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len()).map(move |column| self.get(column))
    }
}
