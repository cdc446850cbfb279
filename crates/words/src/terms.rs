//! Terms and names as phrases.

use cellwire_terms::{Name, Quantity, Term};

use crate::{Phrase, Text, frames, say};

impl From<Term> for Text {
    fn from(term: Term) -> Self {
        Text::pair(term.english(), term.chinese())
    }
}

impl From<Term> for Phrase {
    fn from(term: Term) -> Self {
        Text::from(term).into()
    }
}

impl From<Name> for Phrase {
    fn from(name: Name) -> Self {
        let named = match (name.number, name.qualifier) {
            (None, None) => name.term.into(),
            (None, Some(qualifier)) => say!(frames::QUALIFIED, name.term, qualifier),
            (Some(number), None) => say!(frames::NUMBERED, name.term, number),
            (Some(number), Some(qualifier)) => say!(frames::NUMBERED_QUALIFIED, name.term, number, qualifier),
        };
        match name.word() {
            Some(word) => say!(frames::WORDED, named, word),
            None => named,
        }
    }
}

impl From<Quantity> for Phrase {
    fn from(quantity: Quantity) -> Self {
        quantity.to_string().into()
    }
}
