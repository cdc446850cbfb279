//! One figure, code or text that a device has sent.

use alloc::string::String;
use alloc::vec::Vec;

use crate::{Quantity, Term};

/// What a field's bytes say.
#[derive(Clone, Debug, PartialEq, Eq)]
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
