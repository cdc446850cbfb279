//! Packs that do not speak YD/T 1363, from Connect to their values.

use std::collections::BTreeSet;

use cellwire_codec::{Family, Protocol, Purpose};
use cellwire_decode::Speaks;
use cellwire_model::{Device, Pack};
use cellwire_session::compose::{Form, Group, Notation};
use cellwire_session::{Maker, Phase, Refusal, Write};
use cellwire_sim::{Stack, Wire};

use crate::rig::{Rig, english, options};

fn askable() -> impl Iterator<Item = Protocol> {
    Protocol::all().filter(|protocol| protocol.is_askable())
}

fn stack(protocol: Protocol, packs: u8) -> Stack {
    Stack::new(protocol, (protocol.first_address()..=*protocol.addresses().end()).take(packs.into()))
}

fn has_cells(pack: &Pack) -> bool {
    pack.values.as_ref().is_some_and(|values| [16, 64].contains(&values.value.cells_mv.len()))
}

fn shown(rig: &Rig) -> usize {
    rig.site.packs.values().filter(|pack| has_cells(pack)).count()
}

#[test]
fn each_protocol_is_found_within_15_seconds_and_stays_fresh_with_only_reads_sent() {
    for (protocol, echoes) in askable().flat_map(|protocol| [(protocol, false), (protocol, true)]) {
        let (id, packs, wire) = (protocol.id(), stack(protocol, 3).packs.len(), Wire::from(stack(protocol, 3)));
        let mut rig = Rig::new(if echoes && protocol.family() != Family::Console { wire.echoing() } else { wire });
        assert!(rig.run_until(15_000, |rig| shown(rig) == packs).is_some(), "{id}: {:?}", rig.line.status());
        let is_troubled = |rig: &Rig| rig.fresh().len() != packs || rig.line.status().phase != Phase::Polling;
        assert_eq!(rig.run_until(40_000, is_troubled), None, "{id}");
        assert!(!rig.line.is_incomplete(), "{id}");
        assert!(rig.site.packs.values().all(|pack| pack.protocol() == Some(protocol)), "{id}");
        assert_eq!((rig.writes().len(), rig.wire.writes_heard(), &rig.found[..]), (0, 0, &[protocol.family()][..]));
    }
}

#[test]
fn a_pack_at_its_last_address_is_found_in_30_s_and_then_remembered() {
    for protocol in askable().filter(|protocol| *protocol != Protocol::Console) {
        let last = *protocol.addresses().end();
        let lone = || Stack::new(protocol, last..=last);
        let mut rig = Rig::new(lone());
        assert!(rig.run_until(30_000, |rig| rig.fresh() == [Device::Pack(last)]).is_some(), "{}", protocol.id());
        assert!(rig.run_until(5_000, |rig| shown(rig) == 1).is_some(), "{}", protocol.id());
        let remembered = rig.memory.unwrap().to_string().parse().ok();
        let mut rig = Rig::with(lone(), options(|options| options.remembered = remembered));
        assert!(rig.run_until(5_000, |rig| shown(rig) == 1).is_some(), "{}", protocol.id());
    }
}

#[test]
fn a_slow_pack_is_heard_while_the_next_probes_go_out() {
    for (protocol, steps, within_ms) in askable().flat_map(|it| [(it, 0, 10_000), (it, 5, 30_000)]) {
        let address = protocol.first_address() + steps;
        if steps == 0 || protocol.addresses().contains(&address) && protocol != Protocol::Console {
            let mut slow = Stack::new(protocol, [address]);
            slow.latency_ms = 180;
            let found = Rig::new(slow).run_until(within_ms, |rig| shown(rig) == 1);
            assert!(found.is_some(), "{} at {address}", protocol.id());
        }
    }
}

#[test]
fn a_pack_whose_reply_met_a_probe_and_sounded_like_a_master_is_asked_first_after_the_silence() {
    let protocol = Protocol::from_id("pace-modbus").unwrap();
    let (mut rig, probe) = (Rig::new(Wire::default()), protocol.requests(Purpose::Probe, 9).remove(0));
    rig.run_until(30_000, |rig| rig.sent.iter().rev().nth(1).is_some_and(|sent| sent.bytes == probe)).unwrap();
    rig.run(30);
    rig.receive(&[0; 40]);
    rig.wire.stack = Some(Stack::new(protocol, [9]));
    let sent = rig.sent.len();
    assert_eq!(rig.run_until(10_000, |rig| rig.sent.len() > sent), None);
    assert!(rig.run_until(7_000, |rig| shown(rig) == 1).is_some());
}

