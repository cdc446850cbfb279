//! What the page asks where it cannot tell equipment apart.

use cellwire_model::Millis;
use cellwire_words::{Phrase, Text, say};

use crate::words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// It went on as the line it looks like.
    StillTheSame,
    /// It became a new line, and looks like this one.
    SameAs(u8),
    /// It is other equipment, and nothing else answers.
    SameSite,
}

/// What cannot be told of the equipment on a line. Nothing waits for the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Question {
    pub line: u8,
    pub(crate) doubt: Doubt,
    pub(crate) since: Millis,
}

impl Question {
    pub fn text(&self) -> Phrase {
        let number = |line: u8| u16::from(line) + 1;
        match self.doubt {
            Doubt::StillTheSame => say!(words::STILL_THE_SAME, number(self.line)),
            Doubt::SameAs(other) => say!(words::SAME_AS_LINE, number(self.line), number(other)),
            Doubt::SameSite => say!(words::SAME_SITE, number(self.line)),
        }
    }

    /// The words for "the same", and for "not the same".
    pub fn answers(&self) -> [Text; 2] {
        match self.doubt {
            Doubt::SameSite => [words::THE_SAME_SITE, words::ANOTHER_SITE],
            _ => [words::THE_SAME_EQUIPMENT, words::OTHER_EQUIPMENT],
        }
    }
}
