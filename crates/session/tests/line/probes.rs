//! A search does not know what is on the line, so every device must be able to bear every probe.

use std::collections::BTreeSet;

use cellwire_codec::ydt1363::Dialect;
use cellwire_codec::{Family, Frame, Protocol, Purpose};
use cellwire_sim::{Bank, Board, Reports, SensorString, Stack, Wire};

use crate::rig::{Rig, START};

const SPEEDS: [u32; 3] = [9600, 19_200, 115_200];

/// All that a whole search sends, and all that a pack which has answered may be asked next.
fn probes() -> BTreeSet<Vec<u8>> {
    let mut rig = Rig::new(Wire::default());
    rig.run(300_000);
    let packs = Protocol::all().flat_map(|protocol| protocol.addresses().map(move |address| (protocol, address)));
    let reads = packs.flat_map(|(it, at)| [Purpose::Values, Purpose::Details].map(|purpose| it.requests(purpose, at)));
    rig.sent.into_iter().map(|sent| sent.bytes).chain(reads.flatten()).collect()
}

fn stack(id: &str) -> Stack {
    let protocol = Protocol::from_id(id).unwrap();
    Stack::new(protocol, protocol.addresses())
}

/// Every kind of device, at all its addresses, set to this speed.
fn devices(baud: u32) -> Vec<Wire> {
    let banks = Dialect::ALL.iter().map(|dialect| Bank::rs485(*dialect, 0..=17)).chain([Bank::pace_rs232(3)]);
    let mut wires: Vec<Wire> = banks.map(Wire::from).collect();
    wires.extend(Protocol::all().map(|protocol| Wire::from(stack(protocol.id()))));
    wires.extend([SensorString::new(0..=240).into(), Board::new(Reports::None).into()]);
    for wire in &mut wires {
        wire.bank.iter_mut().for_each(|bank| bank.baud = baud);
        wire.stack.iter_mut().for_each(|stack| stack.baud = baud);
        wire.sensors.iter_mut().for_each(|string| string.baud = baud);
    }
    wires
}

fn writes_heard<'a>(mut wire: Wire, baud: u32, frames: impl IntoIterator<Item = &'a [u8]>) -> usize {
    wire.open(START, baud);
    for (frame, now) in frames.into_iter().zip((START..).step_by(1_000)) {
        wire.poll(now);
        wire.write(now, frame);
    }
    wire.writes_heard()
}

#[test]
fn no_device_takes_any_probe_at_any_speed_for_a_write() {
    let probes = probes();
    let families: Vec<Family> = probes.iter().filter_map(|probe| Some(Frame::whole(probe).ok()?.family)).collect();
    assert!([Family::Ydt1363, Family::Eb90, Family::Board, Family::Modbus].iter().all(|it| families.contains(it)));
    for baud in SPEEDS {
        for (index, wire) in devices(baud).into_iter().enumerate() {
            assert_eq!(writes_heard(wire, baud, probes.iter().map(Vec::as_slice)), 0, "device {index} at {baud}");
        }
    }
}

#[test]
fn each_family_of_device_does_notice_a_write() {
    let writes: [(Wire, u32, &[u8]); 9] = [
        (Bank::pace_rs232(1).into(), 9600, b"~2500469BE00201FD1C\r"),
        (SensorString::new([0]).into(), 9600, &[0xEB, 0x90, 0x00, 0xA0, 0x01, 0, 0, 0, 0xA1, 0x16]),
        (Board::new(Reports::None).into(), 115_200, &[0xAA, 0x55, 0x02, 0x01, 0x00, 0xFF]),
        (stack("tian").into(), 9600, &[0x7E, 0x01, 0x02, 0x00, 0xFC, 0x0D]),
        (stack("pylon-console-hv").into(), 115_200, b"tshut\n"),
        (stack("pace-modbus").into(), 9600, &[0x01, 0x06, 0x00, 0x01, 0x00, 0x03, 0x98, 0x0B]),
        (stack("jbd").into(), 9600, &[0xDD, 0x5A, 0xE1, 0x02, 0x00, 0x02, 0xFF, 0x1B, 0x77]),
        (stack("daly").into(), 9600, &[0xA5, 0x40, 0xD9, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0xC6]),
        (stack("jk-4e57").into(), 115_200, b"NW\0\x14\0\0\0\0\x02\x03\0\xAC\0\0\0\0\0\x68\0\0\x01\xD2"),
    ];
    for (wire, baud, write) in writes {
        assert_eq!(writes_heard(wire, baud, [write]), 1, "{write:02X?}");
    }
}
