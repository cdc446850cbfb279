//! Tian Power's binary frames: start, address, command, length, data, check, `0D`.
//!
//! ```
//! use cellwire_codec::{Frame, Term, tian::Message};
//!
//! assert_eq!(Message::read(0x7E, 1, cellwire_codec::tian::LIVE).emit()?, [0x7E, 0x01, 0x01, 0x00, 0xFE, 0x0D]);
//! let reply = Message::parse(Frame::whole(b"\x7C\x01\x33\x16TP-BD16S48V150-V3.1.29\xE2\r")?)?;
//! assert_eq!(reply.telemetry().text(Term::Version), Some("TP-BD16S48V150-V3.1.29"));
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use crate::Term::*;
use crate::field::Fields;
use crate::frame::{Probe as Verdict, sum8};
use crate::row::Meaning::{self, Flags, Is, Probe};
use crate::row::Type::{U8, U16};
use crate::row::{Row, alarm, fault, off, row, state, trip};
use crate::telemetry::printable;
use crate::{Error, Family, Field, Frame, Problem, Scale, Telemetry, Term, Value};

/// Reads the live values and the alarms.
pub const LIVE: u8 = 0x01;
/// Reads the software version.
pub const VERSION: u8 = 0x33;
/// Reads the barcode.
pub(crate) const BARCODE: u8 = 0x42;

pub(crate) const LAST_ADDRESS: u8 = 0x1F;
const HEADER_LEN: usize = 4;
const TAIL: u8 = 0x0D;
/// The top bits of a cell's word are flags.
const CELL_MASK: u8 = 0x1F;

/// A tag stands in the place of a register.
#[rustfmt::skip]
const TAGS: [Row; 9] = [
    row(0x01, U16, 3, Meaning::Cells),
    row(0x02, U16, 2, Is(Current)).taken_from(30_000),
    row(0x03, U16, 2, Is(Soc)),
    row(0x04, U16, 2, Is(Full)),
    row(0x05, U8, 0, Probe(CellTemperature)).less(50),
    row(0x06, U8, 0, Flags(Status, &[
        fault(3, Cell), fault(4, OpenWire), fault(5, ChargeMosfet), fault(6, DischargeMosfet), fault(7, VoltageSensor),
        fault(8, TemperatureSensor), fault(9, Sampling), fault(10, Reversed), fault(11, OverTemperature),
        alarm(12, Locked), alarm(13, InternalLink), alarm(14, SerialNumber), trip(15, SecondaryTrip),
        trip(16, DischargeHot), trip(17, DischargeCold), off(20, ChargeMosfet), off(21, DischargeMosfet), alarm(22, FrontEnd),
        state(24, Charging), state(25, Discharging), trip(26, ShortCircuit), trip(27, OverCurrent),
        trip(28, CellHigh), trip(29, CellLow), trip(30, ChargeHot), trip(31, ChargeCold),
        trip(32, AmbientCold), trip(33, AmbientHot), trip(36, LowCharge),
        state(40, ChargeOnByHand), alarm(41, ChargeOffByHand), state(42, DischargeOnByHand), trip(43, DischargeOffByHand),
        state(44, Heater), trip(45, MosHot), trip(46, MosCold), trip(47, CellCold),
        alarm(56, LowCapacity), alarm(57, Vibration), state(58, TopUpWait), fault(59, Aerosol), alarm(60, LowHealth),
        fault(61, TemperatureSensor), alarm(62, TemperatureSpread), alarm(63, Locked),
        alarm(64, AmbientHot), alarm(65, AmbientCold), alarm(66, MosHot), alarm(67, LowCharge), alarm(68, CellSpread),
        alarm(69, DischargeHot), alarm(70, DischargeCold),
        alarm(72, CellHigh), alarm(73, CellLow), alarm(74, PackHigh), alarm(75, PackLow),
        alarm(76, ChargeOverCurrent), alarm(77, DischargeOverCurrent), alarm(78, ChargeHot), alarm(79, ChargeCold),
    ])).times(10),
    row(0x07, U16, 0, Is(Cycles)),
    row(0x08, U16, 2, Is(PackVoltage)),
    row(0x09, U16, 2, Is(Soh)),
];

/// A frame in either direction. A read has no data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// `7E` or `7C`, by firmware.
    pub start: u8,
    /// The pack's DIP switches.
    pub address: u8,
    /// The same in the request and in its reply.
    pub command: u8,
    /// What follows the length.
    pub data: Vec<u8>,
}

