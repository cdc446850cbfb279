//! Notices another master on the line.

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_codec::ydt1363::code;
use cellwire_site::{Millis, Role, Seen};

/// A sensor's reply of zero has the very bytes of our request, and may come this late.
const OWN_BYTES_MS: Millis = 1_000;
const OWN_KEPT: usize = 8;
/// Noise can eat an echo, but not so many in a row.
const UNECHOED_TO_BE_SURE: u8 = 6;
/// Two signs that noise could each have made count when they come within this time.
const CORROBORATION_MS: Millis = 15_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rivals {
    own: VecDeque<(Millis, Vec<u8>)>,
    /// Requests answered since the last echo.
    unechoed: u8,
    suspected_at: Option<Millis>,
}

impl Rivals {
    pub fn sent(&mut self, bytes: &[u8], now: Millis) {
        self.own.truncate(OWN_KEPT - 1);
        self.own.push_front((now, bytes.to_vec()));
    }

    pub fn answered(&mut self) {
        self.unechoed = self.unechoed.saturating_add(1);
    }

    /// Whether a received frame that verified shows another master. `is_asking` says that we are one too.
    pub fn is_shown_by(&mut self, seen: &Seen<'_>, is_asking: bool, now: Millis) -> bool {
        let (family, context) = (seen.entry.family, seen.entry.context);
        let is_own = self.own.iter().any(|(at, bytes)| now - at <= OWN_BYTES_MS && bytes == seen.bytes);
        match context.role {
            Role::Request if family == Family::Eb90 && is_own => false,
            Role::Request if !is_asking => true,
            // On an adapter that does not echo, this is somebody who asks just what we ask.
            Role::Echo => std::mem::take(&mut self.unechoed) >= UNECHOED_TO_BE_SURE && family == Family::Ydt1363,
            // An empty 90H is also a pack's word for a wrong address.
            Role::Request if family == Family::Ydt1363 && context.command != Some(code::PACK_COUNT) => true,
            Role::Request => self.suspect(now),
            // A tap on one wire of a pair hears only replies; but one alone may be left over from before.
            Role::Reply if !is_asking => self.suspect(now),
            _ => false,
        }
    }

    /// Takes a doubtful sign, and says whether it is the second.
    pub fn suspect(&mut self, now: Millis) -> bool {
        self.suspected_at.replace(now).is_some_and(|at| now - at <= CORROBORATION_MS)
    }
}
