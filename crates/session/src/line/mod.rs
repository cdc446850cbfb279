//! One serial line: what it is told by its port, and what it hands out.

mod advance;
mod commands;
mod receive;
mod send;
mod stage;
mod status;
mod watch;

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_decode::{Choices, Decoder, Feed};
use cellwire_model::{Millis, Site};

use self::stage::{Stage, Tried};
pub use self::status::{Phase, Status};
use self::watch::Watch;
use crate::channel::Channel;
use crate::find::{Hearing, Junk, OtherMasters, Probe};
use crate::request::Request;
use crate::write::Writes;
use crate::{Doubt, Memory, Options, Progress, WriteRecord};

/// What needs no exact time is looked at this often.
const TICK_MS: Millis = 100;
/// A timer that is later than this shows a busy page, which may not yet have passed on bytes that came in time.
const STALL_MS: Millis = 50;
const AFTER_STALL_MS: Millis = 20;
/// After a longer gap in the calls, as when the laptop has slept, the cable may have been moved unseen.
const LONGEST_GAP_MS: Millis = 5_000;

/// What the owner of the port is to do, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// Open the port, closing it first where it is open, and then call [`Line::handle_opened`].
    Open {
        baud: u32,
    },
    Transmit(Vec<u8>),
    /// The frame that was coming in is cut: other decoders of these bytes should give it up too.
    Flush,
    /// The first device of this family has been heard.
    Found(Family),
    /// Keep this for [`Options::remembered`] and [`Options::known`].
    Remember(Memory),
    Logged(WriteRecord),
    /// Lock the controls, and close any confirmation. The line has voided all that it was permitted.
    Relock(Doubt),
    /// A task that the user started has ended here, as the line was lost or has started over.
    Dropped(Progress),
    /// A block whose voltage dropped has been read again. The user should see that without delay.
    Rechecked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Port {
    /// For the first time, or after it was lost.
    Opening,
    ChangingSpeed,
    Open,
    Lost,
}

/// Listens, finds the devices, polls them, and takes tasks and permitted writes.
///
/// After each call that takes the time, drain [`poll`](Self::poll) and ask for the [`next_deadline`](Self::next_deadline).
#[derive(Debug)]
pub struct Line {
    number: u8,
    options: Options,
    /// The time last passed in.
    now: Millis,
    wake_at: Option<Millis>,
    was_stalled: bool,
    actions: VecDeque<Action>,
    port: Port,
    baud: u32,
    stage: Stage,
    /// How often it has started over, or doubted its cable. A review holds for one epoch only.
    epoch: u32,
    decoder: Decoder,
    /// The devices heard since it last started over.
    site: Feed<Site>,
    channel: Channel,
    hearing: Hearing,
    other_masters: OtherMasters,
    junk: Junk,
    watch: Watch,
    /// Where a device last answered since Connect.
    found: Option<Memory>,
    announced: Option<Family>,
    /// When a device or another master was last heard.
    alive_at: Millis,
    tried: Tried,
    /// The probes before an alarm. What sounded like a master may have been the rest of a reply to one of them.
    interrupted: Vec<Probe>,
    /// Whether devices were still being looked for when the port was lost.
    was_incomplete: bool,
    is_overruled: bool,
    /// The user has said that this is a bus of sensors, and none has answered yet.
    awaits_sensors: bool,
    reads: VecDeque<Request>,
    writes: Writes,
}

impl Line {
    /// Its first action opens the port.
    pub fn new(number: u8, options: Options, now: Millis) -> Self {
        let mut line = Self {
            number,
            options: Options::default(),
            now,
            wake_at: None,
            was_stalled: false,
            actions: VecDeque::new(),
            port: Port::Lost,
            baud: 0,
            stage: Stage::Idle,
            epoch: 0,
            decoder: Decoder::new(number),
            site: Feed::default(),
            channel: Channel::new(now),
            hearing: Hearing::default(),
            other_masters: OtherMasters::default(),
            junk: Junk::default(),
            watch: Watch::default(),
            found: None,
            announced: None,
            alive_at: now,
            tried: Tried::Little,
            interrupted: Vec::new(),
            was_incomplete: false,
            is_overruled: false,
            awaits_sensors: false,
            reads: VecDeque::new(),
            writes: Writes::new(number),
        };
        line.set_options(options);
        line.handle_replugged(now);
        line
    }

    /// Another speed, address, family or maker starts the search anew.
    pub fn set_options(&mut self, options: Options) {
        let starts_over = self.options.seeks_other_than(&options);
        self.decoder.choose(Choices::new(options.dialect, None));
        self.options = options;
        if starts_over && self.port != Port::Lost {
            (self.hearing, self.tried) = (Hearing::default(), Tried::Little);
            self.hearing.tune(self.baud);
            self.listen();
            self.wake_at = Some(self.now);
        }
    }

