//! What stays in sight on every view: a discharge's warnings, and blocks that are being drained.

use cellwire_app::{Command, Core, Link};
use cellwire_words::figure::{span, volts};
use cellwire_words::say;
use leptos::html::Div;
use leptos::prelude::*;

use super::notices::{notice, sender};
use crate::browser::page::SharedHeight;
use crate::state::use_app;
use crate::views::device::line_name;
use crate::views::discharge::DischargeWarning;
use crate::widgets::{live, views};
use crate::words;

#[component]
pub fn Pinned() -> impl IntoView {
    // What else stays in sight while the page scrolls must stop below this.
    let pinned = NodeRef::<Div>::new();
    Effect::new(move |_| SharedHeight::of(&*pinned.get()?, "--pinned"));
    view! {
        <div class="pinned" node_ref=pinned>
            <DischargeWarning />
            {live(|| use_app().core(|core| core.links().iter().filter_map(|link| balancing(core, link)).collect()))}
        </div>
    }
}

fn balancing(core: &Core, link: &Link) -> Option<AnyView> {
    let (app, line, left) = (use_app(), link.number, |until: i64| span((until - core.now()).max(0)));
    let until = link.balancing_until.filter(|until| core.now() < *until)?;
    let Some((balancing, locks_at)) = link.line.balancing().zip(core.locks_at()) else {
        return Some(notice(say!(words::BALANCING_STOPPED, line_name(line), left(until)), Vec::new()));
    };
    let text = say!(words::BALANCING_ON, line_name(line), volts(balancing.target_mv, 3), left(locks_at));
    let keep = sender(app, words::KEEP_BALANCING, Command::Unlock);
    Some(notice(text, views![sender(app, words::STOP_BALANCING, Command::StopBalancing { line }), keep]))
}
