//! The cable and its adapter: what takes how long, and who can hear whom.

use std::collections::VecDeque;

use cellwire_codec::{Frame, Framer, Piece};

use crate::utterance::Utterance;
use crate::{Bank, Board, Faults, Master, Millis, SensorString, Stack};

/// A USB adapter hands over what it has gathered about this often.
const ADAPTER_LATENCY_US: i64 = 16_000;
/// After a longer gap in the calls, devices skip what they would have said meanwhile.
const LONGEST_CATCH_UP_MS: Millis = 5_000;

/// What the host makes of bytes sent at another speed than its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WrongSpeed {
    #[default]
    Silence,
    Junk,
    /// As on Windows. [`Wire::take_line_error`] reports them.
    LineErrors,
}

#[derive(Clone, Debug)]
struct Burst {
    start_us: i64,
    baud: u32,
    bytes: Vec<u8>,
    delivered: usize,
}

/// One serial line with its devices, which may be changed or swapped at any time.
#[derive(Clone, Debug, Default)]
pub struct Wire {
    pub bank: Option<Bank>,
    pub sensors: Option<SensorString>,
    pub board: Option<Board>,
    pub master: Option<Master>,
    pub stack: Option<Stack>,
    /// Whether the adapter hears its own bytes.
    pub echoes: bool,
    pub wrong_speed: WrongSpeed,
    pub faults: Faults,
    /// Where this is `Some`, it gathers all that the devices say, before any fault.
    pub spoken: Option<Vec<Vec<u8>>>,
    baud: Option<u32>,
    framer: Framer,
    bursts: VecDeque<Burst>,
    /// When the last burst that was wholly delivered ended.
    quiet_since_us: i64,
    host_busy_until_us: i64,
    line_error: bool,
}

fn duration_us(bytes: usize, baud: u32) -> i64 {
    bytes as i64 * 10_000_000 / i64::from(baud.max(1))
}

impl Wire {
    /// This wire behind an adapter that hears its own bytes.
    pub fn echoing(self) -> Self {
        Self { echoes: true, ..self }
    }

    /// Opens the host's port, or opens it anew. What came while it was closed is lost.
    pub fn open(&mut self, now: Millis, baud: u32) {
        self.close();
        self.poll(now);
        self.baud = Some(baud);
    }

    pub fn close(&mut self) {
        self.baud = None;
        self.framer = Framer::default();
    }

    /// The host sends `bytes`. Only devices at its speed hear them.
    pub fn write(&mut self, now: Millis, bytes: &[u8]) {
        let Some(baud) = self.baud else { return };
        self.run_until(now);
        let start_us = self.host_busy_until_us.max(now * 1000);
        self.host_busy_until_us = start_us + duration_us(bytes.len(), baud);
        if self.echoes {
            self.enqueue(start_us, baud, bytes.to_vec());
        }
        self.carry_to_devices(self.host_busy_until_us, baud, bytes);
    }

    /// The bytes that have reached the host by `now`.
    pub fn poll(&mut self, now: Millis) -> Vec<u8> {
        self.run_until(now);
        let mut received = Vec::new();
        while let Some(burst) = self.bursts.front_mut() {
            let start_us = burst.start_us.max(self.quiet_since_us);
            let end_us = start_us + duration_us(burst.bytes.len(), burst.baud);
            let arrived = match now * 1000 {
                now_us if now_us >= end_us => burst.bytes.len(),
                now_us => ((now_us - start_us).max(0) * i64::from(burst.baud) / 10_000_000) as usize,
            };
            let fresh = burst.bytes.get(burst.delivered..arrived).unwrap_or_default();
            match (self.baud, self.wrong_speed) {
                (Some(baud), _) if baud == burst.baud => received.extend(fresh),
                (Some(_), WrongSpeed::Junk) => received.extend(fresh.iter().map(|byte| misread(*byte))),
                (Some(_), WrongSpeed::LineErrors) => self.line_error |= !fresh.is_empty(),
                _ => {}
            }
            burst.delivered = burst.delivered.max(arrived);
            if arrived < burst.bytes.len() {
                break;
            }
            self.quiet_since_us = end_us;
            self.bursts.pop_front();
        }
        received
    }

    /// Whether the port has reported a framing error since the last call.
    pub fn take_line_error(&mut self) -> bool {
        std::mem::take(&mut self.line_error)
    }

