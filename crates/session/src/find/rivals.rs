//! Notices another master on the line.

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_codec::ydt1363::code;
use cellwire_site::{Millis, Role, Seen};

/// A sensor's reply of zero has the very bytes of our request, and may come this late.
const OWN_BYTES_MS: Millis = 1_000;
const OWN_KEPT: usize = 8;
/// An adapter that has echoed one of so many requests is taken to echo.
const ECHO_CREDIT: u8 = 6;
/// Two signs that noise could each have made count when they come within this time.
const CORROBORATION_MS: Millis = 15_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rivals {
    own: VecDeque<(Millis, Vec<u8>)>,
    /// Whether our last request has had its reply, and so can have no echo any more.
    is_answered: bool,
    /// Counts down with each request from the last echo that came before its reply.
    echo_credit: u8,
    suspected_at: Option<Millis>,
}

impl Rivals {
    pub fn sent(&mut self, bytes: &[u8], now: Millis) {
        self.own.truncate(OWN_KEPT - 1);
        self.own.push_front((now, bytes.to_vec()));
        (self.is_answered, self.echo_credit) = (false, self.echo_credit.saturating_sub(1));
    }

    pub fn answered(&mut self) {
        self.is_answered = true;
    }

    /// Whether a received frame that verified shows another master. `is_asking` says that we are one too.
    pub fn is_shown_by(&mut self, seen: &Seen<'_>, is_asking: bool, now: Millis) -> bool {
        let (family, context) = (seen.entry.family, seen.entry.context);
        let is_own = self.own.iter().any(|(at, bytes)| now - at <= OWN_BYTES_MS && bytes == seen.bytes);
        match context.role {
            Role::Request if family == Family::Eb90 && is_own => false,
            Role::Request if !is_asking => true,
            Role::Echo if !self.is_answered => {
                self.echo_credit = ECHO_CREDIT;
                false
            }
            // The adapter does not echo, so somebody asks just what we ask.
            Role::Echo => family == Family::Ydt1363 && self.echo_credit == 0,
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
