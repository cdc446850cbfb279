//! Plays a recording through the decoders, and keeps count of what is missing.

use std::collections::VecDeque;

use cellwire_decode::{Choices, Output};
use cellwire_model::Millis;

use super::block::{MAGIC, SIGNATURE_LEN};
use super::info::{Missing, Note, RecordingInfo};
use super::scanner::{self, Found, Scanner};
use super::{Decoders, Header, Record, VERSION};
use crate::{FILE_LIMIT, IngestError};

/// Past this many bytes of notes the oldest go, as later ones replace them.
const MOST_NOTED: usize = 16 << 20;

type Sink<'a> = &'a mut dyn FnMut(Output<'_>);

#[derive(Debug)]
pub(crate) struct Player {
    scanner: Scanner,
    visit: Visit,
}

#[derive(Debug)]
struct Visit {
    decoders: Decoders,
    header: Option<Header>,
    /// Where the next block should start.
    position: u64,
    unpacked: u64,
    time: Millis,
    notes: VecDeque<Note>,
    noted: usize,
    missing: Missing,
    /// Whether there was damage since the last whole block.
    is_astray: bool,
    has_ended: bool,
}

impl Player {
    /// Whether a file that starts so is a recording, even one whose signature is damaged.
    pub(crate) fn recognises(start: &[u8]) -> Result<bool, IngestError> {
        match start.first_chunk::<SIGNATURE_LEN>().filter(|_| start.starts_with(MAGIC)) {
            Some(&[.., low, high]) => match u16::from_le_bytes([low, high]) {
                ..=VERSION => Ok(true),
                newer => Err(IngestError::NewerRecording(newer)),
            },
            None => Ok(start.starts_with(&MAGIC[..4]) || scanner::next_head(start).is_some()),
        }
    }

    pub(crate) fn new(choices: Choices) -> Self {
        let (position, unpacked, time, notes, noted, missing, is_astray, has_ended) = Default::default();
        let decoders = Decoders::new(choices);
        let visit =
            Visit { decoders, header: None, position, unpacked, time, notes, noted, missing, is_astray, has_ended };
        Self { scanner: Scanner::default(), visit }
    }

    pub(crate) fn push(&mut self, bytes: &[u8], sink: Sink<'_>) -> Result<(), IngestError> {
        self.scanner.push(bytes, &mut |found| self.visit.take(found, sink))
    }

    pub(crate) fn finish(self, sink: Sink<'_>) -> Result<RecordingInfo, IngestError> {
        let Self { mut scanner, mut visit } = self;
        scanner.finish(&mut |found| visit.take(found, sink))?;
        visit.decoders.break_off(sink);
        let missing = Missing { cut_after: (!visit.has_ended).then_some(visit.time), ..visit.missing };
        Ok(RecordingInfo {
            header: visit.header.ok_or(IngestError::NothingWhole)?,
            notes: visit.notes.into(),
            missing,
            end: visit.position,
        })
    }
}

impl Visit {
    fn take(&mut self, found: Found<'_>, sink: Sink<'_>) -> Result<(), IngestError> {
        match found {
            Found::Stray(0) => {}
            Found::Stray(len) => {
                self.missing.stray_bytes += len as u64;
                self.is_astray = true;
            }
            Found::End => self.has_ended |= !self.is_astray,
            Found::Records { header, position, records } => {
                let end = position.saturating_add(records.len() as u64);
                self.unpacked += records.len() as u64;
                if end.max(self.unpacked) > FILE_LIMIT {
                    return Err(IngestError::UnpacksTooLarge);
                }
                if self.header.is_none() {
                    (self.header, self.time) = (Some(header), header.started);
                }
                // A block that comes twice, or from another visit, is left out.
                if self.header != Some(header) || position < self.position {
                    self.missing.stray_bytes += records.len() as u64;
                    return Ok(());
                }
                self.play(records, position > self.position, sink);
                (self.position, self.is_astray, self.has_ended) = (end, false, false);
            }
        }
        Ok(())
    }

    fn play(&mut self, mut records: &[u8], after_gap: bool, sink: Sink<'_>) {
        let mut clock = 0;
        if after_gap {
            self.decoders.break_off(sink);
            self.missing.gaps += 1;
            if self.missing.gaps == 1 {
                Record::parse(&mut { records }, &mut clock);
                self.missing.first_gap = self.time..clock.max(self.time);
            }
        }
        while let Some(record) = Record::parse(&mut records, &mut clock) {
            self.time = clock;
            self.decoders.push(&record, &mut *sink);
            if let Record::Note { key, text, .. } = record {
                self.note(Note { key: key.into(), text: text.into() });
            }
        }
    }

    fn note(&mut self, note: Note) {
        let size = |note: &Note| note.key.len() + note.text.len() + 64;
        self.noted += size(&note);
        self.notes.push_back(note);
        while let Some(oldest) = self.notes.pop_front_if(|_| self.noted > MOST_NOTED) {
            self.noted -= size(&oldest);
        }
    }
}
