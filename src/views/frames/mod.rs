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
pub use self::rows::KeptFilters;
use self::rows::Rows;
use self::selection::Selection;
use crate::views::focus::use_focus;

#[component]
pub fn Frames(of: Slot) -> impl IntoView {
    let focus = use_focus();
    let led_to = move || focus.proof.read().as_ref().map(|proof| proof.frame).filter(|_| of == Slot::Visit);
    let selection = Selection::new(of, untrack(led_to));
    Rows::provide(of);
    // After the rows' own effect, so that the frame has its row by then.
    Effect::new(move || led_to().into_iter().for_each(|frame| untrack(|| selection.set(frame))));
    on_cleanup(move || drop(focus.proof.try_set(None)));
    view! {
        <div class="panel">
            <div class="filters"><Filters of /></div>
            <div class="frame-panes">
                <div class="frame-table"><FrameList selection /></div>
                <Inspector selection />
            </div>
        </div>
    }
}
