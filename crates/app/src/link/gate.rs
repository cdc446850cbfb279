//! Stands between a port and the visit, so that no answer reaches a line before it is known whose answer it is.
//!
//! A request waits here for its reply. After a silence, a reopening or a reply that does not fit the ones before it,
//! all waits until the equipment has been identified.

use cellwire_capture::recording::{Decoders, Record};
use cellwire_codec::Family;
use cellwire_codec::eb90::{self, Answer};
use cellwire_decode::{Choices, Direction, Feed, Message, Output, Seen};
use cellwire_model::{Identity, Millis, Site};

use crate::identify::{Check, is_contradicted};

/// A request that is not answered by then goes on alone.
const REPLY_WAIT_MS: Millis = 1000;

/// A record that has no line yet.
#[derive(Debug)]
pub(crate) enum Held {
    Bytes(Direction, Vec<u8>),
    Flush,
    Opened { baud: u32 },
    Closed,
}

impl Held {
    pub fn on(&self, line: u8, time: Millis) -> Record<'_> {
        match *self {
            Self::Bytes(direction, ref bytes) => Record::Bytes { line, time, direction, bytes },
            Self::Flush => Record::Flush { line, time },
            Self::Opened { baud } => Record::Opened { line, time, baud },
            Self::Closed => Record::Closed { line, time },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// What answers is the line's equipment.
    Trusting,
    /// What answers next may be anything.
    Doubting,
    Checking(Check),
}

#[derive(Debug)]
pub(crate) struct Gate {
    /// While sensors are commissioned one at a time, a bus may well have none powered.
    pub allows_silence: bool,
    state: State,
    held: Vec<(Millis, Held)>,
    /// So many of them may go on.
    cleared: usize,
    decoders: Decoders,
    /// What has answered since the last doubt, as line 0.
    heard: Feed<Site>,
    identity: Identity,
}

impl Gate {
    pub fn new(choices: Choices) -> Self {
        let (allows_silence, held, heard, identity) = Default::default();
        Self {
            allows_silence,
            state: State::Doubting,
            held,
            cleared: 0,
            decoders: Decoders::new(choices),
            heard,
            identity,
        }
    }

    pub fn choose(&mut self, choices: Choices) {
        self.decoders.choose(choices);
    }

    pub fn push(&mut self, time: Millis, held: Held) {
        let mut answers = Vec::new();
        self.decoders.push(&held.on(0, time), |output| {
            if let Output::Frame(seen) = output {
                answers.push((seen.entry, seen.bytes.to_vec()));
            }
        });
        let mut is_answer = false;
        for (entry, bytes) in answers {
            is_answer |= self.hear(&Seen { entry, bytes: &bytes }, time);
        }
        let (is_request, is_bytes) = (matches!(held, Held::Bytes(Direction::Sent, _)), matches!(held, Held::Bytes(..)));
        if let Held::Closed = held {
            match &mut self.state {
                State::Checking(check) => check.is_over = true,
                _ => self.doubt(),
            }
        }
        self.held.push((time, held));
        if is_request {
            self.clear(self.held.len() - 1);
        } else if is_answer || !is_bytes {
            self.clear(self.held.len());
        }
    }

    /// Tells whether a device said it.
    fn hear(&mut self, seen: &Seen<'_>, now: Millis) -> bool {
        if seen.entry.problem.is_some() || !seen.entry.context.role.is_from_device() {
            self.heard.push(seen);
            self.follow_write(seen);
            return false;
        }
        let was_silent = self.heard.devices().all(|(_, contact)| contact.is_stale(Some(now)));
        if self.state == State::Trusting && was_silent && !self.allows_silence {
            self.doubt();
        }
        self.heard.push(seen);
        self.follow_write(seen);
        let check = Check { answered: now, is_unbroken: self.state == State::Trusting, is_over: false };
        // A string's other answers are many, and tell nothing of who gives them.
        let tells_nothing = matches!(seen.message(), Message::Sensor(message)
            if !matches!(message, eb90::Message::Answer { answer: Answer::Id(_), .. }));
        let state = self.state;
        match state {
            State::Doubting if self.heard.devices().next().is_some() => self.state = State::Checking(check),
            State::Trusting if !tells_nothing && self.is_contradicted(seen) => {
                self.doubt();
                self.heard.push(seen);
                self.state = State::Checking(check);
            }
            _ => {}
        }
        true
    }

    /// A sensor that was given an address or an ID will tell another ID there, and is no other equipment.
    fn follow_write(&mut self, seen: &Seen<'_>) {
        if seen.entry.family == Family::Eb90
            && matches!(seen.message(), Message::Sensor(eb90::Message::AddressSet { .. } | eb90::Message::SetId { .. }))
        {
            self.identity = self.identity();
        }
    }

    /// Whether a device that this frame speaks for cannot be the one that answered at its address before.
    fn is_contradicted(&mut self, seen: &Seen<'_>) -> bool {
        let before = std::mem::replace(&mut self.identity, Identity::of(&self.heard, 0));
        seen.devices().any(|device| is_contradicted(&before, &self.identity, device))
    }

    fn clear(&mut self, count: usize) {
        if self.check().is_none() {
            self.cleared = count;
        }
    }

    /// The cable may have been moved.
    pub fn doubt(&mut self) {
        if self.check().is_none() {
            (self.state, self.heard, self.identity) = (State::Doubting, Feed::default(), Identity::default());
        }
    }

    pub fn is_trusting(&self) -> bool {
        self.state == State::Trusting
    }

    /// Whether its line's equipment is there and answering.
    pub fn is_answering(&self, now: Millis) -> bool {
        self.is_trusting() && self.heard.devices().any(|(_, contact)| !contact.is_stale(Some(now)))
    }

    pub fn check(&self) -> Option<Check> {
        if let State::Checking(check) = self.state { Some(check) } else { None }
    }

    /// Of what has answered since the last doubt.
    pub fn identity(&self) -> Identity {
        Identity::of(&self.heard, 0)
    }

    /// When the first record that is still held was made.
    pub fn held_since(&self) -> Option<Millis> {
        self.held.get(self.cleared).map(|(time, _)| *time)
    }

    /// The equipment has been identified.
    pub fn trust(&mut self) {
        let is_over = self.check().is_some_and(|check| check.is_over);
        (self.state, self.identity, self.cleared) = (State::Trusting, self.identity(), self.held.len());
        if is_over {
            self.doubt();
        }
    }

    /// The records that may go on to the line.
    pub fn take_cleared(&mut self, now: Millis) -> impl Iterator<Item = (Millis, Held)> {
        if self.held_since().is_some_and(|since| now - since > REPLY_WAIT_MS) {
            self.clear(self.held.len());
        }
        self.held.drain(..std::mem::take(&mut self.cleared))
    }
}
