//! Learns whether a line hears its own requests.

use cellwire_model::Millis;

use std::collections::VecDeque;

use super::sighting::Sighting;

/// Noise can eat an echo. Mistaking the next one for a reply would show a false zero, so it takes this many
/// exchanges without one to unlearn it.
const EXCHANGES_TO_UNLEARN: u8 = 12;
const LATEST_ECHO_MS: Millis = 2000;
const REQUESTS_KEPT: usize = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Echo {
    known: Option<bool>,
    exchanges_without: u8,
    /// Digests of the last requests that have not been heard back.
    unechoed: VecDeque<(u64, Sighting)>,
}

impl Echo {
    pub fn known(&self) -> Option<bool> {
        self.known
    }

    pub fn heard(&mut self) {
        (self.known, self.exchanges_without) = (Some(true), 0);
    }

    /// A request was answered, and not echoed first.
    pub fn missed(&mut self) {
        self.exchanges_without = self.exchanges_without.saturating_add(1);
        if self.known.is_none() || self.exchanges_without >= EXCHANGES_TO_UNLEARN {
            self.known = Some(false);
        }
    }

    /// Whether a frame that can only be a request repeats one that went the other way. Each is echoed once.
    pub fn repeats(&mut self, request: &[u8], sighting: Sighting) -> bool {
        let digest =
            request.iter().fold(0u64, |digest, byte| (digest ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3));
        let original = self.unechoed.iter().position(|(other, earlier)| {
            *other == digest
                && sighting.is_opposite(*earlier)
                && sighting.ms_since(*earlier).is_none_or(|ms| ms <= LATEST_ECHO_MS)
        });
        match original {
            Some(index) => {
                self.unechoed.drain(..=index);
                self.heard();
            }
            None => {
                self.unechoed.drain(..self.unechoed.len().saturating_sub(REQUESTS_KEPT - 1));
                self.unechoed.push_back((digest, sighting));
            }
        }
        original.is_some()
    }
}
