//! A log entry in 22 bytes, so that a day's index stays smaller than its capture.

use cellwire_codec::ydt1363::Dialect;
use cellwire_codec::{Family, Problem, Protocol};
use cellwire_model::{Device, Millis, Role};

use super::DebugLine;
use crate::{Basis, Context, Direction, Entry, Fit, Pairing, Seen};

pub(super) const ENTRY_LEN: usize = 22;

// Each list is in the order of its enum, as a variant is packed by its discriminant.
const PLAIN_FITS: [Fit; 7] =
    [Fit::Verified, Fit::Awaiting, Fit::Unpaired, Fit::Unnumbered, Fit::UnknownMap, Fit::Blank, Fit::OutOfRange];
const DIRECTIONS: [Option<Direction>; 3] = [None, Some(Direction::Sent), Some(Direction::Received)];
const ROLES: [Role; 4] = [Role::Request, Role::Echo, Role::Reply, Role::Report];
const PAIRINGS: [Pairing; 5] =
    [Pairing::Alone, Pairing::Paired, Pairing::Inferred, Pairing::Chosen, Pairing::InfoAlone];
const BASES: [Basis; 5] = [Basis::Header, Basis::Layout, Basis::CellCount, Basis::Maker, Basis::Chosen];
/// 48 bits of milliseconds reach over 4,000 years each way.
const NO_TIME: Millis = -(1 << 47);
const NO_REPLY_TIME: u16 = u16::MAX;

/// Bit fields, the first lowest.
#[derive(Default)]
struct Bits {
    value: u64,
    used: u32,
}

impl Bits {
    fn put(&mut self, width: u32, value: usize) -> &mut Self {
        self.value |= (value as u64 & ((1 << width) - 1)) << self.used;
        self.used += width;
        self
    }

    fn take(&mut self, width: u32) -> usize {
        self.used += width;
        (self.value >> (self.used - width) & ((1 << width) - 1)) as usize
    }

    fn take_choice<T: Copy>(&mut self, width: u32, all: &[T]) -> Option<T> {
        all.get(self.take(width)).copied()
    }
}

/// Appends the frame to `bytes`, behind its problem and its fit if it has those.
pub(super) fn pack(seen: Seen<'_>, bytes: &mut Vec<u8>) -> [u8; ENTRY_LEN] {
    let Entry { line, time, direction, row, family, problem, context } = seen.entry;
    let (kind, number) = match context.device {
        None => (0, 0),
        Some(Device::Pack(number)) => (1, number),
        Some(Device::Sensor(address)) => (2, address),
        Some(Device::Monitor) => (3, 0),
        Some(Device::Board) => (4, 0),
        Some(Device::Bank(address)) => (5, address),
    };
    let mut bits = Bits::default();
    bits.put(5, family as usize)
        .put(2, direction.map_or(0, |direction| direction as usize + 1))
        .put(1, problem.is_some().into());
    bits.put(2, context.role as usize).put(3, context.pairing as usize);
    bits.put(3, context.basis as usize).put(1, context.relayed.into()).put(6, context.records.min(63).into());
    bits.put(5, context.dialect.map_or(usize::MAX, |dialect| dialect as usize));
    bits.put(9, context.command.map_or(usize::MAX, usize::from)).put(3, kind).put(8, number.into()).put(8, line.into());

    let mut entry = [0; ENTRY_LEN];
    entry[..3].copy_from_slice(&(bytes.len() as u32).to_le_bytes()[..3]);
    entry[3..10].copy_from_slice(&bits.value.to_le_bytes()[..7]);
    entry[10..16].copy_from_slice(&time.unwrap_or(NO_TIME).to_le_bytes()[..6]);
    entry[16..20].copy_from_slice(&row.to_le_bytes());
    entry[20..].copy_from_slice(&context.reply_ms.unwrap_or(NO_REPLY_TIME).to_le_bytes());
    if let Some(problem) = problem {
        bytes.extend_from_slice(&pack_problem(problem));
    }
    if has_fit(family) {
        bytes.extend_from_slice(pack_fit(context).as_flattened());
    }
    bytes.extend_from_slice(seen.bytes);
    entry
}

fn has_fit(family: Family) -> bool {
    family.is_pack() && !matches!(family, Family::Ydt1363 | Family::Table)
}

fn pack_fit(Context { protocol, register, fit, .. }: Context) -> [[u8; 2]; 4] {
    let places = [Protocol::all().position(|it| Some(it) == protocol), PLAIN_FITS.iter().position(|it| *it == fit)];
    let (pack, sum) = if let Fit::CellSum { pack, sum } = fit { (pack, sum) } else { (0, 0) };
    [
        places.map(|place| place.map_or(u8::MAX, |place| place as u8)),
        register.to_le_bytes(),
        pack.to_le_bytes(),
        sum.to_le_bytes(),
    ]
}

