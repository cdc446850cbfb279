//! From a finding to what it rests on.

use cellwire_analysis::{Finding, Subject};
use cellwire_app::{Proof, Scene};
use cellwire_help::Topic;
use cellwire_model::DeviceId;
use cellwire_words::Text;
use leptos::prelude::*;

use super::focus::use_focus;
use crate::route::Route;
use crate::widgets::{Tone, Views, block, help_link, inline, t, views};
use crate::words;

fn lead(text: Text, route: Route, follow: Box<dyn Fn()>) -> AnyView {
    let follow = move |event: leptos::ev::MouseEvent| {
        event.prevent_default();
        // The link is about to go, and removing what has the focus would lay the page out in mid-change.
        let _ = event_target::<web_sys::HtmlElement>(&event).blur();
        follow();
    };
    view! { <a href=route.hash() on:click=follow>{t(text)}</a> }.into_any()
}

/// Links to its device, to its chart where there are times, to the frame that holds its figure, and to its help.
pub fn proof_links(scene: &Scene<'_>, finding: &Finding) -> AnyView {
    let (focus, subject, cell, time) = (use_focus(), finding.subject, finding.cell, finding.proof.time);
    let route = scene.site().kind_on(subject.line()).map_or(Route::Traffic, Route::of_kind);
    let (pick, proof) = (scene.analysis.trends().behind(finding), Proof::of_finding(finding));
    block(
        "proof",
        views![
            lead(words::DEVICE, route, Box::new(move || focus.show_device(subject, cell))),
            pick.map(|pick| lead(words::CHART, Route::Trends, Box::new(move || focus.show_chart(pick, time)))),
            lead(words::THE_FRAME, Route::Traffic, Box::new(move || focus.show_frame(proof.clone()))),
            help_link(Topic::of_finding(finding), words::WHAT_IT_MEANS),
        ],
    )
}

/// The worst active finding of one block, or of one cell, with its links.
pub fn own_finding(scene: &Scene<'_>, id: DeviceId, cell: Option<u16>) -> Views {
    let is_own = |it: &&Finding| it.is_active && it.subject == Subject::Device(id) && it.cell == cell;
    use_focus().findings.with(|findings| {
        let shown = |it: &Finding| {
            views![inline(Tone::from(Some(it.level)).class(), it.headline.clone()), proof_links(scene, it)]
        };
        findings.iter().find(is_own).map(shown).unwrap_or_default()
    })
}
