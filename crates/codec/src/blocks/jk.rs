//! JK before PB: `4E 57`. One read brings all values, each behind a tag that says its width.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Framing, Head, Kind, Part, filled, sum};
use crate::frame::Probe as Verdict;
use crate::modbus::Map;
use crate::modbus::maps::prelude::*;
use crate::password::Passwords;
use crate::{Family, Problem, Telemetry};

const READ_ALL: u8 = 0x06;
const READ_ONE: u8 = 0x03;
const DATA_AT: usize = 11;
const TAIL_LEN: usize = 9;
const END: u8 = 0x68;
const CELLS: u8 = 0x79;
const PASSWORD: u8 = 0xB2;

pub(crate) const JK: Table = Table {
    id: "jk-4e57",
    name: "JK before PB (4E 57)",
    framing: Some(&Framing {
        family: Family::Jk4e57,
        head,
        tail: &[(Record, 4), (Tail, 1), (Sum, 4)],
        commands: &[(READ_ALL, Analog), (READ_ONE, Analog)],
        parts,
        request: |_, command| sealed([command, 3, 0], &[0]),
        answer,
    }),
    speeds: &[115_200],
    addresses: 1..=1,
    poll: &[(READ_ALL, 0, 0)],
    rows: ROWS,
    register_len: 1,
    finish: read_the_older_current,
    ..Table::USUAL
};

#[rustfmt::skip]
const ROWS: &[(u8, &[Row])] = &[
    (CELLS, &[row(0, U16, 3, Cells).times(32)]),
    (0x81, &[row(0, FoldedAt100, 0, Probe(CellTemperature)).numbered(1)]),
    (0x82, &[row(0, FoldedAt100, 0, Probe(CellTemperature)).numbered(2)]),
    (0x80, &[row(0, FoldedAt100, 0, Probe(MosTemperature))]),
    (0x83, &[row(0, U16, 2, Is(PackVoltage))]),
    (0x84, &[row(0, SignAndSize, 2, Is(Current))]),
    (0x85, &[row(0, U8, 0, Is(Soc))]),
    (0x87, &[row(0, U16, 0, Is(Cycles))]),
    (0x8A, &[row(0, U16, 0, CountOfCells)]),
    (0x8B, &[row(0, U16, 0, Flags(AlarmState, &[
        alarm(0, LowCharge), trip(1, MosHot), trip(2, PackHigh), trip(3, PackLow), trip(4, CellHot),
        trip(5, ChargeOverCurrent), trip(6, DischargeOverCurrent), alarm(7, CellSpread), trip(8, AmbientHot),
        trip(9, CellCold), trip(10, CellHigh), trip(11, CellLow), fault(12, FrontEnd), fault(13, FrontEnd),
    ]))]),
    (0x8C, &[row(0, U16, 0, Flags(Switches, &[state(0, ChargeMosfet), state(1, DischargeMosfet), state(2, BalancingSettings)]))]),
    (0xAA, &[row(0, U32, 0, Is(Design))]),
    (0xB7, &[row(0, Ascii(15), 0, Is(Version))]),
    (0xC0, &[row(0, U8, 0, CurrentFormat)]),
];

pub(crate) const PASSWORDS: Passwords = Passwords {
    family: Family::Jk4e57,
    opening: |recent| matches!(recent, [.., 0x4E, 0x57, _, _, _, _, _, _, _, _, 1, CELLS]).then_some(DATA_AT + 1),
    last_of_opening: &[CELLS],
    is_in: |frame| frame.starts_with(b"NW"),
    places: |frame| {
        tags(frame, DATA_AT..frame.len().saturating_sub(TAIL_LEN))
            .filter(|(tag, _)| *tag == PASSWORD)
            .map(|(_, value)| value)
            .collect()
    },
    reach: 340,
    tail_len: TAIL_LEN,
    seal: |frame| {
        let (body, check) = frame.split_at_mut(frame.len() - 4);
        check.copy_from_slice(&sum(body).to_be_bytes());
    },
};

/// Before its sign bit, JK counted down from 100 A.
fn read_the_older_current(pack: &mut Telemetry) {
    if pack.current_mode == Some(0) {
        pack.current_ma = pack.current_ma.map(|ma| 100_000 - ma.abs());
    }
}

