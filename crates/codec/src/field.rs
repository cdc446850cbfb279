//! Decoded fields, tied to their bytes.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Name, Scale, Term, Value};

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

impl Field {
    /// A row of a tree that another crate makes.
    pub const fn new(name: Name, depth: u8, range: Range<usize>, value: Value) -> Self {
        Self { name, depth, range, value }
    }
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
