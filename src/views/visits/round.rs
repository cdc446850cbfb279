//! What the round's parts share.

use cellwire_analysis::Judgement;
use cellwire_app::sites::{Query, Sites, Stop, Viewpoint};
use cellwire_model::Zone;
use cellwire_words::Phrase;
use leptos::prelude::*;

use crate::browser::clock;
use crate::state::use_app;
use crate::widgets::{Tone, tag};

/// The context of the round's components. Live readings change the core all the time, but seldom this.
#[derive(Clone, Copy)]
pub struct Round {
    pub stops: Memo<Vec<Stop>>,
    pub query: RwSignal<Query>,
    /// The demo's sites are shown. They cannot be changed.
    pub is_fleet: Memo<bool>,
    revision: Memo<u32>,
}

impl Round {
    pub fn provide() -> Self {
        let app = use_app();
        let is_fleet = Memo::new(move |_| app.core(|core| core.fleet().is_some()));
        let revision = Memo::new(move |_| app.core(|core| core.sites().revision()));
        let recordings =
            Memo::new(move |_| if is_fleet.get() { Vec::new() } else { app.core(|core| core.stored().to_vec()) });
        let stops = Memo::new(move |_| {
            let (recordings, limits, lang) = (recordings.read(), app.settings(|it| it.limits.clone()), app.language());
            let from =
                Viewpoint { recordings: &recordings, limits: &limits, now: clock::now(), zone: local_zone(), lang };
            shown_sites(is_fleet, revision, |sites| sites.round(from))
        });
        let round = Self { stops, query: RwSignal::default(), is_fleet, revision };
        provide_context(round);
        round
    }

    /// The rows of the table, as the user has sorted and filtered them.
    pub fn rows<R>(self, read: impl FnOnce(&[&Stop]) -> R) -> R {
        read(&self.query.read().arrange(&self.stops.read(), use_app().language_untracked()))
    }

    /// Watched.
    pub fn sites<R>(self, read: impl FnOnce(&Sites) -> R) -> R {
        shown_sites(self.is_fleet, self.revision, read)
    }

    /// Each site but one, by id, with its title.
    pub fn others(self, site: &str) -> Vec<(Option<String>, Phrase)> {
        let is_other = |stop: &&Stop| stop.site != site && stop.is_a_site();
        let named = |stop: &Stop| (Some(stop.site.clone()), stop.title.as_str().into());
        self.stops.with(|stops| stops.iter().filter(is_other).map(named).collect())
    }
}

/// Watches the sites alone, not the rest of the core.
fn shown_sites<R>(is_fleet: Memo<bool>, revision: Memo<u32>, read: impl FnOnce(&Sites) -> R) -> R {
    let _redrawn_by = (is_fleet.get(), revision.get());
    untrack(|| use_app().core(|core| read(core.fleet().unwrap_or(core.sites()))))
}

pub fn local_zone() -> Zone {
    Zone::new(clock::utc_offset_minutes())
}

pub fn verdict_tag(judgement: Judgement) -> AnyView {
    tag(Tone::from(judgement), judgement.text())
}
