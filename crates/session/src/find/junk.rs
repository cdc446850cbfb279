//! Tells a master at another speed from noise, by the bytes that form no frame.

use cellwire_model::Millis;

/// After such a pause a new burst begins.
const BURST_GAP_MS: Millis = 40;
/// The shortest request of any master.
const FEWEST_BYTES: usize = 8;
/// Some noise, and a sensor's reply whose header it hit.
const LONGEST_REMNANT: usize = 24;
/// The first and the last byte of a sensor's frame.
const REMNANT_BYTES: [u8; 2] = [0xEB, 0x16];
/// Two weak signs count when one master could have made both.
const CORROBORATION_MS: Millis = 12_000;
/// Junk that follows more probes in a row than this is an answer to them.
const CHANCE_RUN: u8 = 2;
/// For so long after a false alarm the line counts as noisy.
const TOLERANCE_MS: Millis = 600_000;

/// Whether a byte is made of long runs of equal bits, which is what a UART makes of another speed.
pub(super) fn is_smeared(byte: u8) -> bool {
    ((byte ^ byte >> 1) & 0x7F).count_ones() <= 2
}

pub(super) fn is_printable(byte: u8) -> bool {
    byte.is_ascii_graphic() || byte.is_ascii_whitespace()
}

/// How much junk looks like another master.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sign {
    Weak,
    Strong,
}

/// What else may explain junk that comes now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Nothing,
    /// A device's reply is due, and may be damaged.
    ReplyDue,
    /// A probe is just going out, and a console at another speed echoes what it makes of that.
    Probing {
        /// The next probe follows so soon that it can tell, before any master speaks again.
        is_quick: bool,
    },
}

#[derive(Clone, Copy, Debug, Default)]
struct Burst {
    last_at: Millis,
    bytes: usize,
    smeared: usize,
    printable: usize,
    errors: u8,
    has_remnant: bool,
    /// The strongest sign that it has given.
    sign: Option<Sign>,
}

impl Burst {
    fn sign(&self, setting: Setting) -> Option<Sign> {
        let is_short = self.bytes <= LONGEST_REMNANT;
        match self.errors {
            2.. => Some(Sign::Strong),
            _ if self.bytes < FEWEST_BYTES || self.printable * 3 >= self.bytes * 2 || is_short && self.has_remnant => {
                (self.errors > 0).then_some(Sign::Weak)
            }
            _ if self.smeared * 3 >= self.bytes * 2 => Some(Sign::Strong),
            0 if is_short && setting == Setting::ReplyDue => None,
            _ => Some(Sign::Weak),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Junk {
    burst: Burst,
    weak_sign_at: Option<Millis>,
    /// Whether the probe under way has drawn junk, and how many in a row before it did.
    is_drawn: bool,
    drawn_run: u8,
    /// A sign that the next probe will explain, or not.
    deferred: Option<Sign>,
    /// How many there were, and the time of the last.
    false_alarms: Option<(u8, Millis)>,
}

impl Junk {
    /// Takes bytes, or with none a line error. Gives a sign that is worth stopping for.
    pub fn hear(&mut self, bytes: &[u8], setting: Setting, now: Millis) -> Option<Sign> {
        if now - self.burst.last_at > BURST_GAP_MS {
            self.burst = Burst::default();
        }
        let burst = &mut self.burst;
        (burst.last_at, burst.errors) = (now, burst.errors.saturating_add(bytes.is_empty().into()));
        for byte in bytes {
            burst.bytes += 1;
            burst.smeared += usize::from(is_smeared(*byte));
            burst.printable += usize::from(is_printable(*byte));
            burst.has_remnant |= REMNANT_BYTES.contains(byte);
        }
        let sign = burst.sign(setting).filter(|sign| Some(*sign) > burst.sign);
        if let Setting::Probing { is_quick } = setting {
            self.is_drawn = true;
            if is_quick || self.drawn_run > CHANCE_RUN {
                self.deferred = self.deferred.max(sign);
                return None;
            }
        }
        burst.sign = burst.sign.max(sign);
        self.weigh(sign?, now)
    }

    /// An exchange has ended. Gives the sign that our probes turn out not to have caused.
    pub fn end_exchange(&mut self, now: Millis) -> Option<Sign> {
        if std::mem::take(&mut self.is_drawn) {
            self.drawn_run = self.drawn_run.saturating_add(1);
            return None;
        }
        let (run, sign) = (std::mem::take(&mut self.drawn_run), self.deferred.take());
        self.weigh(sign.filter(|_| run <= CHANCE_RUN)?, now)
    }

    /// Listening has found no master behind the last sign.
    pub fn note_false_alarm(&mut self, now: Millis) {
        self.false_alarms = Some((self.recent_false_alarms(now).saturating_add(1), now));
    }

    /// Whether a sign from elsewhere is worth stopping for. A noisy line would otherwise hardly be polled.
    pub fn heeds(&self, sign: Sign, now: Millis) -> bool {
        self.recent_false_alarms(now) < if sign == Sign::Strong { 2 } else { 1 }
    }

    fn recent_false_alarms(&self, now: Millis) -> u8 {
        self.false_alarms.filter(|(_, at)| now - at < TOLERANCE_MS).map_or(0, |(count, _)| count)
    }

    fn weigh(&mut self, sign: Sign, now: Millis) -> Option<Sign> {
        let counts =
            sign == Sign::Strong || self.weak_sign_at.replace(now).is_some_and(|at| now - at <= CORROBORATION_MS);
        Some(sign).filter(|sign| counts && self.heeds(*sign, now))
    }
}
