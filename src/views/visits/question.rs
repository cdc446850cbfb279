//! The one line that asks which site this is, where its equipment cannot tell.

use cellwire_app::sites::{SiteRecord, Sites};
use cellwire_words::say;
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{Views, block, button, choice, inline, views, when};
use crate::words;

/// Any other site can be chosen on the round.
const MOST_OFFERED: usize = 3;

/// For the visit under way.
#[component]
pub fn SiteQuestion() -> impl IntoView {
    let app = use_app();
    let revision = Memo::new(move |_| app.core(|core| core.sites().revision()));
    let visit = Memo::new(move |_| app.core(|core| core.visit().map(|visit| visit.id().to_owned())));
    // The list of sites must stay open while readings come in.
    let asked = move || {
        let (_redrawn_by, id) = (revision.get(), visit.get()?);
        let ids = |sites: Vec<&SiteRecord>| sites.into_iter().map(|site| site.id.clone()).collect::<Vec<_>>();
        let offered = |sites: &Sites| {
            ([sites.question(&id), sites.awaited(&id)].map(ids), sites.description(&id).map(|it| it.name.clone()))
        };
        Some((untrack(|| app.core(|core| offered(core.sites()))), id))
    };
    when(asked, move |asked| asked.map(|(_, id)| app.core(|core| question(core.sites(), &id))).unwrap_or_default())
}

pub fn question(sites: &Sites, visit: &str) -> Views {
    let answer = |label, site: Option<String>| {
        let visit = visit.to_owned();
        button(label, move || use_app().edit_sites(|sites, now| sites.place(&visit, site.as_deref(), now)))
    };
    let yes = |site: &SiteRecord| answer(say!(words::IT_IS_THIS_SITE, sites.title(site)), Some(site.id.clone()));
    let (alike, awaited) = (sites.question(visit), sites.awaited(visit));
    let text = if alike.is_empty() { words::WAS_IT_DESCRIBED } else { words::BEEN_HERE_BEFORE };
    let name = sites.description(visit).map_or("", |description| &description.name);
    let is_offered = |site: &&SiteRecord| awaited.len() <= MOST_OFFERED || site.is_named(name);
    let mut offers: Views =
        alike.into_iter().take(MOST_OFFERED).chain(awaited.iter().copied().filter(is_offered)).map(yes).collect();
    if awaited.len() > MOST_OFFERED {
        let named = awaited.iter().map(|site| (Some(site.id.clone()), sites.title(site)));
        let (options, visit) = ([(None, words::CHOOSE_A_SITE.into())].into_iter().chain(named), visit.to_owned());
        let place =
            move |site: Option<String>| use_app().edit_sites(|sites, now| sites.place(&visit, site.as_deref(), now));
        offers.push(choice(words::DESCRIBED_SITES, options.collect(), &None, place));
    }
    let no = answer(words::IT_IS_A_NEW_SITE.into(), None);
    views![(!offers.is_empty()).then(|| block("notice question site-question", views![inline("", text), offers, no]))]
}
