//! The board's link and its battery gauge.

use cellwire_app::Scene;
use cellwire_model::{Board, CapacityUnit, DeviceId, Gauge, Timed};
use cellwire_terms::Term;
use cellwire_words::figure::{fixed, percent, volts};
use cellwire_words::{Phrase, frames, say};

use leptos::prelude::*;

use crate::views::device::{aged, card, staleness};
use crate::views::focus::use_focus;
use crate::widgets::{Fact, Shown, Tone, Views, block, fact, facts, figures, inline, note, panel, tag, views};
use crate::words;

pub fn view(scene: &Scene<'_>, id: DeviceId, board: &Board) -> Views {
    let stale = staleness(scene, id, &board.contact);
    let gauge = board.gauge();
    let link = match board.heartbeat {
        _ if stale.is_some() => tag(Tone::Act, words::LINK_DOWN),
        _ if board.is_controller_link() => tag(Tone::Plain, words::LINE_BETWEEN_THE_CONTROLLERS),
        Some(beat) if !board.contact.is_old(beat.at, scene.now()) => tag(Tone::Good, words::LINK_UP),
        Some(_) => tag(Tone::Watch, words::HEARTBEAT_LOST),
        None => tag(Tone::Plain, words::NO_HEARTBEAT_SEEN),
    };
    let is_charging = stale.is_none() && gauge.and_then(|gauge| gauge.current_ma).is_some_and(|ma| ma > 0);
    let lamp = is_charging.then(|| inline("lamp", Term::Charging));
    let class = if stale.is_some() { "is-stale" } else { "" };
    let content = match board.is_controller_link() {
        true => views![note(words::ONLY_ADC_WORDS)],
        false => views![figures(main_figures(scene, id, board)), gauge.map(details)],
    };
    views![card(id, class.into(), views![panel(scene.assessment.name(id), views![link, stale, lamp], content)])]
}

/// FFFF from the gauge is a failed read, never a value.
fn or_failed(text: Option<String>) -> Shown {
    text.map_or(Shown::new(Term::FailedRead).toned(Tone::Watch), Shown::new)
}

fn main_figures(scene: &Scene<'_>, id: DeviceId, board: &Board) -> Vec<Fact> {
    fn read<T>(board: &Board, value: &Option<Timed<T>>, write: impl Fn(&T) -> Option<String>) -> Shown {
        value
            .as_ref()
            .map_or(Shown::or_unread(None::<Phrase>), |it| aged(or_failed(write(&it.value)), &board.contact, it.at))
    }
    let fact = |term: Term, shown| fact(term, use_focus().charted(scene, id, term, shown));
    vec![
        fact(Term::Voltage, read(board, &board.voltage_mv, |mv| mv.map(|mv| volts(mv, 3)))),
        fact(Term::Current, read(board, &board.gauge, |gauge| Some(fixed(gauge.current_ma?, 3, 3, "A")))),
        fact(Term::Temperature, read(board, &board.temp_centi_c, |it| it.map(|centi_c| fixed(centi_c, 2, 2, "°C")))),
        fact(Term::Soc, read(board, &board.soc_permille, |permille| permille.map(percent))),
        fact(Term::Soh, read(board, &board.gauge, |gauge| gauge.soh_permille().map(percent))),
    ]
}

fn details(gauge: &Gauge) -> AnyView {
    let (decimals, unit) = if gauge.counts_energy() { (2, "Wh") } else { (3, "Ah") };
    let capacity = |raw: Option<u16>| or_failed(raw.map(|raw| fixed(raw, decimals, decimals, unit)));
    let is_unit_told = gauge.unit != CapacityUnit::AssumedMah;
    let capacities = vec![
        fact(Term::Remaining, capacity(gauge.remaining)),
        fact(Term::Full, capacity(gauge.full)),
        fact(Term::Design, capacity(gauge.design).noted((!is_unit_told).then_some(frames::ASSUMED_MAH))),
    ];
    let to_full = gauge.minutes_to_full.map_or(Term::NotCharging.into(), |minutes| say!(frames::MINUTES, minutes));
    let counts = vec![
        fact(Term::Cycles, or_failed(gauge.cycles.map(|cycles| cycles.to_string()))),
        fact(Term::TimeToFull, Shown::new(to_full)),
    ];
    let extras = gauge.extras.map(|extras| {
        let asked = Some(words::ASKED_OF_THE_CHARGER);
        facts(vec![
            fact(Term::AverageCurrent, or_failed(extras.average_ma.map(|ma| fixed(ma, 3, 3, "A")))),
            fact(Term::ChargeCurrent, or_failed(extras.charging_ma.map(|ma| fixed(ma, 3, 3, "A"))).noted(asked)),
            fact(Term::ChargeVoltage, or_failed(extras.charging_mv.map(|mv| volts(mv, 3))).noted(asked)),
        ])
    });
    let status: Views = match &gauge.status {
        None => views![tag(Tone::Watch, Term::FailedRead)],
        Some(status) => (status.alarms.iter().map(|&alarm| tag(Tone::Act, alarm)))
            .chain(status.error.map(|error| tag(Tone::Watch, say!(frames::LABELLED, Term::GaugeError, error))))
            .chain(status.states.iter().map(|&state| tag(Tone::Plain, state)))
            .collect(),
    };
    let status = block("stack", views![inline("muted", Term::BatteryStatus), block("tags", status)]);
    block("columns", views![facts(capacities), facts(counts), extras, status])
}
