//! What only the eye can check.

use cellwire_model::Moment;
use cellwire_words::outlook::*;
use cellwire_words::{Text, frames, say};

use super::{Finding, Kind, Level, Subject};
use crate::Assessment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inspection {
    Swelling,
    Leaks,
    Corrosion,
    Terminals,
    Ventilation,
}

impl Inspection {
    pub const ALL: [Self; 5] = [Self::Swelling, Self::Leaks, Self::Corrosion, Self::Terminals, Self::Ventilation];

    /// Its key in a recording's notes, its name, and the level and the advice if it fails.
    const fn row(self) -> (&'static str, Text, Level, Text) {
        match self {
            Self::Swelling => ("check-swelling", SWELLING, Level::Act, DO_DAMAGED),
            Self::Leaks => ("check-leaks", LEAKS, Level::Act, DO_DAMAGED),
            Self::Corrosion => ("check-corrosion", CORROSION, Level::Watch, DO_CLEAN),
            Self::Terminals => ("check-terminals", TERMINALS, Level::Watch, DO_CLEAN),
            Self::Ventilation => ("check-ventilation", VENTILATION, Level::Watch, DO_VENTILATE),
        }
    }

    pub const fn key(self) -> &'static str {
        self.row().0
    }

    pub const fn name(self) -> Text {
        self.row().1
    }
}

impl Assessment {
    pub(super) fn failed_check(&self, check: Inspection) -> Option<Finding> {
        let ((_, name, level, advice), (first, _)) = (check.row(), self.site.devices().next()?);
        let now = Moment { frame: self.site.frames.saturating_sub(1), time: self.site.time };
        let words = [say!(frames::LABELLED, name, FAILED), SEEN_ON_SITE.into(), advice.into()];
        Some(Finding::of_test(Subject::Line(first.line), level, 1000, words, [now; 2]).of_kind(Kind::Visual))
    }
}
