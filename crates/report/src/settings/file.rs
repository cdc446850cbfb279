//! Settings as JSON, for storage and for passing on.

use std::ops::RangeInclusive;

use cellwire_codec::ydt1363::Dialect;
use cellwire_words::report::*;
use cellwire_words::{Lang, Phrase, say};
use serde_json::{Map, Value};

use super::{AdcChannel, LineSettings, Settings, Theme};
use crate::{BlockSize, Chemistry, Limit, LimitError, Limits};

const FORMAT: &str = "cellwire-settings";
const VERSION: u64 = 1;
const LARGEST_FILE: usize = 1 << 20;

/// Why a file gave no settings.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingsError {
    #[error("not JSON at line {line}")]
    NotJson { line: usize },
    #[error("not Unicode at line {line}")]
    NotUnicode { line: usize },
    #[error("not a settings file")]
    NotSettings,
    #[error("version {0} is newer than {VERSION}")]
    Newer(u64),
    #[error("{0} has a value that it cannot take")]
    BadValue(&'static str),
    #[error("{}: {}", .0.key(), .1)]
    BadLimit(Limit, LimitError),
}

impl SettingsError {
    pub fn phrase(&self) -> Phrase {
        match *self {
            Self::NotJson { line } => say!(SETTINGS_NOT_JSON, line),
            Self::NotUnicode { line } => say!(SETTINGS_NOT_UNICODE, line),
            Self::NotSettings => NOT_SETTINGS.into(),
            Self::Newer(version) => say!(NEWER_SETTINGS, version, VERSION),
            Self::BadValue(key) => say!(SETTINGS_BAD_VALUE, key),
            Self::BadLimit(limit, error) => say!(SETTINGS_BAD_LIMIT, limit.key(), error.phrase()),
        }
    }
}

type Read<T> = Result<Option<T>, SettingsError>;

/// `None` where the key is absent or null.
fn field<'a, T>(object: &'a Value, key: &'static str, read: impl FnOnce(&'a Value) -> Option<T>) -> Read<T> {
    match &object[key] {
        Value::Null => Ok(None),
        value => read(value).map(Some).ok_or(SettingsError::BadValue(key)),
    }
}

fn text(object: &Value, key: &'static str) -> Result<String, SettingsError> {
    Ok(field(object, key, Value::as_str)?.unwrap_or_default().into())
}

/// Spreadsheets and scripts write 50 as 50.0.
fn whole(value: &Value) -> Option<i64> {
    value.as_f64().filter(|number| number.fract() == 0.0).map(|number| number as i64)
}

fn number(object: &Value, key: &'static str, range: RangeInclusive<u32>) -> Read<u32> {
    field(object, key, |value| whole(value)?.try_into().ok().filter(|number| range.contains(number)))
}

fn section<'a>(object: &'a Value, key: &'static str) -> Result<&'a Value, SettingsError> {
    field(object, key, Value::as_object).map(|_| &object[key])
}

fn list<'a>(object: &'a Value, key: &'static str) -> Result<&'a [Value], SettingsError> {
    Ok(field(object, key, Value::as_array)?.map_or(&[], Vec::as_slice))
}

fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    let mut map = Map::new();
    for (key, value) in entries {
        map.insert(key.into(), value);
    }
    map.into()
}

/// Windows editors save UTF-16, or put a byte order mark first. JSON starts in ASCII, so a zero gives UTF-16 away.
/// A code page is refused: guessing it would garble the names.
fn decode(bytes: &[u8]) -> Result<String, SettingsError> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        Ok(String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()))
    };
    match bytes {
        [0xFF, 0xFE, ..] | [_, 0, ..] => wide(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, ..] => wide(u16::from_be_bytes),
        _ => str::from_utf8(bytes).map(String::from).map_err(|error| SettingsError::NotUnicode {
            line: bytes[..error.valid_up_to()].split(|byte| *byte == b'\n').count(),
        }),
    }
}

fn read_limits(file: &Value) -> Result<Limits, SettingsError> {
    let (mut limits, mut changes, values) = (Limits::default(), Vec::new(), section(file, "limits")?);
    for &limit in Limit::ALL {
        changes.extend(field(values, limit.key(), |value| Some((limit, whole(value)?.try_into().ok()?)))?);
    }
    limits.set_all(&changes).map_err(|(limit, error)| SettingsError::BadLimit(limit, error))?;
    limits.chemistry = field(file, "chemistry", |name| Chemistry::from_name(name.as_str()?))?;
    limits.block_size = field(file, "block_volts", |volts| BlockSize::from_volts(whole(volts)?.try_into().ok()?))?;
    Ok(limits)
}

