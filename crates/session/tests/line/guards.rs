//! All the ways in which a write is not sent.

use cellwire_codec::ydt1363::Dialect;
use cellwire_session::{Line, Lock, Options, Outcome, Refusal, Write};
use cellwire_sim::{Bank, Board, Master, Reports, SensorString};

use crate::rig::Rig;

const CUT_POWER: Write = Write::DischargeMosfet { pack: 1, on: false };

fn unlocked(now: i64) -> Lock {
    let mut lock = Lock::default();
    lock.unlock(now);
    lock
}

#[test]
fn a_lock_gives_no_permit_while_locked_after_five_idle_minutes_or_for_a_wrong_word() {
    let mut rig = Rig::settled(Bank::pace_rs232(1));
    let (review, now) = (rig.line.review(&CUT_POWER).unwrap(), rig.now);
    let refusal = |lock: &mut Lock, typed, now| lock.permit(review.clone(), typed, now).err();
    assert_eq!(refusal(&mut Lock::default(), "OFF", now), Some(Refusal::Locked));
    let mut lock = unlocked(now);
    assert_eq!(refusal(&mut lock, "", now), Some(Refusal::WrongWord("OFF")));
    lock.touch(now + 299_000);
    assert_eq!(refusal(&mut lock, " off ", now + 598_000), None);
    lock.touch(now + 898_000);
    assert_eq!(refusal(&mut lock, "OFF", now + 898_000), Some(Refusal::Locked));
    rig.run(10_000);
    assert_eq!(rig.wire.writes_heard(), 0);
}

#[test]
fn the_three_dangerous_writes_need_a_word_composed_or_not() {
    let word = |rig: &Rig, write| rig.line.review(&write).unwrap().typed_word;
    let (board, string) = (Rig::settled(Board::new(Reports::None)), Rig::settled(SensorString::new([1])));
    assert_eq!(word(&board, Write::Rail { rail: 1, on: false }), Some("OFF"));
    assert_eq!(word(&board, Write::Composed(vec![0xAA, 0x55, 0x02, 0x01, 0x00, 0xFF])), Some("OFF"));
    assert_eq!(word(&board, Write::Rail { rail: 1, on: true }), None);
    assert_eq!(word(&string, Write::ResetAddresses), Some("RESET"));
}

#[test]
fn a_permit_is_void_when_old_after_a_replug_or_on_another_line() {
    let spoilers: [fn(&mut Rig); 3] = [
        |rig| rig.run(6_000),
        |rig| {
            rig.unplug();
            rig.replug();
            rig.run(3_000);
        },
        |rig| {
            rig.line = Line::new(1, Options::default(), rig.now);
            rig.run(4_500);
        },
    ];
    for spoil in spoilers {
        let mut rig = Rig::settled(Bank::pace_rs232(1));
        let permit = unlocked(rig.now).permit(rig.line.review(&CUT_POWER).unwrap(), "OFF", rig.now).unwrap();
        spoil(&mut rig);
        assert_eq!(rig.line.write(permit, rig.now), Err(Refusal::Outdated));
        rig.run(10_000);
        assert_eq!(rig.wire.writes_heard(), 0);
    }
}

#[test]
fn a_write_is_never_sent_after_a_replug_wherever_the_unplug_fell() {
    let mut outcomes = Vec::new();
    for delay_ms in (0..1_000).step_by(40) {
        let mut rig = Rig::new(Bank::pace_rs232(1));
        rig.run(8_000);
        rig.confirm(&CUT_POWER).unwrap();
        rig.run(delay_ms);
        rig.unplug();
        let sent = rig.writes().len();
        rig.replug();
        rig.run(20_000);
        assert_eq!((rig.writes().len(), rig.log.len(), rig.fresh().len()), (sent, 1, 1));
        assert_eq!(rig.log[0].outcome == Outcome::NotSent, sent == 0);
        outcomes.extend(rig.outcomes());
    }
    outcomes.dedup();
    assert_eq!(outcomes, [Outcome::NotSent, Outcome::Unknown, Outcome::Accepted, Outcome::Confirmed]);
}

#[test]
fn a_queued_write_is_withdrawn_when_a_master_appears() {
    let mut rig = Rig::settled(Bank::rs485(Dialect::Pace, [1]));
    rig.confirm(&CUT_POWER).unwrap();
    rig.wire.master = Some(Master::of_pack(9600, rig.now, Dialect::Pace, 2));
    rig.run(10_000);
    assert_eq!((rig.outcomes(), rig.wire.writes_heard()), (vec![Outcome::NotSent], 0));
}

#[test]
fn a_write_does_not_follow_the_rs232_cable_into_another_pack() {
    for address in [2, 3] {
        let mut rig = Rig::settled(Bank::pace_rs232(3));
        rig.wire.bank.as_mut().unwrap().packs.retain(|pack| pack.address == address);
        rig.confirm(&CUT_POWER).unwrap();
        rig.run(20_000);
        assert_eq!((rig.outcomes(), rig.wire.writes_heard()), (vec![Outcome::NotSent], 0));
        assert_eq!((rig.line.can_control(1), rig.line.can_control(address)), (false, true));
    }
}

#[test]
fn a_confirmation_does_not_follow_the_cable_into_a_pack_with_the_same_address() {
    let mut rig = Rig::settled(Bank::pace_rs232(1));
    let review = rig.line.review(&CUT_POWER).unwrap();
    rig.wire.bank = None;
    rig.run(4_000);
    rig.wire.bank = Some(Bank::pace_rs232(1));
    rig.run(4_000);
    let permit = unlocked(rig.now).permit(review, "OFF", rig.now).unwrap();
    assert_eq!(rig.line.write(permit, rig.now), Err(Refusal::Outdated));
    assert!(rig.line.can_control(1) && rig.writes().is_empty());
}

#[test]
fn only_a_documented_pack_that_the_write_would_reach_takes_one() {
    let refusal = |rig: &Rig, pack| rig.line.review(&Write::ChargeMosfet { pack, on: true }).err();
    let mut bank = Rig::settled(Bank::pace_rs232(2));
    assert_eq!([2, 3].map(|pack| refusal(&bank, pack)), [Some(Refusal::Relayed), Some(Refusal::NoSuchDevice)]);
    assert_eq!(bank.line.review(&Write::BootNotice), Err(Refusal::NoSuchDevice));
    assert_eq!(refusal(&Rig::settled(Bank::rs485(Dialect::Pylontech, [2])), 2), Some(Refusal::Unsupported));
    bank.wire.bank = None;
    bank.run(8_000);
    assert_eq!(refusal(&bank, 1), Some(Refusal::NoSuchDevice));
    bank.unplug();
    assert_eq!(refusal(&bank, 1), Some(Refusal::NotConnected));
}
