//! The part of the settings that belongs to a site.

use serde_json::{Map, Value};

use super::file::listed_limits;
use super::json::read_json;
use super::{Bay, Settings, SettingsError};
use crate::{Limit, LimitError};

const VERSION: u64 = 1;
const BAYS: &str = "bays";
const PLANS: &str = "plans";
/// The keys of a settings file that a site may own.
const OWNED: [&str; 9] =
    ["site", "labels", "nameplates", "rail_names", "adc", "limits", "chemistry", "block_volts", BAYS];
/// Those whose entries are kept by bay.
const BY_BAY: [&str; 3] = ["labels", "nameplates", PLANS];

/// A site's name, labels, nameplates, names of rails and channels, own limits and discharge plans. It holds only what
/// was set, under the keys of a settings file, so that two can be laid over each other entry by entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile(Map<String, Value>);

impl Profile {
    /// All in `in_force` that a site may own and that is not as on the laptop.
    pub fn of(in_force: &Settings, laptop: &Settings) -> Self {
        let limits = Limit::ALL.iter().map(|limit| (*limit, in_force.limits.get(*limit)));
        let own = in_force.write(limits.filter(|(limit, value)| *value != laptop.limits.get(*limit)).collect());
        let plain = laptop.for_laptop().write(Vec::new());
        let is_set = |key: &&str| !own[key].is_null() && own[key] != plain[key];
        Self(OWNED.into_iter().filter(is_set).map(|key| (key.into(), own[key].clone())).collect())
    }

    /// The settings in force at its site.
    pub fn apply(&self, laptop: &Settings) -> Settings {
        let (mut settings, own) = (laptop.for_laptop(), self.to_json());
        // Both were read once before, when it was made.
        let _ = settings.read_site(&own);
        let mut limits = listed_limits(&own).unwrap_or_default();
        // A limit of the laptop's that stands in the way of the site's moves along with it.
        while let Err((limit, error)) = settings.limits.set_all(&limits) {
            let Some(place) = limits.iter().position(|(listed, _)| *listed == limit) else { break };
            match error {
                LimitError::Crosses(other) if !limits.iter().any(|(listed, _)| *listed == other) => {
                    limits.push((other, limits[place].1));
                }
                _ => break,
            }
        }
        settings
    }

    pub fn is_empty(&self) -> bool {
        self.0.keys().all(|key| key == BAYS)
    }

    pub fn name(&self) -> &str {
        self.0.get("site").and_then(Value::as_str).unwrap_or_default()
    }

    pub fn set_name(&mut self, name: &str) {
        self.set("site", Some(name).filter(|name| !name.is_empty()).map(Value::from));
    }

    /// Says for each line of a visit the number of its bay, or 0.
    pub fn set_bays(&mut self, bays: &[u8]) {
        self.set(BAYS, (!bays.is_empty()).then(|| bays.into()));
    }

    /// The discharge plan of a bay, in that plan's own format.
    pub fn plan(&self, bay: Bay) -> Option<&Value> {
        self.0.get(PLANS)?.get(bay.key())
    }

    pub fn set_plan(&mut self, bay: Bay, plan: Option<Value>) {
        self.set_entry(PLANS, &bay.key(), plan);
    }

    /// Makes here the changes that led from `before` to `after`, and no others.
    pub fn follow(&mut self, before: &Self, after: &Self) {
        for key in before.0.keys().chain(after.0.keys()).filter(|key| *key != BAYS) {
            let [old, new] = [before, after].map(|it| it.0.get(key).unwrap_or(&Value::Null));
            let names = [old, new].into_iter().filter_map(Value::as_object).flat_map(Map::keys);
            for name in names.filter(|name| old.get(name) != new.get(name)) {
                self.set_entry(key, name, new.get(name).cloned());
            }
            if old != new && !old.is_object() && !new.is_object() {
                self.set(key, after.0.get(key).cloned());
            }
        }
    }

    /// Where both have an entry, `top`'s stands.
    pub fn under(mut self, top: &Self) -> Self {
        self.follow(&Self::default(), top);
        self
    }

    /// With what it keeps under the first bay of each pair moved to the second, over what is there.
    pub fn moved(&self, moves: &[(Bay, Bay)]) -> Self {
        let (mut staying, mut moving) = (self.clone(), Self::default());
        for key in BY_BAY {
            for (name, value) in self.0.get(key).and_then(Value::as_object).into_iter().flatten() {
                let Some((bay, bare)) = Bay::split(name) else { continue };
                if let Some((_, to)) = moves.iter().find(|(from, _)| *from == bay) {
                    staying.set_entry(key, name, None);
                    moving.set_entry(key, &to.key_of(&bare), Some(value.clone()));
                }
            }
        }
        staying.under(&moving)
    }

    pub fn to_json(&self) -> Value {
        self.0.clone().into()
    }

    /// Keys that it does not know are kept.
    pub fn from_json(value: Value) -> Result<Self, SettingsError> {
        Settings::default().read_site(&value)?;
        listed_limits(&value)?;
        match value {
            Value::Object(map) => Ok(Self(map)),
            _ => Err(SettingsError::NotSettings),
        }
    }

    /// With its version, for a note in a recording.
    pub fn to_text(&self) -> String {
        let mut versioned = self.0.clone();
        versioned.insert("version".into(), VERSION.into());
        Value::from(versioned).to_string()
    }

    pub fn from_text(text: &str) -> Option<Self> {
        let mut profile = Self::from_json(read_json(text.as_bytes()).ok()?).ok()?;
        (profile.0.remove("version")? == VERSION).then_some(profile)
    }

    fn set(&mut self, key: &str, value: Option<Value>) {
        match value {
            Some(value) => self.0.insert(key.into(), value),
            None => self.0.remove(key),
        };
    }

    fn set_entry(&mut self, key: &str, name: &str, value: Option<Value>) {
        let mut entries = match self.0.remove(key) {
            Some(Value::Object(entries)) => Self(entries),
            _ => Self::default(),
        };
        entries.set(name, value);
        self.set(key, (!entries.0.is_empty()).then(|| entries.0.into()));
    }
}