#[test]
fn a_console_with_unknown_tables_is_named_and_is_sent_no_other_probe() {
    let mut rig = Rig::new(Wire::default());
    for _ in 0..6 {
        let sent = rig.sent.len();
        rig.run_until(15_000, |rig| rig.sent[sent..].iter().any(|it| it.baud == 115_200)).unwrap();
        assert_eq!(rig.sent.last().unwrap().bytes, b"pwr\n");
        rig.receive(b"pwr\n\r@\r\r\nU(V) I(A)\r\r\n401 0.5\r\n\rCommand completed successfully\r\n\r$$\r\n\rpylon>");
    }
    rig.run_until(15_000, |rig| rig.line.status().phase == Phase::NothingFound).unwrap();
    assert!(rig.line.status().advice.into_iter().any(|line| english(line).contains("console whose tables")));
}

#[test]
fn a_maker_picked_by_name_is_found_at_once() {
    for protocol in askable() {
        let maker = Maker::from_id(protocol.id());
        let mut rig = Rig::with(stack(protocol, 1), options(|options| options.maker = maker));
        assert!(rig.run_until(5_000, |rig| shown(rig) == 1).is_some(), "{}", protocol.id());
    }
}

#[test]
fn a_pack_that_leaves_goes_stale_and_one_that_joins_is_noticed() {
    for protocol in askable().filter(|protocol| protocol.addresses().len() > 2) {
        let mut rig = Rig::new(stack(protocol, 2));
        rig.run(25_000);
        let first = protocol.first_address();
        rig.wire.stack = Some(Stack::new(protocol, [first, first + 2]));
        let expected = [first, first + 2].map(Device::Pack);
        assert!(rig.run_until(60_000, |rig| rig.fresh() == expected).is_some(), "{}", protocol.id());
    }
}

#[test]
fn no_control_reaches_these_packs() {
    for protocol in askable() {
        let pack = protocol.first_address().max(1);
        let mut rig = Rig::new(Stack::new(protocol, [pack]));
        rig.run_until(60_000, |rig| shown(rig) == 1).unwrap();
        assert_eq!(rig.confirm(&Write::DischargeMosfet { pack, on: false }), Err(Refusal::Unsupported));
    }
}

#[test]
fn the_composer_has_each_listed_read_and_sends_it() {
    let forms = Form::all(Group::Stack(Protocol::Console));
    assert_eq!(Notation::Text.write(&forms[1].compose(&["2"]).unwrap()), r"bat 2\n");
    for protocol in askable() {
        let forms = Form::all(Group::Stack(protocol));
        let titles: BTreeSet<_> = forms.iter().map(|form| english(form.title())).collect();
        let address = (protocol.first_address() + 1).min(*protocol.addresses().end());
        let composed: BTreeSet<_> = forms.iter().map(|form| form.compose(&[&address.to_string()]).unwrap()).collect();
        let mut listed =
            [Purpose::Probe, Purpose::Values, Purpose::Details].map(|it| protocol.requests(it, address)).concat();
        // A stack has one event log, which is asked with its first pack.
        listed.extend((protocol == Protocol::Console).then(|| b"log\n".into()));
        assert_eq!((titles.len(), &composed), (forms.len(), &listed.into_iter().collect()), "{}", protocol.id());

        let mut rig = Rig::new(stack(protocol, 1));
        rig.run_until(15_000, |rig| shown(rig) == 1).unwrap();
        let read = forms.last().unwrap().compose(&[&protocol.addresses().end().to_string()]).unwrap();
        rig.line.send_read(read.clone(), rig.now).unwrap();
        assert!(rig.run_until(2_000, |rig| rig.sent.last().unwrap().bytes == read).is_some(), "{}", protocol.id());
    }
}

#[test]
fn sixteen_packs_are_all_shown_and_none_goes_stale() {
    for protocol in askable() {
        let (id, packs) = (protocol.id(), protocol.addresses().count());
        let mut rig = Rig::new(Stack::new(protocol, protocol.addresses()));
        assert!(rig.run_until(45_000, |rig| shown(rig) == packs && !rig.line.is_incomplete()).is_some(), "{id}");
        assert_eq!(rig.run_until(60_000, |rig| rig.fresh().len() != packs), None, "{id}");
    }
}

#[test]
fn a_sleeping_huawei_is_waited_for_with_the_time_shown() {
    let mut asleep = stack(Protocol::from_id("huawei-esm").unwrap(), 2);
    asleep.reads_to_wake = 13;
    let mut rig = Rig::with(asleep, options(|options| options.maker = Maker::from_id("huawei-esm")));
    assert!(rig.run_until(15_000, |rig| english(rig.line.status().text).contains("up to 57 s more")).is_some());
    assert!(rig.run_until(60_000, |rig| shown(rig) == 2).is_some());
}

#[test]
fn a_pack_that_is_busy_is_asked_again() {
    let mut busy = stack(Protocol::from_id("pace-modbus").unwrap(), 1);
    busy.busy_for = 1;
    assert!(Rig::new(busy).run_until(10_000, |rig| shown(rig) == 1).is_some());
}