    /// Says what the laptop's clock shows at `now`. A pack's clock is set by it.
    pub fn set_wall_clock(&mut self, wall: Millis, now: Millis) {
        self.writes.wall_offset_ms = wall - now;
    }

    /// Goes on as another line: no review made so far holds, and writes are logged under the new number.
    pub fn renumber(&mut self, number: u8) {
        if number != self.number {
            self.void_permits(Some(Doubt::OtherEquipment));
            self.writes.stop_commissioning();
            (self.number, self.writes.line) = (number, number);
        }
    }

    pub fn handle_opened(&mut self, now: Millis) {
        if matches!(self.port, Port::Opening | Port::ChangingSpeed) {
            self.port = Port::Open;
            self.hearing.tune(self.baud);
            self.drive(now);
        }
    }

    pub fn handle_bytes(&mut self, now: Millis, bytes: &[u8]) {
        if self.port == Port::Open && !bytes.is_empty() {
            self.set_time(now);
            self.receive(Some(bytes));
            self.drive(now);
        }
    }

    /// A framing, parity or overrun error. The port stays open.
    pub fn handle_line_error(&mut self, now: Millis) {
        if self.port == Port::Open {
            self.set_time(now);
            self.receive_line_error();
            self.drive(now);
        }
    }

    /// The adapter is gone, or the port is being closed. No write outlives this.
    pub fn handle_lost(&mut self, now: Millis) {
        (self.now, self.was_incomplete) = (now, self.is_incomplete());
        self.actions.retain(|action| !matches!(action, Action::Open { .. } | Action::Transmit(_)));
        self.decoder.flush(|_| {});
        (self.other_masters, self.junk) = Default::default();
        self.enter(Stage::Idle);
        self.awaits_sensors = false;
        (self.port, self.wake_at, self.is_overruled, self.channel) = (Port::Lost, None, false, Channel::new(now));
    }

    /// The adapter is back. It may be on another bus now, so the line listens first.
    pub fn handle_replugged(&mut self, now: Millis) {
        if self.port == Port::Lost {
            (self.now, self.hearing, self.tried) = (now, Hearing::default(), Tried::Little);
            self.listen();
            self.port = Port::Opening;
            self.open(self.stage.baud().unwrap_or(self.baud));
        }
    }

    pub fn handle_timeout(&mut self, now: Millis) {
        self.was_stalled = !self.was_stalled && self.wake_at.is_some_and(|at| now - at > STALL_MS);
        if self.was_stalled {
            self.set_time(now);
            self.wake_at = Some(now + AFTER_STALL_MS);
        } else {
            self.drive(now);
        }
    }

    pub fn poll(&mut self) -> Option<Action> {
        self.actions.pop_front()
    }

    /// When to call [`handle_timeout`](Self::handle_timeout). `None` while the port is not open.
    pub fn next_deadline(&self) -> Option<Millis> {
        self.wake_at.filter(|_| self.port == Port::Open)
    }

    fn open(&mut self, baud: u32) {
        self.baud = baud;
        self.actions.push_back(Action::Open { baud });
    }

    fn set_time(&mut self, now: Millis) {
        let before = std::mem::replace(&mut self.now, now);
        if now - before > LONGEST_GAP_MS && matches!(self.stage, Stage::Polling(_)) {
            self.watch.silence();
            self.writes.stop_commissioning();
            self.doubt(Doubt::Silence);
        }
    }

    /// Does all that is due.
    fn drive(&mut self, now: Millis) {
        self.set_time(now);
        if self.port != Port::Open {
            return;
        }
        if self.channel.take_cut(now) {
            self.actions.push_back(Action::Flush);
            self.receive(None);
        }
        if let Some((request, response)) = self.channel.take_ended(now) {
            self.conclude(&request, &response);
        }
        self.advance();
        if let Some(baud) = self.stage.baud().filter(|baud| *baud != self.baud) {
            if !self.decoder.unfinished().is_empty() {
                self.actions.push_back(Action::Flush);
            }
            // A byte that is still held would pass for one heard at the next speed.
            self.decoder.flush(|_| {});
            (self.port, self.channel) = (Port::ChangingSpeed, Channel::new(now));
            self.open(baud);
        } else if self.can_send() && self.channel.is_free(now) {
            self.send_next();
        }
        self.hand_out_log();
        let deadlines = [Some(self.channel.next_deadline()), self.stage.deadline(&self.options)];
        self.wake_at = Some(deadlines.into_iter().flatten().filter(|at| *at > now).fold(now + TICK_MS, Millis::min));
    }

    fn hand_out_log(&mut self) {
        self.actions.extend(self.writes.log.drain(..).map(Action::Logged));
    }
}
