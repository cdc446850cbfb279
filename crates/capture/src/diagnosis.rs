//! What an input with no frames looks like instead.

use cellwire_words::{Text, capture, table};
use serde::{Deserialize, Serialize};

/// So many of the skipped bytes are looked at.
pub(crate) const SAMPLE_LEN: usize = 2048;
const DOCUMENTS: [&[u8]; 8] = [
    b"\x1F\x8B\x08",
    b"7z\xBC\xAF",
    b"Rar!\x1A",
    b"%PDF-",
    b"\xD0\xCF\x11\xE0",
    b"\x89PNG",
    b"\xFF\xD8\xFF\xE0",
    b"\xFF\xD8\xFF\xE1",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Diagnosis {
    Modbus,
    WrongSpeed,
    NoHex,
    Console,
    Document,
    Unknown,
    EmptyRecording,
    BareInfo,
    NoWorkbook,
    NoTable,
    NoRows,
}

impl Diagnosis {
    /// `start` is how the input begins, and `skipped` the first bytes that were read from it.
    pub(crate) fn of(start: &[u8], skipped: &[u8]) -> Self {
        let most =
            |bytes: &[u8], test: fn(&u8) -> bool| bytes.iter().filter(|byte| test(byte)).count() * 100 / bytes.len();
        if DOCUMENTS.iter().any(|magic| start.starts_with(magic)) {
            Self::Document
        } else if skipped.is_empty() {
            if is_garbled(start) { Self::WrongSpeed } else { Self::NoHex }
        } else if skipped.len() < 8 {
            Self::Unknown
        } else if most(skipped, |byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()) > 95 {
            Self::Console
        } else if most(skipped, |byte| *byte >= 0x80) >= 35 || most(skipped, has_wide_bits) >= 85 {
            // A receiver at the wrong speed takes stop bits and the idle line for data.
            Self::WrongSpeed
        } else {
            Self::Unknown
        }
    }

    pub(crate) fn text(self) -> Text {
        match self {
            Self::Modbus => capture::LOOKS_MODBUS,
            Self::WrongSpeed => capture::LOOKS_WRONG_SPEED,
            Self::NoHex => capture::LOOKS_NO_HEX,
            Self::Console => capture::LOOKS_CONSOLE,
            Self::Document => capture::LOOKS_DOCUMENT,
            Self::BareInfo => capture::LOOKS_BARE_INFO,
            Self::NoWorkbook => table::NO_WORKBOOK,
            Self::NoTable => table::NO_TABLE,
            Self::NoRows => table::NO_ROWS,
            Self::Unknown => capture::LOOKS_UNKNOWN,
            Self::EmptyRecording => capture::EMPTY_RECORDING,
        }
    }
}

/// A receiver that is too fast sees each bit, the start bit too, more than once.
fn has_wide_bits(byte: &u8) -> bool {
    let edges = byte ^ byte << 1;
    edges & edges >> 1 == 0
}

/// Whether a terminal showed noise as characters, and those were copied.
fn is_garbled(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let odd = text.chars().filter(|it| matches!(*it, '\u{80}'..='\u{FF}' | '⸮' | char::REPLACEMENT_CHARACTER)).count();
    odd >= 4 && odd * 3 > text.chars().count()
}
