//! A real adapter: its port, and opening it again after a replug.

use cellwire_model::Millis;

use crate::port::{Port, PortRequest};

/// A system may list a replugged adapter some moments before it lets it be opened.
const RETRIES: u8 = 5;
const RETRY_MS: Millis = 700;
/// So many faults with no byte between them are no accident.
const MOST_FAULTS: u8 = 4;
/// What an opening leaves RTS and DTR at.
const AFTER_OPENING: [bool; 2] = [true; 2];

#[derive(Debug)]
pub(crate) struct Adapter {
    pub port: Port,
    /// The number of the opening that counts, and its speed.
    pub opening: Option<(u32, u32)>,
    pub retry_at: Option<Millis>,
    /// RTS and DTR as they are to be.
    pub signals: [bool; 2],
    /// As they are, while the port is open.
    signals_set: Option<[bool; 2]>,
    /// Since the last byte.
    pub faults: u8,
    /// `None` until it has been open once.
    retries_left: Option<u8>,
}

impl Adapter {
    pub fn new(port: Port) -> Self {
        Self {
            port,
            opening: None,
            retry_at: None,
            signals: AFTER_OPENING,
            signals_set: None,
            faults: 0,
            retries_left: None,
        }
    }

    pub fn has_been_open(&self) -> bool {
        self.retries_left.is_some()
    }

    pub fn opened(&mut self) {
        (self.retries_left, self.signals_set) = (Some(RETRIES), Some(AFTER_OPENING));
    }

    /// Also for a change of speed.
    pub fn closed(&mut self) {
        (self.opening, self.signals_set) = (None, None);
    }

    /// The request that brings RTS and DTR to what they are to be, if one is needed.
    pub fn next_signals(&mut self) -> Option<PortRequest> {
        let [rts, dtr] = self.signals;
        let was = std::mem::replace(self.signals_set.as_mut()?, self.signals);
        (was != self.signals).then_some(PortRequest::Signals { rts, dtr })
    }

    pub fn keeps_failing(&self) -> bool {
        self.faults >= MOST_FAULTS
    }

    pub fn not_opened(&mut self, now: Millis) {
        self.retry_at = self.retries_left.filter(|left| *left > 0).map(|_| now + RETRY_MS);
        self.retries_left = self.retries_left.map(|left| left.saturating_sub(1));
    }

    pub fn resume(&mut self, port: Port, now: Millis) {
        self.faults = 0;
        (self.port, self.retries_left, self.retry_at) = (port, Some(RETRIES), Some(now));
    }
}