impl LineSettings {
    pub const BAUD: RangeInclusive<u32> = 50..=4_000_000;
    /// For the poll rate, the pause and the time-out.
    pub const MILLISECONDS: RangeInclusive<u32> = 0..=3_600_000;

    fn read(line: &Value) -> Result<Self, SettingsError> {
        Ok(Self {
            baud: number(line, "baud", Self::BAUD)?,
            address: number(line, "address", 0..=255)?.map(|address| address as u8),
            poll_ms: number(line, "poll_ms", Self::MILLISECONDS)?,
            pause_ms: number(line, "pause_ms", Self::MILLISECONDS)?,
            resistance_timeout_ms: number(line, "resistance_timeout_ms", Self::MILLISECONDS)?,
        })
    }

    /// A figure out of range is left out, so that what was saved can always be read.
    fn write(self) -> Value {
        let within =
            |value: Option<u32>, range: RangeInclusive<u32>| value.filter(|value| range.contains(value)).into();
        object([
            ("baud", within(self.baud, Self::BAUD)),
            ("address", self.address.into()),
            ("poll_ms", within(self.poll_ms, Self::MILLISECONDS)),
            ("pause_ms", within(self.pause_ms, Self::MILLISECONDS)),
            ("resistance_timeout_ms", within(self.resistance_timeout_ms, Self::MILLISECONDS)),
        ])
    }
}

impl Settings {
    /// Unknown keys are passed over, and missing ones take their defaults. One bad value refuses the whole file.
    pub fn from_json(bytes: &[u8]) -> Result<Self, SettingsError> {
        if bytes.len() > LARGEST_FILE {
            return Err(SettingsError::NotSettings);
        }
        let file: Value = serde_json::from_str(decode(bytes)?.trim_start_matches('\u{FEFF}'))
            .map_err(|error| SettingsError::NotJson { line: error.line() })?;
        match number(&file, "version", 1..=u32::MAX).ok().flatten().map(u64::from) {
            _ if file["format"] != FORMAT => return Err(SettingsError::NotSettings),
            None => return Err(SettingsError::BadValue("version")),
            Some(version) if version > VERSION => return Err(SettingsError::Newer(version)),
            Some(_) => {}
        }
        let mut settings = Self {
            limits: read_limits(&file)?,
            language: field(&file, "language", Value::as_str)?.map(Lang::from_tag),
            theme: field(&file, "theme", |id| Theme::from_id(id.as_str()?))?.unwrap_or_default(),
            site: text(&file, "site")?,
            technician: text(&file, "technician")?,
            dialect: field(&file, "dialect", |id| Dialect::from_id(id.as_str()?))?,
            line: LineSettings::read(section(&file, "line")?)?,
            baseline_visit: field(&file, "baseline_visit", Value::as_str)?.map(String::from),
            ..Self::default()
        };
        for (name, value) in settings.rail_names.iter_mut().zip(list(&file, "rail_names")?) {
            *name = value.as_str().ok_or(SettingsError::BadValue("rail_names"))?.into();
        }
        for (channel, value) in settings.adc.iter_mut().zip(list(&file, "adc")?) {
            let scale = field(value, "scale", Value::as_f64)?;
            *channel = AdcChannel { name: text(value, "name")?, scale, unit: text(value, "unit")? };
        }
        for (device, label) in field(&file, "labels", Value::as_object)?.into_iter().flatten() {
            settings.labels.insert(device.clone(), label.as_str().ok_or(SettingsError::BadValue("labels"))?.into());
        }
        Ok(settings)
    }

    pub fn to_json(&self) -> String {
        let channel = |channel: &AdcChannel| {
            let AdcChannel { name, scale, unit } = channel.clone();
            object([("name", name.into()), ("scale", scale.into()), ("unit", unit.into())])
        };
        let file = object([
            ("format", FORMAT.into()),
            ("version", VERSION.into()),
            ("limits", object(Limit::ALL.iter().map(|limit| (limit.key(), self.limits.get(*limit).into())))),
            ("chemistry", self.limits.chemistry.map(Chemistry::name).into()),
            ("block_volts", self.limits.block_size.map(BlockSize::volts).into()),
            ("language", self.language.map(Lang::tag).into()),
            ("theme", self.theme.id().into()),
            ("site", self.site.as_str().into()),
            ("technician", self.technician.as_str().into()),
            ("dialect", self.dialect.map(Dialect::id).into()),
            ("rail_names", self.rail_names.as_slice().into()),
            ("adc", self.adc.iter().map(channel).collect()),
            ("labels", object(self.labels.iter().map(|(device, label)| (device.as_str(), label.as_str().into())))),
            ("line", self.line.write()),
            ("baseline_visit", self.baseline_visit.as_deref().into()),
        ]);
        format!("{file:#}\n")
    }
}
