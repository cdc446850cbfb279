//! Files that the user hands over, one or many: what each is, and what is said of them afterwards.

use cellwire_capture::recording::Outline;
use cellwire_words::{Phrase, frames, say};

use crate::sites::{Imported, Planned, SITE_FORMAT, Sites};
use crate::words;

/// What a file is, by its content. Its name and the place where it was given do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Site,
    Settings,
    Recording,
    /// A spreadsheet of sites.
    Sheet,
    /// A backup or a workbook. Only its list of entries tells.
    Zip,
    /// A log or a table of values, if anything.
    Other,
}

impl FileKind {
    /// So much of a file is looked at. It is all of any spreadsheet of sites.
    pub const START_LEN: u64 = 1 << 20;

    pub fn of(start: &[u8], size: u64) -> Self {
        let text = encoding_rs::UTF_8.decode(&start[..start.len().min(4096)]).0;
        let names = |format: &str| text.trim_start().starts_with('{') && text.contains(&format!("\"{format}\""));
        match () {
            _ if names(SITE_FORMAT) => Self::Site,
            _ if names(crate::settings::FORMAT) => Self::Settings,
            _ if size <= Self::START_LEN && Sites::is_sheet(start) => Self::Sheet,
            _ if cellwire_files::is_zip(start) => Self::Zip,
            _ if !matches!(Outline::of(&start[..start.len().min(4096)]), Ok(None)) => Self::Recording,
            _ => Self::Other,
        }
    }
}

/// What came of some files.
#[derive(Debug, Default)]
pub struct Intake {
    /// For each file that was taken, what is said if it is the only one.
    taken: Vec<Phrase>,
    new_sites: usize,
    new_visits: usize,
    /// Each with the name of its file.
    refused: Vec<(String, Phrase)>,
    rows_left_out: Vec<Phrase>,
}

impl Intake {
    pub fn take(&mut self, said: impl Into<Phrase>) {
        self.taken.push(said.into());
    }

    pub fn take_site(&mut self, imported: &Imported, sites: &Sites) {
        self.new_sites += usize::from(imported.is_new);
        self.new_visits += imported.new_visits;
        self.take(sites.say_imported(imported));
    }

    pub fn take_sheet(&mut self, mut planned: Planned) {
        self.new_sites += planned.new;
        self.rows_left_out.append(&mut planned.refused);
        self.take(say!(words::SHEET_TAKEN, planned.new, planned.changed));
    }

    pub fn take_recording(&mut self, is_new: bool) {
        self.new_visits += usize::from(is_new);
        self.take(if is_new { words::RECORDING_KEPT } else { words::RECORDING_KNOWN });
    }

    pub fn refuse(&mut self, name: String, why: impl Into<Phrase>) {
        self.refused.push((name, why.into()));
    }

    /// `None` where there is nothing to say.
    pub fn phrase(self) -> Option<Phrase> {
        let files = self.taken.len() + self.refused.len();
        let first = match &self.taken[..] {
            [] => (files > 0).then(|| words::NOTHING_IMPORTED.into()),
            [only] if files == 1 => Some(only.clone()),
            taken => Some(say!(words::FILES_TAKEN, taken.len(), files, self.new_sites, self.new_visits)),
        };
        let refused = self.refused.into_iter().map(|(name, why)| say!(frames::LABELLED, name, why));
        Some(Phrase::join([first?].into_iter().chain(refused).chain(self.rows_left_out), " "))
    }
}
