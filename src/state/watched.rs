//! State that lives as long as the page. Unlike a signal, it may hold browser objects, and it may change many
//! times between two redraws.

use std::cell::RefCell;
use std::thread::LocalKey;

use leptos::prelude::{ArcTrigger, Notify, Track};

#[derive(Default)]
pub struct Watched<T> {
    value: RefCell<T>,
    changed: ArcTrigger,
}

/// Declares one, which starts at its default.
macro_rules! watched {
    ($(#[$doc:meta])* $visibility:vis $name:ident: $kind:ty) => {
        thread_local!($(#[$doc])* $visibility static $name: $crate::state::watched::Watched<$kind> = Default::default());
    };
}
pub(crate) use watched;

/// A closure given to one of these must not change the same state again.
pub trait Watch<T> {
    /// A view that calls this is drawn again after each change.
    fn view<R>(&'static self, read: impl FnOnce(&T) -> R) -> R;
    fn change_quietly<R>(&'static self, change: impl FnOnce(&mut T) -> R) -> R;
    fn redraw(&'static self);

    fn change<R>(&'static self, change: impl FnOnce(&mut T) -> R) -> R {
        let result = self.change_quietly(change);
        self.redraw();
        result
    }

    fn assign(&'static self, value: T) {
        // The old value is dropped only after the borrow has ended.
        drop(self.change(|old| std::mem::replace(old, value)));
    }

    fn value(&'static self) -> T
    where
        T: Clone,
    {
        self.view(T::clone)
    }
}

impl<T> Watch<T> for LocalKey<Watched<T>> {
    fn view<R>(&'static self, read: impl FnOnce(&T) -> R) -> R {
        self.with(|watched| {
            watched.changed.track();
            read(&watched.value.borrow())
        })
    }

    fn change_quietly<R>(&'static self, change: impl FnOnce(&mut T) -> R) -> R {
        self.with(|watched| change(&mut watched.value.borrow_mut()))
    }

    fn redraw(&'static self) {
        self.with(|watched| watched.changed.notify());
    }
}
