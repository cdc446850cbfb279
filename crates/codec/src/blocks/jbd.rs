//! JBD, also sold as Xiaoxiang, Overkill and LLT: `DD` … `77`. A line has one pack.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Framing, Head, Kind, Part, filled, sum};
use crate::frame::Probe as Verdict;
use crate::modbus::Map;
use crate::modbus::maps::prelude::*;
use crate::{Family, Problem, Telemetry};

const READ: u8 = 0xA5;
const WRITE: u8 = 0x5A;
const REFUSED: u8 = 0x80;
const TAIL: u8 = 0x77;
const VALUES: u8 = 0x03;
/// No command: it stands for the bytes that some boards send behind the probes.
const BEHIND_THE_PROBES: u8 = 0xF3;
const PROBES_AT: usize = 23;

pub(crate) const JBD: Table = Table {
    id: "jbd",
    name: "JBD",
    framing: Some(&Framing {
        family: Family::Jbd,
        head,
        tail: &[(Sum, 2), (Tail, 1)],
        commands: &[(VALUES, Analog), (0x04, crate::Term::Cells), (0x05, DeviceName), (0xAA, TripCounts)],
        parts,
        request: |_, command| sealed(READ, command, &[]),
        answer,
    }),
    addresses: 1..=1,
    pause_ms: 50,
    poll: &[(VALUES, 0, 0), (0x04, 0, 0)],
    details: &[(0x05, 0, 0), (0xAA, 0, 0)],
    rows: &[
        (VALUES, ROWS),
        (BEHIND_THE_PROBES, &[row(3, U16, 2, Is(Full))]),
        (0x04, &[row(0, U16, 3, Cells).times(32)]),
        (0x05, &[row(0, Ascii(32), 0, Is(DeviceName))]),
        (0xAA, TRIPS),
    ],
    register_len: 1,
    finish: take_no_voltage_for_zero,
    ..Table::USUAL
};

#[rustfmt::skip]
const ROWS: &[Row] = &[
    row(0, U16, 2, Is(PackVoltage)),
    row(2, I16, 2, Is(Current)),
    row(4, U16, 2, Is(Remaining)),
    row(6, U16, 2, Is(Design)),
    row(8, U16, 0, Is(Cycles)),
    row(12, U16, 0, Each(Cell, Balancing)).times(2),
    row(16, U16, 0, Flags(ProtectionState, &[
        trip(0, CellHigh), trip(1, CellLow), trip(2, PackHigh), trip(3, PackLow),
        trip(4, ChargeHot), trip(5, ChargeCold), trip(6, DischargeHot), trip(7, DischargeCold),
        trip(8, ChargeOverCurrent), trip(9, DischargeOverCurrent), trip(10, ShortCircuit), fault(11, FrontEnd),
        alarm(12, SwitchedOffByCommand), trip(13, ChargeTimeout),
    ])),
    row(19, U8, 0, Is(Soc)),
    row(20, U8, 0, Flags(Switches, &[state(0, ChargeMosfet), state(1, DischargeMosfet)])),
    row(21, U8, 0, CountOfCells),
    row(22, U8, 0, CountOfProbes),
    row(23, U16, 1, Probe(CellTemperature)).less(2731).times(8),
];

const TRIPS: &[Row] = &[
    row(0, U16, 0, Trips(ShortCircuit)),
    row(2, U16, 0, Trips(ChargeOverCurrent)),
    row(4, U16, 0, Trips(DischargeOverCurrent)),
    row(6, U16, 0, Trips(CellHigh)),
    row(8, U16, 0, Trips(CellLow)),
    row(10, U16, 0, Trips(ChargeHot)),
    row(12, U16, 0, Trips(ChargeCold)),
    row(14, U16, 0, Trips(DischargeHot)),
    row(16, U16, 0, Trips(DischargeCold)),
    row(18, U16, 0, Trips(PackHigh)),
    row(20, U16, 0, Trips(PackLow)),
];

/// With a dead cell the board reports 0 V and no alarm. Its cells must still be seen.
fn take_no_voltage_for_zero(pack: &mut Telemetry) {
    if pack.flaw.take_if(|flaw| *flaw == PackVoltage).is_some() {
        pack.voltage_mv = Some(0);
    }
}

/// The check leaves out the second byte, so it cannot tell a read from a write.
fn sealed(second: u8, third: u8, data: &[u8]) -> Vec<u8> {
    let body = [&[third, data.len() as u8][..], data].concat();
    [&[0xDD, second][..], &body, &(sum(&body) as u16).wrapping_neg().to_be_bytes(), &[TAIL]].concat()
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Verdict {
    let [_, second, third, len, ..] = *bytes else { return Verdict::wait(ended) };
    if !matches!((second, third), (READ | WRITE, _) | (_, 0 | REFUSED)) || len > 128 {
        return Verdict::Nothing;
    }
    let (len, is_a_poll) = (usize::from(len) + 7, matches!((second, third, len), (VALUES | 0x04, 0, 4..)));
    let Some([_, _, body @ .., high, low, tail]) = bytes.get(..len) else { return Verdict::wait(ended) };
    match ((sum(body) as u16).wrapping_neg(), u16::from_be_bytes([*high, *low])) {
        _ if *tail != TAIL => Verdict::Nothing,
        (expected, found) if expected == found => Verdict::Whole(len),
        (expected, found) if is_a_poll => Verdict::Damaged(len, Problem::Checksum { expected, found }),
        _ => Verdict::Nothing,
    }
}

fn head(bytes: &[u8]) -> Option<Head> {
    let (kind, command) = match *bytes.first_chunk()? {
        // A board of 2018 has A5 in the place of the command.
        [_, READ, 0, (1..)] => (Kind::Reply, None),
        [_, READ, REFUSED, _] => (Kind::Refusal, None),
        [_, READ, command, 0] => (Kind::Read, Some(command)),
        [_, READ | WRITE, command, _] => (Kind::Write, Some(command)),
        [_, command, status, _] => (if status == 0 { Kind::Reply } else { Kind::Refusal }, Some(command)),
    };
    let fields: &[_] = match kind {
        Kind::Read | Kind::Write => &[(Header, 1), (Type, 1), (Command, 1), (Length, 1)],
        _ => &[(Header, 1), (Command, 1), (Status, 1), (Length, 1)],
    };
    Some(Head { kind, address: 1, command, fields })
}

fn parts(bytes: &[u8], command: u8, data: Range<usize>) -> Vec<Part> {
    let probes = bytes.get(data.start + PROBES_AT - 1).filter(|_| command == VALUES);
    let end = probes.map_or(data.end, |count| data.end.min(data.start + PROBES_AT + 2 * usize::from(*count)));
    [(command, 0, data.start..end), (BEHIND_THE_PROBES, 0, end..data.end)]
        .into_iter()
        .filter(|it| !it.2.is_empty())
        .collect()
}

fn answer(map: Map, _: u8, command: u8, pack: &Telemetry) -> Vec<u8> {
    let len = match command {
        VALUES => PROBES_AT + 2 * pack.temperatures.iter().filter(|(name, _)| name.term == CellTemperature).count(),
        0x04 => 2 * pack.cells_mv.len(),
        0x05 => 32,
        0xAA => 24,
        _ => return sealed(command, REFUSED, &[]),
    };
    sealed(command, 0, &filled(map, command, 0, len, pack))
}
