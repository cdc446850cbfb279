//! Text with a separator between its cells.

use std::fmt;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use csv_core::{ReadRecordResult, Reader, ReaderBuilder};
use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::cells::{Cells, GridError, LONGEST_ROW, MOST_COLUMNS, Take};

const SAMPLE_LEN: usize = 64 << 10;
/// Among equals the last wins: a comma may also be a decimal sign.
const SEPARATORS: [u8; 4] = *b",|;\t";

pub(crate) struct Separated {
    decoder: Decoder,
    reader: Reader,
    separator: u8,
    row: Vec<u8>,
    ends: Vec<usize>,
    /// How much of `row` and of `ends` is filled.
    filled: (usize, usize),
    /// Line ends so far. The parser counts only LF.
    lines: u32,
    after_cr: bool,
}

impl fmt::Debug for Separated {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} at line {}", self.decoder.encoding().name(), self.lines)
    }
}

/// Detects UTF-16 by its mark, or by ASCII characters that alternate with zeros.
pub fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    let (units, marked) = (start.as_chunks().0, Encoding::for_bom(start).map(|(encoding, _)| encoding));
    [UTF_16LE, UTF_16BE].into_iter().find(|encoding| {
        let unit = if *encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
        let ascii = units.iter().filter(|pair| matches!(unit(**pair), 0x09..=0x0D | 0x20..=0x7E)).count();
        // A raw capture can start with the bytes of a mark, so even a mark needs some text behind it.
        if marked == Some(encoding) { ascii * 8 + 1 >= units.len() } else { ascii >= 4 && ascii * 2 > units.len() }
    })
}

fn encoding_of(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    // `°C` and `µS` would pass for one Chinese character each. Chinese words have two.
    let has_word = sample.windows(4).any(|four| !four.iter().any(u8::is_ascii));
    match detector.guess(has_word.then_some(b"cn"), Utf8Detection::Allow) {
        encoding if has_word || encoding == encoding_rs::UTF_8 => encoding,
        _ => WINDOWS_1252,
    }
}

/// The one that stands in the most lines, else the space.
fn separator_of(sample: &str) -> u8 {
    let unquoted: String = sample.split('"').step_by(2).collect();
    let lines =
        |separator: &u8| unquoted.split(['\r', '\n']).filter(|line| line.as_bytes().contains(separator)).count();
    // A title may have a comma, and a short table few other lines.
    let weight = |separator: &u8| lines(separator) * if *separator == b',' { 2 } else { 3 };
    SEPARATORS.into_iter().max_by_key(weight).filter(|separator| lines(separator) > 0).unwrap_or(b' ')
}

impl Separated {
    pub fn new(start: &[u8]) -> Self {
        let sample = &start[..start.len().min(SAMPLE_LEN)];
        let encoding = utf16(sample).unwrap_or_else(|| encoding_of(sample));
        let separator = separator_of(&encoding.decode(sample).0);
        Self {
            decoder: encoding.new_decoder(),
            reader: ReaderBuilder::new().delimiter(separator).build(),
            separator,
            row: vec![0; LONGEST_ROW],
            ends: vec![0; MOST_COLUMNS],
            filled: (0, 0),
            lines: 0,
            after_cr: false,
        }
    }

    pub fn push(&mut self, bytes: &[u8], is_last: bool, take: Take<'_>) -> Result<(), GridError> {
        let mut text = String::with_capacity(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let _has_room_for_all = self.decoder.decode_to_string(bytes, &mut text, is_last);
        let mut rest = text.as_bytes();
        // Empty input tells the parser that the file has ended.
        while !rest.is_empty() || is_last {
            let (row, ends) = (&mut self.row[self.filled.0..], &mut self.ends[self.filled.1..]);
            let (result, read, written, ended) = self.reader.read_record(rest, row, ends);
            self.filled = (self.filled.0 + written, self.filled.1 + ended);
            let number = self.count_lines(&rest[..read]);
            rest = &rest[read..];
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::OutputFull | ReadRecordResult::OutputEndsFull => {
                    return Err(GridError::RowTooLong(number));
                }
                ReadRecordResult::Record => self.hand_out(number, take),
                ReadRecordResult::End => break,
            }
        }
        Ok(())
    }

    /// Gives the line that `read` ends on. Line ends stand only around a row, so a quoted one is not counted.
    fn count_lines(&mut self, read: &[u8]) -> u32 {
        let is_end = |byte: &&u8| matches!(byte, b'\r' | b'\n');
        let before = read.iter().take_while(is_end).count();
        for byte in &read[..before] {
            self.lines = self.lines.saturating_add(u32::from(*byte == b'\r' || !self.after_cr));
            self.after_cr = *byte == b'\r';
        }
        let is_ended = read.last().filter(is_end).is_some();
        let number = self.lines.saturating_add(u32::from(before < read.len() || !is_ended));
        if let Some(last) = read[before..].last() {
            (self.lines, self.after_cr) = (self.lines.saturating_add(is_ended.into()), *last == b'\r');
        }
        number
    }

    fn hand_out(&mut self, row: u32, take: Take<'_>) {
        let (len, mut count) = std::mem::take(&mut self.filled);
        if self.separator == b' ' {
            // Columns are padded, so a run of spaces is one separator.
            let ends = self.ends[..count].chunk_by(|one, next| one == next).map(|same| same[0]).filter(|end| *end > 0);
            let ends: Vec<usize> = ends.collect();
            count = ends.len();
            self.ends[..count].copy_from_slice(&ends);
        }
        let text = str::from_utf8(&self.row[..len]).unwrap_or_default();
        let cells = Cells { row, sheet: 0, separator: Some(self.separator), text, ends: &self.ends[..count] };
        if !cells.is_empty() {
            take(cells);
        }
    }
}
