//! What is no pack's gives no values. The example of this name does the same with 100 MB of each kind.

mod inputs;

use cellwire_decode::{Fit, Pairing};
use serde_json::Value;

use crate::other_packs::readings;
use crate::support::{Decoded, decode};

/// What a meter might hold: no pack has such figures.
const METER: [u16; 16] = [23_010, 22_980, 23_100, 512, 498, 530, 5_002, 998, 1, 0, 77, 0, 0, 0, 0, 0];
/// From register 19: 53.31 V and 99 % of 400 Ah.
const GROWATT: [u16; 12] = [0x67, 0, 99, 5_331, 0, 31, 2_500, 39_600, 40_000, 0, 0, 6];

/// An exchange by function 03H. The second address is the one that replies.
fn exchange([asked, from]: [u8; 2], start: u16, registers: &[u16]) -> Vec<u8> {
    let count = registers.len() as u8;
    let request = [&[asked, 3][..], &start.to_be_bytes(), &[0, count]].concat();
    let reply = [from, 3, 2 * count].into_iter().chain(registers.iter().flat_map(|it| it.to_be_bytes())).collect();
    [inputs::sealed(request), inputs::sealed(reply)].concat()
}

fn all_of(key: &str, decoded: &Decoded) -> Vec<Value> {
    readings(decoded).iter().filter_map(|reading| reading.get(key).cloned()).collect()
}

#[test]
fn random_bytes_unrelated_text_and_other_devices_give_no_values() {
    for (name, write) in inputs::KINDS {
        assert_eq!(inputs::count(write, 500_000)[2..], [0, 0], "{name}");
    }
}

#[test]
fn a_meter_at_the_address_of_a_huawei_or_a_daly_is_no_pack() {
    for (address, starts) in [(214, [0, 0x46]), (0xD2, [0x28, 0x3A])] {
        for registers in [METER, [0xFFFF; 16]] {
            let poll = starts.map(|start| exchange([address; 2], start, &registers)).concat();
            assert_eq!(readings(&decode(poll.repeat(3))), Vec::<Value>::new(), "{address}: {registers:?}");
        }
    }
    // Daly's first board answers from this address.
    let decoded = decode(exchange([0x51; 2], 0, &METER));
    assert_eq!((decoded.seen()[1].entry.context.pairing, readings(&decoded).len()), (Pairing::Paired, 0));
}

#[test]
fn a_device_that_has_made_no_sense_must_fit_several_times_before_it_is_believed() {
    let (meter, pack) = (exchange([1; 2], 19, &METER), exchange([1; 2], 19, &GROWATT));
    let voltages = |wire: Vec<u8>| all_of("voltage_v", &decode(wire));
    assert_eq!(voltages(pack.clone()), [53.31]);
    assert_eq!(voltages([meter.repeat(9), pack.clone()].concat().repeat(9)).len(), 0);
    assert_eq!(voltages([meter.repeat(99), pack.repeat(4)].concat()), [53.31]);
}

#[test]
fn alarms_that_come_before_a_dalys_cells_are_kept_even_if_the_cells_do_not_add_up() {
    let (mut first, mut second) = ([0; 0x40], [0; 0x3E]);
    first[..4].fill(3_300);
    (first[0x39], first[0x3C]) = (30_000, 4);
    // A cell under-voltage of level 2.
    second[0x6D - 0x41] = 2 << 3;
    for (deci_v, fit, voltages) in [(132, Fit::Verified, 1), (145, Fit::CellSum { pack: 1450, sum: 1320 }, 0)] {
        first[0x38] = deci_v;
        let decoded = decode([exchange([0x81, 0x51], 0x41, &second), exchange([0x81, 0x51], 0, &first)].concat());
        let fits: Vec<Fit> = decoded.seen().iter().map(|seen| seen.entry.context.fit).collect();
        assert_eq!((fits[1], fits[3], all_of("voltage_v", &decoded).len()), (Fit::Awaiting, fit, voltages));
        let site = crate::other_packs::site(&decoded);
        assert_eq!(site.packs.values().flat_map(|pack| pack.status().unwrap().reports()).count(), 1);
    }
}

#[test]
fn alarms_that_come_in_two_replies_count_once_a_poll() {
    let frame = |address: u8, command: u8, first: u8| {
        let frame = [0xA5, address, command, 8, first, 0, 0, 0, 0, 0, 0, 0];
        [&frame[..], &[frame.iter().fold(0, |sum: u8, byte| sum.wrapping_add(*byte))]].concat()
    };
    // The MOSFETs are in 93H. Were a damaged 98H told again with them, it would confirm itself.
    let poll = [frame(0x40, 0x98, 0), frame(1, 0x98, 0x08), frame(0x40, 0x93, 0), frame(1, 0x93, 0)].concat();
    let told = |polls| readings(&decode(poll.repeat(polls))).len();
    assert_eq!(told(5) - told(2), 3);
}
