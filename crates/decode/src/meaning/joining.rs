//! How the parts of a frame's line are put together.

use cellwire_words::{Phrase, frames};

pub(super) fn list(parts: impl IntoIterator<Item = impl Into<Phrase>>) -> Phrase {
    Phrase::join(parts.into_iter().map(Into::into), " · ")
}

pub(super) fn labelled(label: impl Into<Phrase>, value: impl Into<Phrase>) -> Phrase {
    frames::LABELLED.with(vec![label.into(), value.into()])
}
