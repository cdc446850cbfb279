//! What is known of a frame beside its bytes.

use cellwire_model::Millis;

use crate::Direction;

/// When a frame was seen, and which way it went.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sighting {
    pub time: Option<Millis>,
    pub direction: Option<Direction>,
}

impl Sighting {
    pub fn ms_since(self, earlier: Self) -> Option<Millis> {
        Some(self.time?.saturating_sub(earlier.time?))
    }

    pub fn reply_ms(self, request: Self) -> Option<u16> {
        self.ms_since(request)?.try_into().ok()
    }

    /// Loggers differ on which mark is whose, so only a change of mark says anything.
    pub fn is_opposite(self, other: Self) -> bool {
        self.direction.zip(other.direction).is_some_and(|(one, other)| one != other)
    }
}
