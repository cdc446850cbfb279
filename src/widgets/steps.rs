//! A view of a large live site is built over a few frames, so that a slow laptop stays alive.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{Views, only_if};
use crate::browser::clock;
use crate::state::{MANY_DEVICES, use_app};

fn live_devices() -> usize {
    untrack(|| use_app().live_devices())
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

/// Built a frame later, for a large live site.
pub fn next_step(build: impl Fn() -> Views + Send + Sync + 'static) -> AnyView {
    Steps::begin(1).at(1, build)
}

/// Counts the frames since it began. For a small site or a log, all have passed at once.
#[derive(Clone, Copy)]
pub struct Steps(RwSignal<usize>);

impl Steps {
    pub fn begin(last: usize) -> Self {
        Self::up_to(if live_devices() < MANY_DEVICES { 0 } else { last })
    }

    /// For lists and finer steps. Short of a full cabinet, whoever sees a part of those sees all.
    pub fn of_a_full_cabinet(last: usize) -> Self {
        Self::up_to(if use_app().has_full_cabinet() { last } else { 0 })
    }

    /// Whatever is live. With 0, all have passed at once.
    pub fn up_to(last: usize) -> Self {
        if last == 0 {
            return Self(RwSignal::new(usize::MAX));
        }
        let passed = RwSignal::new(0);
        spawn_local(async move {
            for step in (1..last).chain([usize::MAX]) {
                use_app().put_off_drawing();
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
