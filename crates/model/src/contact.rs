//! When a device was last heard, and whether its values can still be believed.

use crate::{DAY, Millis};

/// The third request in a row goes out only after two got no answer.
const STALE_AT_REQUESTS: u8 = 3;
const SHORTEST_STALE_AGE_MS: Millis = 10_000;
/// Until a second answer shows the rate, allow for a slow master.
const FIRST_INTERVAL_MS: Millis = 20_000;

/// How a device has been answering for its main values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Contact {
    first_heard: Option<Millis>,
    last_heard: Option<Millis>,
    /// The time between answers: it follows a longer one at once, and a shorter one slowly.
    interval_ms: Option<Millis>,
    unanswered: u8,
    outages: u16,
    /// Answers since the last outage.
    streak: u8,
    is_cut_off: bool,
    /// Its values come from a table. A survey by hand takes hours, and reads each block once.
    is_sampled: bool,
}

impl Contact {
    pub(crate) fn first_heard(&self) -> Option<Millis> {
        self.first_heard
    }

    /// Whether `later` has had no answer that this one has not.
    pub(crate) fn is_unheard_since(&self, later: &Self) -> bool {
        (self.last_heard, self.outages) == (later.last_heard, later.outages)
    }

    pub fn last_heard(&self) -> Option<Millis> {
        self.last_heard
    }

    /// Whether it has stopped answering. `now` is the clock on a live line, and otherwise the site's time.
    pub fn is_stale(&self, now: Option<Millis>) -> bool {
        self.is_cut_off || self.unanswered >= STALE_AT_REQUESTS || self.is_old(self.last_heard, now)
    }

    /// Whether a value from `at` is much older than the device's rate explains.
    pub fn is_old(&self, at: Option<Millis>, now: Option<Millis>) -> bool {
        let shortest = if self.is_sampled { DAY } else { SHORTEST_STALE_AGE_MS };
        let limit = self.interval_ms.unwrap_or(FIRST_INTERVAL_MS).saturating_mul(3).max(shortest);
        now.zip(at).is_some_and(|(now, at)| now.saturating_sub(at) > limit)
    }

    /// Whether it is stale only because its line is closed or lost.
    pub fn is_cut_off(&self) -> bool {
        self.is_cut_off
    }

    /// How often it has answered again after being stale. A cable may have been moved meanwhile.
    pub fn outages(&self) -> u16 {
        self.outages
    }

    /// Whether it has answered more than once since its last outage.
    pub fn is_steady(&self) -> bool {
        self.streak > 1
    }

    /// On a crowded line its turn may take so long to come, however soon its first answers followed each other.
    pub(crate) fn allow_interval(&mut self, ms: Millis) {
        self.interval_ms = self.interval_ms.map(|interval| interval.max(ms));
    }

    pub(crate) fn is_sampled(&self) -> bool {
        self.is_sampled
    }

    pub(crate) fn sample(&mut self) {
        self.is_sampled = true;
    }

    pub(crate) fn asked(&mut self) {
        self.unanswered = self.unanswered.saturating_add(1);
    }

    pub(crate) fn heard(&mut self, at: Option<Millis>) {
        let was_outage = self.is_cut_off || self.unanswered >= STALE_AT_REQUESTS;
        if let Some((at, last)) = at.zip(self.last_heard).filter(|_| !was_outage) {
            let before = self.interval_ms.unwrap_or(0);
            self.interval_ms = Some(at.saturating_sub(last).max(before - before / 8));
        }
        self.first_heard = self.first_heard.or(at);
        self.outages = self.outages.wrapping_add(was_outage.into());
        self.streak = if was_outage { 1 } else { self.streak.saturating_add(1) };
        (self.last_heard, self.unanswered, self.is_cut_off) = (at.or(self.last_heard), 0, false);
    }

    pub(crate) fn cut_off(&mut self) {
        self.is_cut_off = true;
    }
}
