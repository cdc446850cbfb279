//! A string's monitor.

use cellwire_analysis::Kind;
use cellwire_app::Scene;
use cellwire_model::{DeviceId, MonitorValue};
use cellwire_terms::Term;
use cellwire_words::figure::{amps, celsius, fixed, volts};
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::device::{aged, card, staleness};
use crate::views::focus::use_focus;
use crate::widgets::{Shown, fact, figures, inline, live, views};
use crate::words;

#[component]
pub fn Monitor(id: DeviceId) -> impl IntoView {
    let app = use_app();
    live(move || views![app.scene(|scene| Some(monitor_card(scene, id, scene.site().monitors.get(&id)?)))])
}

fn monitor_card(scene: &Scene<'_>, id: DeviceId, monitor: &cellwire_model::Monitor) -> AnyView {
    let strings = scene.assessment.strings(id.line);
    let blocks: usize = strings.iter().map(|string| string.blocks).sum();
    let shown = |term: Term, value: Option<MonitorValue>, write: fn(i32) -> String| {
        let shown = Shown::or_unread(value.map(|it| write(it.value)))
            .noted(value.filter(|it| it.value < 0).map(|_| frames::ASSUMED_SIGN))
            .noted(value.and_then(|it| it.other).map(|other| say!(frames::OR_ELSE, write(other))))
            .noted(value.filter(|it| it.odd_spare).map(|_| frames::ODD_SPARE));
        use_focus().charted(scene, id, term, aged(shown, &monitor.contact, value.and_then(|it| it.at)))
    };
    let sum = Shown::or_unread(
        (blocks > 0).then(|| Phrase::join(strings.iter().map(|it| volts(it.sum_mv, 2).into()), " / ")),
    )
    .noted(match blocks {
        0 => None,
        1 => Some(words::OF_ONE_BLOCK.into()),
        blocks => Some(say!(words::OF_BLOCKS, blocks)),
    })
    .toned(scene.assessment.level_of_kind(id, &[Kind::StringSum]));
    let unknown_direction = monitor.current_ma.map(|_| words::DIRECTION_NOT_KNOWN);
    let stale = staleness(scene, id, &monitor.contact);
    let class = if stale.is_some() { "monitor is-stale" } else { "monitor" };
    card(
        id,
        class.into(),
        views![
            inline("strong", scene.assessment.name(id)),
            figures(vec![
                fact(Term::StringVoltage, shown(Term::StringVoltage, monitor.voltage_mv, |mv| volts(mv, 2))),
                fact(words::SUM_OF_THE_BLOCKS, sum),
                fact(
                    Term::StringCurrent,
                    shown(Term::StringCurrent, monitor.current_ma, amps).noted(unknown_direction)
                ),
                fact(
                    Term::Ripple,
                    shown(Term::Ripple, monitor.ripple_centi_pct, |centi_pct| fixed(centi_pct, 2, 2, "%"))
                ),
                fact(Term::Temperature, shown(Term::Temperature, monitor.temp_deci_c, celsius)),
            ]),
            stale,
        ],
    )
}
