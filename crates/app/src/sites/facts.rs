//! What was typed, as a flat list of single facts. So a change to one fact never touches another.

use std::collections::BTreeMap;

use cellwire_model::{Bay, Description};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Each value by its path in the stored JSON, such as `nameplates/string/rated_mah` or `rail_names/#2`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Facts(pub BTreeMap<String, Value>);

/// The parts of a description whose keys name a bay.
const BY_BAY: [&str; 5] = ["labels", "nameplates", "plans", "installations", "closed"];

/// The bay that a fact is about.
pub(super) fn bay_of(path: &str) -> Option<Bay> {
    let mut steps = path.split('/').skip_while(|step| !BY_BAY.contains(step));
    Some(Bay::split(steps.nth(1)?)?.0)
}

/// Moves what is kept under the first bay of each pair to the second, over what is there.
pub(super) fn move_bays<T>(by_path: &mut BTreeMap<String, T>, moves: &[(Bay, Bay)]) {
    let target = |path: &str| moves.iter().find(|(from, _)| Some(*from) == bay_of(path)).map(|(_, to)| *to);
    for (path, value) in by_path.extract_if(.., |path, _| target(path).is_some()).collect::<Vec<_>>() {
        let moved =
            |step: &str| Bay::split(step).zip(target(&path)).map_or(step.into(), |((_, name), to)| to.key_of(&name));
        by_path.insert(path.split('/').map(moved).collect::<Vec<String>>().join("/"), value);
    }
}

impl Facts {
    pub fn of(record: &impl Serialize) -> Self {
        let mut facts = Self::default();
        facts.gather(String::new(), serde_json::to_value(record).unwrap_or_default());
        facts
    }

    fn gather(&mut self, path: String, value: Value) {
        let under = |step: &str| if path.is_empty() { step.into() } else { format!("{path}/{step}") };
        match value {
            Value::Null => {}
            Value::Object(entries) => {
                // Nobody types the first two, and no device's key has a slash.
                let is_typed =
                    |key: &str| !matches!(key, "version" | "bays") && !key.contains('/') && !key.starts_with('#');
                entries.into_iter().filter(|(key, _)| is_typed(key)).for_each(|(key, it)| self.gather(under(&key), it));
            }
            Value::Array(items) => {
                let items = items.into_iter().enumerate().filter(|(_, item)| item != "");
                items.for_each(|(index, item)| self.gather(under(&format!("#{index}")), item));
            }
            value => drop(self.0.insert(path, value)),
        }
    }

    /// The record that has these facts, and no others.
    pub fn build<T: DeserializeOwned + Default>(&self) -> T {
        let mut record = Value::Object(Default::default());
        for (path, value) in &self.0 {
            let mut steps = path.split('/').peekable();
            let mut place = &mut record;
            while let Some(step) = steps.next() {
                place = match step.strip_prefix('#').and_then(|index| index.parse::<usize>().ok()) {
                    Some(index) => {
                        let blank = if steps.peek().is_some() { Value::Object(Default::default()) } else { "".into() };
                        let mut items = place.as_array_mut().map(std::mem::take).unwrap_or_default();
                        items.resize(items.len().max(index + 1), blank);
                        *place = items.into();
                        &mut place[index]
                    }
                    None => &mut place[step],
                };
            }
            *place = value.clone();
        }
        T::deserialize(record).unwrap_or_default()
    }

    pub fn set(&mut self, path: &str, value: Option<&Value>) {
        match value {
            Some(value) => self.0.insert(path.into(), value.clone()),
            None => self.0.remove(path),
        };
    }
}

/// What led from one description to another: each fact with its value before and after.
#[derive(Clone, Debug, Default)]
pub(crate) struct Changes(pub Vec<Change>);

#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub path: String,
    pub before: Option<Value>,
    pub after: Option<Value>,
}

impl Changes {
    pub fn between(before: &Description, after: &Description) -> Self {
        let (before, after) = (Facts::of(before).0, Facts::of(after).0);
        let paths = before.keys().chain(after.keys().filter(|path| !before.contains_key(*path)));
        let change = |path: &String| Change {
            path: path.clone(),
            before: before.get(path).cloned(),
            after: after.get(path).cloned(),
        };
        Self(paths.map(change).filter(|change| change.before != change.after).collect())
    }

    /// Makes these changes, and no others.
    pub fn apply(&self, description: &mut Description) {
        edit_facts(description, |facts| {
            self.0.iter().for_each(|change| facts.set(&change.path, change.after.as_ref()))
        });
    }
}

pub(super) fn edit_facts(description: &mut Description, change: impl FnOnce(&mut Facts)) {
    let mut facts = Facts::of(description);
    change(&mut facts);
    *description = Description { bays: std::mem::take(&mut description.bays), ..facts.build() };
}

/// Where both have a fact, that of `top` stands.
pub(super) fn overlaid(mut under: Description, top: &Description) -> Description {
    edit_facts(&mut under, |facts| facts.0.extend(Facts::of(top).0));
    under
}

pub(super) fn moved(mut description: Description, moves: &[(Bay, Bay)]) -> Description {
    edit_facts(&mut description, |facts| move_bays(&mut facts.0, moves));
    description
}

pub(super) fn is_blank(description: &Description) -> bool {
    Facts::of(description).0.is_empty()
}
