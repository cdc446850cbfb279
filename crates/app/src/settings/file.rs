//! Settings as JSON, for storage and for passing on.

use std::collections::BTreeMap;

use cellwire_analysis::Limits;
use cellwire_capture::table::TableChoices;
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::{BlockSize, Chemistry, Description};
use cellwire_words::Lang;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_path_to_error::Segment;

use super::error::VERSION;
use super::{LineSettings, Settings, SettingsError, Theme};
use crate::json;

pub(crate) const FORMAT: &str = "cellwire-settings";
const LARGEST_FILE: usize = 1 << 20;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    format: String,
    version: u32,
    limits: BTreeMap<String, i32>,
    chemistry: Option<Chemistry>,
    block_volts: Option<BlockSize>,
    language: Option<String>,
    theme: Theme,
    technician: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    company: String,
    dialect: Option<String>,
    line: LineSettings,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    tables: BTreeMap<String, TableChoices>,
    baseline_visit: Option<String>,
}

/// All that a settings file may hold. Version 1 kept one site's details there too.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SettingsFile {
    pub settings: Settings,
    pub site: Description,
    pub baseline_visit: Option<String>,
}

fn parse<T: DeserializeOwned>(file: &Value) -> Result<T, SettingsError> {
    serde_path_to_error::deserialize(file).map_err(|error| {
        let key = error.path().iter().rfind(|segment| matches!(segment, Segment::Map { .. }));
        // Only a rating is checked once the whole description is read.
        SettingsError::BadValue(key.map_or("rated_mah".into(), Segment::to_string))
    })
}

impl SettingsFile {
    /// Unknown keys are passed over, and missing ones take their defaults. One bad value refuses the whole file.
    pub fn read(bytes: &[u8]) -> Result<Self, SettingsError> {
        let file = json::read(Some(bytes).filter(|it| it.len() <= LARGEST_FILE).ok_or(SettingsError::NotSettings)?)?;
        let bad = |key: &str| SettingsError::BadValue(key.into());
        match u32::deserialize(&file["version"]).unwrap_or(0) {
            _ if file["format"] != FORMAT => return Err(SettingsError::NotSettings),
            0 => return Err(bad("version")),
            version if version > VERSION => return Err(SettingsError::Newer(version)),
            _ => {}
        }
        let stored: Stored = parse(&file)?;
        let limits = Limits::from_stored(&stored.limits, stored.version);
        let mut limits = limits.map_err(|(limit, error)| SettingsError::BadLimit(limit, error))?;
        (limits.chemistry, limits.block_size) = (stored.chemistry, stored.block_volts);
        let settings = Settings {
            limits,
            language: stored.language.as_deref().map(Lang::from_tag),
            theme: stored.theme,
            technician: stored.technician,
            company: stored.company,
            dialect: stored.dialect.map(|id| Dialect::from_id(&id).ok_or(bad("dialect"))).transpose()?,
            line: stored.line.bad_key().map_or(Ok(stored.line), |key| Err(bad(key)))?,
            tables: stored.tables,
        };
        // The limits in this file are the laptop's.
        let site = Description {
            limits: BTreeMap::new(),
            chemistry: None,
            block_size: None,
            bays: Vec::new(),
            ..parse(&file)?
        };
        Ok(Self { settings, site, baseline_visit: stored.baseline_visit })
    }
}

impl Settings {
    pub fn to_json(&self) -> String {
        let stored = Stored {
            format: FORMAT.into(),
            version: VERSION,
            limits: self.limits.chosen().map(|(limit, value)| (limit.key().into(), value)).collect(),
            chemistry: self.limits.chemistry,
            block_volts: self.limits.block_size,
            language: self.language.map(|lang| lang.tag().into()),
            theme: self.theme,
            technician: self.technician.clone(),
            company: self.company.clone(),
            dialect: self.dialect.map(|dialect| dialect.id().into()),
            line: self.line,
            tables: self.tables.clone(),
            baseline_visit: None,
        };
        serde_json::to_string_pretty(&stored).unwrap_or_default() + "\n"
    }
}
