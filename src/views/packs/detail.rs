//! All that one pack has told.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Analog, Severity};
use cellwire_core::Scene;
use cellwire_report::Kind;
use cellwire_site::{DeviceId, Pack, capacity_assumption};
use cellwire_words::figure::{amp_hours, celsius, duration, fixed, hex, percent, volts};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::cards::condition_tag;
use crate::views::device::{aged, on_or_off, staleness};
use crate::widgets::{
    Bar, Fact, Shown, Tone, Views, bars, block, fact, facts, figures, inline, note, subheading, t, tag, views,
};
use crate::words;

const LEAST_REACH_MV: i32 = 50;

pub fn view(scene: &Scene<'_>, id: DeviceId, pack: &Pack) -> Views {
    let analog = pack.analog.as_ref().map(|analog| &analog.value);
    let title = view! { <h2>{t(say!(words::IN_DETAIL, scene.assessment.name(id)))}</h2> }.into_any();
    let column = |title: Phrase, content: AnyView| block("", views![subheading(title), content]);
    let columns = views![
        analog.map(|analog| column(Term::Temperatures.into(), facts(temperatures(pack, analog)))),
        column(Term::Capacity.into(), facts(capacities(pack, analog))),
        column(words::ALARMS_AND_STATES.into(), states(pack)),
        column(words::IDENTITY.into(), facts(identity(scene, pack))),
    ];
    views![
        block("panel-head", views![title, staleness(scene, id, &pack.contact)]),
        analog.map(|analog| cells(scene, id, pack, analog)).unwrap_or_default(),
        block("columns", columns),
    ]
}

fn cells(scene: &Scene<'_>, id: DeviceId, pack: &Pack, analog: &Analog) -> Views {
    let mut sorted = analog.cells_mv.clone();
    sorted.sort_unstable();
    let (Some(&low), Some(&high)) = (sorted.first(), sorted.last()) else { return Vec::new() };
    let median = sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2]);
    let number_of =
        |wanted: u16| (1u16..).zip(&analog.cells_mv).find(|(_, mv)| **mv == wanted).map(|(number, _)| number);
    let [lowest, highest] = [low, high].map(|mv| number_of(mv).filter(|_| low < high));
    let balancing = pack.alarms.as_ref().and_then(|alarms| alarms.value.balancing(pack.dialect)).unwrap_or_default();
    let level = |kind| scene.assessment.level_of_kind(id, &[kind]);
    let spread_level = level(Kind::CellSpread);
    let is_low_the_odd_one = median - low >= high - median;
    let low_level = level(Kind::CellLow).max(spread_level.filter(|_| is_low_the_odd_one));
    let high_level = level(Kind::CellHigh).max(spread_level.filter(|_| !is_low_the_odd_one));
    let bar = |(number, mv): (u16, &u16)| {
        let (mark, level) = match Some(number) {
            it if it == lowest => ("▼", low_level),
            it if it == highest => ("▲", high_level),
            _ => ("", None),
        };
        let marks = [mark, if balancing.contains(&number) { "B" } else { "" }].concat();
        Bar { number, mv: Some((*mv).into()), text: fixed(*mv, 3, 3, ""), tone: level.into(), marks }
    };
    let extreme =
        |mv, number: Option<u16>| Shown::new(volts(mv, 3)).noted(number.map(|it| Term::Cell.nth(usize::from(it) - 1)));
    let mut summary = vec![
        fact(Term::LowestCell, extreme(low, lowest).toned(low_level)),
        fact(Term::HighestCell, extreme(high, highest).toned(high_level)),
        fact(Term::CellSpread, Shown::new(fixed(high - low, 0, 0, "mV")).toned(spread_level)),
        fact(words::SUM_OF_THE_CELLS, Shown::new(volts(analog.cell_sum_mv(), 2))),
    ];
    summary.extend(analog.port_mv.map(|mv| fact(Term::PortVoltage, Shown::new(volts(mv, 2)))));
    views![
        figures(summary),
        bars(Term::Cells, (1..).zip(&analog.cells_mv).map(bar).collect(), median.into(), LEAST_REACH_MV),
        note(say!(words::CELL_LEGEND, volts(median, 3))),
    ]
}

fn temperatures(pack: &Pack, analog: &Analog) -> Vec<Fact> {
    let name = |index| pack.dialect.temperature_name(index, analog.temps_deci_c.len());
    let own = analog.temps_deci_c.iter().enumerate().map(|(index, deci_c)| (name(index), deci_c));
    let board_names = [Term::BoardTemperature.nth(0), Term::BoardTemperature.nth(1), Term::MosTemperature.name()];
    let board = board_names.into_iter().zip(analog.board_temps_deci_c.iter().flatten());
    own.chain(board).map(|(name, deci_c)| fact(name, Shown::new(celsius(*deci_c)))).collect()
}

