//! An observation in words.

use cellwire_model::Measure::{self, Celsius, Percent, Volts};
use cellwire_terms::{Name, Term};
use cellwire_words::causes::*;
use cellwire_words::findings::*;
use cellwire_words::wear::*;
use cellwire_words::{Phrase, Text, say};

use super::row::{Words, words};
use super::{Basis, Cause, Diagnosis, Kind, Level, Observation, Subject};
use crate::{LimitGroup, Origin};

/// What the rows of the table of kinds are written with.
impl Observation {
    pub(super) fn by_sign<T>(&self, low: T, high: T) -> T {
        if self.value < self.reference { low } else { high }
    }

    pub(super) fn apart(&self, measure: Measure) -> String {
        measure.show(self.value.saturating_sub(self.reference).saturating_abs())
    }

    pub(super) fn figure_in(&self, text: Text, measure: Measure) -> Phrase {
        say!(text, measure.show(self.figure))
    }

    pub(super) fn against(&self, text: Text, measure: Measure) -> Phrase {
        say!(text, measure.show(self.value), measure.show(self.reference))
    }

    pub(super) fn name(&self) -> Name {
        self.name.unwrap_or(Term::Temperature.name())
    }

    pub(super) fn probe(&self) -> Phrase {
        say!(READS, self.name(), Celsius.show(self.figure))
    }

    pub(super) fn cell_at(&self, numbered: Text, unnumbered: Text) -> Words {
        let (volts, median) = (Volts.show(self.value), Volts.show(self.reference));
        match self.cell() {
            Some(cell) => words(say!(numbered, cell, volts), say!(CELL_MEDIAN, median)),
            None => words(say!(unnumbered, volts), NO_CELL_NUMBERS),
        }
    }

    /// Its `reference` is the number of cells in a block.
    pub(super) fn median_block(&self) -> Phrase {
        say!(STRING_FLOAT, Volts.show(self.value), self.reference)
    }

    pub(super) fn string_at(&self, text: Text) -> Words {
        words(self.figure_in(text, Volts), self.median_block())
    }

    /// What a resistance was held against.
    pub(super) fn reference_words(&self) -> Text {
        match self.basis {
            Basis::Reference(Origin::Young) => AGAINST_YOUNG,
            Basis::Reference(Origin::Typed) => AGAINST_TYPED,
            Basis::Reference(Origin::Model) => AGAINST_MODEL,
            Basis::Reference(Origin::FirstVisit) => AGAINST_FIRST,
            Basis::Reference(Origin::Baseline) => AGAINST_BASELINE,
            _ => AGAINST_MEDIAN,
        }
    }

    /// The diagnosis gives the figures.
    pub(super) fn diagnosed(&self) -> Words {
        let cell = self.cell().unwrap_or(0);
        let headline = match self.diagnosis.map(Diagnosis::cause) {
            Some(Cause::Resistance) => CELL_HAS_A_JOINT,
            Some(Cause::LowCapacity) => CELL_HAS_LESS,
            Some(Cause::Behind) => CELL_IS_BEHIND,
            Some(Cause::Ahead) => CELL_IS_AHEAD,
            Some(Cause::SelfDischarge) => CELL_LOSES_CHARGE,
            _ => return words(say!(CELL_EMPTIES_EARLY, cell, Percent.show(self.figure)), Phrase::default()),
        };
        words(say!(headline, cell), Phrase::default())
    }
}

/// A symptom's headline names its cause too, where that is known.
pub(super) fn describe(found: &Observation, subject: Subject) -> Words {
    let words = (found.kind.row().words)(found, subject.address().map(|id| id.device));
    match found.diagnosis.map(Diagnosis::cause).filter(|_| !found.kind.row().is_one_for_each_name) {
        None | Some(Cause::Undecided) => words,
        Some(cause) => Words { headline: say!(WITH_LABEL, words.headline, cause.text()), ..words },
    }
}

/// "Limit: act over 100 mV (LiFePO4)."
pub(super) fn limit(found: &Observation) -> Option<Phrase> {
    let (limit, value) = found.limit?;
    let (step, shown) = (limit.step(), limit.unit().phrase(value));
    let sentence = match limit.group() {
        LimitGroup::Cells(chemistry) => say!(LIMIT_FOR, step, shown, chemistry.name()),
        _ if matches!(found.kind, Kind::Float | Kind::Overcharged) => say!(LIMIT_AT_TEMPERATURE, step, shown),
        _ => say!(LIMIT_IS, step, shown),
    };
    Some(if limit.excess(found.figure, value) > 0 { sentence } else { say!(SENTENCES, sentence, JUST_INSIDE) })
}

pub(super) fn advice(found: &Observation, general: Text, diagnosis: Option<Diagnosis>) -> Phrase {
    match diagnosis {
        _ if found.basis == Basis::AfterTest => say!(SENTENCES, AFTER_THE_TEST, DO_RECHARGE),
        // A cell beyond its safe range is seen to first, and the test that decides comes after.
        Some(diagnosis @ Diagnosis::Undecided { .. }) if found.kind != Kind::OddCell && found.level == Level::Act => {
            say!(SENTENCES, general, diagnosis.remedy())
        }
        Some(diagnosis) => diagnosis.remedy().into(),
        None => general.into(),
    }
}
