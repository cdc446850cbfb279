//! The chosen frame, which the list and the inspector share.

use cellwire_app::{Command, Slot};
use leptos::prelude::*;

use super::rows::use_rows;
use crate::state::use_app;

/// The frame that the user has chosen. In a capture it is also the one that all views stand at.
#[derive(Clone, Copy)]
pub struct Selection {
    pub slot: Slot,
    on_live_line: RwSignal<Option<usize>>,
}

impl Selection {
    pub fn new(slot: Slot, frame: Option<usize>) -> Self {
        Self { slot, on_live_line: RwSignal::new(frame) }
    }

    pub fn get(self) -> Option<usize> {
        match self.slot {
            Slot::Visit => self.on_live_line.get(),
            Slot::Opened => use_app().scene_of(Slot::Opened, |scene| {
                // One frame, or one request with its reply, leaves nothing to choose.
                scene.frame().or_else(|| scene.log.range().last().filter(|last| *last < 2))
            }),
        }
    }

    pub fn set(self, frame: usize) {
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
