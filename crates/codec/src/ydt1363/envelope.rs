//! What every maker's frames share: VER, ADR, CID1, CID2, LENGTH, INFO and CHKSUM.

use alloc::vec::Vec;

use super::framing::{
    EOI, HEADER_LEN, LONGEST_INFO, SOI, TEXT_INFO_LEN, TRAILER_LEN, checksum, hex_value, is_text, length_checksum,
    may_hold_text, nibble,
};
use super::{Dialect, code};
use crate::wire::{Tree, Wire};
use crate::{Error, Family, Field, Frame, Scale, Term, Value};

/// A frame's header and its INFO as bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Envelope {
    /// The protocol version.
    pub ver: u8,
    /// The address.
    pub adr: u8,
    /// The kind of device.
    pub cid1: u8,
    /// The command in a request, the return code in a reply.
    pub cid2: u8,
    /// INFO, two characters to a byte. Topband's plain text has one.
    pub info: Vec<u8>,
}

/// The meaning of a return code.
pub fn return_code_term(rtn: u8) -> Option<Term> {
    Some(match rtn {
        0x00 => Term::Normal,
        0x01 => Term::VerError,
        0x02 => Term::ChecksumError,
        0x03 => Term::LengthChecksumError,
        0x04 => Term::InvalidCommand,
        0x05 => Term::FormatError,
        0x06 => Term::InvalidData,
        0x07 => Term::NoData,
        0x09 => Term::OperationFailed,
        0x90 => Term::AddressError,
        0x91 => Term::RelayError,
        0xE1 => Term::WrongDeviceType,
        0xE2 => Term::CommandFailed,
        0xE3 => Term::DeviceFault,
        0xE4 => Term::NoPermission,
        _ => return None,
    })
}

impl Envelope {
    /// Reads a frame that verified.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        let bytes = frame.verified(Family::Ydt1363)?;
        if bytes.len() < HEADER_LEN + TRAILER_LEN {
            return Err(Error::NoFrame);
        }
        Self::unverified(bytes).ok_or(Error::NoFrame)
    }

    /// What a damaged frame seems to say. For showing it only: take no value from it.
    pub fn unverified(bytes: &[u8]) -> Option<Self> {
        // Both digits at once, in a form that becomes vector code.
        let byte = |digits: &[u8; 2]| {
            let digits = u16::from_le_bytes(*digits);
            let nibbles = ((digits & 0x0F0F) + 9 * (digits >> 6 & 0x0303)) & 0x0F0F;
            (nibbles << 4 | nibbles >> 8) as u8
        };
        let [ver, adr, cid1, cid2] = bytes.get(1..9)?.as_chunks().0 else { return None };
        let info = match info_characters(bytes) {
            text if holds_text(bytes) => text.into(),
            [digit] => alloc::vec![nibble(*digit)],
            digits => digits.as_chunks().0.iter().map(byte).collect(),
        };
        Some(Self { ver: byte(ver), adr: byte(adr), cid1: byte(cid1), cid2: byte(cid2), info })
    }

    /// The frame, with both checksums and its CR.
    pub fn emit(&self) -> Result<Vec<u8>, Error> {
        if self.info.len() * 2 > LONGEST_INFO {
            return Err(Error::OutOfRange(Term::LenId));
        }
        let digits = |byte: u8| [byte >> 4, byte & 0xF].map(|half| b"0123456789ABCDEF"[usize::from(half)]);
        let as_text = ((self.ver, self.cid1), self.cid2, self.info.len())
            == (Dialect::Topband.header(), 0, TEXT_INFO_LEN)
            && is_text(&self.info)
            && self.info.contains(&b' ');
        let (binary, text) = self.info.split_at(if as_text { 0 } else { self.info.len() });
        let lenid = (binary.len() * 2 + text.len()) as u16;
        let [high, low] = (u16::from(length_checksum(lenid)) << 12 | lenid).to_be_bytes();
        let header = [self.ver, self.adr, self.cid1, self.cid2, high, low];
        let mut frame = Vec::from([SOI]);
        frame.extend(header.iter().chain(binary).copied().flat_map(digits));
        frame.extend(text);
        frame.extend(checksum(&frame[1..]).to_be_bytes().into_iter().flat_map(digits));
        frame.push(EOI);
        Ok(frame)
    }

    /// Whether CID2 can only be a return code. An empty 90H may be either: a request for the pack count, or
    /// the return code for a wrong address.
    pub fn is_reply(&self) -> bool {
        match self.cid2 {
            ..0x10 => true,
            // PACE has commands with these four codes, but its two writes are never empty.
            0x91 | 0xE2 | 0xE4 => self.info.is_empty(),
            0xE1 | 0xE3 => self.info.is_empty() && self.dialects().all(|dialect| dialect.command(self.cid2).is_none()),
            _ => self.named_command().is_some(),
        }
    }

    /// The command that a reply names, as some packs put 42H, 44H or 5AH where the return code belongs.
    pub fn named_command(&self) -> Option<u8> {
        (matches!(self.cid2, code::ANALOG | code::ALARMS | code::PACK_SUMMARY) && self.info.len() > 8)
            .then_some(self.cid2)
    }

    /// Whether a reply says that all went well.
    pub fn is_accepted(&self) -> bool {
        self.cid2 == 0 || self.named_command().is_some()
    }

    /// The dialects that use this VER and CID1, the likeliest first.
    pub fn dialects(&self) -> impl Iterator<Item = Dialect> + use<> {
        let header = (self.ver, self.cid1);
        Dialect::ALL.iter().copied().filter(move |dialect| dialect.answers_in(header))
    }
}

