//! Equipment is told apart, known again, or said to be neither.

use cellwire_codec::eb90::{Answer, Query};
use cellwire_codec::ydt1363::{Analog, Bank, Command, Reply};
use cellwire_model::Likeness::{Other, Same, Unsure};
use cellwire_model::{Device, Identity, Millis};

use crate::support::{Line, answer, ask, read, tell};

const HALF_A_YEAR: Millis = 182 * 86_400_000;

#[derive(Clone, Copy)]
struct Pack {
    serial: &'static str,
    cells: usize,
    design_mah: u32,
    full_mah: u32,
    remaining_mah: u32,
    cycles: u16,
}

const NEW: Pack =
    Pack { serial: "", cells: 16, design_mah: 100_000, full_mah: 100_000, remaining_mah: 100_000, cycles: 1 };

fn numbered(serial: &'static str) -> Pack {
    Pack { serial, ..NEW }
}

fn worn(cycles: u16, full_mah: u32) -> Pack {
    Pack { cycles, full_mah, remaining_mah: full_mah, ..NEW }
}

fn bank(at: Millis, packs: &[Pack]) -> Identity {
    let mut line = Line::live();
    line.wait(at);
    for (address, pack) in (2..).zip(packs) {
        let mut analog = Analog::default();
        (analog.cells_mv, analog.temps_deci_c) = (vec![3300; pack.cells], vec![250; 6]);
        (analog.voltage_mv, analog.user_count, analog.cycles) = (3300 * pack.cells as u32, 3, pack.cycles);
        (analog.remaining_mah, analog.full_mah) = (pack.remaining_mah, pack.full_mah);
        analog.design_mah = Some(pack.design_mah);
        let values = Reply::Analog(Bank { flag: 0, pack_byte: address, packs: vec![analog] });
        line.send(&ask(address, Command::Analog { pack: address })).hear(&answer(address, 0x42, values));
        line.site.packs.get_mut(&Device::Pack(address).on(0)).unwrap().details.serial = Some(pack.serial.into());
    }
    Identity::of(&line.site, 0)
}

/// Each block's voltage and its sensor's ID, where 0 is not read.
fn string(blocks: &[(u32, u32)]) -> Identity {
    let mut line = Line::live();
    for (address, &(mv, id)) in (1..).zip(blocks) {
        line.send(&read(address, Query::Voltage)).hear(&tell(address, Answer::Voltage { mv }));
        if id != 0 {
            line.send(&read(address, Query::Id)).hear(&tell(address, Answer::Id(id)));
        }
    }
    Identity::of(&line.site, 0)
}

#[test]
fn serial_numbers_decide_after_a_silence_as_soon_as_one_is_read() {
    let before = bank(0, &["A17", "A18", "A19"].map(numbered));
    assert_eq!(before.compare(&bank(9000, &[numbered("A17")])), Same);
    assert_eq!(before.compare(&bank(9000, &[numbered("B17")])), Other);
    let unread = bank(9000, &[NEW]);
    assert_eq!((before.compare(&unread), before.awaits_serials(&unread)), (Unsure, true));
    assert_eq!(before.compare(&Identity::default()), Unsure);
    assert_eq!(before.compare(&string(&[(13_600, 0)])), Other);
}

#[test]
fn a_replaced_pack_leaves_the_bank_the_same_but_not_its_address() {
    let (before, after) = (bank(0, &["A17", "A18"].map(numbered)), bank(9000, &["A17", "C52"].map(numbered)));
    assert_eq!([before.compare(&after), before.recognise(&after)], [Same, Same]);
    assert_eq!(before.only(Device::Pack(3)).compare(&after.only(Device::Pack(3))), Other);
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &["A18", "A17"].map(numbered))), Same);
}

#[test]
fn one_pack_carried_elsewhere_does_not_carry_its_site_along() {
    let before = bank(0, &["A17", "A18", "A19", "A20"].map(numbered));
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &[numbered("A17")])), Unsure);
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &["A17", "B18", "B19"].map(numbered))), Unsure);
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &["B17", "B18", "B19"].map(numbered))), Other);
}