/// The name of a command that is known to be a read.
pub const fn command_term(command: u8) -> Option<Term> {
    match command {
        LIVE => Some(Analog),
        VERSION => Some(Version),
        BARCODE => Some(SerialNumber),
        _ => None,
    }
}

fn check(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |all, byte| all ^ byte) ^ sum8(bytes)
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Verdict {
    let [_, address, command, len, ..] = *bytes else { return Verdict::wait(ended) };
    let len = HEADER_LEN + usize::from(len) + 2;
    let is_known = command_term(command).is_some();
    // A bar or a tilde at the end of a line of text is no header.
    let may_be_text = address.is_ascii_whitespace() && command >= b'\t';
    if may_be_text && !is_known {
        return Verdict::Nothing;
    }
    let is_live = matches!(bytes, [_, _, LIVE, 1..=255, 0x01, ..]);
    let Some([body @ .., found, tail]) = bytes.get(..len) else {
        return if ended && is_live { Verdict::cut(Some(len), bytes.len()) } else { Verdict::wait(ended) };
    };
    let expected = check(body);
    match (expected == *found, *tail == TAIL) {
        (true, true) => Verdict::Whole(len),
        (true, false) if is_live => Verdict::Damaged(len, Problem::Tail { expected: TAIL, found: *tail }),
        (false, has_tail) if is_live || (has_tail && is_known && !may_be_text) => {
            Verdict::Damaged(len, Problem::Sum { expected, found: *found })
        }
        _ => Verdict::Nothing,
    }
}

/// Each group of live data: its tag, and where its values stand. The last may be cut.
fn groups(data: &[u8]) -> impl Iterator<Item = (u8, Range<usize>)> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let [tag, count, ..] = *data.get(at..)? else { return None };
        let (start, width) = (at + 2, if matches!(tag, 0x0B..=0x10) { 4 } else { 2 });
        at = start + usize::from(count) * width;
        Some((tag, start..at))
    })
}

/// A temperature's high byte says where it is taken.
fn probe_row(row: Row, place: u8, index: usize) -> Row {
    let (term, number) = match place {
        0x40 | 0x80 => (MosTemperature, None),
        0x20 => (AmbientTemperature, None),
        _ => (CellTemperature, Some(index.min(254) as u8 + 1)),
    };
    let mut row = number.map_or(row, |number| row.numbered(number));
    row.meaning = Probe(term);
    row
}

/// Shows each value of a known tag: its row, its index in that, and where it stands.
fn walk(data: &[u8], tag: u8, values: Range<usize>, see: &mut dyn FnMut(&Row, usize, Range<usize>)) -> bool {
    let Some(row) = TAGS.iter().find(|row| row.register == tag.into()) else { return false };
    let stride = if row.is_status() { 1 } else { 2 };
    for (index, at) in values.step_by(stride).enumerate().take_while(|(_, at)| at + stride <= data.len()) {
        match row.meaning {
            Probe(_) => see(&probe_row(*row, data[at], index), 0, at + 1..at + 2),
            _ => see(row, index, at..at + stride),
        }
    }
    true
}

impl Message {
    /// A request with no data.
    pub const fn read(start: u8, address: u8, command: u8) -> Self {
        Self { start, address, command, data: Vec::new() }
    }

    /// What `pack` answers to this read; `None` for any other request.
    pub fn answer(&self, pack: &Telemetry) -> Option<Self> {
        let data = match command_term(self.command).filter(|_| self.data.is_empty())? {
            Analog => live_data(pack),
            term => pack.text(term)?.into(),
        };
        Some(Self { data, ..*self })
    }

