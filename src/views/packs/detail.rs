//! All that one pack has told.

use cellwire_app::Scene;
use cellwire_model::Bounds;
use cellwire_model::{DeviceId, Pack, PackValues};
use cellwire_terms::{Condition, Name, Severity, Term};
use cellwire_words::figure::{amp_hours, amps, celsius, fixed, hex, percent, span, volts};
use cellwire_words::overview::NUMBERED_BY_PLACE;
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::*;

use crate::views::device::{aged, on_or_off, staleness};
use crate::views::focus::use_focus;
use crate::widgets::{Fact, Shown, Tone, Views, block, fact, facts, figures, inline, note, subheading, t, tag, views};
use crate::words;

pub fn condition_tone(condition: Condition) -> Tone {
    match condition.severity {
        Severity::State => Tone::Plain,
        Severity::Alarm => Tone::Watch,
        _ => Tone::Act,
    }
}

fn charted(scene: &Scene<'_>, id: DeviceId, name: impl Into<Name> + Copy, shown: Shown) -> Fact {
    fact(name.into(), use_focus().charted(scene, id, name, shown))
}

pub fn head(scene: &Scene<'_>, id: DeviceId, pack: &Pack) -> Views {
    let title = view! { <h2>{t(say!(words::IN_DETAIL, scene.assessment.name(id)))}</h2> }.into_any();
    let state = scene.assessment.pack_state(id).map(|state| tag(Tone::Plain, state.phrase()));
    let figures = pack.values.as_ref().map(|values| figures(main_figures(scene, id, &values.value)));
    views![block("panel-head", views![title, state, staleness(scene, id, &pack.contact), figures])]
}

fn main_figures(scene: &Scene<'_>, id: DeviceId, values: &PackValues) -> Vec<Fact> {
    let current = Shown::or_unread(values.current_ma.map(amps)).noted(values.assumption(Term::Current));
    let mut facts = vec![
        charted(scene, id, Term::Voltage, Shown::or_unread(values.voltage_mv.map(|mv| volts(mv, 2)))),
        charted(scene, id, Term::Current, current),
    ];
    if let Some(Bounds { low, high }) = values.cell_extremes_mv() {
        for (term, mv) in [(Term::LowestCell, low), (Term::HighestCell, high)] {
            let place = values.cells_mv.iter().position(|own| *own == mv).filter(|_| low < high);
            facts.push(charted(scene, id, term, Shown::new(volts(mv, 3)).noted(place.map(|it| Term::Cell.nth(it)))));
        }
        facts.push(charted(scene, id, Term::CellSpread, Shown::new(fixed(high.abs_diff(low), 0, 0, "mV"))));
    }
    facts.extend(values.cell_sum_mv().map(|mv| fact(words::SUM_OF_THE_CELLS, Shown::new(volts(mv, 2)))));
    facts.extend(values.port_mv.map(|mv| charted(scene, id, Term::PortVoltage, Shown::new(volts(mv, 2)))));
    facts
}

pub fn columns(scene: &Scene<'_>, id: DeviceId, pack: &Pack) -> Views {
    let unread = PackValues::default();
    let values = pack.values.as_ref().map_or(&unread, |values| &values.value);
    let column = |title: Phrase, content: AnyView| block("", views![subheading(title), content]);
    let probes = values.listed_probes().map(|it| charted(scene, id, it.name, Shown::new(celsius(it.deci_c))));
    let columns = views![
        (!values.temperatures.is_empty()).then(|| column(Term::Temperatures.into(), facts(probes.collect()))),
        column(Term::Capacity.into(), facts(capacities(scene, id, pack, values))),
        column(words::ALARMS_AND_STATES.into(), states(pack)),
        column(words::IDENTITY.into(), facts(identity(scene, pack))),
    ];
    views![block("columns", columns)]
}

