//! A bank: its totals, and a card for each pack.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Analog, Condition, Severity};
use cellwire_core::Scene;
use cellwire_report::BankTotals;
use cellwire_site::{DeviceId, Pack};
use cellwire_words::figure::{amp_hours, amps, fixed, percent, volts};
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::device::{card, staleness};
use crate::widgets::{Shown, Tone, Views, block, button_as, fact, figures, inline, meter, note, panel, tag, views};
use crate::words;

/// The others are in the detail.
const MOST_ALARMS_ON_A_CARD: usize = 3;

pub fn bank(scene: &Scene<'_>, line: u8, names_line: bool, chosen: Option<DeviceId>) -> AnyView {
    let title = if names_line { say!(frames::ON_LINE, words::BANK, u16::from(line) + 1) } else { words::BANK.into() };
    let totals = scene.assessment.bank(line).map_or_else(|| note(words::NO_TOTALS), totals);
    let packs = scene.site().packs.iter().filter(|(id, _)| id.line == line);
    let cards = packs.map(|(id, pack)| pack_card(scene, *id, pack, chosen == Some(*id)));
    panel(title, views![totals], views![block("cards", cards.collect())])
}

fn totals(bank: BankTotals) -> AnyView {
    let left_out = (bank.left_out > 0).then(|| say!(words::LEFT_OUT, bank.left_out));
    figures(vec![
        fact(words::PACKS, Shown::new(bank.packs).noted(left_out).noted(bank.is_closed.then_some(words::LAST_VALUES))),
        fact(Term::Soc, Shown::or_unread(bank.soc_permille.map(percent))),
        fact(words::MEDIAN_VOLTAGE, Shown::new(volts(bank.voltage_mv, 2))),
        fact(Term::Current, Shown::new(amps(bank.current_ma))),
        fact(words::POWER, Shown::new(fixed(bank.power_w, 0, 0, "W"))),
        fact(Term::Remaining, Shown::new(amp_hours(bank.remaining_mah))),
    ])
}

pub fn condition_tag(condition: Condition) -> AnyView {
    tag(if condition.severity > Severity::Alarm { Tone::Act } else { Tone::Watch }, condition.name)
}

fn pack_card(scene: &Scene<'_>, id: DeviceId, pack: &Pack, is_chosen: bool) -> AnyView {
    let (level, stale) = (scene.assessment.level(id), staleness(scene, id, &pack.contact));
    let class = format!(
        "card is-{}{}{}",
        Tone::from(level).class(),
        if is_chosen { " is-chosen" } else { "" },
        if stale.is_some() { " is-stale" } else { "" },
    );
    let head = views![
        button_as("card-name", true, scene.assessment.name(id), move || use_app().chosen.set(Some(id))),
        level.map(|level| tag(Some(level).into(), level.text())),
    ];
    let values = match &pack.analog {
        Some(analog) => values(&analog.value),
        None => views![note(words::NO_VALUES_READ_YET)],
    };
    let mut raised = pack.conditions().filter(|condition| condition.severity > Severity::State);
    let alarms: Views = raised.by_ref().take(MOST_ALARMS_ON_A_CARD).map(condition_tag).collect();
    let more = Some(raised.count()).filter(|more| *more > 0).map(|more| inline("aside", say!(words::AND_MORE, more)));
    let is_off = |mosfet: &Term| pack.state(*mosfet) == Some(false);
    let switched_off = [Term::ChargeMosfet, Term::DischargeMosfet].into_iter().filter(is_off);
    let switched_off: Views = switched_off.map(|it| tag(Tone::Plain, say!(frames::LABELLED, it, Term::Off))).collect();
    card(id, class, views![block("spread", head), values, block("tags", views![stale, alarms, more, switched_off])])
}

fn values(analog: &Analog) -> Views {
    let state: Phrase = match analog.current_ma {
        ..0 => Term::Discharging.into(),
        0 => words::AT_REST.into(),
        _ => Term::Charging.into(),
    };
    let microwatts = i64::from(analog.current_ma) * i64::from(analog.voltage_mv);
    let cells = analog.cells_mv.iter();
    let spread = cells.clone().max().zip(cells.min()).map(|(high, low)| fixed(high - low, 0, 0, "mV"));
    let soc = analog.soc_permille();
    views![
        inline("large", volts(analog.voltage_mv, 2)),
        soc.map(|soc| block("charge", views![meter(soc), inline("strong", percent(soc))])),
        block("spread", views![inline("", amps(analog.current_ma)), inline("", fixed(microwatts, 6, 0, "W"))]),
        block("spread aside", views![inline("", state), spread.map(|spread| inline("", say!(words::SPREAD, spread)))]),
    ]
}
