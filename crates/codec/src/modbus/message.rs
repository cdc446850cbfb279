//! What a Modbus frame says of itself.

use alloc::vec::Vec;

use super::framing::data_len;
use super::map::note_block;
use super::passwords::JK_PASSWORDS;
use super::registers::sealed;
use super::{Map, Read};
use crate::field::Fields;
use crate::{Error, Family, Field, Frame, Term, Value};

/// A frame in either direction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields have the standard's names")]
pub enum Message {
    /// A request to read.
    Read(Read),
    /// The reply to one.
    Data { address: u8, function: u8, data: Vec<u8> },
    /// A request to write. With 05H and 06H its reply is the same.
    Write { address: u8, function: u8, start: u16, data: Vec<u8> },
    /// The reply to a write with 0FH or 10H.
    Written { address: u8, function: u8, start: u16, count: u16 },
    /// The device refused.
    Exception { address: u8, function: u8, code: u8 },
}

/// What a function reads, or that it writes.
pub const fn function_term(function: u8) -> Option<Term> {
    Some(match function {
        1 => Term::Coils,
        2 => Term::DiscreteInputs,
        3 => Term::HoldingRegisters,
        4 => Term::InputRegisters,
        5 | 6 | 15 | 16 => Term::Write,
        _ => return None,
    })
}

/// The exception with which a device says that its reply will follow.
pub const ACKNOWLEDGE: u8 = 5;
/// The exception with which it asks to be asked again later.
pub const BUSY: u8 = 6;

/// The meaning of an exception code.
pub const fn exception_term(code: u8) -> Option<Term> {
    Some(match code {
        1 => Term::IllegalFunction,
        2 => Term::IllegalAddress,
        3 => Term::IllegalValue,
        4 => Term::DeviceFailure,
        5 => Term::Accepted,
        6 => Term::Busy,
        _ => return None,
    })
}

impl Message {
    /// Reads a frame that verified.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        let [address, function, ref body @ .., _, _] = *frame.verified(Family::Modbus)? else {
            return Err(Error::NoFrame);
        };
        let word = |high, low| u16::from_be_bytes([high, low]);
        Ok(match (function, body) {
            (0x81.., &[code]) => Self::Exception { address, function: function & 0x7F, code },
            (1..=4, &[a, b, c, d]) if function > 2 || a != 3 || data_len(function, word(c, d)).is_some() => {
                Self::Read(Read { address, function, start: word(a, b), count: word(c, d) })
            }
            (1..=4, [_, data @ ..]) => Self::Data { address, function, data: data.into() },
            (15 | 16, &[a, b, c, d]) => Self::Written { address, function, start: word(a, b), count: word(c, d) },
            (5 | 6, [a, b, data @ ..]) | (15 | 16, [a, b, _, _, _, data @ ..]) => {
                Self::Write { address, function, start: word(*a, *b), data: data.into() }
            }
            _ => return Err(Error::NoFrame),
        })
    }

    /// The frame. A write cannot be built.
    pub fn emit(&self) -> Result<Vec<u8>, Error> {
        match *self {
            Self::Read(read @ Read { function: 1..=4, .. }) => Ok(read.emit()),
            Self::Data { address, function: function @ 1..=4, ref data } => {
                let len = data.len().try_into().map_err(|_| Error::OutOfRange(Term::Length))?;
                Ok(sealed(&[&[address, function, len], data]))
            }
            Self::Exception { address, function, code } => Ok(sealed(&[&[address, function | 0x80, code]])),
            _ => Err(Error::OutOfRange(Term::Function)),
        }
    }

    /// The field tree, as far as the bytes go. A reply's data is named as far as its first register and a map are known.
    pub fn fields(bytes: &[u8], is_reply: bool, start: Option<u16>, map: Option<Map>) -> Vec<Field> {
        let (mut fields, byte) = (Fields::of(bytes), |at: usize| bytes.get(at).copied().unwrap_or_default());
        let function = byte(1);
        fields.count(Term::Address.name(), 0, 0..1);
        fields.code(Term::Function, 0, 1..2, function_term(function & 0x7F));
        let end = match function {
            0x80.. => {
                fields.code(Term::Exception, 0, 2..3, exception_term(byte(2)));
                3
            }
            1..=4 if is_reply => {
                let end = 3 + usize::from(byte(2));
                let data = 3..end.min(bytes.len()).max(3);
                fields.count(Term::Length.name(), 0, 2..3);
                match start {
                    Some(start) => {
                        fields.add(Term::Data.name(), 0, data.clone(), Value::Group);
                        note_block(map, (function, start, false), data, &mut fields);
                    }
                    None => fields.raw(Term::Data, 0, data),
                }
                end
            }
            _ => {
                fields.code(Term::FirstRegister, 0, 2..4, None);
                fields.count(if matches!(function, 5 | 6) { Term::Data } else { Term::Count }.name(), 0, 4..6);
                if bytes.len() > 8 {
                    fields.count(Term::Length.name(), 0, 6..7);
                    fields.raw(Term::Data, 0, 7..bytes.len() - 2);
                }
                bytes.len().max(8) - 2
            }
        };
        fields.raw(Term::Crc, 0, end..end + 2);
        fields.note_passwords(&JK_PASSWORDS);
        fields.rows
    }
}
