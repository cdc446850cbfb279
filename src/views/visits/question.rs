//! The one line that asks which site this is, where its equipment cannot tell.

use cellwire_app::sites::{SiteRecord, Sites};
use cellwire_words::say;
use leptos::prelude::*;

use super::round::read_sites;
use crate::state::use_app;
use crate::widgets::{Views, block, button, inline, live, views};
use crate::words;

/// Any other site can be chosen on the round.
const MOST_OFFERED: usize = 3;

/// For the visit under way.
#[component]
pub fn SiteQuestion() -> impl IntoView {
    let app = use_app();
    let revision = Memo::new(move |_| app.core(|core| core.sites().revision()));
    let id = Memo::new(move |_| app.core(|core| core.visit().map(|visit| visit.id().to_owned())));
    live(move || id.get().map(|id| read_sites(revision, |sites| question(sites, &id))).unwrap_or_default())
}

pub fn question(sites: &Sites, visit: &str) -> Views {
    let answer = |label, site: Option<String>| {
        let visit = visit.to_owned();
        button(label, move || use_app().edit_sites(|sites, now| sites.place(&visit, site.as_deref(), now)))
    };
    let yes = |site: &SiteRecord| answer(say!(words::IT_IS_THIS_SITE, sites.title(site)), Some(site.id.clone()));
    let offers: Views = sites.question(visit).into_iter().take(MOST_OFFERED).map(yes).collect();
    let no = answer(words::IT_IS_A_NEW_SITE.into(), None);
    views![
        (!offers.is_empty())
            .then(|| block("notice question site-question", views![inline("", words::BEEN_HERE_BEFORE), offers, no]))
    ]
}
