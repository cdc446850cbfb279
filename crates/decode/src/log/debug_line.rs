//! What a log keeps beside its frames.

use cellwire_model::Millis;

/// A line of text from between the frames.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DebugLine {
    pub line: u8,
    pub time: Option<Millis>,
    pub text: String,
    /// How many frames came before it.
    pub after: usize,
}
