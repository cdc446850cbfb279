//! What a visit holds beside its bytes. A recording carries it as notes.

use cellwire_session::WriteRecord;

pub(super) const WRITE_KEY: &str = "write";

/// What the technician types for the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Site,
    Technician,
    Notes,
}

impl Detail {
    pub const ALL: [Self; 3] = [Self::Site, Self::Technician, Self::Notes];

    pub(super) const fn key(self) -> &'static str {
        match self {
            Self::Site => "site",
            Self::Technician => "technician",
            Self::Notes => "notes",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Paperwork {
    details: [String; 3],
    pub writes: Vec<WriteRecord>,
}

impl Paperwork {
    pub fn detail(&self, detail: Detail) -> &str {
        &self.details[detail as usize]
    }

    /// A later note on a detail or on a write replaces the earlier one.
    pub(super) fn take_note(&mut self, key: &str, text: &str) {
        if let Some(detail) = Detail::ALL.into_iter().find(|detail| detail.key() == key) {
            self.details[detail as usize] = text.into();
        } else if let (WRITE_KEY, Ok(record)) = (key, text.parse::<WriteRecord>()) {
            let id = |record: &WriteRecord| (record.line, record.id, record.time);
            match self.writes.iter_mut().find(|earlier| id(earlier) == id(&record)) {
                Some(earlier) => *earlier = record,
                None => self.writes.push(record),
            }
        }
    }
}