    /// When [`poll`](Self::poll) is next worth calling. It may lie in the past.
    pub fn next_deadline(&self) -> Option<Millis> {
        let delivery = self.bursts.front().map(|burst| {
            let at = |count| burst.start_us.max(self.quiet_since_us) + duration_us(count, burst.baud);
            (at(burst.bytes.len()).min(at(burst.delivered + 1) + ADAPTER_LATENCY_US) + 999).div_euclid(1000)
        });
        delivery.into_iter().chain(self.next_unasked()).min()
    }

    /// Clips a new sensor to a block: it announces itself from address 00. Does nothing where there is no string.
    pub fn power_new_sensor(&mut self, now: Millis) {
        let announcement = self.sensors.as_mut().and_then(|string| string.power_new(now));
        self.say(now * 1000, announcement);
    }

    /// How many requests have changed, or tried to change, a device.
    pub fn writes_heard(&self) -> usize {
        self.bank.as_ref().map_or(0, |bank| bank.writes_heard)
            + self.sensors.as_ref().map_or(0, |string| string.writes_heard)
            + self.stack.as_ref().map_or(0, |stack| stack.writes_heard)
            + self.board.as_ref().map_or(0, |board| board.writes_heard)
    }

    fn next_unasked(&self) -> Option<Millis> {
        let report = self.board.as_ref().and_then(Board::next_report);
        report.into_iter().chain(self.master.as_ref().map(|master| master.next_poll)).min()
    }

    /// Lets those speak who need no request.
    fn run_until(&mut self, now: Millis) {
        while let Some(due) = self.next_unasked().filter(|due| *due <= now) {
            let at = if now.saturating_sub(due) > LONGEST_CATCH_UP_MS { now } else { due };
            if let Some(master) = self.master.as_mut().filter(|master| master.next_poll == due) {
                let (baud, request) = (master.baud, master.poll(at));
                self.carry_to_devices(at * 1000 + duration_us(request.len(), baud), baud, &request);
                self.enqueue(at * 1000, baud, request);
            } else {
                let reports = self.board.as_mut().map(|board| board.report(at));
                self.say(at * 1000, reports.into_iter().flatten());
            }
        }
    }

    fn carry_to_devices(&mut self, end_us: i64, baud: u32, bytes: &[u8]) {
        let now = end_us.div_euclid(1000);
        let mut replies = Vec::new();
        if let Some(board) = self.board.as_mut().filter(|_| baud == Board::BAUD) {
            replies.extend(bytes.iter().filter_map(|byte| board.hear(now, *byte)));
        }
        if let Some(stack) = self.stack.as_mut().filter(|stack| stack.baud == baud) {
            replies.extend(stack.hear(now, bytes));
        }
        let mut hear = |frame: Frame<'_>| {
            let bank = self.bank.as_mut().filter(|bank| bank.baud == baud);
            replies.extend(bank.and_then(|bank| bank.hear(now, frame)));
            let string = self.sensors.as_mut().filter(|string| string.baud == baud);
            replies.extend(string.and_then(|string| string.hear(now, frame)));
        };
        self.framer.push(bytes, |piece| {
            if let Piece::Frame(frame) = piece {
                hear(frame);
            }
        });
        self.say(end_us, replies);
    }

    fn say(&mut self, from_us: i64, utterances: impl IntoIterator<Item = Utterance>) {
        for Utterance { bytes, baud, delay_ms } in utterances {
            if let Some(spoken) = &mut self.spoken {
                spoken.push(bytes.clone());
            }
            for (late_ms, bytes) in self.faults.apply(bytes) {
                self.enqueue(from_us + (delay_ms + late_ms) * 1000, baud, bytes);
            }
        }
    }

    /// Bursts never overlap: one that would waits for the line.
    fn enqueue(&mut self, start_us: i64, baud: u32, bytes: Vec<u8>) {
        let place = self.bursts.iter().rposition(|burst| burst.start_us <= start_us || burst.delivered > 0);
        self.bursts.insert(place.map_or(0, |before| before + 1), Burst { start_us, baud, bytes, delivered: 0 });
    }
}

/// Long runs of equal bits, as a UART makes of another speed.
fn misread(byte: u8) -> u8 {
    [0x00, 0x80, 0xF8, 0xFE, 0xE0, 0x9E, 0x86, 0x18][usize::from(byte % 8)]
}

macro_rules! wire_from {
    ($($field:ident: $device:ty),*) => {
        $(impl From<$device> for Wire {
            fn from(device: $device) -> Self {
                Self { $field: Some(device), ..Self::default() }
            }
        })*
    };
}
wire_from!(bank: Bank, sensors: SensorString, board: Board, master: Master, stack: Stack);
