//! Decoded fields, tied to their bytes.

use alloc::string::String;
use core::ops::Range;

use crate::{Quantity, Term};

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
}

impl Name {
    /// This name, narrowed.
    pub const fn qualified(self, qualifier: Term) -> Self {
        Self { qualifier: Some(qualifier), ..self }
    }
}

impl Term {
    /// This term alone.
    pub const fn name(self) -> Name {
        Name { term: self, number: None, qualifier: None }
    }

    /// The one at `index` of several, numbered from 1.
    pub const fn nth(self, index: usize) -> Name {
        Name { term: self, number: Some((index as u16).saturating_add(1)), qualifier: None }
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
    Raw(alloc::vec::Vec<u8>),
}
