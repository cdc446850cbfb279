//! CSV as Excel wants it: UTF-8 with its mark, CR LF, and text that cannot turn into anything else.

use std::fmt::Display;

use csv::{ByteRecord, Terminator, WriterBuilder};

use crate::bidi;

/// A table that is written row by row.
#[derive(Debug)]
pub struct Sheet {
    row: ByteRecord,
    columns: usize,
    out: Vec<u8>,
}

impl Sheet {
    pub fn new(heads: impl IntoIterator<Item: AsRef<[u8]>>) -> Self {
        let row: ByteRecord = heads.into_iter().collect();
        let mut sheet = Self { columns: row.len(), row, out: "\u{FEFF}".into() };
        sheet.end_row();
        sheet
    }

    /// A time, a figure or a key: nothing that a user or a device wrote.
    pub fn plain(&mut self, value: impl Display) -> &mut Self {
        self.row.push_field(value.to_string().as_bytes());
        self
    }

    /// An absent value leaves its cell empty.
    pub fn optional(&mut self, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.plain(value),
            None => self.skip(1),
        }
    }

    pub fn skip(&mut self, cells: usize) -> &mut Self {
        (0..cells).for_each(|_| self.row.push_field(b""));
        self
    }

    /// Text that a spreadsheet keeps as text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let mut cell = String::new();
        // Some spreadsheets start a new cell at a tab, and that cell could be a formula.
        bidi::push_isolated(&text.replace('\t', " "), &mut cell);
        if would_change(&cell) {
            cell.insert(0, '\'');
        }
        self.row.push_field(cell.as_bytes());
        self
    }

    /// Leaves the rest of the row empty.
    pub fn end_row(&mut self) {
        self.skip(self.columns.saturating_sub(self.row.len()));
        let mut format = WriterBuilder::new();
        // Some spreadsheets also split at a semicolon. As the comment sign, it puts its cell in quotes.
        format.terminator(Terminator::CRLF).comment(Some(b';')).buffer_capacity(512);
        // A `Vec` refuses no bytes.
        let _ = format.from_writer(&mut self.out).write_byte_record(&self.row);
        self.row.clear();
    }

    /// The bytes that were written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.out)
    }
}

/// Whether a spreadsheet would run `text` as a formula, or round it as a number or a date.
fn would_change(text: &str) -> bool {
    let start = text.trim_start_matches(|it: char| it.is_whitespace() || it.is_control() || it == '\u{2068}');
    start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\r', '\n'])
        || (!text.is_empty() && text.trim().bytes().all(|byte| byte.is_ascii_digit() || b".,-/Ee".contains(&byte)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let cases = [
            ("=1+1", "'=1+1"),
            (" @SUM(A1)", "' @SUM(A1)"),
            ("\u{202E}=A1", "'=A1"),
            ("1.10", "'1.10"),
            ("a;=A1", "\"a;=A1\""),
            ("a\t=A1", "a =A1"),
            ("电池 \"A\",1", "\"电池 \"\"A\"\",1\""),
            ("שלום", "\u{2068}שלום\u{2069}"),
            ("", ""),
        ];
        for (text, cell) in cases {
            let mut sheet = Sheet::new(["a", "b", "c"]);
            sheet.text(text).plain(-2.25).end_row();
            assert_eq!(String::from_utf8(sheet.take()).unwrap(), format!("\u{FEFF}a,b,c\r\n{cell},-2.25,\r\n"));
        }
    }
}
