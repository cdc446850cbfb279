//! The main fields of one battery's nameplate, for a form that may edit any site.

use cellwire_model::{Description, Nameplate};
use cellwire_words::report::{INSTALLED, MAKER, MODEL, RATED};
use cellwire_words::{Phrase, Text};
use leptos::prelude::*;

use super::site::fields::{self, Field};
use crate::widgets::{Views, followed_change, views};

/// A change to a site's description, which may be refused.
pub type Change<'a> = &'a dyn Fn(&mut Description) -> Result<(), Phrase>;

pub fn nameplate_fields(
    key: String,
    description: Memo<Description>,
    edit: impl Fn(Change<'_>) -> Result<(), Phrase> + Copy + 'static,
) -> Views {
    let key = StoredValue::new(key);
    // These inputs show no unit beside them, so they have labels of their own.
    let input = |label: Text, Field(_, _, show, take): Field<Nameplate>, hint: &str| {
        let text = Memo::new(move |_| show(description.read().nameplate_at(&key.read_value())).unwrap_or_default());
        followed_change(label, text.into(), hint, move |text| {
            edit(&|description| take(description.nameplate_mut(&key.read_value()), text.trim()))
        })
    };
    views![
        input(MAKER, fields::ITS_MAKER, ""),
        input(MODEL, fields::ITS_MODEL, ""),
        input(RATED, fields::RATED, ""),
        input(INSTALLED, fields::INSTALLED, "2024-05"),
    ]
}
