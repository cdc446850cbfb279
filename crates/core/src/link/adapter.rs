//! A real adapter: its port, and opening it again after a replug.

use cellwire_site::Millis;

use crate::port::Port;

/// A system may list a replugged adapter some moments before it lets it be opened.
const RETRIES: u8 = 5;
const RETRY_MS: Millis = 700;

#[derive(Debug)]
pub(crate) struct Adapter {
    pub port: Port,
    /// The number of the opening that counts, and its speed.
    pub opening: Option<(u32, u32)>,
    pub retry_at: Option<Millis>,
    /// `None` until it has been open once.
    retries_left: Option<u8>,
}

impl Adapter {
    pub fn new(port: Port) -> Self {
        Self { port, opening: None, retry_at: None, retries_left: None }
    }

    pub fn has_been_open(&self) -> bool {
        self.retries_left.is_some()
    }

    pub fn opened(&mut self) {
        self.retries_left = Some(RETRIES);
    }

    pub fn not_opened(&mut self, now: Millis) {
        self.retry_at = self.retries_left.filter(|left| *left > 0).map(|_| now + RETRY_MS);
        self.retries_left = self.retries_left.map(|left| left.saturating_sub(1));
    }

    pub fn resume(&mut self, port: Port, now: Millis) {
        (self.port, self.retries_left, self.retry_at) = (port, Some(RETRIES), Some(now));
    }
}
