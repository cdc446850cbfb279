//! Daly's frames of 13 bytes from `A5`. The codes beside its reads reset the board and open its MOSFETs.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Framing, Head, Kind, Part, filled};
use crate::frame::{Probe as Verdict, sum8};
use crate::modbus::Map;
use crate::modbus::maps::daly::{ALARMS, follow_the_state};
use crate::modbus::maps::prelude::*;
use crate::{Family, Problem, Telemetry, Term};

const LEN: usize = 13;
/// Board N is asked at this address plus N, and answers from N.
const BELOW_THE_FIRST: u8 = 0x3F;
const OTHER_HOST: u8 = 0x80;
const CELLS: u8 = 0x95;
const PROBES: u8 = 0x96;

const READS: &[(u8, Term)] = &[
    (0x50, Design),
    (0x57, DeviceName),
    (0x90, Analog),
    (0x91, HighestCell),
    (0x92, Temperature),
    (0x93, Switches),
    (0x94, CellCount),
    (CELLS, Term::Cells),
    (PROBES, Temperatures),
    (0x97, BalancingState),
    (0x98, Alarms),
];

const FRAMING: Framing = Framing {
    family: Family::Daly,
    head,
    tail: &[(Sum, 1)],
    commands: READS,
    parts,
    request: |address, command| sealed(address.wrapping_add(BELOW_THE_FIRST), command, &[0; 8]),
    answer,
};

pub(crate) const DALY: Table = Table {
    id: "daly",
    name: "Daly (A5)",
    framing: Some(&FRAMING),
    pause_ms: 20,
    // The cells come last, in many frames, and end the poll.
    poll: &[(0x90, 0, 0), (0x93, 0, 0), (0x94, 0, 0), (0x98, 0, 0), (PROBES, 0, 0), (CELLS, 0, 0)],
    details: &[(0x50, 0, 0)],
    rows: ROWS,
    register_len: 1,
    finish: follow_the_state,
    ..Table::USUAL
};

/// The maker's documents swap two addresses, and some boards follow the other one.
pub(crate) const DALY_AT_80: Table = Table {
    id: "daly-80",
    name: "Daly (A5, 80H)",
    framing: Some(&Framing { request: |_, command| sealed(OTHER_HOST, command, &[0; 8]), ..FRAMING }),
    addresses: 1..=1,
    ..DALY
};

const ROWS: &[(u8, &[Row])] = &[
    (0x50, &[row(0, U32, 3, Is(Design))]),
    (0x90, &[row(0, U16, 1, Is(PackVoltage)), row(4, U16, 1, Is(Current)).less(30_000), row(6, U16, 1, Is(Soc))]),
    (
        0x93,
        &[
            row(0, U8, 0, Direction),
            row(1, U8, 0, Flags(Switches, &[state(0, ChargeMosfet), state(8, DischargeMosfet)])).times(2),
            row(4, U32, 3, Is(Remaining)),
        ],
    ),
    (0x94, &[row(0, U8, 0, CountOfCells), row(1, U8, 0, CountOfProbes), row(5, U16, 0, Is(Cycles))]),
    (CELLS, &[row(0, U16, 3, Cells).times(48)]),
    (PROBES, &[row(0, U8, 0, Probe(CellTemperature)).less(40).times(21)]),
    (0x98, &[row(0, U8, 0, Flags(AlarmState, ALARMS)).times(7)]),
];

fn sealed(address: u8, command: u8, data: &[u8]) -> Vec<u8> {
    let mut frame = [&[0xA5, address, command, 8][..], data].concat();
    frame.push(sum8(&frame));
    frame
}

fn is_read(command: u8) -> bool {
    READS.iter().any(|(code, _)| *code == command)
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Verdict {
    let [_, address, command, len, ..] = *bytes else { return Verdict::wait(ended) };
    // The sum has only eight bits, so the rest of the head must be right.
    let is_a_reply = matches!(address, 1..=15) && is_read(command);
    if len != 8 || !(is_a_reply || matches!(address, 0x20 | 0x40..=0x4E | OTHER_HOST)) {
        return Verdict::Nothing;
    }
    match bytes.get(..LEN) {
        Some([body @ .., found]) if sum8(body) == *found => Verdict::Whole(LEN),
        Some([body @ .., found]) if is_a_reply => {
            Verdict::Damaged(LEN, Problem::Sum { expected: sum8(body), found: *found })
        }
        Some(_) => Verdict::Nothing,
        None => Verdict::wait(ended),
    }
}

fn head(bytes: &[u8]) -> Option<Head> {
    let [_, address, command] = *bytes.first_chunk()?;
    let asking = if is_read(command) { Kind::Read } else { Kind::Write };
    let (kind, address) = match address {
        ..=15 => (Kind::Reply, address),
        0x40..=0x4E => (asking, address - BELOW_THE_FIRST),
        _ => (asking, 1),
    };
    Some(Head {
        kind,
        address,
        command: Some(command),
        fields: &[(Header, 1), (Address, 1), (Command, 1), (Length, 1)],
    })
}

/// How many bytes of values each frame has, where a reply is several numbered frames.
fn share(command: u8) -> Option<usize> {
    [(CELLS, 6), (PROBES, 7)].into_iter().find(|(code, _)| *code == command).map(|(_, len)| len)
}

fn parts(bytes: &[u8], command: u8, data: Range<usize>) -> Vec<Part> {
    let part = match (share(command), bytes.get(data.start)) {
        (None, _) => Some((command, 0, data)),
        (Some(len), Some(number @ 1..=16)) if data.len() > len => {
            Some((command, u16::from(number - 1) * len as u16, data.start + 1..data.start + 1 + len))
        }
        _ => None,
    };
    part.into_iter().collect()
}

fn answer(map: Map, address: u8, command: u8, pack: &Telemetry) -> Vec<u8> {
    let Some(len) = share(command) else { return sealed(address, command, &filled(map, command, 0, 8, pack)) };
    let all = if command == CELLS { 2 * pack.cells_mv.len() } else { 1 };
    let frame = |index: usize| {
        let data = [&[index as u8 + 1][..], &filled(map, command, index * len, len, pack), &[0]].concat();
        sealed(address, command, &data[..8])
    };
    (0..all.div_ceil(len)).flat_map(frame).collect()
}
