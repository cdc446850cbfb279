//! Writes and tests harm no battery, and say what became of them.

use cellwire_analysis::Kind;
use cellwire_app::{Command, Exchange};
use cellwire_codec::eb90::{Message, Query};
use cellwire_model::Device::Pack;
use cellwire_session::{Task, Write};
use cellwire_words::Lang;

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, bank, string};

impl Laptop {
    pub fn write(&mut self, write: Write, word: &str) {
        self.send(Command::Unlock);
        self.send(Command::Propose { line: 0, write });
        self.send(Command::Confirm(word.into()));
        self.wait(3000);
    }
}

#[test]
fn balancing_ends_when_the_controls_lock_by_hand_or_by_themselves() {
    for (command, sent) in [(Some(Command::Lock), 1), (None, 1), (Some(Command::Unlock), 2)] {
        let mut laptop = Laptop::new();
        laptop.arrive(string(1, 2));
        laptop.write(Write::Balance { target_mv: 13_100 }, "");
        laptop.wait(60_000);
        command.into_iter().for_each(|command| laptop.send(command));
        laptop.wait(620_000);
        assert_eq!(laptop.adapters[0].wire.writes_heard(), sent);
        assert_eq!(laptop.core().link(0).unwrap().balancing_until > Some(laptop.core().now()), sent == 2);
    }
}

#[test]
fn the_last_discharge_mosfet_says_that_the_site_loses_its_backup_and_the_outcome_has_the_label() {
    let (mut laptop, mut wire) = (Laptop::new(), bank(1, 2));
    wire.bank.iter_mut().flat_map(|bank| &mut bank.packs).for_each(|pack| pack.current_ma = 0);
    laptop.arrive(wire);
    laptop.set_label(Pack(1), 0, "top shelf");
    let off = |pack| Write::DischargeMosfet { pack, on: false };
    let is_the_last = |laptop: &Laptop| {
        let warnings = laptop.core().line(0).unwrap().review(&off(2)).unwrap().warnings;
        warnings.iter().any(|warning| warning.render(Lang::English).contains("site loses its backup"))
    };
    assert!(!is_the_last(&laptop));
    laptop.write(off(1), "OFF");
    assert!(is_the_last(&laptop));
    let Some((write, Some(record))) = &laptop.core().link(0).unwrap().last_write else { panic!("no outcome") };
    assert!(*write == off(1) && laptop.scene().action(record).render(Lang::English).contains("top shelf"));
}

#[test]
fn listen_only_makes_no_pack_silent_and_unticking_it_polls_again() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 3));
    laptop.send(Command::ListenOnly(true));
    let has_silence = |laptop: &Laptop| laptop.scene().assessment.findings().iter().any(|it| it.kind == Kind::Silent);
    assert!(!laptop.wait_until(120_000, has_silence) && !laptop.is_fresh(Pack(1), 0));
    laptop.send(Command::ListenOnly(false));
    assert!(!laptop.wait_until(SETTLE_MS, has_silence) && laptop.is_fresh(Pack(3), 0));
    assert_eq!(laptop.devices().len(), 3);
}

#[test]
fn a_resistance_test_with_no_reply_says_so() {
    let (mut laptop, mut wire) = (Laptop::new(), string(1, 3));
    wire.sensors.iter_mut().for_each(|string| string.test_ms = 3_600_000);
    laptop.arrive(wire);
    laptop.send(Command::Start { line: 0, task: Task::Resistance(2) });
    laptop.wait(SETTLE_MS);
    let gaps = laptop.scene().assessment.coverage().not_checked;
    assert!(gaps.iter().any(|gap| gap.render(Lang::English).contains("(Block 2): the test got no reply")), "{gaps:?}");
}

#[test]
fn a_survey_that_a_replug_cuts_short_says_how_far_it_came() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 24));
    laptop.send(Command::Start { line: 0, task: Task::Survey });
    laptop.wait(1000);
    laptop.unplug(0);
    laptop.plug(0);
    laptop.wait(SETTLE_MS);
    assert!(laptop.notices().contains("Start it again") && laptop.notices().contains("of 24 blocks"));
}

#[test]
fn a_composed_read_is_shown_with_its_own_reply_or_with_none() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 3));
    let mut ask = |address| {
        let bytes = Message::Read { address, query: Query::Version }.emit().unwrap();
        laptop.send(Command::SendRead { line: 0, bytes: bytes.clone() });
        laptop.wait(5000);
        match laptop.core().exchange(&bytes).unwrap() {
            Exchange::Answered(frame) => Ok(laptop.scene().log.get(frame).unwrap().bytes[2..4].to_vec()),
            other => Err(other),
        }
    };
    assert_eq!([ask(2), ask(9)], [Ok(vec![2, 0x51]), Err(Exchange::Unanswered)]);
}

#[test]
fn a_notice_goes_with_its_cause_and_an_adapter_that_is_out_is_not_live() {
    let mut laptop = Laptop::new();
    laptop.send(Command::OpenLastVisit);
    laptop.wait(200);
    assert!(laptop.notices().contains("no earlier visit"));
    laptop.arrive(string(1, 2));
    assert_eq!((laptop.notices().as_str(), laptop.core().is_unplugged()), ("", false));
    for ending in [Command::Lock, Command::EndVisit] {
        laptop.write(Write::ChangeAddress { from: 1, to: 2 }, "");
        assert!(laptop.notices().contains("Address 2"));
        if matches!(ending, Command::EndVisit) {
            laptop.unplug(0);
            assert!(laptop.core().is_unplugged());
        }
        laptop.send(ending);
        assert_eq!(laptop.notices(), "");
    }
}
