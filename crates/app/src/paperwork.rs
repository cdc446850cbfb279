//! What a visit holds beside its bytes. A recording carries it as notes.

use cellwire_analysis::Inspection;
use cellwire_capture::RecordingInfo;
use cellwire_model::{Millis, Zone};
use cellwire_session::WriteRecord;

use crate::moves::{MOVE_KEY, Move};

pub(crate) const WRITE_KEY: &str = "write";
/// With the line after it. Its text is empty once the search for that line's devices has ended.
pub(crate) const SEARCH_KEY: &str = "searching/";
pub(crate) const LAG_KEY: &str = "clock-put-back-ms";

/// What the technician types for the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Site,
    Technician,
    Notes,
    Company,
    Job,
    /// [`PASSED`], [`FAILED`], or empty while nobody has looked.
    Check(Inspection),
}

pub const PASSED: &str = "passed";
pub const FAILED: &str = "failed";

/// Of what a visit has noted under each key.
pub(crate) fn failed_checks<'a>(note: impl Fn(&str) -> Option<&'a str>) -> Vec<Inspection> {
    Inspection::ALL.into_iter().filter(|check| note(check.key()) == Some(FAILED)).collect()
}

impl Detail {
    pub(crate) const fn key(self) -> &'static str {
        match self {
            Self::Site => "site",
            Self::Technician => "technician",
            Self::Notes => "notes",
            Self::Company => "company",
            Self::Job => "job",
            Self::Check(check) => check.key(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Paperwork {
    notes: Vec<(String, String)>,
    pub writes: Vec<WriteRecord>,
}

impl Paperwork {
    pub fn detail(&self, detail: Detail) -> &str {
        self.note(detail.key()).unwrap_or_default()
    }

    /// How far the laptop's clock was put back during the visit. The recorded times went on as before.
    pub(crate) fn lag(&self) -> Millis {
        self.note(LAG_KEY).and_then(|text| text.parse().ok()).unwrap_or(0)
    }

    /// What shows the recorded times as the laptop's clock had them in the end, to the minute.
    pub(crate) fn zone(&self, utc_offset_minutes: i32) -> Zone {
        let minutes = i32::try_from(self.lag().saturating_add(30_000) / 60_000).unwrap_or(0);
        Zone::new(utc_offset_minutes.saturating_sub(minutes))
    }

    /// The lines on which devices were still being looked for.
    pub(crate) fn unfinished_searches(&self) -> impl Iterator<Item = u8> {
        self.notes()
            .filter(|(_, text)| !text.is_empty())
            .filter_map(|(key, _)| key.strip_prefix(SEARCH_KEY)?.parse().ok())
    }

    /// All that a recording's notes say.
    pub(crate) fn of(recording: &RecordingInfo) -> Self {
        let mut paperwork = Self::default();
        recording.notes.iter().for_each(|note| paperwork.take_note(&note.key, &note.text));
        paperwork
    }

    /// The last note with this key.
    pub fn note(&self, key: &str) -> Option<&str> {
        self.notes().find(|(own, _)| *own == key).map(|(_, text)| text)
    }

    /// Each key with its text.
    pub fn notes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.notes.iter().map(|(key, text)| (key.as_str(), text.as_str()))
    }

    /// A later note with the same key, or on the same write, replaces the earlier one.
    pub(crate) fn take_note(&mut self, key: &str, text: &str) {
        if let (MOVE_KEY, Some(moved)) = (key, Move::parse(text)) {
            self.writes.retain_mut(|it| moved.line_of(it.line, Some(it.time)).map(|line| it.line = line).is_some());
        } else if key != WRITE_KEY {
            self.notes.retain(|(own, _)| own != key);
            self.notes.push((key.into(), text.into()));
        } else if let Ok(record) = text.parse::<WriteRecord>() {
            let id = |record: &WriteRecord| (record.line, record.id, record.time);
            match self.writes.iter_mut().find(|earlier| id(earlier) == id(&record)) {
                Some(earlier) => *earlier = record,
                None => self.writes.push(record),
            }
        }
    }
}
