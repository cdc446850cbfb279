//! JK's own frames: 300 bytes from `55 AA EB 90`, then the Modbus acknowledgement that names the address.
//!
//! A pack sends one when a register is written, so Cellwire only ever overhears them.

use alloc::vec::Vec;

use crate::field::Fields;
use crate::frame::{Probe, sum8};
use crate::modbus::{Block, Map, crc, note_block, sealed};
use crate::password::Passwords;
use crate::{Error, Family, Field, Frame, Problem, Telemetry, Term, Value};

/// The type of the frame with the live values.
pub const LIVE: u8 = 2;

const HEADER: [u8; 4] = [0x55, 0xAA, 0xEB, 0x90];
const DATA_AT: usize = 6;
const LEN: usize = 300;
const ACKNOWLEDGEMENT_LEN: usize = 8;
/// Some firmware puts a 00 before the acknowledgement.
pub(crate) const LONGEST_FRAME: usize = LEN + 1 + ACKNOWLEDGEMENT_LEN;
const HOLDING_REGISTERS: u8 = 0x03;

#[derive(Clone, Copy)]
struct FrameType {
    term: Term,
    /// The register that is written to get such a frame.
    trigger: u16,
    /// The first register that the frame holds.
    start: u16,
}

/// From code 1.
const TYPES: [FrameType; 3] = [
    FrameType { term: Term::Limits, trigger: 0x161E, start: 0x1000 },
    FrameType { term: Term::Analog, trigger: 0x1620, start: 0x1200 },
    FrameType { term: Term::MakerData, trigger: 0x161C, start: 0x1400 },
];

const IDENTITY_OPENING: [u8; 5] = [0x55, 0xAA, 0xEB, 0x90, 3];

/// The identity frame has the device's passcode, a short passcode and the set-up passcode.
pub(crate) const PASSWORDS: Passwords = Passwords {
    family: Family::Jk,
    opening: |recent| match recent {
        _ if recent.ends_with(&IDENTITY_OPENING) => Some(IDENTITY_OPENING.len()),
        // The model's name follows, and shows a frame whose header is damaged.
        [before @ .., b'J', b'K', b'_' | b'-'] => {
            let before = &before[8..];
            (HEADER.iter().filter(|sign| before.contains(sign)).count() >= 2).then_some(0)
        }
        _ => None,
    },
    last_of_opening: b"\x03_-",
    is_in: |frame| frame.starts_with(&IDENTITY_OPENING),
    places: |_| [62..78, 97..102, 118..134].into(),
    reach: 166,
    tail_len: 0,
    seal: |frame| frame[LEN - 1] = sum8(&frame[..LEN - 1]),
};

fn type_of(code: u8) -> Option<FrameType> {
    TYPES.get(usize::from(code).checked_sub(1)?).copied()
}

/// What a frame of this type holds.
pub fn type_term(code: u8) -> Option<Term> {
    type_of(code).map(|it| it.term)
}

