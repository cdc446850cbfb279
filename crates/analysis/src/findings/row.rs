//! What the table of kinds says of each.

use cellwire_model::Device;
use cellwire_terms::Term;
use cellwire_words::{Phrase, Text};

use super::{Observation, Root};

/// A finding in words.
pub(super) struct Words {
    /// Without its subject.
    pub headline: Phrase,
    pub figures: Phrase,
    /// Where this one's differ from its row's.
    pub id: Option<&'static str>,
    pub advice: Option<Text>,
}

pub(super) fn words(headline: impl Into<Phrase>, figures: impl Into<Phrase>) -> Words {
    Words { headline: headline.into(), figures: figures.into(), id: None, advice: None }
}

impl Words {
    pub fn id(self, id: &'static str) -> Self {
        Self { id: Some(id), ..self }
    }

    pub fn advice_if(self, holds: bool, advice: Text) -> Self {
        Self { advice: holds.then_some(advice).or(self.advice), ..self }
    }
}

pub(crate) struct Row {
    /// Its `kind` in Export findings.
    pub id: &'static str,
    pub(super) advice: Text,
    /// The device is `None` for a whole line or string.
    pub(super) words: fn(&Observation, Option<Device>) -> Words,
    /// Findings of one unit with the same root make one entry. Without one, the kind is its own root.
    pub root: Option<Root>,
    /// The quantity whose chart shows it.
    pub chart: Term,
    /// The field of its frame, unless the finding names one.
    pub field: Option<Term>,
    /// Devices are read one after another, so a change of load makes them differ for one round.
    pub needs_two_readings: bool,
    /// Each alarm, cell or probe that it names is a finding of its own.
    pub is_one_for_each_name: bool,
    /// Trouble with the line or a clock never stands before trouble with a battery.
    pub is_minor: bool,
    /// It is about the battery itself, and does not end with a situation. The user may close it.
    pub is_condition: bool,
}

pub(super) const fn row(id: &'static str, advice: Text, words: fn(&Observation, Option<Device>) -> Words) -> Row {
    let (needs_two_readings, is_one_for_each_name, is_minor, is_condition) = (false, false, false, false);
    Row {
        id,
        advice,
        words,
        root: None,
        chart: Term::Cells,
        field: None,
        needs_two_readings,
        is_one_for_each_name,
        is_minor,
        is_condition,
    }
}

impl Row {
    pub(super) const fn root(self, root: Root) -> Self {
        Self { root: Some(root), ..self }
    }

    /// Its field, and its chart unless that is given afterwards.
    pub(super) const fn field(self, term: Term) -> Self {
        Self { field: Some(term), chart: term, ..self }
    }

    pub(super) const fn chart(self, chart: Term) -> Self {
        Self { chart, ..self }
    }

    pub(super) const fn twice(self) -> Self {
        Self { needs_two_readings: true, ..self }
    }

    pub(super) const fn by_name(self) -> Self {
        Self { is_one_for_each_name: true, ..self }
    }

    pub(super) const fn condition(self) -> Self {
        Self { is_condition: true, ..self }
    }

    pub(super) const fn minor(self) -> Self {
        Self { is_minor: true, ..self }
    }
}
