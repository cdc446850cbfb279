//! What is kept of a site and of a visit. Their JSON is a stored format.

use std::collections::BTreeMap;

use cellwire_capture::recording::Header;
use cellwire_model::{Bay, Description, Device, Identity, LineKind, Millis, Zone, is_default};
use cellwire_words::{Lang, Phrase, say};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use serde_json::value::RawValue;

use super::merging::Edits;
use super::summary::{Bilingual, Summary};
use super::words;

/// Of both documents, and of the site file that holds them.
pub(super) const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SiteRecord {
    pub(super) version: u32,
    pub id: String,
    /// It rises with each change, so that the later of two copies is known.
    #[serde(rename = "edited_ms")]
    pub(super) edited: Millis,
    #[serde(rename = "profile")]
    pub description: Description,
    /// The visit that the user chose as the baseline, in place of the last.
    pub(super) baseline: Option<String>,
    /// Such a record stays only to lead there.
    pub(super) merged_into: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) edits: Edits,
}

/// What a visit found, and its site's details as they were. Its recording is stored apart, and only where it was made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct VisitRecord {
    pub(super) version: u32,
    pub id: String,
    #[serde(rename = "edited_ms")]
    pub(super) edited: Millis,
    /// `None` for the demo, and while nothing has answered.
    pub site: Option<String>,
    /// Whether the user has said which site it is, so that nothing else moves it.
    pub(super) is_placed: bool,
    #[serde(rename = "started_ms")]
    pub started: Millis,
    /// The time up to which it has been summed up.
    #[serde(rename = "until_ms")]
    pub until: Millis,
    pub(super) utc_offset_minutes: i32,
    pub is_demo: bool,
    pub name: String,
    /// As last typed, which may be after the recording ended. `None` leaves it to the recording's note.
    pub technician: Option<String>,
    pub notes: Option<String>,
    /// The rest of its paperwork, by the keys of a recording's notes.
    #[serde(skip_serializing_if = "is_default")]
    pub paperwork: BTreeMap<String, String>,
    /// As in `data-verdict`.
    pub verdict: String,
    pub(super) headline: Bilingual,
    /// Its findings, backup times and orders. The release of 70564bc kept none.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) summary: Option<Embedded>,
    #[serde(rename = "profile")]
    pub description: Description,
    /// The part of the description that was typed at this visit, and so goes with it to another site.
    pub(super) typed: Description,
    pub(super) lines: Vec<LineRecord>,
    /// What worked to connect, by line.
    pub(super) memories: Vec<(u8, String)>,
    pub(super) baseline: Option<Embedded>,
    /// Whether a fact that its results rest on has been corrected since they were worked out.
    #[serde(skip_serializing_if = "is_default")]
    pub(super) is_outdated: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(super) edits: Edits,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct LineRecord {
    /// From 0.
    pub line: u8,
    /// The number of its bay at the site, or 0 while it has none.
    pub bay: u8,
    pub identity: Identity,
    pub figures: Vec<Figure>,
    pub discharge: Option<Embedded>,
    /// Those that stood when the visit ended.
    #[serde(skip_serializing_if = "is_default")]
    pub weak_cells: Option<Embedded>,
}

/// What one pack or block measured at one visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figure {
    pub device: Device,
    /// A pack's own figure for its full capacity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub full_mah: Option<i32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resistance_uohm: Option<i32>,
    /// Its resistance was too high to measure.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub over_range: bool,
    /// What a discharge test gave, of the rated capacity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tested_permille: Option<i32>,
    /// The rating that was typed when that was worked out. Kept only once the rating has been corrected.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) tested_by_mah: Option<i32>,
    /// The test ended before the battery did.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub at_least: bool,
    /// The result is too rough an estimate for Act.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_unsure: bool,
}

/// JSON with a format and a version of its own. It is parsed only when it is needed, so that the round lists at once.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Embedded(Box<RawValue>);

impl Embedded {
    pub fn new(value: &impl Serialize) -> Option<Self> {
        serde_json::value::to_raw_value(value).ok().map(Self)
    }

    /// `None` for what a later release wrote.
    pub fn parse<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_str(self.0.get()).ok()
    }
}

impl PartialEq for Embedded {
    fn eq(&self, other: &Self) -> bool {
        self.0.get() == other.0.get()
    }
}

impl SiteRecord {
    pub(super) fn new(id: String, description: Description) -> Self {
        Self { version: VERSION, id, description: Description { bays: Vec::new(), ..description }, ..Self::default() }
    }

    /// In any letter case. No site has the empty name.
    pub fn is_named(&self, name: &str) -> bool {
        let letters = |name: &str| name.trim().to_lowercase();
        !name.trim().is_empty() && letters(&self.description.name) == letters(name)
    }

    pub fn chosen_baseline(&self) -> Option<&str> {
        self.baseline.as_deref()
    }
}

impl VisitRecord {
    pub(super) fn new(id: &str, header: &Header) -> Self {
        let Header { started, utc_offset_minutes, is_demo, .. } = *header;
        Self {
            version: VERSION,
            id: id.into(),
            started,
            until: started,
            utc_offset_minutes,
            is_demo,
            ..Self::default()
        }
    }

    /// Whether it was made from a recording that came as a file, and so without its id.
    pub(super) fn is_from_a_file(&self) -> bool {
        self.id == Self::id_for_a_file(self.started)
    }

    pub(crate) fn id_for_a_file(started: Millis) -> String {
        format!("{started}-file")
    }

    pub(crate) fn is_outdated(&self) -> bool {
        self.is_outdated
    }

    pub fn zone(&self) -> Zone {
        Zone::new(self.utc_offset_minutes)
    }

    /// Its name, else when it began.
    pub fn title(&self) -> String {
        if self.name.is_empty() { self.zone().date_time(self.started) } else { self.name.clone() }
    }

    pub fn headline(&self, lang: Lang) -> &str {
        self.headline.get(lang)
    }

    pub fn summary(&self) -> Option<Summary> {
        self.summary.as_ref()?.parse()
    }

    /// "4 packs, 24 blocks".
    pub fn equipment(&self) -> Phrase {
        let devices = || self.lines.iter().flat_map(|line| line.identity.devices());
        let count = |is_counted: fn(Device) -> bool| devices().filter(|it| is_counted(it.device)).count();
        let parts = [
            (count(|it| matches!(it, Device::Pack(_))), words::ONE_PACK, words::PACKS),
            (count(|it| matches!(it, Device::Sensor(_))), words::ONE_BLOCK, words::BLOCKS),
            (count(|it| it == Device::Board), words::ONE_BOARD, words::BOARDS),
        ];
        let said = parts.into_iter().filter(|part| part.0 > 0);
        Phrase::join(said.map(|(count, one, many)| if count == 1 { one.into() } else { say!(many, count) }), ", ")
    }

    pub(super) fn bay_of(&self, line: u8) -> Option<Bay> {
        self.lines.iter().find(|it| it.line == line).map(LineRecord::bay)
    }

    /// Lets its description find each line's labels.
    pub(super) fn tell_bays(&mut self) {
        let last = self.lines.iter().map(|it| it.line).max();
        let lines = last.into_iter().flat_map(|last| 0..=last);
        let bays: Vec<u8> = lines.map(|line| self.bay_of(line).map_or(0, |bay| bay.number)).collect();
        self.description.bays = bays;
    }
}

impl LineRecord {
    pub fn bay(&self) -> Bay {
        Bay { kind: self.identity.kind().unwrap_or(LineKind::Board), number: self.bay }
    }
}
