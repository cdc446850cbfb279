//! Merges two copies of a record fact by fact. Each fact has the time of its last edit, and the later edit stands.

use std::collections::BTreeMap;

use cellwire_model::{Millis, is_default};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use xxhash_rust::xxh64::xxh64;

use super::facts::Facts;
use super::record::{SiteRecord, VisitRecord};

/// The last edit of one fact. The later of two is the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Edit {
    ms: Millis,
    /// Of the value, or of the one that was cleared. It shows a value that was changed with no edit noted.
    digest: u32,
    #[serde(skip_serializing_if = "is_default")]
    is_cleared: bool,
}

/// By the facts' paths.
pub(super) type Edits = BTreeMap<String, Edit>;

/// Where the other copy comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// This laptop's user, who may clear a value.
    OtherTab,
    /// A blank never replaces a value.
    File,
}

fn digest(value: &Value) -> u32 {
    xxh64(value.to_string().as_bytes(), 0) as u32
}

pub(super) trait Record: Clone + PartialEq {
    fn facts(&self) -> Facts;
    fn set_facts(&mut self, facts: &Facts);
    /// The time of its last change, and its edits.
    fn history(&mut self) -> (&mut Millis, &mut Edits);

    /// Notes an edit for each fact that has changed since the last call, at the time of the record's last change.
    fn note_edits(&mut self) {
        let Facts(facts) = self.facts();
        let (&mut edited, edits) = self.history();
        let later = |edit: &Edit| edited.max(edit.ms.saturating_add(1));
        for (_, edit) in edits.iter_mut().filter(|(path, edit)| !facts.contains_key(*path) && !edit.is_cleared) {
            *edit = Edit { ms: later(edit), is_cleared: true, ..*edit };
        }
        for (path, value) in facts {
            let new = Edit { ms: edited, digest: digest(&value), is_cleared: false };
            let edit = edits.entry(path).or_insert(new);
            if edit.digest != new.digest || edit.is_cleared {
                *edit = Edit { ms: later(edit), ..new };
            }
        }
    }

    fn with_edits_noted(&self) -> Self {
        let mut record = self.clone();
        record.note_edits();
        record
    }

    /// What nobody types, such as a verdict, is that of the copy that changed last.
    fn merged(&self, theirs: &Self, origin: Origin) -> Self {
        let (mut own, mut theirs) = (self.with_edits_noted(), theirs.with_edits_noted());
        let (mut facts, mut edits, Facts(their_facts)) = (own.facts(), own.history().1.clone(), theirs.facts());
        for (path, their_edit) in theirs.history().1.iter() {
            let (value, own_edit) = (their_facts.get(path), edits.get(path));
            let is_blank = |value: Option<&Value>| value.is_none_or(|value| value == "");
            let is_taken = match (origin, own_edit) {
                (Origin::File, _) if is_blank(value) => false,
                // A blank here stands only against the very value that was cleared.
                (Origin::File, Some(own)) if is_blank(facts.0.get(path)) && own.digest != their_edit.digest => true,
                _ => Some(their_edit) > own_edit,
            };
            if is_taken {
                facts.set(path, value);
                edits.insert(path.clone(), *their_edit);
            }
        }
        let is_own_later = *own.history().0 > *theirs.history().0;
        let mut merged = if is_own_later { own } else { theirs };
        merged.set_facts(&facts);
        *merged.history().1 = edits;
        merged
    }
}

impl Record for SiteRecord {
    fn facts(&self) -> Facts {
        Facts::of(&json!({ "profile": self.description, "baseline": self.baseline }))
    }

    fn set_facts(&mut self, facts: &Facts) {
        Self { description: self.description, baseline: self.baseline, .. } = facts.build();
    }

    fn history(&mut self) -> (&mut Millis, &mut Edits) {
        (&mut self.edited, &mut self.edits)
    }
}

impl Record for VisitRecord {
    fn facts(&self) -> Facts {
        let Self { technician, notes, paperwork, description, typed, .. } = self;
        let name = Some(&self.name).filter(|name| !name.is_empty());
        Facts::of(
            &json!({ "name": name, "technician": technician, "notes": notes, "paperwork": paperwork, "profile": description, "typed": typed }),
        )
    }

    fn set_facts(&mut self, facts: &Facts) {
        let (built, bays): (Self, _) = (facts.build(), std::mem::take(&mut self.description.bays));
        Self {
            name: self.name,
            technician: self.technician,
            notes: self.notes,
            paperwork: self.paperwork,
            description: self.description,
            typed: self.typed,
            ..
        } = built;
        self.description.bays = bays;
    }

    fn history(&mut self) -> (&mut Millis, &mut Edits) {
        (&mut self.edited, &mut self.edits)
    }
}
