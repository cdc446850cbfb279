//! What every device hands to the wire.

use crate::Millis;

/// Bytes that a device sends in one go.
pub(crate) struct Utterance {
    pub bytes: Vec<u8>,
    pub baud: u32,
    /// From the end of the request, or from the moment that was due.
    pub delay_ms: Millis,
}
