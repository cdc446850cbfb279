//! Notices another master by its frames.

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_codec::eb90::Query;
use cellwire_codec::ydt1363::code;
use cellwire_decode::Seen;
use cellwire_model::{Millis, Role};

/// A sensor's reply of zero has the very bytes of our request, and may come this late.
const OWN_BYTES_MS: Millis = 1_000;
const OWN_KEPT: usize = 8;
/// Noise can eat an echo, but not so many in a row.
const UNECHOED_TO_BE_SURE: u8 = 6;
/// Two hints that noise could each have made count when they come within this time.
const CORROBORATION_MS: Millis = 15_000;

/// What a frame shows of another master.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    None,
    Hint,
    Proof,
}

#[derive(Clone, Debug)]
struct Own {
    at: Millis,
    bytes: Vec<u8>,
    is_answered: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct OtherMasters {
    /// Our requests, the newest first.
    own: VecDeque<Own>,
    /// Requests answered since the last echo.
    unechoed: u8,
    /// Requests sent since then, answered or not.
    sent_unechoed: u8,
    hinted_at: Option<Millis>,
}

impl OtherMasters {
    pub fn sent(&mut self, bytes: &[u8], now: Millis) {
        self.sent_unechoed = self.sent_unechoed.saturating_add(1);
        self.own.truncate(OWN_KEPT - 1);
        self.own.push_front(Own { at: now, bytes: bytes.to_vec(), is_answered: false });
    }

    pub fn answered(&mut self) {
        self.unechoed = self.unechoed.saturating_add(1);
        self.own.front_mut().into_iter().for_each(|own| own.is_answered = true);
    }

    /// Whether these bytes are one of our last requests.
    pub fn is_own(&self, bytes: &[u8]) -> bool {
        self.own.iter().any(|own| own.bytes.trim_ascii() == bytes.trim_ascii())
    }

    /// Whether a frame is the reply to one of our requests, or its echo.
    pub fn is_caused_by_us(&self, seen: &Seen<'_>) -> bool {
        let asked_at = seen.entry.time.zip(seen.entry.context.reply_ms).map(|(at, ms)| at - Millis::from(ms));
        let is_echo = |own: &Own| seen.entry.context.role == Role::Echo && own.bytes == seen.bytes && !own.is_answered;
        self.own.iter().any(|own| Some(own.at) == asked_at || is_echo(own))
    }

    /// Takes a received frame that verified. `is_asking` says that we are a master too.
    pub fn weigh(&mut self, seen: &Seen<'_>, is_asking: bool, now: Millis) -> Evidence {
        let (family, context) = (seen.entry.family, seen.entry.context);
        let own = self.own.iter().find(|own| now - own.at <= OWN_BYTES_MS && own.bytes == seen.bytes);
        let is_never_zero = [Query::Voltage, Query::FineVoltage].iter().any(|it| context.command == Some(*it as u8));
        match context.role {
            Role::Request if family == Family::Eb90 && own.is_some_and(|own| !(own.is_answered && is_never_zero)) => {
                Evidence::None
            }
            Role::Request if !is_asking => Evidence::Proof,
            // Where the adapter does not echo, or after the reply, this is somebody who asks just what we ask.
            Role::Echo => match (std::mem::take(&mut self.unechoed), std::mem::take(&mut self.sent_unechoed)) {
                _ if matches!(family, Family::Eb90 | Family::Board | Family::Console) => Evidence::None,
                (UNECHOED_TO_BE_SURE.., _) => Evidence::Proof,
                // Or else the echo has begun as the cable was plugged in.
                (_, UNECHOED_TO_BE_SURE..) => self.hint(now),
                _ if self.is_caused_by_us(seen) => Evidence::None,
                _ => self.hint(now),
            },
            // An empty 90H is also a pack's word for a wrong address.
            Role::Request if family == Family::Ydt1363 && context.command != Some(code::PACK_COUNT) => Evidence::Proof,
            Role::Request => self.hint(now),
            // JK's long frames come only on the bus that a bank's master runs.
            _ if family == Family::Jk => Evidence::Proof,
            // A tap on one wire of a pair hears only replies; but one alone may be left over from before.
            Role::Reply if !is_asking && !self.is_caused_by_us(seen) => self.hint(now),
            _ => Evidence::None,
        }
    }

    /// The second hint is proof.
    pub fn hint(&mut self, now: Millis) -> Evidence {
        let is_second = self.hinted_at.replace(now).is_some_and(|at| now - at <= CORROBORATION_MS);
        if is_second { Evidence::Proof } else { Evidence::Hint }
    }
}
