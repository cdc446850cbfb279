//! The frame list's rows as context: they follow the log, and are searched in steps that leave the page alive.

use cellwire_app::{Listing, Slot};
use cellwire_decode::Filter;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::clock::Pace;
use crate::state::use_app;

#[derive(Clone, Copy)]
pub struct Rows {
    slot: Slot,
    listing: RwSignal<Listing>,
    is_searching: StoredValue<bool>,
}

/// The filter of the live visit and that of what is open. They outlive a route.
#[derive(Clone, Copy, Default)]
pub struct KeptFilters(StoredValue<[Filter; 2]>);

fn kept<R>(slot: Slot, with: impl FnOnce(&mut Filter) -> R) -> R {
    with(&mut expect_context::<KeptFilters>().0.write_value()[usize::from(slot == Slot::Opened)])
}

pub fn use_rows() -> Rows {
    expect_context()
}

impl Rows {
    pub fn provide(slot: Slot) {
        let mut listing = Listing::default();
        listing.edit_filter(|filter| *filter = kept(slot, |kept| kept.clone()));
        let rows = Self { slot, listing: RwSignal::new(listing), is_searching: StoredValue::new(false) };
        provide_context(rows);
        Effect::new(move || rows.follow_log());
    }

    pub fn view<R>(self, read: impl FnOnce(&Listing) -> R) -> R {
        read(&self.listing.read())
    }

    pub fn edit_filter(self, change: impl FnOnce(&mut Filter)) {
        self.listing.write().edit_filter(change);
        kept(self.slot, |kept| *kept = self.filter());
        self.search();
    }

    pub fn filter(self) -> Filter {
        self.listing.read_untracked().filter().clone()
    }

    pub fn set_paused(self, is_paused: bool) {
        self.listing.write().is_paused = is_paused;
        self.follow_log();
    }

    fn follow_log(self) {
        let app = use_app();
        let (range, edition) = (app.scene_of(self.slot, |scene| scene.log.range()), app.edition(self.slot));
        self.listing.write().follow(range, edition);
        self.search();
    }

    fn search(self) {
        if std::mem::replace(&mut *self.is_searching.write_value(), true) {
            return;
        }
        let (app, language) = (use_app(), use_app().language_untracked());
        // The list may be gone by the next step.
        let step = move || {
            self.listing.try_update_untracked(|listing| {
                // Gathering the commands can wait for the verdict. A search cannot.
                app.scene_of(self.slot, |it| {
                    (!it.is_partial || listing.is_filtered()) && listing.step(it.log, it.zone(), language)
                })
            })
        };
        spawn_local(async move {
            let mut pace = Pace::default();
            while step() == Some(true) {
                if pace.breathe().await {
                    self.listing.notify();
                }
            }
            self.is_searching.try_set_value(false);
            self.listing.notify();
        });
    }
}
