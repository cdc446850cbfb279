//! What is wrong with a damaged frame, in words.

use cellwire_codec::{Problem, Term};
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, frames, say};

pub fn problem_phrase(problem: Problem) -> Phrase {
    let byte = |byte: u8| format!("{byte:02X}");
    match problem {
        Problem::Checksum { expected, found } => {
            say!(frames::WRONG, "CHKSUM", format!("{found:04X}"), format!("{expected:04X}"))
        }
        Problem::Crc { expected, found } => {
            let on_the_wire = |crc: u16| hex(&crc.to_le_bytes(), " ");
            say!(frames::WRONG, "CRC", on_the_wire(found), on_the_wire(expected))
        }
        Problem::LengthChecksum { expected, found } => {
            say!(frames::WRONG, "LCHKSUM", format!("{found:X}"), format!("{expected:X}"))
        }
        Problem::Sum { expected, found } => say!(frames::WRONG, Term::Sum, byte(found), byte(expected)),
        Problem::Tail { expected, found } => say!(frames::WRONG, Term::Tail, byte(found), byte(expected)),
        Problem::Length { expected, found } => say!(frames::WRONG_LENGTH, found, expected),
        Problem::NotHex { at, found } => say!(frames::NOT_HEX, at, byte(found)),
        Problem::Cut { expected: Some(expected), found } => say!(frames::CUT_OF, found, expected),
        Problem::Cut { expected: None, found } => say!(frames::CUT, found),
    }
}
