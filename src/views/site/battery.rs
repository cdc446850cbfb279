//! The battery on one line: what it is, and what it must carry.

use cellwire_analysis::{Assessment, Fact, letter};
use cellwire_app::Scene;
use cellwire_model::{Bay, BlockSize, BlockType, Chemistry, Clamp, Installation, LineKind, Nameplate, SiteLoad};
use cellwire_words::figure::amps;
use cellwire_words::site::*;
use cellwire_words::wear::STRING_LETTER;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::fields::{self, Part, asked, open_choice};
use super::reference::OwnReferences;
use crate::state::use_app;
use crate::widgets::{Views, block, button, folded, live, only_if, panel, subheading, views, when};
use crate::words;

#[component]
pub fn Battery(line: u8, bay: Bay) -> impl IntoView {
    let (app, plate, wiring) = (use_app(), fields::nameplate(bay.key()), fields::installation(bay.key()));
    let own = match bay.kind {
        LineKind::Bank => bank(plate),
        LineKind::String => strings(line, bay, plate, wiring),
        LineKind::Board => Vec::new(),
    };
    let offer = move |scene: &Scene<'_>| {
        let tests = scene.analysis.discharges().tests_on(line);
        let ma = tests.last()?.load_ma()?;
        let press = move || wiring.edit(|it| it.load = Some(SiteLoad::Milliamps(ma)));
        wiring.get().load.is_none().then(|| button(say!(words::USE_THE_DISCHARGE, amps(ma)), press))
    };
    let load = views![
        wiring.input(fields::LOAD, said("")),
        wiring.input(fields::NEEDED, said("")),
        live(move || views![app.scene(offer)]),
    ];
    let title = app.scene(|scene| scene.assessment.battery_name(line));
    view! { <div id=format!("battery-{line}")>{panel(title, Vec::new(), views![own, block("row plan", load)])}</div> }
}

fn said(text: impl Into<Phrase>) -> Signal<Phrase> {
    Signal::stored(text.into())
}

fn detected(figure: impl Fn(&Assessment) -> Option<usize> + Send + Sync + 'static) -> Signal<Phrase> {
    Signal::derive(move || use_app().scene(|scene| figure(scene.assessment).map(Phrase::from).unwrap_or_default()))
}

fn bank(plate: Part<Nameplate>) -> Views {
    let app = use_app();
    let chemistry = open_choice(
        (words::CHEMISTRY_OF_THE_PACKS, words::TELL_FROM_THE_VOLTAGES),
        Chemistry::ALL.iter().map(|it| (*it, it.name().into())),
        move || app.scene(|scene| scene.description().chemistry),
        move |chemistry| app.describe(|description| description.chemistry = chemistry),
    );
    let row = views![
        plate.input(fields::RATED, said(words::BY_DESIGN)),
        plate.input(fields::INSTALLED, said(words::A_MONTH)),
        plate.input(fields::ITS_MAKER, said("")),
        plate.input(fields::ITS_MODEL, said("")),
        asked(Fact::Chemistry, chemistry),
    ];
    views![block("row plan", row)]
}

fn strings(line: u8, bay: Bay, plate: Part<Nameplate>, wiring: Part<Installation>) -> Views {
    let app = use_app();
    let count = Memo::new(move |_| app.scene(|scene| scene.assessment.layout(line).strings()));
    let size = open_choice(
        (words::VOLTAGE_OF_THE_BLOCKS, words::TELL_FROM_THE_VOLTAGES),
        BlockSize::ALL.iter().map(|it| (*it, format!("{} V", it.volts()).into())),
        move || app.scene(|scene| scene.description().block_size),
        move |size| app.describe(|description| description.block_size = size),
    );
    let clamp = move || {
        let options = [(Clamp::OneString, ONE_STRING.into()), (Clamp::AllStrings, ALL_STRINGS.into())];
        let take = move |clamp| wiring.edit(|it| it.clamp = clamp);
        let choice =
            open_choice((MONITOR_MEASURES, words::NOT_KNOWN), options.into_iter(), move || wiring.get().clamp, take);
        views![asked(Fact::Clamp, choice)]
    };
    let blocks =
        move |state: &Assessment| Some(state.layout(line).blocks.map_or(state.blocks_of(line, 0).count(), usize::from));
    let layout = views![
        wiring.input(fields::STRINGS, detected(move |state| Some(state.layout(line).strings().into()))),
        asked(Fact::Blocks, wiring.input(fields::BLOCKS, detected(blocks))),
        asked(Fact::BlockSize, size),
        only_if(move || count.get() > 1, clamp),
    ];
    let kind = open_choice(
        (BLOCK_TYPE, words::NOT_KNOWN),
        [(BlockType::Agm, AGM.into()), (BlockType::Gel, GEL.into()), (BlockType::Flooded, FLOODED.into())].into_iter(),
        move || plate.get().block_type,
        move |kind| plate.edit(|it| it.block_type = kind),
    );
    let wear = views![
        plate.input(fields::RATED, said(words::AT_TEN_HOURS)),
        asked(Fact::Reference, plate.input(fields::REFERENCE, said(words::WHEN_NEW))),
        plate.input(fields::INSTALLED, said(words::A_MONTH)),
        view! { <OwnReferences line /> }.into_any(),
    ];
    let make = views![
        plate.input(fields::ITS_MAKER, said("")),
        plate.input(fields::ITS_MODEL, said("")),
        kind,
        plate.input(fields::LIFE, detected(move |state| Some(state.wear(line, 0).life_years.into()))),
    ];
    let each_string = move |count: u8| {
        views![
            (count > 1).then(|| folded(words::STRINGS_THAT_DIFFER, (0..count).map(|it| one_string(bay, it)).collect()))
        ]
    };
    views![
        block("row plan", layout),
        block("row plan", wear),
        block("row plan", make),
        when(move || count.get(), each_string)
    ]
}

fn one_string(bay: Bay, index: u8) -> AnyView {
    let plate = fields::nameplate(bay.string_key(index));
    let own = [fields::RATED, fields::REFERENCE, fields::INSTALLED, fields::ITS_MAKER, fields::ITS_MODEL];
    let inputs = own.map(|field| plate.input(field, said(words::AS_ABOVE)));
    block("", views![subheading(say!(STRING_LETTER, letter(index))), block("row plan", inputs.into())])
}
