//! A table for a spreadsheet: UTF-8 with its mark, CR LF, and text that stays text.

use cellwire_words::sheet::{BYTE_ORDER_MARK, quoted};

use crate::Unit;

pub(crate) struct Csv(String);

impl Csv {
    pub fn new() -> Self {
        Self(BYTE_ORDER_MARK.into())
    }

    /// A time, a figure, or the names of columns: nothing that a user or a device wrote.
    pub fn plain(&mut self, text: &str) -> &mut Self {
        self.0.extend([text, ","]);
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.plain(&quoted(text))
    }

    /// An absent value leaves its field empty.
    pub fn number(&mut self, value: Option<i32>, unit: Unit) -> &mut Self {
        self.plain(&value.map(|value| unit.number(value)).unwrap_or_default())
    }

    pub fn end_row(&mut self) {
        self.0.pop();
        self.0.push_str("\r\n");
    }

    pub fn finish(self) -> Vec<u8> {
        self.0.into_bytes()
    }
}