/// Where INFO ends: before the trailer, or with a frame that was cut short.
fn info_end(bytes: &[u8]) -> usize {
    let stated = bytes.get(10..HEADER_LEN).map_or(0, hex_value);
    match bytes.last() {
        Some(&EOI) => bytes.len().saturating_sub(TRAILER_LEN),
        _ => bytes.len().min(HEADER_LEN + usize::from(stated)),
    }
}

fn info_characters(bytes: &[u8]) -> &[u8] {
    bytes.get(HEADER_LEN..info_end(bytes)).unwrap_or_default()
}

fn holds_text(bytes: &[u8]) -> bool {
    may_hold_text(bytes) && !info_characters(bytes).iter().all(u8::is_ascii_hexdigit)
}

/// The envelope's fields around those that `layout` finds in INFO. What it leaves is shown raw.
pub(super) fn fields(
    bytes: &[u8],
    cid2_meaning: impl FnOnce(&Envelope) -> (Term, Option<Term>),
    layout: impl FnOnce(&Envelope, &mut Wire),
) -> Vec<Field> {
    let Some(envelope) = Envelope::unverified(bytes) else { return Vec::new() };
    let field = |term: Term, from: usize, len: usize, value: &dyn Fn(&[u8]) -> Value| {
        let value = value(bytes.get(from..from + len)?);
        Some(Field { name: term.name(), depth: 0, range: from..from + len, value })
    };
    let raw = |bytes: &[u8]| Value::Raw(bytes.into());
    let code = |digits: &[u8]| Value::Code(hex_value(digits).into(), None);
    let count = |digits: &[u8]| Value::Quantity(Scale::PLAIN.of(hex_value(digits).into()));
    let (cid2_term, meaning) = cid2_meaning(&envelope);
    let end = info_end(bytes).max(HEADER_LEN);
    let header = [
        field(Term::Soi, 0, 1, &raw),
        field(Term::Ver, 1, 2, &code),
        field(Term::Adr, 3, 2, &count),
        field(Term::Cid1, 5, 2, &code),
        field(cid2_term, 7, 2, &|_| Value::Code(envelope.cid2.into(), meaning)),
        field(Term::LengthChecksum, 9, 1, &code),
        field(Term::LenId, 10, 3, &count),
        field(Term::Info, HEADER_LEN, end - HEADER_LEN, &|_| Value::Group).filter(|_| end > HEADER_LEN),
    ];
    let mut fields: Vec<Field> = header.into_iter().flatten().collect();
    let before = fields.len();
    let stride = if holds_text(bytes) || end == HEADER_LEN + 1 { 1 } else { 2 };
    let tree = Tree { fields: &mut fields, start: HEADER_LEN, stride, depth: 1 };
    if bytes.len() >= HEADER_LEN {
        layout(&envelope, &mut Wire::reading(&envelope.info, Some(tree)));
    }
    let explained = fields[before..].iter().map(|field| (field.range.end - HEADER_LEN) / stride).max().unwrap_or(0);
    if let Some(rest @ [_, ..]) = envelope.info.get(explained..) {
        let range = HEADER_LEN + stride * explained..end;
        fields.push(Field { name: Term::Unexplained.name(), depth: 1, range, value: raw(rest) });
    }
    fields.extend(field(Term::Checksum, end, 4, &code));
    fields.extend(field(Term::Eoi, end + 4, 1, &raw));
    fields
}
