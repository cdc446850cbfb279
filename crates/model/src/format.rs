//! What stored formats share.

use serde::{Deserialize, Serialize};

/// The `version` of a stored format. Reading another number fails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub struct FormatVersion<const N: u32>;

impl<const N: u32> From<FormatVersion<N>> for u32 {
    fn from(_: FormatVersion<N>) -> Self {
        N
    }
}

impl<const N: u32> TryFrom<u32> for FormatVersion<N> {
    type Error = &'static str;

    fn try_from(version: u32) -> Result<Self, Self::Error> {
        if version == N { Ok(Self) } else { Err("another version") }
    }
}

/// For `skip_serializing_if`.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
