//! The buses of a working cabinet, where another master polls.

use cellwire_codec::ydt1363::{Dialect, Severity};
use cellwire_codec::{Protocol, Term};
use cellwire_decode::Speaks;
use cellwire_model::Device;
use cellwire_sim::{Bank, Master, Stack, Wire};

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

#[test]
fn packs_of_every_other_protocol_are_overheard_and_nothing_is_sent() {
    for protocol in Protocol::all() {
        let first = protocol.first_address().max(1);
        let addresses = first..=(first + 2).min(*protocol.addresses().end());
        let mut stack = Stack::new(protocol, addresses.clone());
        stack.packs.last_mut().unwrap().discharge_on = false;
        let mut wire = Wire::from(stack);
        wire.master = Some(Master::of_stack(START, protocol, addresses.clone()));
        let mut rig = Rig::new(wire);
        rig.run(30_000);
        let id = protocol.id();
        assert_eq!((rig.sent.len(), rig.fresh()), (0, addresses.clone().map(Device::Pack).collect()), "{id}");
        for pack in rig.site.packs.values() {
            let cells = pack.values.as_ref().map(|values| values.value.cells_mv.len());
            assert!(
                matches!(cells, Some(16 | 64)) && pack.protocol().is_some_and(|it| id.starts_with(it.id())),
                "{id}"
            );
        }
        let tells = !["pylon-console", "pylon-console-hv", "eg4-ll", "huawei-esm"].contains(&id);
        for address in addresses.clone() {
            let is_on = address != *addresses.end();
            assert_eq!(rig.pack(address).is_on(Term::DischargeMosfet), tells.then_some(is_on), "{id}");
        }
    }
}
