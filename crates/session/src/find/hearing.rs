//! What was heard at each speed, and what to check for it.

use cellwire_codec::Family;
use cellwire_codec::ydt1363::{Envelope, Reply};
use cellwire_decode::{Message, Seen};
use cellwire_model::Role;
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, Text, line as words, say};

use super::junk::{is_printable, is_smeared};

/// Fewer bytes say nothing of their cause.
const FEWEST_BYTES: u64 = 4;

#[derive(Clone, Debug, Default)]
struct Tally {
    baud: u32,
    junk: u64,
    printable: u64,
    smeared: u64,
    line_errors: bool,
    echo: bool,
    modbus: bool,
    console: bool,
    damaged: bool,
    refusal: Option<u8>,
    /// VER and CID1.
    unknown_dialect: Option<[u8; 2]>,
}

impl Tally {
    /// The most telling thing heard, and the advice for it.
    fn diagnosis(&self) -> (Phrase, Text) {
        let is_junk = self.junk >= FEWEST_BYTES;
        let (heard, advice) = match *self {
            Self { unknown_dialect: Some([ver, cid1]), .. } => {
                return (say!(words::HEARD_UNKNOWN, hex(&[ver], ""), hex(&[cid1], "")), words::CHECK_UNKNOWN);
            }
            Self { refusal: Some(rtn), .. } => {
                return (say!(words::HEARD_REFUSAL, hex(&[rtn], "")), words::CHECK_REFUSAL);
            }
            Self { console: true, .. } => (words::HEARD_CONSOLE, words::CHECK_UNKNOWN),
            Self { modbus: true, .. } => (words::HEARD_MODBUS, words::CHECK_MODBUS),
            Self { damaged: true, .. } => (words::HEARD_DAMAGED, words::CHECK_DAMAGED),
            Self { line_errors: true, .. } => (words::HEARD_LINE_ERRORS, words::CHECK_LINE_ERRORS),
            _ if is_junk && self.printable * 10 >= self.junk * 9 => (words::HEARD_TEXT, words::CHECK_TEXT),
            _ if is_junk && self.smeared * 2 > self.junk => (words::HEARD_WRONG_SPEED, words::CHECK_WRONG_SPEED),
            _ if is_junk => (words::HEARD_JUNK, words::CHECK_JUNK),
            Self { echo: true, .. } => (words::HEARD_ECHO, words::CHECK_ECHO),
            _ => (words::HEARD_SILENCE, words::CHECK_SILENCE),
        };
        (heard.into(), advice)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Hearing {
    /// In the order first tried.
    tallies: Vec<Tally>,
    current: usize,
}

impl Hearing {
    pub fn tune(&mut self, baud: u32) {
        self.current = self.tallies.iter().position(|tally| tally.baud == baud).unwrap_or(self.tallies.len());
        if self.current == self.tallies.len() {
            self.tallies.push(Tally { baud, ..Tally::default() });
        }
    }

    pub fn junk(&mut self, bytes: &[u8]) {
        let Some(tally) = self.tallies.get_mut(self.current) else { return };
        for byte in bytes {
            tally.junk += 1;
            tally.printable += u64::from(is_printable(*byte));
            tally.smeared += u64::from(is_smeared(*byte));
        }
    }

    pub fn line_error(&mut self) {
        self.tallies.get_mut(self.current).into_iter().for_each(|tally| tally.line_errors = true);
    }

    pub fn frame(&mut self, seen: &Seen<'_>) {
        let Some(tally) = self.tallies.get_mut(self.current) else { return };
        tally.damaged |= seen.entry.problem.is_some();
        tally.modbus |= seen.entry.family == Family::Modbus && seen.entry.context.role == Role::Reply;
        tally.console |= seen.entry.family == Family::Console && seen.entry.context.role == Role::Reply;
        tally.echo |= seen.entry.context.role == Role::Echo;
        if seen.entry.family == Family::Ydt1363 && seen.entry.context.role == Role::Reply {
            match seen.message() {
                Message::Envelope(Envelope { ver, cid1, .. }) => tally.unknown_dialect = Some([ver, cid1]),
                Message::PackReply(_, Reply::Refused { rtn, .. }) => tally.refusal = Some(rtn),
                _ => {}
            }
        }
    }

    /// A line for each speed, then what to check. Silence needs no advice where something else was heard.
    pub fn advice(&self) -> Vec<Phrase> {
        let (mut lines, mut checks) = (Vec::new(), Vec::new());
        for tally in &self.tallies {
            let (heard, check) = tally.diagnosis();
            lines.push(say!(words::HEARD_AT, tally.baud, heard));
            if check != words::CHECK_SILENCE && !checks.contains(&check) {
                checks.push(check);
            }
        }
        if checks.is_empty() {
            checks.push(words::CHECK_SILENCE);
        }
        lines.extend(checks.into_iter().map(Phrase::from));
        lines
    }
}
