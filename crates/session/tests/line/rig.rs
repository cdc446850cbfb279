//! A line on a simulated wire and a fake clock, with the site that a page would derive from its bytes.

use cellwire_analysis::Analysis;
use cellwire_codec::Family;
use cellwire_decode::{Chunk, Decoder, Direction, Feed, Output, Seen};
use cellwire_model::{Device, Millis, Pack, Sensor, Site};
use cellwire_session::{
    Action, Doubt, Line, Lock, Memory, Options, Outcome, Refusal, Write, WriteRecord, is_known_read,
};
use cellwire_sim::Wire;
use cellwire_words::{Lang, Phrase};

/// 2026-03-01 08:30:00 UTC.
pub const START: Millis = 1_772_353_800_000;

/// Sees each frame.
pub type Observer = Box<dyn FnMut(&Seen<'_>)>;

pub struct Sent {
    pub at: Millis,
    pub baud: u32,
    pub bytes: Vec<u8>,
}

pub struct Rig {
    pub line: Line,
    pub wire: Wire,
    pub now: Millis,
    pub site: Feed<Site>,
    pub sent: Vec<Sent>,
    pub log: Vec<WriteRecord>,
    pub found: Vec<Family>,
    pub memory: Option<Memory>,
    pub relocks: Vec<Doubt>,
    /// When the port was opened, and at which speed.
    pub opened: Vec<(Millis, u32)>,
    pub observer: Option<Observer>,
    /// Is given all that `site` is.
    pub analysis: Option<Feed<Analysis>>,
    /// How long the port takes to open.
    pub opening_ms: Millis,
    decoder: Decoder,
    baud: u32,
}

pub fn english(phrase: Phrase) -> String {
    phrase.render(Lang::English)
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

impl Rig {
    pub fn new(wire: impl Into<Wire>) -> Self {
        Self::with(wire, Options::default())
    }

    pub fn with(wire: impl Into<Wire>, options: Options) -> Self {
        Self {
            line: Line::new(0, options, START),
            wire: wire.into(),
            now: START,
            site: Feed::default(),
            sent: Vec::new(),
            log: Vec::new(),
            found: Vec::new(),
            memory: None,
            relocks: Vec::new(),
            opened: Vec::new(),
            observer: None,
            analysis: None,
            opening_ms: 30,
            decoder: Decoder::new(0),
            baud: 0,
        }
    }

    /// With its devices found and its scan over.
    pub fn settled(wire: impl Into<Wire>) -> Self {
        let mut rig = Self::new(wire);
        rig.run(60_000);
        rig
    }

    pub fn run(&mut self, ms: Millis) {
        self.run_until(ms, |_| false);
    }

    /// How long it took, where `is_done` came true within `ms`.
    pub fn run_until(&mut self, ms: Millis, mut is_done: impl FnMut(&Self) -> bool) -> Option<Millis> {
        let start = self.now;
        loop {
            self.act();
            let bytes = self.wire.poll(self.now);
            self.receive(&bytes);
            if self.wire.take_line_error() {
                self.line.handle_line_error(self.now);
            }
            if self.line.next_deadline().is_some_and(|at| at <= self.now) {
                self.line.handle_timeout(self.now);
            }
            self.act();
            if is_done(self) {
                return Some(self.now - start);
            }
            if self.now >= start + ms {
                return None;
            }
            let deadlines = self.line.next_deadline().into_iter().chain(self.wire.next_deadline());
            self.now = deadlines.fold(start + ms, Millis::min).max(self.now + 1);
        }
    }

    /// Bytes from the port, whoever sent them.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.decode(Some((bytes, Direction::Received)));
        self.line.handle_bytes(self.now, bytes);
    }

    pub fn unplug(&mut self) {
        self.wire.close();
        self.line.handle_lost(self.now);
        self.decode(None);
        self.site.cut_off(0);
        self.analysis.iter_mut().for_each(|analysis| analysis.cut_off(0));
        self.act();
    }

    pub fn replug(&mut self) {
        self.line.handle_replugged(self.now);
    }

    /// Reviews, confirms and queues a write. No time passes.
    pub fn confirm(&mut self, write: &Write) -> Result<(), Refusal> {
        let (review, mut lock) = (self.line.review(write)?, Lock::default());
        lock.unlock(self.now);
        let word = review.typed_word.unwrap_or_default();
        self.line.write(lock.permit(review, word, self.now)?, self.now)
    }

    /// All that was sent and is no known read.
    pub fn writes(&self) -> Vec<&[u8]> {
        self.sent.iter().map(|sent| &sent.bytes[..]).filter(|bytes| !is_known_read(bytes)).collect()
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        self.log.iter().map(|record| record.outcome).collect()
    }

    pub fn pack(&self, number: u8) -> &Pack {
        &self.site.packs[&Device::Pack(number).on(0)]
    }

    pub fn sensor(&self, address: u8) -> &Sensor {
        &self.site.sensors[&Device::Sensor(address).on(0)]
    }

    /// The devices that answer.
    pub fn fresh(&self) -> Vec<Device> {
        let fresh = self
            .site
            .devices()
            .filter(|(_, contact)| contact.last_heard().is_some() && !contact.is_stale(Some(self.now)));
        fresh.map(|(id, _)| id.device).collect()
    }

    fn act(&mut self) {
        while let Some(action) = self.line.poll() {
            match action {
                Action::Open { baud } => {
                    self.wire.close();
                    (self.now, self.baud) = (self.now + self.opening_ms, baud);
                    self.wire.open(self.now, baud);
                    self.opened.push((self.now, baud));
                    self.line.handle_opened(self.now);
                }
                Action::Transmit(bytes) => {
                    self.wire.write(self.now, &bytes);
                    self.decode(Some((&bytes, Direction::Sent)));
                    self.sent.push(Sent { at: self.now, baud: self.baud, bytes });
                }
                Action::Flush => self.decode(None),
                Action::Found(family) => self.found.push(family),
                Action::Remember(memory) => self.memory = Some(memory),
                Action::Relock(doubt) => self.relocks.push(doubt),
                Action::Logged(record) => {
                    self.log.retain(|earlier| earlier.id != record.id);
                    self.log.push(record);
                }
                _ => {}
            }
        }
    }

    /// Flushes where there are no bytes.
    fn decode(&mut self, bytes: Option<(&[u8], Direction)>) {
        let record = |output: Output<'_>| {
            if let (Output::Frame(seen), Some(observer)) = (&output, &mut self.observer) {
                observer(seen);
            }
            self.site.record(&output);
            self.analysis.iter_mut().for_each(|analysis| analysis.record(&output));
        };
        match bytes {
            Some((bytes, direction)) => {
                self.decoder.push(Chunk { bytes, time: Some(self.now), direction: Some(direction), row: 0 }, record);
            }
            None => self.decoder.flush(record),
        }
    }
}
