//! Forms to bytes, and composed bytes through the queue.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Dialect, Envelope};
use cellwire_session::compose::{ComposeError, Draft, Form, Group, Notation};
use cellwire_session::{Outcome, Refusal, Write, is_known_read};
use cellwire_sim::{Bank, Board, Reports};

use crate::rig::Rig;

const PACE: Group = Group::Packs(Dialect::Pace);

fn compose(group: Group, code: u8, texts: &[&str]) -> Result<Vec<u8>, ComposeError> {
    Form::all(group).iter().find(|form| form.code == code).unwrap().compose(texts)
}

#[test]
fn every_form_composes_from_its_defaults_and_is_a_known_read_just_where_it_says_so() {
    for form in Group::all().flat_map(Form::all) {
        let texts: Vec<String> = form.inputs.iter().map(|input| input.default_text()).collect();
        assert_eq!(is_known_read(&form.compose(&texts).unwrap()), form.is_read, "{form:?}");
    }
}

#[test]
fn forms_give_the_makers_examples_in_each_notation() {
    let analog = compose(PACE, 0x42, &["0", "FFH"]).unwrap();
    assert_eq!(Notation::Text.write(&analog), r"~25004642E002FFFD06\r");
    let balance = compose(Group::Sensors, 0xC0, &["2200"]).unwrap();
    assert_eq!(Notation::Hex.write(&balance), "EB 90 FF C0 98 08 00 00 5F 16");
    let heartbeat = compose(Group::Board, 0x00, &[]).unwrap();
    assert_eq!(Notation::CArray.write(&heartbeat), "{ 0xAA, 0x55, 0x00, 0x00, 0x00, 0xFF }");
    assert_eq!(Notation::Text.write(&heartbeat), r"\xAA\x55\x00\x00\x00\xFF");
}

#[test]
fn a_bad_field_is_named() {
    let cases: [(Group, u8, &[&str], Term); 6] = [
        (PACE, 0x42, &["256", "1"], Term::Address),
        (PACE, 0x42, &["1"], Term::Pack),
        (PACE, 0xB2, &["1", "2026-02-30 10:00"], Term::Clock),
        (Group::Sensors, 0xA1, &["0xF1"], Term::NewAddress),
        (Group::Sensors, 0xC0, &["6000"], Term::TargetVoltage),
        (Group::Board, 0x02, &["5", "1"], Term::Rail),
    ];
    for (group, code, texts, field) in cases {
        assert_eq!(compose(group, code, texts).map_err(ComposeError::field), Err(field));
    }
}

#[test]
fn a_composed_read_goes_out_once_and_only_to_a_pack_for_which_it_is_safe() {
    let (sleep, limits) = (compose(PACE, 0xA0, &["1"]), compose(Group::Packs(Dialect::Pylontech), 0x47, &["1"]));
    let (sleep, limits) = (sleep.unwrap(), limits.unwrap());
    let mut rig = Rig::settled(Bank::pace_rs232(1));
    rig.line.send_read(sleep.clone(), rig.now).unwrap();
    rig.run(5_000);
    assert_eq!((rig.sent.iter().filter(|sent| sent.bytes == sleep).count(), rig.pack(1).settings.len()), (1, 1));
    assert_eq!(rig.line.send_read(compose(PACE, 0x9B, &["1", "0"]).unwrap(), rig.now), Err(Refusal::NotARead));

    let mut seplos = Rig::settled(Bank::rs485(Dialect::Seplos, [1]));
    for bytes in [sleep, limits] {
        assert_eq!(seplos.line.send_read(bytes, seplos.now), Err(Refusal::Unsupported));
    }
}

#[test]
fn a_composed_write_gets_the_same_checks_as_a_button() {
    let mut rig = Rig::settled(Bank::pace_rs232(2));
    let [own, relayed] = ["1", "2"].map(|address| compose(PACE, 0x9B, &[address, "0"]).unwrap());
    assert_eq!(rig.confirm(&Write::Composed(relayed)), Err(Refusal::Relayed));
    rig.confirm(&Write::Composed(own.clone())).unwrap();
    rig.run(5_000);
    assert_eq!((rig.writes(), rig.outcomes()), (vec![&own[..]], vec![Outcome::Confirmed]));
}

#[test]
fn shutdowns_settings_and_bytes_that_ride_along_are_never_sent() {
    let pace = |cid2| Envelope { ver: 0x25, adr: 1, cid1: 0x46, cid2, info: vec![1] }.emit().unwrap();
    let (packs, board) = (Rig::settled(Bank::pace_rs232(1)), Rig::settled(Board::new(Reports::None)));
    for (rig, bytes) in [
        (&packs, pace(0x9C)),
        (&packs, pace(0xD0)),
        (&board, vec![0xAA, 0x55, 0x07, 0x00, 0x00, 0xFF]),
        (&board, vec![0xAA, 0x55, 0x02, 0x05, 0x00, 0xFF]),
        (&board, vec![0xAA, 0x55, 0x00, 0x00, 0x00, 0xFF, 0xAA, 0x55, 0x02, 0x00, 0x00, 0xFF]),
        (&board, vec![]),
    ] {
        assert!(!is_known_read(&bytes));
        assert_eq!(rig.line.review(&Write::Composed(bytes)), Err(Refusal::NotAllowed));
    }
}

#[test]
fn a_draft_keeps_its_address_the_pack_follows_it_and_the_clock_starts_from_now() {
    let (form, now) = (|code| Form::all(PACE).into_iter().find(|form| form.code == code).unwrap(), crate::rig::START);
    let mut draft = Draft::new(form(0x42), now);
    draft.set(Term::Address, "3");
    assert_eq!(draft.compose(), compose(PACE, 0x42, &["3", "3"]));
    draft.choose(form(0xB2), now);
    assert_eq!(draft.compose(), compose(PACE, 0xB2, &["3", "2026-03-01 08:30:00"]));
    draft.choose(form(0x44), now);
    assert_eq!(draft.text(Term::Pack), "3");
    draft.set(Term::Pack, "ff");
    draft.set(Term::Address, "0");
    assert_eq!(draft.compose(), compose(PACE, 0x44, &["0", "255"]));
}
