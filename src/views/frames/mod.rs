//! The frames of a capture or a live line: filters, the list, and one frame down to its bytes.

mod fields;
mod filters;
mod inspector;
mod list;
mod rows;

use cellwire_core::{Command, Slot};
use leptos::prelude::*;

pub use self::fields::{field_meaning, tree_beside_bytes};
pub use self::inspector::copy_buttons;
use self::rows::{Rows, use_rows};
use crate::state::use_app;
use crate::widgets::{Views, block, views};

/// The frame that the user has chosen. In a capture it is also the one that all views stand at.
#[derive(Clone, Copy)]
struct Selection {
    slot: Slot,
    on_live_line: RwSignal<Option<usize>>,
}

impl Selection {
    fn get(self) -> Option<usize> {
        match self.slot {
            Slot::Visit => self.on_live_line.get(),
            Slot::Opened => use_app().scene_of(Slot::Opened, |scene| scene.frame()),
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

pub fn view(slot: Slot) -> Views {
    let selection = Selection { slot, on_live_line: RwSignal::new(None) };
    Rows::provide(slot);
    let panes = block("frame-panes", views![list::view(selection), inspector::view(selection)]);
    views![block("panel", views![filters::view(slot), panes])]
}
