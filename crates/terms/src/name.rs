//! A term with its number and its qualifier.

use crate::Term;

/// What a field or a condition is called: "Cell 11", "Cell over-voltage, protection".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name {
    /// The main word.
    pub term: Term,
    /// Which of several, from 1.
    pub number: Option<u16>,
    /// What narrows it.
    pub qualifier: Option<Term>,
    /// ASCII, filled up with zeros.
    word: [u8; 12],
}

impl Name {
    /// A word of the device's own that goes with it, such as a console's `OV`.
    pub fn word(&self) -> Option<&str> {
        let len = self.word.iter().take_while(|byte| **byte != 0).count();
        str::from_utf8(&self.word[..len]).ok().filter(|word| !word.is_empty())
    }

    /// With a code of so many hex digits as its word.
    pub fn hex(self, code: u16, digits: usize) -> Self {
        self.worded(alloc::format!("{code:0digits$X}H").as_bytes())
    }

    /// With this word, of which twelve letters are kept.
    pub fn worded(mut self, word: &[u8]) -> Self {
        self.word.iter_mut().zip(word).for_each(|(place, byte)| *place = *byte);
        self
    }

    /// This name, narrowed.
    pub const fn qualified(self, qualifier: Term) -> Self {
        Self { qualifier: Some(qualifier), ..self }
    }
}

impl Term {
    /// This term alone.
    pub const fn name(self) -> Name {
        Name { term: self, number: None, qualifier: None, word: [0; 12] }
    }

    /// The one at `index` of several, numbered from 1.
    pub const fn nth(self, index: usize) -> Name {
        Name { number: Some((index as u16).saturating_add(1)), ..self.name() }
    }
}

impl From<Term> for Name {
    fn from(term: Term) -> Self {
        term.name()
    }
}

/// One of the power board's rails.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rail {
    /// As in the maker's document.
    pub name: &'static str,
    /// The pin that switches it.
    pub pin: &'static str,
}

/// The schematic has rails 3 and 4 the other way round.
pub const RAILS: [Rail; 5] = [
    Rail { name: "3V3 ULP", pin: "PA0" },
    Rail { name: "5V0 SYS", pin: "PA1" },
    Rail { name: "5V0 CORE", pin: "PA4" },
    Rail { name: "3V3 SYS", pin: "PA5" },
    Rail { name: "12V SYS", pin: "PA6" },
];
