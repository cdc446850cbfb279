//! The codec's vocabulary as phrases.

use cellwire_codec::{Name, Problem, Quantity, Term};

use crate::{Phrase, Text, frames, say};

impl From<Term> for Text {
    fn from(term: Term) -> Self {
        Text::pair(term.english(), term.chinese())
    }
}

impl From<Term> for Phrase {
    fn from(term: Term) -> Self {
        Text::from(term).into()
    }
}

impl From<Name> for Phrase {
    fn from(name: Name) -> Self {
        let named = match (name.number, name.qualifier) {
            (None, None) => name.term.into(),
            (None, Some(qualifier)) => say!(frames::QUALIFIED, name.term, qualifier),
            (Some(number), None) => say!(frames::NUMBERED, name.term, number),
            (Some(number), Some(qualifier)) => say!(frames::NUMBERED_QUALIFIED, name.term, number, qualifier),
        };
        match name.word() {
            Some(word) => say!(frames::WORDED, named, word),
            None => named,
        }
    }
}

impl From<Quantity> for Phrase {
    fn from(quantity: Quantity) -> Self {
        quantity.to_string().into()
    }
}

impl From<Problem> for Phrase {
    fn from(problem: Problem) -> Self {
        let byte = |byte: u8| format!("{byte:02X}");
        match problem {
            Problem::Checksum { expected, found } => {
                say!(frames::WRONG, "CHKSUM", format!("{found:04X}"), format!("{expected:04X}"))
            }
            Problem::Crc { expected, found } => {
                let on_the_wire = |crc: u16| crate::figure::hex(&crc.to_le_bytes(), " ");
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
            _ => frames::DAMAGED.into(),
        }
    }
}
