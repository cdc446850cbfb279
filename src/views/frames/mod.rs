//! The frames of a capture or a live line: filters, the list, and one frame down to its bytes.

mod fields;
mod filters;
mod inspector;
mod list;
mod rows;

use cellwire_core::{Command, Slot};
use leptos::prelude::*;

pub use self::fields::{field_meaning, tree_beside_bytes};
use self::filters::Filters;
use self::inspector::Inspector;
pub use self::inspector::copy_buttons;
use self::list::FrameList;
use self::rows::{Rows, use_rows};
use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::widgets::{Steps, views};

pub const STEPS: usize = 4;

/// The frame that the user has chosen. In a capture it is also the one that all views stand at.
#[derive(Clone, Copy)]
pub struct Selection {
    slot: Slot,
    on_live_line: RwSignal<Option<usize>>,
}

impl Selection {
    fn get(self) -> Option<usize> {
        match self.slot {
            Slot::Visit => self.on_live_line.get(),
            Slot::Opened => use_app().scene_of(Slot::Opened, |scene| {
                // One frame, or one request with its reply, leaves nothing to choose.
                scene.frame().or_else(|| scene.log.range().last().filter(|last| *last < 2))
            }),
        }
    }

    fn set(self, frame: usize) {
        match self.slot {
            Slot::Visit => {
                use_rows().set_paused(true);
                self.on_live_line.set(Some(frame));
            }
            Slot::Opened => {
                use_app().send(Command::Show(Slot::Opened));
                use_app().send(Command::StandAt(Some(frame)));
            }
        }
    }
}

#[component]
pub fn Frames(of: Slot) -> impl IntoView {
    let focus = use_focus();
    let led_to = move || focus.proof.read().as_ref().map(|proof| proof.frame).filter(|_| of == Slot::Visit);
    let selection = Selection { slot: of, on_live_line: RwSignal::new(untrack(led_to)) };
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
