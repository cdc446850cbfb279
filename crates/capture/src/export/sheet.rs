//! CSV as Excel wants it: UTF-8 with a mark, CR LF, and text that cannot turn into anything else.

use std::fmt::Display;

use cellwire_words::sheet;

pub(super) const BYTE_ORDER_MARK: &[u8] = sheet::BYTE_ORDER_MARK.as_bytes();

/// One row. Each cell is written with a comma behind it, and [`Row::end`] takes the last one back.
pub(super) struct Row<'a>(pub &'a mut Vec<u8>);

impl Row<'_> {
    /// A number, a time or a column's name: nothing that came from a device as text.
    pub(super) fn plain(&mut self, value: &dyn Display) {
        self.0.extend_from_slice(value.to_string().as_bytes());
        self.empty();
    }

    pub(super) fn empty(&mut self) {
        self.0.push(b',');
    }

    pub(super) fn number(&mut self, value: Option<f64>) {
        if let Some(value) = value {
            // The JSON export has a float writer already; the one of `std` would add to the page's size.
            let _ = serde_json::to_writer(&mut *self.0, &value);
            if self.0.ends_with(b".0") {
                self.0.truncate(self.0.len() - 2);
            }
        }
        self.empty();
    }

    /// Always `width` cells.
    pub(super) fn numbers(&mut self, width: usize, values: &mut dyn Iterator<Item = f64>) {
        (0..width).for_each(|_| self.number(values.next()));
    }

    /// `cell_1_mv`, `cell_2_mv` and so on.
    pub(super) fn numbered_names(&mut self, name: &str, count: usize, unit: &str) {
        (1..=count).for_each(|number| self.plain(&format_args!("{name}_{number}{unit}")));
    }

    pub(super) fn text(&mut self, text: &str) {
        self.0.extend_from_slice(sheet::quoted(text).as_bytes());
        self.empty();
    }

    pub(super) fn end(self) {
        self.0.pop();
        self.0.extend_from_slice(b"\r\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_and_numbers_stay_numbers() {
        let mut out = Vec::new();
        let mut row = Row(&mut out);
        ["=1+1", " @SUM(A1)", "-V2", "1.10", "000123", "电池 \"A\",1", ""].iter().for_each(|text| row.text(text));
        row.numbers(3, &mut [-2.25, 100.0].into_iter());
        row.end();
        let expected = r#""'=1+1","' @SUM(A1)","'-V2","'1.10","'000123","电池 ""A"",1",,-2.25,100,"#;
        assert_eq!(String::from_utf8(out).unwrap(), format!("{expected}\r\n"));
    }
}
