//! The first screen: what Cellwire reads, and which cable goes where.

use cellwire_app::{Demo, PortProblem};
use cellwire_help::Topic;
use cellwire_words::Text;
use leptos::prelude::*;

use super::maker::MakerChoice;
use super::shell::{show_fleet, start_demo};
use crate::route::Route;
use crate::state::{support_problem, use_app};
use crate::widgets::{Views, block, button, help_link, inline, link, panel, subheading, views};
use crate::words;

/// Each family's name, what is read of it, and where its cable goes.
const FAMILIES: [[Text; 3]; 3] = [
    [words::LITHIUM_PACKS, words::READ_OF_PACKS, words::CABLE_FOR_PACKS],
    [words::LEAD_ACID_STRINGS, words::READ_OF_STRINGS, words::CABLE_FOR_STRINGS],
    [words::THE_POWER_BOARD, words::READ_OF_THE_BOARD, words::CABLE_FOR_THE_BOARD],
];

#[component]
pub fn Welcome() -> impl IntoView {
    let app = use_app();
    let paragraph = |class, text| block(class, views![inline("", text)]);
    let family = |[name, read, cable]: [Text; 3]| {
        block("stack", views![subheading(name), paragraph("", read), paragraph("cable", cable)])
    };
    let demos = Demo::ALL.iter().map(|demo| button(demo.name(), move || start_demo(app, *demo)));
    let reading = views![
        paragraph("strong", support_problem().map_or(words::PRESS_CONNECT, PortProblem::text)),
        block("columns", FAMILIES.map(family).into()),
        MakerChoice().into_any(),
        block(
            "row guides",
            views![
                help_link(Topic::Visit, words::STEP_BY_STEP),
                help_link(Topic::Cables, words::CABLE_DRAWINGS),
                help_link(Topic::Commissioning, words::HOW_TO_COMMISSION)
            ]
        ),
    ];
    let trying = views![
        block("row", demos.chain([button(words::A_FLEET, move || show_fleet(app))]).collect::<Views>()),
        block("", views![link(Route::Decode, words::PASTE_A_LOG)]),
    ];
    view! {
        <div class="welcome stack">
            {panel(words::WHAT_IT_READS, Vec::new(), reading)}
            {panel(words::WITH_NO_HARDWARE, Vec::new(), trying)}
        </div>
    }
}