fn unpack_fit([protocol, fit, numbers @ ..]: [u8; 8], context: Context) -> Context {
    let [register, pack, sum] = [0, 2, 4].map(|at| little_endian(&numbers[at..at + 2]) as u16);
    let fit = PLAIN_FITS.get(usize::from(fit)).copied().unwrap_or(Fit::CellSum { pack, sum });
    Context { protocol: Protocol::all().nth(protocol.into()), register, fit, ..context }
}

#[inline]
fn little_endian(bytes: &[u8]) -> u64 {
    let (mut word, len) = ([0; 8], bytes.len().min(8));
    word[..len].copy_from_slice(&bytes[..len]);
    u64::from_le_bytes(word)
}

/// A frame's bytes end where those of the `next` begin.
pub(super) fn unpack<'a>(entry: &[u8; ENTRY_LEN], next: Option<&[u8; ENTRY_LEN]>, bytes: &'a [u8]) -> Option<Seen<'a>> {
    let start = |entry: &[u8; ENTRY_LEN]| little_endian(&entry[..3]) as usize;
    let mut bytes = bytes.get(start(entry)..next.map_or(bytes.len(), start))?;
    let mut bits = Bits { value: little_endian(&entry[3..10]), used: 0 };
    let (family, direction) = (bits.take_choice(5, Family::ALL)?, bits.take_choice(2, &DIRECTIONS)?);
    let mut problem = None;
    if bits.take(1) == 1 {
        let packed;
        (packed, bytes) = bytes.split_first_chunk()?;
        problem = Some(unpack_problem(*packed));
    }
    let mut context = Context {
        role: bits.take_choice(2, &ROLES)?,
        pairing: bits.take_choice(3, &PAIRINGS)?,
        basis: bits.take_choice(3, &BASES)?,
        relayed: bits.take(1) == 1,
        records: bits.take(6) as u8,
        dialect: bits.take_choice(5, Dialect::ALL),
        command: bits.take(9).try_into().ok(),
        device: match (bits.take(3), bits.take(8) as u8) {
            (1, number) => Some(Device::Pack(number)),
            (2, address) => Some(Device::Sensor(address)),
            (3, _) => Some(Device::Monitor),
            (4, _) => Some(Device::Board),
            (5, address) => Some(Device::Bank(address)),
            _ => None,
        },
        reply_ms: Some(little_endian(&entry[20..]) as u16).filter(|ms| *ms != NO_REPLY_TIME),
        ..Context::default()
    };
    if has_fit(family) {
        let packed;
        (packed, bytes) = bytes.split_first_chunk()?;
        context = unpack_fit(*packed, context);
    }
    let time = Some((little_endian(&entry[10..16]) << 16) as Millis >> 16).filter(|time| *time != NO_TIME);
    let (line, row) = (bits.take(8) as u8, little_endian(&entry[16..20]) as u32);
    Some(Seen { entry: Entry { line, time, direction, row, family, problem, context }, bytes })
}

fn pack_problem(problem: Problem) -> [u8; 5] {
    let (kind, first, second): (u8, u16, u16) = match problem {
        Problem::Checksum { expected, found } => (0, expected, found),
        Problem::LengthChecksum { expected, found } => (1, expected.into(), found.into()),
        Problem::Length { expected, found } => (2, expected, found),
        Problem::NotHex { at, found } => (3, at, found.into()),
        Problem::Sum { expected, found } => (4, expected.into(), found.into()),
        Problem::Tail { expected, found } => (5, expected.into(), found.into()),
        Problem::Cut { expected, found } => (6, expected.unwrap_or(0), found),
        Problem::Crc { expected, found } => (7, expected, found),
    };
    let ([a, b], [c, d]) = (first.to_le_bytes(), second.to_le_bytes());
    [kind, a, b, c, d]
}

fn unpack_problem([kind, a, b, c, d]: [u8; 5]) -> Problem {
    let (expected, found) = (u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d]));
    match kind {
        0 => Problem::Checksum { expected, found },
        1 => Problem::LengthChecksum { expected: a, found: c },
        2 => Problem::Length { expected, found },
        3 => Problem::NotHex { at: expected, found: c },
        4 => Problem::Sum { expected: a, found: c },
        5 => Problem::Tail { expected: a, found: c },
        7 => Problem::Crc { expected, found },
        _ => Problem::Cut { expected: Some(expected).filter(|len| *len > 0), found },
    }
}

/// `first` is the index of the first frame of its batch.
pub(super) fn pack_text(line: &DebugLine, first: usize) -> Vec<u8> {
    let (time, after) = (line.time.unwrap_or(NO_TIME), line.after.saturating_sub(first) as u32);
    [&[line.line][..], &time.to_le_bytes(), &after.to_le_bytes(), line.text.as_bytes()].concat()
}

pub(super) fn unpack_text(bytes: &[u8], first: usize) -> Option<DebugLine> {
    let (head, text) = bytes.split_first_chunk::<13>()?;
    Some(DebugLine {
        line: head[0],
        time: Some(little_endian(&head[1..9]) as Millis).filter(|time| *time != NO_TIME),
        text: String::from_utf8_lossy(text).into(),
        after: first.saturating_add(little_endian(&head[9..]) as usize),
    })
}
