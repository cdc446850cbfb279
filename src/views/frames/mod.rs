//! The frames of a capture or a live line: filters, the list, and one frame down to its bytes.

mod fields;
mod filters;
mod inspector;
mod list;
mod rows;

use cellwire_core::{Command, Slot};
use leptos::prelude::*;
use leptos::task::spawn_local_scoped_with_cancellation;

pub use self::fields::{field_meaning, tree_beside_bytes};
use self::filters::Filters;
use self::inspector::Inspector;
pub use self::inspector::copy_buttons;
use self::list::FrameList;
use self::rows::{Rows, use_rows};
use crate::browser::clock;
use crate::state::use_app;
use crate::views::focus::use_focus;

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
    let (selection, focus) = (Selection { slot: of, on_live_line: RwSignal::new(None) }, use_focus());
    Rows::provide(of);
    // After the rows' own effect, so that the frame has its row by then.
    Effect::new(move || {
        if let (Some(proof), Slot::Visit) = (focus.proof.get(), of) {
            // The list and the frame are a task each, so that a slow laptop stays alive.
            spawn_local_scoped_with_cancellation(async move {
                clock::yield_now().await;
                selection.set(proof.frame);
            });
        }
    });
    on_cleanup(move || drop(focus.proof.try_set(None)));
    view! {
        <div class="panel">
            <Filters of />
            <div class="frame-panes">
                <FrameList selection />
                <Inspector selection />
            </div>
        </div>
    }
}
