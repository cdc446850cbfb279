//! The question before a running test is ended.

use cellwire_app::{Command, Core};
use leptos::html::Dialog;
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{button, button_as, t};
use crate::words;

#[component]
pub fn EndTestQuestion() -> impl IntoView {
    let (app, element) = (use_app(), NodeRef::<Dialog>::new());
    Effect::new(move || drop(element.get().map(|dialog| dialog.show_modal())));
    let answer = move |is_confirmed| app.send(Command::EndTest(is_confirmed));
    view! {
        <Show when=move || app.core(Core::asks_to_end_test)>
            <dialog node_ref=element aria-labelledby="ending" on:close=move |_: web_sys::Event| answer(false)>
                <h2 id="ending">{t(words::END_THE_TEST_QUESTION)}</h2>
                <div class="stack">
                    <div>{t(words::TEST_IS_RUNNING)}</div>
                    <div class="row">
                        {button(words::CANCEL, move || answer(false))}
                        {button_as("danger", true, words::END_THE_TEST, move || answer(true))}
                    </div>
                </div>
            </dialog>
        </Show>
    }
}