fn capacities(scene: &Scene<'_>, id: DeviceId, pack: &Pack, values: &PackValues) -> Vec<Fact> {
    let assumed = values.assumption(Term::Capacity);
    let [remaining, full, design] =
        pack.capacities().map(|(term, mah)| (term, Shown::or_unread(mah.map(amp_hours)).noted(mah.and(assumed))));
    let soh = values.soh_permille();
    let stated = values.stated_soh_permille.filter(|stated| Some(u32::from(*stated)) != soh);
    let rows = [
        (Term::Soc, Shown::or_unread(values.soc_permille().map(percent))),
        remaining,
        full,
        design,
        (Term::Soh, Shown::or_unread(soh.map(percent)).noted(stated.map(|it| say!(words::SOH_STATED, percent(it))))),
        (Term::Cycles, Shown::or_unread(values.cycles)),
    ];
    rows.into_iter().map(|(term, shown)| charted(scene, id, term, shown)).collect()
}

fn states(pack: &Pack) -> AnyView {
    let Some(last) = &pack.status else { return note(words::ALARMS_UNREAD) };
    let status = &last.value;
    let mosfets = [(Term::ChargeMosfet, status.charge_mosfet), (Term::DischargeMosfet, status.discharge_mosfet)];
    let verdict = match status.is_complete {
        false => Some(inline("watch", frames::STATUS_UNEXPLAINED)),
        true => status.reports().next().is_none().then(|| inline("good", words::NO_ALARM)),
    };
    let is_shown_elsewhere =
        |name: Name| mosfets.iter().any(|(term, _)| *term == name.term) || name.qualifier == Some(Term::Balancing);
    let states = pack.conditions().filter(|it| it.severity == Severity::State && !is_shown_elsewhere(it.name));
    let tags = status.reports().chain(states).map(|condition| tag(condition_tone(condition), condition.name));
    let switch = |(term, is_on): (Term, Option<bool>)| {
        Some(fact(term, aged(Shown::new(on_or_off(is_on?)), &pack.contact, last.at)))
    };
    block(
        "stack",
        views![verdict, block("tags", tags.collect()), facts(mosfets.into_iter().filter_map(switch).collect())],
    )
}

fn identity(scene: &Scene<'_>, pack: &Pack) -> Vec<Fact> {
    let relayed = pack.link.is_relayed.then_some(words::RELAYED);
    let by_place = pack.link.is_numbered_by_place.then_some(NUMBERED_BY_PLACE);
    let mut facts = vec![
        fact(words::DIALECT, Shown::new(pack.link.protocol_name).noted(pack.link.basis)),
        fact(words::ADDRESS, Shown::new(pack.link.address).noted(relayed).noted(by_place)),
    ];
    let texts = [
        (Term::Maker, &pack.details.maker),
        (Term::DeviceName, &pack.details.full_model()),
        (Term::Version, &pack.details.version),
        (Term::SerialNumber, &pack.details.serial),
        (Term::PackProduct, &pack.details.pack_serial),
    ];
    let told = texts.into_iter().filter_map(|(name, text)| Some((name, text.as_deref().filter(|it| !it.is_empty())?)));
    facts.extend(told.map(|(name, text)| fact(name, Shown::new(text))));
    facts.extend(pack.clock.is_some().then(|| fact(Term::Clock, clock(scene, pack))));
    let extras = [pack.values().map(|it| &it.unexplained), pack.status().map(|it| &it.unexplained)];
    let extras = [Term::Analog, Term::Alarms]
        .into_iter()
        .zip(extras)
        .filter_map(|(reply, it)| Some((reply, it.filter(|it| !it.is_empty())?)));
    facts.extend(extras.map(|(reply, bytes)| fact(Term::Unexplained, Shown::new(hex(bytes, " ")).noted(Some(reply)))));
    facts
}

/// As it was read, with its drift against the laptop's clock at that moment.
pub fn clock(scene: &Scene<'_>, pack: &Pack) -> Shown {
    let Some(clock) = &pack.clock else { return Shown::or_unread(None::<Phrase>) };
    let zone = scene.zone();
    let local = clock.at.filter(|at| zone.date(*at).is_some()).map(|at| scene.local_time(at));
    let drift = local.map(|local| match clock.value.seconds * 1000 - local {
        -2000..=2000 => words::NO_DRIFT.into(),
        drift @ ..0 => say!(words::SLOW, span(drift)),
        drift => say!(words::FAST, span(drift)),
    });
    Shown::new(clock.value.text.as_str()).noted(drift)
}
