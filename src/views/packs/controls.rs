//! A pack's switches, each with its state. The writes appear when the controls are unlocked.

use cellwire_app::Scene;
use cellwire_codec::ydt1363::{Control, Dialect};
use cellwire_decode::Speaks;
use cellwire_model::{Device, DeviceId, Pack};
use cellwire_session::Write;
use cellwire_terms::Term;
use cellwire_words::{Phrase, Text, say};

use crate::browser::clock;
use crate::state::use_app;
use crate::views::controls::{lock_switch, outcome_while_locked, write_button};
use crate::views::device::on_or_off;
use crate::widgets::{Row, Shown, Views, block, inline, note, panel, table, views};
use crate::words;

pub fn view(scene: &Scene<'_>, id: DeviceId, pack: &Pack) -> Views {
    let (Device::Pack(number), true) = (id.device, use_app().is_live(id.line)) else { return Vec::new() };
    let title = say!(words::CONTROLS_OF, scene.assessment.name(id));
    if pack.protocol().is_some() || !use_app().line(id.line, |line| line.can_control(number)) {
        return views![panel(title, Vec::new(), views![note(why_none(id, pack))])];
    }
    let is_unlocked = use_app().is_unlocked();
    let row = |name: Phrase, state: Shown, writes: Vec<(Phrase, Write)>| -> Row {
        let buttons = writes.into_iter().map(|(label, write)| write_button(id.line, label, write));
        let mut cells = views![inline("", name), state.view()];
        cells.extend(is_unlocked.then(|| block("row", buttons.collect())));
        cells.into()
    };
    let mosfet = |term: Term, write: fn(u8, bool) -> Write| {
        let writes = [true, false].map(|on| (say!(words::SWITCH_TO, term, on_or_off(on)), write(number, on)));
        row(term.into(), Shown::or_unread(pack.is_on(term).map(on_or_off)), writes.into())
    };
    // The first of the two leaves its bit clear.
    let pair = |name: Text, states: [Text; 2], controls: [Control; 2]| {
        let state = pack.control_bit(controls[0]).map(|is_set| states[usize::from(is_set)]);
        let writes = controls.map(|control| (control.term().into(), Write::Control { pack: number, control }));
        row(name.into(), Shown::or_unread(state), writes.into())
    };
    let (enabled, masked) = (words::ENABLED, words::MASKED);
    let set_clock = Write::SetClock { pack: number, utc_offset_minutes: clock::utc_offset_minutes() };
    let rows = vec![
        mosfet(Term::ChargeMosfet, |pack, on| Write::ChargeMosfet { pack, on }),
        mosfet(Term::DischargeMosfet, |pack, on| Write::DischargeMosfet { pack, on }),
        pair(words::LED_ALARM, [enabled, masked], [Control::EnableLed, Control::MaskLed]),
        pair(words::BUZZER, [masked, enabled], [Control::MaskBuzzer, Control::EnableBuzzer]),
        pair(Term::Limiter.into(), [enabled, masked], [Control::EnableLimiter, Control::MaskLimiter]),
        pair(words::LIMITER_GEAR, [words::HIGH, words::LOW], [Control::HighGear, Control::LowGear]),
        row(Term::Clock.into(), super::detail::clock(scene, pack), vec![(words::SET_CLOCK.into(), set_clock)]),
    ];
    let mut head: Vec<Phrase> = vec![Term::Control.into(), words::STATE.into()];
    head.extend(is_unlocked.then(|| words::WRITE.into()));
    let table = block(if is_unlocked { "" } else { "narrow" }, views![table(head, rows)]);
    views![panel(title, lock_switch(), views![table, outcome_while_locked(id.line)])]
}

fn why_none(id: DeviceId, pack: &Pack) -> Text {
    match pack.dialect() {
        _ if pack.protocol().is_some() => words::DIALECT_READ_ONLY,
        _ if pack.link.is_relayed => words::ONLY_CABLED_PACK,
        _ if !use_app().line(id.line, |line| line.can_send()) => words::LINE_IS_SILENT,
        Dialect::Pace | Dialect::Lfp4850 => words::PACK_UNREACHED,
        _ => words::DIALECT_READ_ONLY,
    }
}
