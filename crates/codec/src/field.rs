//! Decoded fields, tied to their bytes.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::{Quantity, Scale, Term};

/// What a field or a condition is called: "Cell 11", "Cell over-voltage, protection".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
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
    pub(crate) fn hex(self, code: u16, digits: usize) -> Self {
        self.worded(alloc::format!("{code:0digits$X}H").as_bytes())
    }

    pub(crate) fn worded(mut self, word: &[u8]) -> Self {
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

/// One row of a frame's field tree. Rows stand in wire order, each after its parent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// What it is called.
    pub name: Name,
    /// How many parents it has.
    pub depth: u8,
    /// Its bytes within the frame.
    pub range: Range<usize>,
    /// What they say.
    pub value: Value,
}

/// The rows of a tree, for a layout that is looked up and not walked.
#[derive(Debug)]
pub(crate) struct Fields<'a> {
    pub frame: &'a [u8],
    pub rows: Vec<Field>,
}

impl<'a> Fields<'a> {
    pub fn of(frame: &'a [u8]) -> Self {
        Self { frame, rows: Vec::new() }
    }

    /// Adds a row, if the frame reaches that far.
    pub fn add(&mut self, name: Name, depth: u8, range: Range<usize>, value: Value) {
        if !range.is_empty() && range.end <= self.frame.len() {
            self.rows.push(Field { name, depth, range, value });
        }
    }

    pub fn raw(&mut self, term: Term, depth: u8, range: Range<usize>) {
        self.add(term.name(), depth, range.clone(), Value::Raw(self.frame.get(range).unwrap_or_default().into()));
    }

    pub fn count(&mut self, name: Name, depth: u8, range: Range<usize>) {
        self.add(name, depth, range.clone(), Value::Quantity(Scale::PLAIN.of(self.number(range).into())));
    }

    pub fn code(&mut self, term: Term, depth: u8, range: Range<usize>, meaning: Option<Term>) {
        self.add(term.name(), depth, range.clone(), Value::Code(self.number(range), meaning));
    }

    fn number(&self, range: Range<usize>) -> u32 {
        self.frame.get(range).unwrap_or_default().iter().fold(0, |value, byte| value << 8 | u32::from(*byte))
    }
}

/// What a field's bytes say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A parent of the rows that follow.
    Group,
    /// A number with a scale.
    Quantity(Quantity),
    /// A code, with its meaning where it has a known one.
    Code(u32, Option<Term>),
    /// The bit at this place in its parent, and whether it is set.
    Bit(u8, bool),
    /// Text, without its padding.
    Text(String),
    /// Bytes that are only framing, or that nobody has explained.
    Raw(Vec<u8>),
}
