//! When a recording begins and ends, found without decoding it.

use cellwire_model::Millis;

use super::scanner::{Found, Scanner};
use super::{Header, Player, Record};
use crate::{FILE_LIMIT, IngestError};

#[derive(Debug, Default)]
pub struct Outline {
    scanner: Scanner,
    found: Option<(Header, Millis)>,
    unpacked: u64,
}

impl Outline {
    /// `None` where a file that starts so is no recording.
    pub fn of(start: &[u8]) -> Result<Option<Self>, IngestError> {
        Ok(Player::recognises(start)?.then(Self::default))
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<(), IngestError> {
        self.scanner.push(bytes, &mut |found| {
            let Found::Records { header, mut records, .. } = found else { return Ok(()) };
            self.unpacked += records.len() as u64;
            let ((_, last), mut clock) = (self.found.get_or_insert((header, header.started)), 0);
            while Record::parse(&mut records, &mut clock).is_some() {
                *last = clock.max(*last);
            }
            if self.unpacked > FILE_LIMIT { Err(IngestError::UnpacksTooLarge) } else { Ok(()) }
        })
    }

    /// Its header, and the time of its last record.
    pub fn finish(self) -> Result<(Header, Millis), IngestError> {
        self.found.ok_or(IngestError::NothingWhole)
    }
}
