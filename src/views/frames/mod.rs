//! The frames of a capture or a live line: filters, the list, and one frame down to its bytes.

mod fields;
mod filters;
mod inspector;
mod list;
mod rows;
mod selection;

use cellwire_app::Slot;
use leptos::prelude::*;

pub use self::fields::{tree_beside_bytes, value_meaning};
use self::filters::Filters;
use self::inspector::Inspector;
pub use self::inspector::copy_buttons;
use self::list::FrameList;
use self::rows::Rows;
use self::selection::Selection;
use crate::views::focus::use_focus;
use crate::widgets::{Steps, views};

pub const STEPS: usize = 4;

#[component]
pub fn Frames(of: Slot) -> impl IntoView {
    let focus = use_focus();
    let led_to = move || focus.proof.read().as_ref().map(|proof| proof.frame).filter(|_| of == Slot::Visit);
    let selection = Selection::new(of, untrack(led_to));
    Rows::provide(of);
    // After the rows' own effect, so that the frame has its row by then.
    Effect::new(move || led_to().into_iter().for_each(|frame| untrack(|| selection.set(frame))));
    // What the user has come for is first: the frame, else the list.
    let (steps, list_step) = (Steps::begin(STEPS), if untrack(led_to).is_some() { STEPS - 2 } else { 0 });
    let has_devices = Signal::derive(move || steps.has_reached(STEPS));
    let filters = move || views![view! { <Filters of has_devices /> }.into_any()];
    on_cleanup(move || drop(focus.proof.try_set(None)));
    view! {
        <div class="panel">
            <div class="filters">{steps.at(list_step + 1, filters)}</div>
            <div class="frame-panes">
                <div class="frame-table">{steps.at(list_step, move || views![view! { <FrameList selection /> }.into_any()])}</div>
                <Inspector selection />
            </div>
        </div>
    }
}
