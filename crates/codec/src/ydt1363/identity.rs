//! What a pack says it is, in the layouts that differ from Pylontech's 51H.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::Term;
use crate::wire::{Number, Wire};

/// A pack's names and version. What it does not send is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Identity {
    pub maker: String,
    pub model: String,
    /// The type of its BMS board.
    pub hardware: String,
    /// The BMS maker's code for the product.
    pub product: String,
    pub version: String,
    /// The reply's last bytes, which nobody has explained.
    pub extra: Vec<u8>,
}

impl Identity {
    /// A version of so many bytes, each a number.
    pub(super) fn dotted_version(&mut self, wire: &mut Wire, len: usize) {
        let mut parts: Vec<u8> = self.version.split('.').map(|part| part.parse().unwrap_or(0)).collect();
        parts.resize(len, 0);
        wire.numbers(|index| Term::Version.nth(index), Number::BYTE, &mut parts);
        self.version = parts.iter().map(u8::to_string).collect::<Vec<_>>().join(".");
    }
}
