//! 42H as real packs send it: tails, banks, and each maker's units.

use cellwire_codec::Error;
use cellwire_codec::ydt1363::{Analog, Dialect, Reply, Request};

use crate::support::reply;

fn packs(dialect: Dialect, info: &str) -> Result<Vec<Analog>, Error> {
    let Reply::Analog(bank) = reply(dialect, 0x42, info)? else { return Err(Error::NoFrame) };
    Ok(bank.packs)
}

/// Four cells of 3.3 V, and the two temperatures that the PACE document works out.
const CELLS: &str = "04 0CE4 0CE4 0CE4 0CE4 02 0BA9 0A2E";

fn figures(pack: &Analog) -> (&[i32], i32, u32, u32, u32, u16) {
    (&pack.temps_deci_c, pack.current_ma, pack.voltage_mv, pack.remaining_mah, pack.full_mah, pack.cycles)
}

#[test]
fn a_pace_bank_splits_whatever_p_and_the_tails_hold() {
    for tail in ["", "32", "32 04040404 0404040404", "32 10101010 10101010 1010101010"] {
        let record = |p: u8| format!("{CELLS} FF1F 3390 1388 {p:02X} 2710 008C 2710 {tail}");
        let bank = packs(Dialect::Pace, &format!("00 05 {}", [0, 2, 3, 4, 9].map(record).concat())).unwrap();
        assert_eq!(bank.len(), 5, "{tail}");
        for pack in bank {
            assert_eq!(figures(&pack), (&[255, -124][..], -2250, 13_200, 50_000, 100_000, 140));
            assert_eq!(pack.stated_soc_permille, (!tail.is_empty()).then_some(500));
        }
    }
}

#[test]
fn an_address_is_not_taken_for_a_count() {
    for address in [0, 1, 2, 15] {
        let info = format!("00 {address:02X} {CELLS} 0000 3390 1388 03 2710 008C 2710 32");
        assert_eq!(packs(Dialect::Pace, &info).map(|bank| bank.len()), Ok(1));
    }
}

#[test]
fn pylontech_capacities_are_narrow_or_wide_module_by_module() {
    let info = format!("00 02 {CELLS} FFF6 3390 61A8 02 C350 0007 {CELLS} 000A 3390 FFFF 04 FFFF 0008 011170 012110");
    let bank = packs(Dialect::Pylontech, &info).unwrap();
    assert_eq!(figures(&bank[0]), (&[254, -125][..], -1000, 13_200, 25_000, 50_000, 7));
    assert_eq!(figures(&bank[1]), (&[254, -125][..], 1000, 13_200, 70_000, 74_000, 8));
    assert_eq!(packs(Dialect::PacePylon, &info).unwrap()[0].full_mah, 500_000);
}

#[test]
fn seplos_counts_in_10_mv_and_is_no_pylontech() {
    let info = format!("00 01 {CELLS} FF1F 0528 1388 0A 2710 01F4 2AF8 0009 03E8 0529 0000000000000000");
    let pack = &packs(Dialect::Seplos, &info).unwrap()[0];
    assert_eq!(figures(pack), (&[254, -125][..], -2250, 13_200, 50_000, 100_000, 9));
    assert_eq!((pack.design_mah, pack.port_mv, pack.soc_permille()), (Some(110_000), Some(13_210), Some(500)));
    assert!(packs(Dialect::Pylontech, &info).is_err());
}

#[test]
fn eg4_has_two_uncounted_temperatures_and_counts_from_2731() {
    let pack =
        &packs(Dialect::Eg4, &format!("00 01 {CELLS} 0BA9 0BAA 0064 0528 1388 2710 0009 0F 0032 0064")).unwrap()[0];
    assert_eq!(figures(pack), (&[254, -125, 254, 255][..], 1000, 13_200, 50_000, 100_000, 9));
}

#[test]
fn the_daren_type_sends_signed_celsius() {
    let info = "00 1388 0528 04 0CE4 0CE4 0CE4 0CE4 00C8 00C9 00CA 01 FF9C FF1F 0000 0064 01 2710 1388 0009";
    let pack = &packs(Dialect::Daren, info).unwrap()[0];
    assert_eq!(figures(pack), (&[-100][..], -2250, 13_200, 50_000, 100_000, 9));
    assert_eq!((pack.board_temps_deci_c, pack.soc_permille()), (Some([200, 201, 202]), Some(500)));
}

#[test]
fn a_voltage_far_from_the_cell_sum_gives_no_values() {
    let found = packs(Dialect::Pylontech, &format!("00 01 {CELLS} 0000 0528 61A8 02 C350 0007"));
    assert_eq!(found, Err(Error::CellSum { pack_mv: 1320, sum_mv: 13_200 }));
}

#[test]
fn codes_that_clash_are_safe_only_on_pace() {
    for code in [0xA0, 0xA1] {
        assert!(Request::read(Dialect::Pace, 1, code).is_ok_and(|request| request.is_safe()));
        assert_eq!(Request::read(Dialect::Seplos, 1, code), Err(Error::UnknownCommand(code)));
    }
    let mut safe: Vec<u8> = Dialect::PacePylon.commands().filter(|info| info.is_safe()).map(|info| info.code).collect();
    safe.sort_unstable();
    assert_eq!(safe, [0x42, 0x44, 0x47, 0x51, 0x92, 0x93]);
}