/// The type of frame that a write to this register calls for.
pub fn type_called_by(register: u16) -> Option<u8> {
    TYPES.iter().position(|it| it.trigger == register).map(|index| index as u8 + 1)
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Probe {
    let Some((header, code)) = bytes.split_first_chunk().and_then(|(header, rest)| Some((header, rest.first()?)))
    else {
        return Probe::wait(ended);
    };
    let Some(FrameType { trigger, .. }) = type_of(*code).filter(|_| *header == HEADER) else { return Probe::Nothing };
    let Some([body @ .., found]) = bytes.get(..LEN) else {
        return if ended { Probe::cut(Some(LEN), bytes.len()) } else { Probe::More };
    };
    let ([high, low], mut len) = (trigger.to_be_bytes(), LEN);
    for at in [LEN, LEN + 1].into_iter().filter(|at| bytes[LEN..].iter().take(at - LEN).all(|pad| *pad == 0)) {
        let after = bytes.get(at..bytes.len().min(at + ACKNOWLEDGEMENT_LEN)).unwrap_or_default();
        let may_acknowledge =
            after.iter().skip(1).zip([0x10, high, low, 0, 1]).all(|(found, expected)| *found == expected);
        match after.len() {
            ACKNOWLEDGEMENT_LEN if may_acknowledge && crc(after) == 0 => len = at + ACKNOWLEDGEMENT_LEN,
            ..ACKNOWLEDGEMENT_LEN if may_acknowledge && !ended && len == LEN => return Probe::More,
            _ => {}
        }
    }
    match sum8(body) {
        expected if expected == *found => Probe::Whole(len),
        expected => Probe::Damaged(len, Problem::Sum { expected, found: *found }),
    }
}

fn acknowledgement_at(frame: &[u8]) -> usize {
    frame.len().saturating_sub(ACKNOWLEDGEMENT_LEN).max(LEN)
}

/// One frame.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// 1 for the settings, 2 for the live values, 3 for the identity.
    pub code: u8,
    /// `None` where the acknowledgement is missing.
    pub address: Option<u8>,
    /// Believe live values only after [`Telemetry::check`].
    pub telemetry: Telemetry,
}

impl Message {
    /// Reads a frame that verified.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        let bytes = frame.verified(Family::Jk)?;
        let data = bytes.get(DATA_AT..LEN - 1).ok_or(Error::NoFrame)?;
        let FrameType { start, .. } = type_of(bytes[4]).ok_or(Error::NoFrame)?;
        let block = Block { function: HOLDING_REGISTERS, start, data: data.into(), is_little_endian: true };
        let telemetry = Map::JK.read(&[block]).unwrap_or_default();
        Ok(Self { code: bytes[4], address: bytes.get(acknowledgement_at(bytes)).copied(), telemetry })
    }

    /// The live values of `pack`, as it sends them from `address`.
    pub fn emit_live(address: u8, pack: &Telemetry) -> Vec<u8> {
        let FrameType { trigger, start, .. } = TYPES[usize::from(LIVE) - 1];
        let mut frame = [&HEADER[..], &[LIVE, 0], &[0; LEN - DATA_AT - 1]].concat();
        Map::JK.fill((HOLDING_REGISTERS, start, true), pack, &mut frame[DATA_AT..]);
        frame.push(sum8(&frame));
        frame.extend(sealed(&[&[address, 0x10], &trigger.to_be_bytes(), &[0, 1]]));
        frame
    }

    /// The field tree, as far as the bytes go. The data is named only if `fits`.
    pub fn fields(bytes: &[u8], fits: bool) -> Vec<Field> {
        let (mut fields, known) = (Fields::of(bytes), bytes.get(4).and_then(|code| type_of(*code)));
        let data = DATA_AT..bytes.len().clamp(DATA_AT, LEN - 1);
        fields.raw(Term::Header, 0, 0..4);
        fields.code(Term::Type, 0, 4..5, known.map(|it| it.term));
        fields.raw(Term::Unexplained, 0, 5..DATA_AT);
        fields.add(Term::Data.name(), 0, data.clone(), Value::Group);
        let start = known.map_or(0, |it| it.start);
        note_block(fits.then_some(Map::JK), (HOLDING_REGISTERS, start, true), data, &mut fields);
        fields.code(Term::Sum, 0, LEN - 1..LEN, None);
        let at = acknowledgement_at(bytes);
        fields.raw(Term::Reserved, 0, LEN..at);
        fields.add(Term::Acknowledgement.name(), 0, at..at + ACKNOWLEDGEMENT_LEN, Value::Group);
        fields.count(Term::Address.name(), 1, at..at + 1);
        fields.code(Term::Function, 1, at + 1..at + 2, Some(Term::Write));
        fields.code(Term::FirstRegister, 1, at + 2..at + 4, None);
        fields.count(Term::Count.name(), 1, at + 4..at + 6);
        fields.raw(Term::Crc, 1, at + 6..at + ACKNOWLEDGEMENT_LEN);
        fields.note_passwords(&PASSWORDS);
        fields.rows
    }
}
