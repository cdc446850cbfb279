//! A bank: its totals, and its map, with a row for each pack and a square for each cell.

use cellwire_app::Scene;
use cellwire_model::{Device, DeviceId, PackValues};
use cellwire_report::{PackRow, Square};
use cellwire_terms::Term;
use cellwire_words::figure::{amp_hours, amps, fixed, percent, volts};
use cellwire_words::overview::{MAP_KEY, MOSFETS_HEAD, MOSFETS_KEY, STATE_HEAD};
use cellwire_words::{Phrase, frames, say};
use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::detail::condition_tone;
use crate::browser::page;
use crate::state::use_app;
use crate::views::device::{on_or_off, staleness};
use crate::views::focus::use_focus;
use crate::widgets::{Shown, Tone, Views, block, button_as, each, fact, figures, inline, live, note, t, views};
use crate::words;

/// More squares in a row have no room for their figures.
const MOST_WIDE_SQUARES: usize = 20;

#[component]
pub fn Bank(line: u8, in_detail: Memo<Option<DeviceId>>) -> impl IntoView {
    let app = use_app();
    let packs = move || app.scene(|scene| scene.site().packs_on(line).map(|(id, _)| id).collect());
    let columns = Memo::new(move |_| {
        app.scene(|scene| {
            let packs = scene.site().packs.iter().filter(|(id, _)| id.line == line);
            packs.map(|(_, pack)| pack.cells_a_module()).max().unwrap_or(0)
        })
    });
    let numbers = live(move || (1..=columns.get()).map(|number| inline("", number)).collect());
    let is_narrow = move || columns.get() > MOST_WIDE_SQUARES;
    let key = move || {
        let keys = [MAP_KEY, MOSFETS_KEY].into_iter().chain((!is_narrow()).then_some(words::FIGURES_IN_MV));
        views![note(Phrase::join(keys.map(Phrase::from), " · "))]
    };
    let heads = PackRow::HEADS.into_iter().chain([MOSFETS_HEAD, STATE_HEAD]);
    let heads: Views = heads.map(|head| view! { <th scope="col">{t(head)}</th> }.into_any()).collect();
    view! {
        <div class="panel bank">
            <div class="panel-head">{live(move || app.scene(|scene| head(scene, line)))}</div>
            <table class="map" class:is-narrow=is_narrow>
                <thead>
                    <tr>
                        <th scope="col">{t(Term::Pack)}</th>
                        <th scope="col"><span class="unseen">{t(Term::Cell)}</span><div class="squares">{numbers}</div></th>
                        {heads}
                    </tr>
                </thead>
                <tbody>{each(packs, move |id| view! { <MapRow id in_detail /> }.into_any())}</tbody>
            </table>
            {live(key)}
        </div>
    }
}

fn head(scene: &Scene<'_>, line: u8) -> Views {
    let is_alone = scene.site().packs.keys().all(|id| id.line == line);
    let title = if is_alone { words::BANK.into() } else { say!(frames::ON_LINE, words::BANK, u16::from(line) + 1) };
    let totals = scene.assessment.bank(line).map(|bank| {
        let left_out = (bank.left_out > 0).then(|| say!(words::LEFT_OUT, bank.left_out));
        let packs =
            || scene.site().packs.iter().filter(|(id, _)| id.line == line).filter_map(|it| it.1.values.as_ref());
        // A sum says nothing where a pack has not sent its part, and is as uncertain as its parts.
        let sum = |term: Term, is_sent: fn(&PackValues) -> bool, text: String| {
            let assumed = packs().find_map(|values| values.value.assumption(term));
            Shown::or_unread(packs().all(|values| is_sent(&values.value)).then_some(text)).noted(assumed)
        };
        figures(vec![
            fact(
                words::PACKS,
                Shown::new(bank.packs).noted(left_out).noted(bank.is_closed.then_some(words::LAST_VALUES)),
            ),
            fact(Term::Soc, Shown::or_unread(bank.soc_permille.map(percent))),
            fact(words::MEDIAN_VOLTAGE, Shown::new(volts(bank.voltage_mv, 2))),
            fact(Term::Current, sum(Term::Current, |it| it.current_ma.is_some(), amps(bank.current_ma))),
            fact(words::POWER, sum(Term::Current, |it| it.current_ma.is_some(), fixed(bank.power_w, 0, 0, "W"))),
            fact(Term::Remaining, sum(Term::Capacity, |it| it.remaining_mah.is_some(), amp_hours(bank.remaining_mah))),
        ])
    });
    views![view! { <h2>{t(title)}</h2> }.into_any(), totals.unwrap_or_else(|| note(words::NO_TOTALS))]
}

