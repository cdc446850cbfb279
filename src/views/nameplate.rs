//! The fields of one battery's nameplate.

use cellwire_analysis::discharge::Input;
use cellwire_model::{Description, Nameplate, typed};
use cellwire_words::report::{INSTALLED, MAKER, MODEL, RATED};
use cellwire_words::{Phrase, Text};
use leptos::prelude::*;

use crate::browser::clock;
use crate::widgets::{Views, followed_change, views};

/// A change to a site's description, which may be refused.
pub type Change<'a> = &'a dyn Fn(&mut Description) -> Result<(), Phrase>;
type Take = fn(&mut Nameplate, &str) -> Result<(), Phrase>;

pub fn nameplate_fields(
    key: String,
    description: Memo<Description>,
    edit: impl Fn(Change<'_>) -> Result<(), Phrase> + Copy + 'static,
) -> Views {
    let key = StoredValue::new(key);
    let input = |label: Text, text: fn(Nameplate) -> String, hint: &str, take: Take| {
        let text = Memo::new(move |_| text(description.read().nameplate_at(&key.read_value())));
        followed_change(label, text.into(), hint, move |text| {
            edit(&|description| take(description.nameplate_mut(&key.read_value()), text.trim()))
        })
    };
    views![
        input(MAKER, |plate| plate.maker, "", |plate, text| put(&mut plate.maker, text)),
        input(MODEL, |plate| plate.model, "", |plate, text| put(&mut plate.model, text)),
        input(
            RATED,
            |plate| Input::show(plate.rated_mah),
            "",
            |plate, text| Input::Rated.parse(text).map(|mah| plate.rated_mah = mah)
        ),
        input(
            INSTALLED,
            |plate| plate.installed,
            "2024-05",
            |plate, text| put(&mut plate.installed, &typed::installed(text, clock::now())?)
        ),
    ]
}

pub fn put(part: &mut String, text: &str) -> Result<(), Phrase> {
    text.clone_into(part);
    Ok(())
}
