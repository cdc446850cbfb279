//! Each fact of a site's description as an input.

use cellwire_analysis::{Fact, Layout};
use cellwire_model::{Description, Installation, Nameplate, typed};
use cellwire_words::report::{MAKER, MODEL};
use cellwire_words::site::*;
use cellwire_words::{Phrase, Text};
use leptos::prelude::*;

use crate::browser::clock;
use crate::state::use_app;

use crate::widgets::{FigureField, block, followed_choice, views};
use crate::words;

const MOST_YEARS: u8 = 40;

/// A label, a unit, how a `T` shows in it, and how it takes a text.
pub struct Field<T>(
    pub Text,
    pub Option<Text>,
    pub fn(T) -> Option<String>,
    pub fn(&mut T, &str) -> Result<(), Phrase>,
);

pub const STRINGS: Field<Installation> = Field(
    STRINGS_IN_PARALLEL,
    None,
    |it| Some(it.strings?.to_string()),
    |it, text| typed::count(text, Layout::MOST_STRINGS).map(|count| it.strings = count),
);
pub const BLOCKS: Field<Installation> = Field(
    BLOCKS_IN_A_STRING,
    None,
    |it| Some(it.blocks?.to_string()),
    |it, text| typed::count(text, Layout::MOST_BLOCKS).map(|count| it.blocks = count),
);
pub const LOAD: Field<Installation> = Field(
    SITE_LOAD,
    Some(words::AMPS_OR_WATTS),
    |it| it.load.map(String::from),
    |it, text| typed::load(text).map(|load| it.load = load),
);
pub const NEEDED: Field<Installation> = Field(
    BACKUP_NEEDED,
    Some(words::HOURS_OR_MINUTES),
    |it| it.needed_min.map(|min| if min % 60 == 0 { format!("{} h", min / 60) } else { format!("{min} min") }),
    |it, text| typed::minutes(text).map(|minutes| it.needed_min = minutes),
);
pub const RATED: Field<Nameplate> = Field(
    words::RATING,
    Some(words::AH),
    |it| it.rated_mah.map(typed::plain),
    |it, text| typed::rated_mah(text).map(|mah| it.rated_mah = mah),
);
pub const REFERENCE: Field<Nameplate> = Field(
    REFERENCE_RESISTANCE,
    Some(words::MILLIOHMS_OR_SIEMENS),
    |it| it.reference_uohm.map(typed::plain),
    |it, text| typed::reference_uohm(text).map(|uohm| it.reference_uohm = uohm),
);
pub const INSTALLED: Field<Nameplate> = Field(
    words::DATE_OF_INSTALLATION,
    None,
    |it| Some(it.installed),
    |it, text| typed::installed(text, clock::now()).map(|date| it.installed = date),
);
pub const LIFE: Field<Nameplate> = Field(
    DESIGN_LIFE,
    Some(words::IN_YEARS),
    |it| Some(it.life_years?.to_string()),
    |it, text| typed::count(text, MOST_YEARS).map(|years| it.life_years = years),
);
pub const ITS_MAKER: Field<Nameplate> = Field(MAKER, None, |it| Some(it.maker), |it, text| put(&mut it.maker, text));
pub const ITS_MODEL: Field<Nameplate> = Field(MODEL, None, |it| Some(it.model), |it, text| put(&mut it.model, text));

fn put(part: &mut String, text: &str) -> Result<(), Phrase> {
    text.clone_into(part);
    Ok(())
}

/// One nameplate or installation of the description, by its key.
pub struct Part<T> {
    key: StoredValue<String>,
    read: fn(&Description, &str) -> T,
    write: for<'a> fn(&'a mut Description, &str) -> &'a mut T,
}

impl<T> Clone for Part<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Part<T> {}

pub fn nameplate(key: String) -> Part<Nameplate> {
    Part { key: StoredValue::new(key), read: Description::nameplate_at, write: Description::nameplate_mut }
}

pub fn installation(key: String) -> Part<Installation> {
    Part {
        key: StoredValue::new(key),
        read: |description, key| description.installations.get(key).copied().unwrap_or_default(),
        write: |description, key| description.installations.entry(key.into()).or_default(),
    }
}

impl<T: Default + 'static> Part<T> {
    pub fn get(self) -> T {
        use_app().scene(|scene| (self.read)(scene.description(), &self.key.read_value()))
    }

    pub fn edit<R>(self, change: impl FnOnce(&mut T) -> R) -> R {
        use_app().describe(|description| change((self.write)(description, &self.key.read_value())))
    }

    pub fn input(self, Field(label, unit, show, take): Field<T>, hint: impl Into<Signal<Phrase>>) -> AnyView {
        let value = Signal::derive(move || show(self.get()).unwrap_or_default());
        let take = Box::new(move |text: &str| self.edit(|part| take(part, text)));
        FigureField { label, value, hint: hint.into(), take, unit, if_empty: None, restores: true }.view()
    }
}

/// The first choice, named `open`, leaves it to Cellwire.
pub fn open_choice<T: Copy + PartialEq + Send + Sync + 'static>(
    (label, open): (Text, Text),
    options: impl Iterator<Item = (T, Phrase)>,
    value: impl Fn() -> Option<T> + Copy + Send + Sync + 'static,
    take: impl Fn(Option<T>) + Copy + Send + Sync + 'static,
) -> AnyView {
    let options = [(None, open.into())].into_iter().chain(options.map(|(value, name)| (Some(value), name)));
    followed_choice(label, options.collect(), value, take)
}

/// A field that a verdict may lead to.
pub fn asked(fact: Fact, field: AnyView) -> AnyView {
    block(class_of(fact), views![field])
}

pub const fn class_of(fact: Fact) -> &'static str {
    match fact {
        Fact::Chemistry => "asks-chemistry",
        Fact::BlockSize => "asks-size",
        Fact::Blocks => "asks-blocks",
        Fact::Clamp => "asks-clamp",
        Fact::Reference => "asks-reference",
    }
}