#[component]
fn MapRow(id: DeviceId, in_detail: Memo<Option<DeviceId>>) -> impl IntoView {
    let (app, focus) = (use_app(), use_focus());
    let row = Memo::new(move |_| app.scene(|scene| PackRow::of(scene.assessment, id, &focus.findings.read())));
    let of_row = move |draw: Box<dyn Fn(&PackRow) -> Views + Send>| {
        live(move || row.read().as_ref().map(&draw).unwrap_or_default())
    };
    // Whether this pack is the chosen one, and which of its cells.
    let chosen = Memo::new(move |_| {
        (in_detail.get() == Some(id)).then(|| focus.cell.get().filter(|(pack, _)| *pack == id).map(|(_, cell)| cell))
    });
    let class = move || {
        let (level, is_stale) = row.read().as_ref().map_or((None, false), |row| (row.level, row.is_stale));
        let chosen = if chosen.get().is_some() { " is-chosen" } else { "" };
        format!("is-{}{chosen}{}", Tone::from(level).class(), if is_stale { " is-stale" } else { "" })
    };
    let open = move |event: MouseEvent| {
        let square = event_target::<Element>(&event).closest("[data-cell]").ok().flatten();

        focus.open_cell(id, square.as_ref().and_then(cell_number));
        page::reveal_soon("#pack-cells".into());
    };
    let name = of_row(Box::new(|row| views![button_as("pack-name", true, row.name.clone(), || {})]));
    let squares = of_row(Box::new(move |row| {
        let module =
            |squares: &[Square]| block("squares", squares.iter().map(|it| square(id, *it, chosen.get())).collect());
        let modules: Views = row.squares.chunks(row.cells_a_module).map(module).collect();
        views![modules, row.instead_of_cells.clone().map(|text| inline("aside", text))]
    }));
    let remarks = of_row(Box::new(move |row| app.scene(|scene| remarks(scene, row))));
    view! {
        <tr class=class data-device=id.device.to_string() data-line=(u16::from(id.line) + 1).to_string() on:click=open>
            <th scope="row">{name}</th>
            <td on:keydown=move_among_squares>{squares}</td>
            {of_row(Box::new(row_figures))}
            <td><div class="remarks">{remarks}</div></td>
        </tr>
    }
}

fn square(id: DeviceId, square: Square, chosen: Option<Option<u16>>) -> AnyView {
    let pack = if let Device::Pack(number) = id.device { number } else { 0 };
    // The map is one stop for Tab, and the arrow keys move within it.
    let is_stop = chosen.is_some_and(|cell| cell.unwrap_or(1) == square.number);
    let words = t(square.phrase());
    view! {
        <button
            type="button"
            class=square.class()
            data-cell=format!("{pack}/{}", square.number)
            tabindex=if is_stop { "0" } else { "-1" }
            aria-current=(chosen == Some(Some(square.number))).then_some("true")
            aria-label=words.clone()
            title=words
        >
            {square.mark().map(|(arrow, figure)| view! { {arrow} <small>{figure}</small> }.into_any())}
        </button>
    }
    .into_any()
}

fn cell_number(square: &Element) -> Option<u16> {
    square.get_attribute("data-cell")?.split_once('/')?.1.parse().ok()
}

fn move_among_squares(event: KeyboardEvent) {
    let square: Element = event_target(&event);
    let in_row = |step: fn(&Element) -> Option<Element>| {
        let row = step(&square.closest("tr").ok()??)?;
        row.query_selector(&format!("[data-cell$='/{}']", cell_number(&square)?)).ok()?
    };
    let next = match event.key().as_str() {
        "ArrowLeft" => square
            .previous_element_sibling()
            .or_else(|| square.parent_element()?.previous_element_sibling()?.last_element_child()),
        "ArrowRight" => square
            .next_element_sibling()
            .or_else(|| square.parent_element()?.next_element_sibling()?.first_element_child()),
        "ArrowUp" => in_row(Element::previous_element_sibling),
        "ArrowDown" => in_row(Element::next_element_sibling),
        _ => return,
    };
    event.prevent_default();
    let _ = next.map(|next| next.unchecked_into::<HtmlElement>().focus());
}

fn row_figures(row: &PackRow) -> Views {
    let cell = |content: Views| view! { <td class="figure">" " {content}</td> }.into_any();
    let names = [Term::ChargeMosfet, Term::DischargeMosfet].into_iter().zip([row.is_charge_on, row.is_discharge_on]);
    let mosfets = names.zip(row.mosfet_marks()).map(|((name, is_on), (mark, is_off))| {
        let state = is_on.map_or(words::NOT_READ.into(), |is_on| Phrase::from(on_or_off(is_on)));
        let words = t(say!(frames::LABELLED, name, state));
        view! { <span class=if is_off { "mosfet off" } else { "mosfet" } role="img" aria-label=words.clone() title=words>{t(mark) + " "}</span> }
            .into_any()
    });
    let figures = row.figures.iter().map(|figure| cell(views![inline("", figure.as_str())]));
    figures.chain([cell(mosfets.collect())]).collect()
}

/// The most pressing first, as the row may have no room for all. The detail has.
fn remarks(scene: &Scene<'_>, row: &PackRow) -> Views {
    let Some(pack) = scene.site().packs.get(&row.id) else { return Vec::new() };
    let reports = pack.status.iter().flat_map(|status| status.value.reports());
    let reports: Views = reports.map(|report| inline(condition_tone(report).class(), report.name)).collect();
    let is_off = |(_, is_on): &(Term, Option<bool>)| *is_on == Some(false);
    let off = [Term::ChargeMosfet, Term::DischargeMosfet]
        .into_iter()
        .zip([row.is_charge_on, row.is_discharge_on])
        .filter(is_off);
    views![
        staleness(scene, row.id, &pack.contact),
        row.level.map(|level| inline(Tone::from(Some(level)).class(), level.text())),
        reports,
        off.map(|(name, _)| inline("strong", say!(frames::LABELLED, name, Term::Off))).collect::<Views>(),
        row.state.clone().map(|state| inline("", state)),
        row.caveats.iter().map(|caveat| inline("muted", caveat.clone())).collect::<Views>(),
    ]
}
