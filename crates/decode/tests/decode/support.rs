//! One line, fed by hand.

use std::io::Write;

use cellwire_codec::eb90::{self, Answer, Query};
use cellwire_codec::ydt1363::{Analog, Bank, Command, Dialect, Reply, Request};
use cellwire_decode::{Chunk, Decoder, Direction, ExportedReading, Feed, Log, Seen};
use cellwire_model::{Millis, Role, Site};
use serde_json::Value;

#[derive(Default)]
pub struct Line {
    pub decoder: Decoder,
    pub log: Log,
    pub site: Feed<Site>,
    pub time: Option<Millis>,
}

impl Line {
    pub fn live() -> Self {
        Self { time: Some(0), ..Self::default() }
    }

    /// Each chunk comes 20 ms after the last.
    pub fn push(&mut self, direction: Option<Direction>, bytes: &[u8]) -> &mut Self {
        self.wait(20);
        self.decoder.push(Chunk { bytes, time: self.time, direction, row: 0 }, |output| {
            self.log.record(&output);
            self.site.record(&output);
        });
        self
    }

    pub fn send(&mut self, bytes: &[u8]) -> &mut Self {
        self.push(Some(Direction::Sent), bytes)
    }

    pub fn hear(&mut self, bytes: &[u8]) -> &mut Self {
        self.push(Some(Direction::Received), bytes)
    }

    pub fn wait(&mut self, ms: Millis) -> &mut Self {
        self.time = self.time.map(|time| time + ms);
        self
    }

    pub fn frames(&self) -> Vec<Seen<'_>> {
        self.log.frames(self.log.range()).map(|(_, seen)| seen).collect()
    }

    pub fn last(&self) -> Seen<'_> {
        self.frames().pop().unwrap()
    }

    pub fn roles(&self) -> Vec<Role> {
        self.frames().iter().map(|seen| seen.entry.context.role).collect()
    }

    pub fn readings(&self) -> Vec<ExportedReading> {
        self.frames().iter().flat_map(Seen::exported).collect()
    }
}

pub fn ask(address: u8, command: Command) -> Vec<u8> {
    Request::new(Dialect::Pace, address, command).emit().unwrap()
}

pub fn answer(address: u8, code: u8, reply: Reply) -> Vec<u8> {
    reply.emit(Dialect::Pace, address, code).unwrap()
}

/// A 42H reply with a record for each cycle count, which tells whose record it is.
pub fn values(address: u8, pack_byte: u8, cycles: &[u16]) -> Vec<u8> {
    let record = |cycles: &u16| {
        let mut analog = Analog::default();
        (analog.cells_mv, analog.temps_deci_c, analog.voltage_mv) = (vec![3300; 16], vec![250; 6], 52_800);
        (analog.full_mah, analog.design_mah, analog.user_count, analog.cycles) = (100_000, Some(100_000), 3, *cycles);
        analog
    };
    answer(address, 0x42, Reply::Analog(Bank { flag: 0, pack_byte, packs: cycles.iter().map(record).collect() }))
}

pub fn read(address: u8, query: Query) -> Vec<u8> {
    eb90::Message::Read { address, query }.emit().unwrap()
}

pub fn tell(address: u8, answer: Answer) -> Vec<u8> {
    eb90::Message::Answer { address, answer, odd_spare: false }.emit().unwrap()
}

/// The rows of a list in the folder that `CELLWIRE_CORPUS` names.
pub fn corpus_rows(file: &str) -> Vec<Value> {
    let Some(folder) = std::env::var_os("CELLWIRE_CORPUS").filter(|folder| !folder.is_empty()) else {
        assert!(std::env::var_os("CI").is_none(), "under CI, CELLWIRE_CORPUS must name the corpus's folder");
        // Past the test runner, which hides what a passing test prints.
        writeln!(std::io::stderr(), "skipped: CELLWIRE_CORPUS does not name the corpus's folder").unwrap();
        return Vec::new();
    };
    let text = std::fs::read_to_string(std::path::Path::new(&folder).join(file)).unwrap();
    let rows: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!rows.is_empty());
    rows
}