fn sealed([command, source, kind]: [u8; 3], data: &[u8]) -> Vec<u8> {
    let len = (DATA_AT + data.len() + TAIL_LEN - 2) as u16;
    let mut frame =
        [b"NW", &len.to_be_bytes()[..], &[0, 0, 0, 0, command, source, kind], data, &[0, 0, 0, 0, END]].concat();
    frame.extend(sum(&frame).to_be_bytes());
    frame
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Verdict {
    let len = match *bytes {
        [_] | [_, 0x57] | [_, 0x57, ..=1] => return Verdict::wait(ended),
        [_, 0x57, high @ ..=1, low, ..] => usize::from(u16::from_be_bytes([high, low])) + 2,
        _ => return Verdict::Nothing,
    };
    let is_of_values = matches!(bytes.get(DATA_AT - 1..), Some([1, CELLS, ..]));
    match bytes.get(..len) {
        _ if len <= DATA_AT + TAIL_LEN || bytes.get(8).is_some_and(|command| *command > READ_ALL) => Verdict::Nothing,
        // Some firmware leaves the sum's first two bytes free.
        Some([body @ .., _, _, high, low]) => match (sum(body) as u16, u16::from_be_bytes([*high, *low])) {
            (expected, found) if expected == found && body.last() == Some(&END) => Verdict::Whole(len),
            (expected, found) if is_of_values => Verdict::Damaged(len, Problem::Checksum { expected, found }),
            _ => Verdict::Nothing,
        },
        _ if ended && is_of_values => Verdict::cut(Some(len), bytes.len()),
        _ => Verdict::wait(ended),
    }
}

fn head(bytes: &[u8]) -> Option<Head> {
    let [.., command, _, kind] = *bytes.first_chunk::<DATA_AT>()?;
    let kind = match (kind, command) {
        (1.., _) => Kind::Reply,
        (0, READ_ALL | READ_ONE) => Kind::Read,
        _ => Kind::Write,
    };
    // A reply to a read of all may carry the other read's command.
    let command = if command == READ_ONE { READ_ALL } else { command };
    Some(Head {
        kind,
        address: 1,
        command: Some(command),
        fields: &[(Header, 2), (Length, 2), (Id, 4), (Command, 1), (Address, 1), (Type, 1)],
    })
}

fn width(tag: u8) -> Option<usize> {
    Some(match tag {
        0x85 | 0x86 | 0x9D | 0xA9 | 0xAB | 0xAC | 0xAE | 0xAF | 0xB1 | 0xB3 | 0xB8 | 0xC0 => 1,
        0x89 | 0xAA | 0xB5 | 0xB6 | 0xB9 => 4,
        PASSWORD => 10,
        0xB4 => 8,
        0xB7 => 15,
        0xBA => 24,
        0x80..=0xB0 => 2,
        _ => return None,
    })
}

/// Each tag and the place of its value. They are walked, as a search would find tags inside values.
fn tags(bytes: &[u8], data: Range<usize>) -> impl Iterator<Item = (u8, Range<usize>)> {
    let mut at = data.start;
    core::iter::from_fn(move || {
        let tag = *bytes.get(at)?;
        let value =
            if tag == CELLS { at + 2..at + 2 + usize::from(*bytes.get(at + 1)?) } else { at + 1..at + 1 + width(tag)? };
        at = value.end;
        (at <= data.end).then_some((tag, value))
    })
}

fn parts(bytes: &[u8], _: u8, data: Range<usize>) -> Vec<Part> {
    let mut parts = Vec::new();
    for (tag, value) in tags(bytes, data).filter(|(tag, _)| ROWS.iter().any(|(known, _)| known == tag)) {
        match tag {
            CELLS => parts.extend(
                (0..value.len().min(96) / 3)
                    .map(|cell| (tag, 2 * cell as u16, value.start + 3 * cell + 1..value.start + 3 * cell + 3)),
            ),
            _ => parts.push((tag, 0, value)),
        }
    }
    parts
}

fn answer(map: Map, _: u8, _: u8, pack: &Telemetry) -> Vec<u8> {
    let mut data = alloc::vec![CELLS, 3 * pack.cells_mv.len() as u8];
    data.extend((1..).zip(&pack.cells_mv).flat_map(|(number, mv)| [number, (mv >> 8) as u8, *mv as u8]));
    for (tag, len) in (0x80..=0xC0).filter_map(|tag| Some((tag, width(tag)?))) {
        data.push(tag);
        data.extend(if tag == PASSWORD { b"123456\0\0\0\0".into() } else { filled(map, tag, 0, len, pack) });
    }
    sealed([READ_ALL, 0, 1], &data)
}