fn capacities(pack: &Pack, analog: Option<&Analog>) -> Vec<Fact> {
    let told = |index: usize| pack.capacities_mah.map(|capacities| capacities[index]);
    let capacity = |own: Option<u32>, index| Shown::or_unread(own.or(told(index)).map(amp_hours));
    let soh = analog.and_then(Analog::soh_permille);
    let stated = analog.and_then(|it| it.stated_soh_permille).filter(|stated| Some(u32::from(*stated)) != soh);
    let assumption = analog.and_then(|analog| capacity_assumption(pack.dialect, analog));
    vec![
        fact(Term::Soc, Shown::or_unread(analog.and_then(Analog::soc_permille).map(percent))),
        fact(Term::Remaining, capacity(analog.map(|it| it.remaining_mah), 0)),
        fact(Term::Full, capacity(analog.map(|it| it.full_mah), 1).noted(assumption)),
        fact(Term::Design, capacity(analog.and_then(|it| it.design_mah), 2)),
        fact(
            Term::Soh,
            Shown::or_unread(soh.map(percent)).noted(stated.map(|it| say!(words::SOH_STATED, percent(it)))),
        ),
        fact(Term::Cycles, Shown::or_unread(analog.map(|it| it.cycles))),
    ]
}

fn states(pack: &Pack) -> AnyView {
    let Some(alarms) = &pack.alarms else { return note(words::ALARMS_UNREAD) };
    let mosfets = [Term::ChargeMosfet, Term::DischargeMosfet];
    let (states, raised): (Vec<_>, Vec<_>) = pack.conditions().partition(|it| it.severity == Severity::State);
    let verdict = match (raised.is_empty(), alarms.value.status.is_empty()) {
        (_, true) => Some(inline("watch", cellwire_words::frames::STATUS_UNEXPLAINED)),
        (true, false) => Some(inline("good", words::NO_ALARM)),
        (false, false) => None,
    };
    let states =
        states.into_iter().filter(|it| !mosfets.contains(&it.name.term) && it.name.qualifier != Some(Term::Balancing));
    let tags = raised.into_iter().map(condition_tag).chain(states.map(|state| tag(Tone::Plain, state.name)));
    let switch = |term| Some(fact(term, aged(Shown::new(on_or_off(pack.state(term)?)), &pack.contact, alarms.at)));
    block(
        "stack",
        views![verdict, block("tags", tags.collect()), facts(mosfets.into_iter().filter_map(switch).collect())],
    )
}

fn identity(scene: &Scene<'_>, pack: &Pack) -> Vec<Fact> {
    let relayed = pack.relayed.then_some(words::RELAYED);
    let by_place = pack.is_numbered_by_place().then_some(words::NUMBERED_BY_PLACE);
    let mut facts = vec![
        fact(words::DIALECT, Shown::new(pack.dialect.name()).noted(Some(pack.basis.text()))),
        fact(words::ADDRESS, Shown::new(pack.address).noted(relayed).noted(by_place)),
    ];
    let texts = [
        (Term::Maker, &pack.maker),
        (Term::DeviceName, &pack.model),
        (Term::Version, &pack.version),
        (Term::SerialNumber, &pack.serial),
        (Term::PackProduct, &pack.pack_serial),
    ];
    let told = texts.into_iter().filter_map(|(name, text)| Some((name, text.as_deref().filter(|it| !it.is_empty())?)));
    facts.extend(told.map(|(name, text)| fact(name, Shown::new(text))));
    facts.extend(pack.clock.is_some().then(|| fact(Term::Clock, clock(scene, pack))));
    let extras = [pack.analog.as_ref().map(|it| &it.value.extra), pack.alarms.as_ref().map(|it| &it.value.extra)];
    let extras =
        ["42H", "44H"].into_iter().zip(extras).filter_map(|(code, it)| Some((code, it.filter(|it| !it.is_empty())?)));
    facts.extend(extras.map(|(code, bytes)| fact(Term::Unexplained, Shown::new(hex(bytes, " ")).noted(Some(code)))));
    facts
}

/// As it was read, with its drift against the laptop's clock at that moment.
pub fn clock(scene: &Scene<'_>, pack: &Pack) -> Shown {
    let Some(clock) = pack.clock else { return Shown::or_unread(None::<Phrase>) };
    let zone = scene.zone();
    let local = clock.at.filter(|at| zone.date(*at).is_some()).map(|at| at + i64::from(zone.offset_minutes) * 60_000);
    let drift = local.map(|local| match clock.value.seconds() * 1000 - local {
        -2000..=2000 => words::NO_DRIFT.into(),
        drift @ ..0 => say!(words::SLOW, duration(drift)),
        drift => say!(words::FAST, duration(drift)),
    });
    Shown::new(clock.value.to_string()).noted(drift)
}
