//! The frames of a capture or a live line: filters, the list, and one frame down to its bytes.

mod fields;
mod filters;
mod inspector;
mod list;

use leptos::prelude::*;

pub use self::fields::{field_meaning, tree_beside_bytes};
pub use self::inspector::copy_buttons;
use crate::state::listing;
use crate::state::opened::{self, OPENED};
use crate::state::scene::{SHOWN, Slot};
use crate::state::watched::Watch;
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
            Slot::Opened => OPENED.view(|opened| opened.as_ref()?.frame()),
        }
    }

    fn set(self, frame: usize) {
        match self.slot {
            Slot::Visit => {
                listing::set_paused(true);
                self.on_live_line.set(Some(frame));
            }
            Slot::Opened => {
                SHOWN.assign(Slot::Opened);
                opened::stand_at(Some(frame));
            }
        }
    }
}

pub fn view(slot: Slot) -> Views {
    let selection = Selection { slot, on_live_line: RwSignal::new(None) };
    listing::reset(slot);
    Effect::new(listing::follow_log);
    let panes = block("frame-panes", views![list::view(selection), inspector::view(selection)]);
    views![block("panel", views![filters::view(slot), panes])]
}