#[test]
fn a_number_that_every_unit_has_proves_nothing() {
    for serials in [["1234567890123456", ""], ["00000000", "FFFF"], ["SN-77", "SN-77"]] {
        let packs = serials.map(numbered);
        assert_eq!(bank(0, &packs).compare(&bank(9000, &packs)), Unsure, "{serials:?}");
    }
    let by_address = [(13_600, 1), (13_600, 2), (13_600, 3)];
    assert_eq!(string(&by_address).recognise(&string(&by_address)), Unsure);
    let before = bank(0, &[Pack { cycles: 300, ..numbered("A17") }]);
    assert_eq!(before.recognise(&bank(9000, &[Pack { design_mah: 50_000, ..numbered("A17") }])), Other);
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &[Pack { cycles: 12, ..numbered("A17") }])), Unsure);
}

#[test]
fn with_no_serial_numbers_any_contradiction_tells_them_apart() {
    let pack = worn(140, 97_420);
    let others =
        [Pack { cells: 15, ..pack }, Pack { design_mah: 50_000, ..pack }, worn(139, 97_420), worn(160, 97_420)];
    for other in others.into_iter().chain([worn(140, 90_110)]) {
        assert_eq!(bank(0, &[pack]).compare(&bank(9000, &[other])), Other);
    }
    assert_eq!(string(&[(13_600, 0)]).compare(&string(&[(2250, 0)])), Other);
}

#[test]
fn with_no_serial_numbers_only_unlikely_figures_prove_the_same() {
    let in_use = Pack { remaining_mah: 80_000, cycles: 140, ..NEW };
    for (pack, likeness) in [(worn(140, 97_420), Same), (in_use, Same), (worn(140, 100_000), Unsure), (NEW, Unsure)] {
        assert_eq!(bank(0, &[pack; 3]).compare(&bank(9000, &[pack; 3])), likeness);
    }
    let [used, round] = [worn(140, 97_420), worn(140, 100_000)];
    for (then, now, likeness) in [(used, used, Same), (used, worn(141, 97_400), Unsure), (round, round, Unsure)] {
        assert_eq!(bank(0, &[then; 3]).recognise(&bank(HALF_A_YEAR, &[now; 3])), likeness);
    }
    let before = bank(0, &[worn(140, 97_420), worn(151, 96_030), worn(96, 98_880)]);
    let aged = [worn(143, 97_110), worn(154, 95_900), worn(99, 98_700)];
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &aged)), Same);
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &[aged[0], NEW, aged[2]])), Same);
    assert_eq!(
        before.recognise(&bank(HALF_A_YEAR, &[worn(240, 95_000), worn(260, 93_000), worn(180, 96_000)])),
        Unsure
    );
    assert_eq!(before.recognise(&bank(HALF_A_YEAR, &[worn(40, 99_420); 3])), Other);
}

#[test]
fn a_string_is_known_by_its_sensors_or_for_a_moment_by_its_blocks() {
    let before = string(&[(13_600, 501), (13_520, 502), (13_710, 503), (13_655, 504)]);
    assert_eq!(before.recognise(&string(&[(13_500, 501), (13_500, 502), (13_500, 977), (13_500, 504)])), Same);
    assert_eq!(before.compare(&string(&[(13_600, 601), (13_520, 0)])), Other);
    let before = string(&[(13_600, 0), (13_520, 0), (13_710, 0), (13_655, 0)]);
    assert_eq!(before.compare(&string(&[(13_602, 0), (13_519, 0), (13_712, 0), (13_655, 0)])), Same);
    assert_eq!(before.compare(&string(&[(13_602, 0), (13_640, 0), (13_570, 0), (13_655, 0)])), Unsure);
}

#[test]
fn a_stored_identity_recognises_as_the_live_one() {
    let live = bank(0, &["A17", "A18"].map(numbered));
    let stored: Identity = serde_json::from_str(&serde_json::to_string(&live).unwrap()).unwrap();
    assert_eq!((stored.devices()[1].device, stored.recognise(&live)), (Device::Pack(3), Same));
}
