//! Keeps the log that is open as a visit.

use cellwire_app::{Command, Opened, Slot};
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{block, button, choice, note, only_if, views};
use crate::words;

#[component]
pub fn Filing() -> impl IntoView {
    let app = use_app();
    let is_a_log =
        move || app.shown() == Slot::Opened && app.core(|core| core.opened().is_some_and(Opened::can_be_filed));
    only_if(is_a_log, move || {
        let (mut sites, chosen) = (vec![(None, words::BY_ITS_EQUIPMENT.into())], StoredValue::new(None));
        app.core(|core| sites.extend(core.sites().sites().map(|it| (Some(it.id.clone()), core.sites().title(it)))));
        let row = views![
            choice(words::FILE_AT, sites, &None, move |site| chosen.set_value(site)),
            button(words::FILE_AS_A_VISIT, move || app.send(Command::FileLog(chosen.get_value()))),
            note(words::FILING_HINT),
        ];
        views![block("row fields", row)]
    })
}
