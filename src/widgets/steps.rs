//! A view of a large live site is built over a few frames, so that a slow laptop stays alive.

use cellwire_core::{Core, Slot};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Views, only_if};
use crate::browser::clock;
use crate::state::use_app;

const MANY_DEVICES: usize = 16;
/// Up to so many devices, whoever sees a list sees all of it.
const MOST_FOR_WHOLE_LISTS: usize = 64;

/// 0 where a log or a closed visit is shown.
fn live_devices() -> usize {
    let app = use_app();
    let count = || app.scene(|scene| scene.site().devices().count());
    untrack(|| if app.shown() == Slot::Visit && app.core(Core::is_fed) { count() } else { 0 })
}

/// Does `work` at once, or for a large live site in a task of its own.
pub fn apart(work: impl FnOnce() + 'static) {
    if live_devices() < MANY_DEVICES {
        return work();
    }
    spawn_local(async move {
        clock::yield_now().await;
        work();
    });
}

/// Counts the frames since it began. For a small site or a log, all have passed at once.
#[derive(Clone, Copy)]
pub struct Steps(RwSignal<usize>);

impl Steps {
    pub fn begin(last: usize) -> Self {
        Self::up_to(if live_devices() < MANY_DEVICES { 0 } else { last })
    }

    /// For [`Self::items`].
    pub fn of_a_list(last: usize) -> Self {
        Self::up_to(if live_devices() <= MOST_FOR_WHOLE_LISTS { 0 } else { last })
    }

    fn up_to(last: usize) -> Self {
        if last == 0 {
            return Self(RwSignal::new(usize::MAX));
        }
        let passed = RwSignal::new(0);
        spawn_local(async move {
            for step in (1..last).chain([usize::MAX]) {
                clock::after_drawing().await;
                if passed.try_set(step).is_some() {
                    return;
                }
            }
        });
        Self(passed)
    }

    pub fn has_reached(self, step: usize) -> bool {
        self.0.get() >= step
    }

    /// How many items of a list to show, when each step adds `more`.
    pub fn items(self, more: usize) -> usize {
        self.0.get().saturating_add(1).saturating_mul(more)
    }

    pub fn at(self, step: usize, build: impl Fn() -> Views + Send + Sync + 'static) -> AnyView {
        only_if(move || self.has_reached(step), build)
    }
}