    /// Reads a frame that verified.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        match *frame.verified(Family::Tian)? {
            [start, address, command, _, ref data @ .., _, _] => {
                Ok(Self { start, address, command, data: data.into() })
            }
            _ => Err(Error::NoFrame),
        }
    }

    /// The frame.
    pub fn emit(&self) -> Result<Vec<u8>, Error> {
        let len = self.data.len().try_into().map_err(|_| Error::OutOfRange(Length))?;
        let mut frame = [&[self.start, self.address, self.command, len][..], &self.data].concat();
        frame.extend([check(&frame), TAIL]);
        Ok(frame)
    }

    /// What a reply says. The check byte is weak: believe live values only after [`Telemetry::check`].
    pub fn telemetry(&self) -> Telemetry {
        let (mut pack, data) = (Telemetry::default(), &self.data[..]);
        match command_term(self.command) {
            Some(Analog) | None => {}
            Some(term) => pack.set_text(term, data),
        }
        let mut end = 0;
        for (tag, values) in groups(data).filter(|_| self.command == LIVE) {
            end = values.end;
            walk(data, tag, values.clone(), &mut |row, index, range| match (row.meaning, &data[range]) {
                (Meaning::Cells, &[high, low]) => row.read(index, &[high & CELL_MASK, low], false, &mut pack),
                (_, bytes) => row.read(index, bytes, false, &mut pack),
            });
            if let Some(status) = pack.status.as_mut().filter(|_| tag == 0x06) {
                status.is_complete &= values.len() >= 10;
            }
        }
        if self.command == LIVE && end != data.len() {
            pack.flaw = Some(Length);
        }
        pack
    }

    /// The field tree, as far as the bytes go. Live data is named only if it `fits`.
    pub fn fields(bytes: &[u8], fits: bool) -> Vec<Field> {
        let (mut fields, command) = (Fields::of(bytes), bytes.get(2).copied().unwrap_or_default());
        let end = HEADER_LEN + bytes.get(3).map_or(0, |len| usize::from(*len));
        fields.raw(Header, 0, 0..1);
        fields.count(Address.name(), 0, 1..2);
        fields.code(Command, 0, 2..3, command_term(command));
        fields.count(Length.name(), 0, 3..HEADER_LEN);
        let all = HEADER_LEN..end.min(bytes.len());
        let data = bytes.get(all.clone()).unwrap_or_default();
        match (command_term(command), printable(data)) {
            (Some(Analog), _) if fits => note_groups(data, &mut fields),
            (Some(term), Some(text)) if fits => fields.add(term.name(), 0, all, Value::Text(text)),
            _ => fields.raw(Unexplained, 0, all),
        }
        fields.code(Sum, 0, end..end + 1, None);
        fields.raw(Tail, 0, end + 1..end + 2);
        fields.rows
    }
}

fn note_groups(data: &[u8], fields: &mut Fields<'_>) {
    let placed = |range: Range<usize>| HEADER_LEN + range.start..HEADER_LEN + range.end.min(data.len());
    for (tag, values) in groups(data) {
        let head = HEADER_LEN + values.start - 2;
        fields.add(Tag.name().hex(tag.into(), 2), 0, placed(values.start - 2..values.end), Value::Group);
        fields.code(Tag, 1, head..head + 1, None);
        fields.count(Count.name(), 1, head + 1..head + 2);
        let is_known =
            walk(data, tag, values.clone(), &mut |row, index, range| match (row.meaning, &data[range.clone()]) {
                (Meaning::Cells, &[high, low]) => {
                    let volts = Scale::new(3, "V").of(u16::from_be_bytes([high & CELL_MASK, low]).into());
                    fields.add(Cell.nth(index), 1, placed(range), Value::Quantity(volts));
                }
                (Probe(_), _) => {
                    fields.code(Type, 1, placed(range.start - 1..range.start), None);
                    row.note(index, placed(range), false, 1, fields);
                }
                _ => row.note(index, placed(range), false, 1, fields),
            });
        if !is_known {
            fields.raw(Unexplained, 1, placed(values));
        }
    }
}

fn live_data(pack: &Telemetry) -> Vec<u8> {
    let mut data = Vec::new();
    for row in &TAGS {
        let mut values = Vec::new();
        match row.meaning {
            Probe(_) => {
                for (name, deci_c) in &pack.temperatures {
                    let place =
                        [(MosTemperature, 0x80), (AmbientTemperature, 0x20)].iter().find(|it| it.0 == name.term);
                    values.extend([place.map_or(0, |it| it.1), (deci_c / 10 + 50) as u8]);
                }
            }
            _ => {
                let count = if let Meaning::Cells = row.meaning { pack.cells_mv.len() } else { row.count.into() };
                values.resize(count * row.width(), 0);
                values.chunks_mut(row.width()).enumerate().for_each(|(index, bytes)| row.write(index, pack, bytes));
            }
        }
        data.extend([row.register as u8, (values.len() / 2) as u8]);
        data.extend(values);
    }
    data
}
