//! Closing a finding that has been dealt with, and taking that back.

use cellwire_analysis::{ClosingKey, Finding};
use cellwire_words::Phrase;
use leptos::prelude::*;

use crate::browser::page;
use crate::state::use_app;
use crate::widgets::{block, button, button_as, inline, live, typed_field, views, when};
use crate::words;

/// The finding whose reason is being typed, with its headline.
#[derive(Clone, Copy, Default)]
pub struct Closing(RwSignal<Option<(ClosingKey, Phrase)>>);

impl Closing {
    pub fn button(self, finding: &Finding) -> Option<AnyView> {
        let (key, headline) = (finding.closing.clone()?, finding.headline.clone());
        Some(match finding.is_active {
            true => button_as("link", true, words::CLOSE_IT, move || {
                self.0.set(Some((key.clone(), headline.clone())));
                page::reveal_soon(".closing input".into());
            }),
            false => button_as("link", true, words::REOPEN, move || use_app().describe(|it| key.reopen(it))),
        })
    }

    pub fn form(self) -> AnyView {
        let app = use_app();
        let form = move |(key, headline): (ClosingKey, Phrase)| {
            let (reason, key) = (RwSignal::new(String::new()), StoredValue::new(key));
            let close = move || {
                let time = app.scene(|scene| scene.site().time);
                app.describe(|description| key.read_value().close(description, &reason.read_untracked(), time));
                self.0.set(None);
            };
            let row = views![
                inline("strong", headline),
                typed_field(words::REASON, "", move |text| reason.set(text.into())),
                live(move || views![button_as("", !reason.read().trim().is_empty(), words::CLOSE_THE_FINDING, close)]),
                button(words::CANCEL, move || self.0.set(None)),
            ];
            block("row fields closing", row)
        };
        when(move || self.0.get(), move |closing| views![closing.map(form)])
    }
}
