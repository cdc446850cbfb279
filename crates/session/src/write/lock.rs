//! The lock on all controls, which alone hands out permits.

use cellwire_model::Millis;

use crate::{Refusal, Review};

pub(super) const IDLE_MS: Millis = 300_000;

/// Locked until the user unlocks it, and again after five idle minutes.
#[derive(Debug, Default)]
pub struct Lock {
    used_at: Option<Millis>,
}

/// Leave for one write. It cannot be copied, and a line uses it up.
#[derive(Debug)]
pub struct Permit {
    pub(crate) review: Review,
    pub(crate) given_at: Millis,
}

impl Lock {
    pub fn unlock(&mut self, now: Millis) {
        self.used_at = Some(now);
    }

    pub fn lock(&mut self) {
        self.used_at = None;
    }

    /// Restarts the idle time. It does not unlock.
    pub fn touch(&mut self, now: Millis) {
        if self.is_unlocked(now) {
            self.used_at = self.used_at.max(Some(now));
        }
    }

    /// When it locks by itself, unless it is used before.
    pub fn locks_at(&self) -> Option<Millis> {
        Some(self.used_at? + IDLE_MS)
    }

    pub fn is_unlocked(&self, now: Millis) -> bool {
        self.used_at.is_some_and(|at| now.abs_diff(at) < IDLE_MS.unsigned_abs())
    }

    /// The user has confirmed `review`, and `typed` is what they typed for its word, if it has one.
    pub fn permit(&mut self, review: Review, typed: &str, now: Millis) -> Result<Permit, Refusal> {
        self.touch(now);
        match review.order.typed_word() {
            _ if !self.is_unlocked(now) => Err(Refusal::Locked),
            Some(word) if !typed.trim().eq_ignore_ascii_case(word) => Err(Refusal::WrongWord(word)),
            _ => Ok(Permit { review, given_at: now }),
        }
    }
}
