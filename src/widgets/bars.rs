//! Bars that can be pointed at, and a filled share.

use cellwire_report::Bars;
use cellwire_words::Text;
use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::prelude::*;

use super::{block, place_after_key, showing, t, views};
use crate::state::use_app;

/// The room for the scale's figures, as in `style/overview.css`.
const AXIS_PX: i32 = 68;

/// Bars go by their numbers: a cell's, or a block's address.
#[component]
pub fn BarChart(
    label: Text,
    #[prop(into)] bars: Signal<Option<Bars>>,
    /// The bar that is marked.
    #[prop(into)]
    marked: Signal<Option<u16>>,
    /// Takes the bar under the pointer.
    pointed: RwSignal<Option<u16>>,
    choose: Callback<u16>,
) -> impl IntoView {
    let language = use_app().language_untracked();
    let place = move |bars: &Bars| bars.bars().iter().position(|bar| Some(bar.number) == marked.get());
    let under = move |event: &MouseEvent| {
        let width = event_target::<web_sys::Element>(event).client_width() - AXIS_PX;
        let bars = bars.read_untracked();
        let bars = bars.as_ref()?;
        let place = usize::try_from(event.offset_x() - AXIS_PX).ok()? * bars.slots() / width.max(1) as usize;
        bars.bars().get(place).map(|bar| bar.number)
    };
    let take_key = move |event: KeyboardEvent| {
        let next = bars.read_untracked().as_ref().and_then(|bars| {
            let next = place_after_key(&event.key(), place(bars), bars.bars().len().checked_sub(1)?)?;
            Some(bars.bars()[next].number)
        });
        if let Some(number) = next {
            event.prevent_default();
            pointed.set(None);
            choose.run(number);
        }
    };
    let mark = move || {
        let style = |bars: &Bars| Some(format!("--place:{};--slots:{}", place(bars)?, bars.slots()));
        bars.read().as_ref().and_then(style).unwrap_or_else(|| "display:none".into())
    };
    let picture = showing(move || bars.read().as_ref().map(|bars| bars.html(language)).unwrap_or_default());
    view! {
        <div
            class="bar-chart"
            role="group"
            tabindex="0"
            aria-label=t(label)
            hidden=move || bars.read().is_none()
            on:keydown=take_key
            on:click=move |event| under(&event).into_iter().for_each(|number| choose.run(number))
            on:mousemove=move |event| pointed.set(under(&event))
            on:mouseleave=move |_| pointed.set(None)
        >
            <div class="marked-bar" style=mark></div>
            <div node_ref=picture></div>
        </div>
    }
    .into_any()
}

/// Beside a figure that says the same.
pub fn meter(permille: u32) -> AnyView {
    block("meter", views![view! { <div style=format!("width:{}%", permille.min(1000) / 10)></div> }.into_any()])
}
