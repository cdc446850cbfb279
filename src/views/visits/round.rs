//! What the round's parts share.

use cellwire_analysis::Judgement;
use cellwire_app::sites::{Sites, Stop};
use cellwire_model::Zone;
use cellwire_words::Phrase;
use leptos::prelude::*;

use crate::browser::clock;
use crate::state::use_app;
use crate::widgets::{Tone, tag};

/// With more sites than these, there is a search, and only the first is unfolded.
pub const FEW_SITES: usize = 4;

/// The context of the round's components. Live readings change the core all the time, but seldom this.
#[derive(Clone, Copy)]
pub struct Round {
    pub stops: Memo<Vec<Stop>>,
    revision: Memo<u32>,
}

impl Round {
    pub fn provide() -> Self {
        let app = use_app();
        let revision = Memo::new(move |_| app.core(|core| core.sites().revision()));
        let recordings = Memo::new(move |_| app.core(|core| core.stored().to_vec()));
        let stops = Memo::new(move |_| {
            let (recordings, lang) = (recordings.read(), app.language());
            read_sites(revision, |sites| sites.round(&recordings, local_zone(), lang))
        });
        provide_context(Self { stops, revision });
        Self { stops, revision }
    }

    /// Watched.
    pub fn sites<R>(self, read: impl FnOnce(&Sites) -> R) -> R {
        read_sites(self.revision, read)
    }

    /// Each site but one, by id, with its title.
    pub fn others(self, site: &str) -> Vec<(Option<String>, Phrase)> {
        let is_other = |stop: &&Stop| stop.site != site && !stop.site.is_empty();
        let named = |stop: &Stop| (Some(stop.site.clone()), stop.title.as_str().into());
        self.stops.with(|stops| stops.iter().filter(is_other).map(named).collect())
    }
}

/// Watches the sites alone, not the rest of the core.
pub fn read_sites<R>(revision: Memo<u32>, read: impl FnOnce(&Sites) -> R) -> R {
    revision.read();
    untrack(|| use_app().core(|core| read(core.sites())))
}

pub fn local_zone() -> Zone {
    Zone::new(clock::utc_offset_minutes())
}

/// A keyed list of ids. Both of the round's lists are this one, so that its code is in the file once.
#[component]
pub fn Keyed(ids: Memo<Vec<String>>, #[prop(into)] each: Callback<(String,), AnyView>) -> impl IntoView {
    view! { <For each=move || ids.get() key=String::clone children=move |id| each.run((id,)) /> }.into_any()
}

pub fn verdict_tag(verdict: &str) -> Option<AnyView> {
    let tones = [
        (Judgement::Act, Tone::Act),
        (Judgement::Watch, Tone::Watch),
        (Judgement::Clear, Tone::Good),
        (Judgement::Unknown, Tone::Plain),
    ];
    tones.into_iter().find(|(it, _)| it.id() == verdict).map(|(it, tone)| tag(tone, it.text()))
}
