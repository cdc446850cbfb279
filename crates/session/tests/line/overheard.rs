//! The buses of a working cabinet, which carry only summaries.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Dialect, Severity};
use cellwire_sim::{Bank, Master, Wire};
use cellwire_site::Device;

use crate::rig::{Rig, START};

/// Each device that is heard, with whether it reports an alarm. The third pack has one.
fn overhear(mut bank: Bank, master: Master) -> Vec<(Device, bool)> {
    (bank.baud, bank.packs[2].raised) = (master.baud, Some((Severity::Alarm, Term::CellHigh)));
    let mut wire = Wire::from(bank);
    wire.master = Some(master);
    let mut rig = Rig::new(wire);
    rig.run(30_000);
    assert_eq!(rig.sent.len(), 0);
    let packs = rig.site.packs.iter().filter(|(_, pack)| pack.values.is_some());
    packs.map(|(id, pack)| (id.device, pack.conditions().any(|it| it.severity == Severity::Alarm))).collect()
}

#[test]
fn an_inverters_bus_shows_one_bank() {
    let heard = overhear(Bank::rs485(Dialect::Pylontech, 2..=4), Master::inverter(9600, START, 2));
    assert_eq!(heard, [(Device::Bank(2), true)]);
}

#[test]
fn the_bus_inside_a_seplos_bank_shows_all_packs_but_its_master() {
    let heard = overhear(Bank::rs485(Dialect::Seplos, 0..=2), Master::of_seplos_bank(START, 1..=2));
    assert_eq!(heard, [(Device::Pack(1), false), (Device::Pack(2), true)]);
}
