//! Settings as JSON, for storage and for passing on.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cellwire_codec::ydt1363::Dialect;
use cellwire_words::Lang;
use serde_json::Value;

use super::error::VERSION;
use super::json::{field, list, number, object, read_json, section, text, whole};
use super::{AdcChannel, LineSettings, Nameplate, Settings, SettingsError, Theme};
use crate::{BlockSize, Chemistry, Limit, Limits};

const FORMAT: &str = "cellwire-settings";
const LARGEST_FILE: usize = 1 << 20;

/// The limits that a file lists.
pub(super) fn listed_limits(file: &Value) -> Result<Vec<(Limit, i32)>, SettingsError> {
    let (mut listed, values) = (Vec::new(), section(file, "limits")?);
    for &limit in Limit::ALL {
        listed.extend(field(values, limit.key(), |value| Some((limit, whole(value)?.try_into().ok()?)))?);
    }
    Ok(listed)
}

fn read_limits(file: &Value, version: u64) -> Result<Limits, SettingsError> {
    Limits::from_stored(&listed_limits(file)?, version).map_err(|(limit, error)| SettingsError::BadLimit(limit, error))
}

/// The entries of an object whose keys name devices or lines.
fn entries<'a>(
    file: &'a Value,
    key: &'static str,
) -> Result<impl Iterator<Item = (&'a String, &'a Value)>, SettingsError> {
    Ok(field(file, key, Value::as_object)?.into_iter().flatten())
}

fn keyed<T>(map: &BTreeMap<String, T>, write: fn(&T) -> Value) -> Value {
    object(map.iter().map(|(key, value)| (key.as_str(), write(value))))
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
            rts: field(line, "rts", Value::as_bool)?,
            dtr: field(line, "dtr", Value::as_bool)?,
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
            ("rts", self.rts.into()),
            ("dtr", self.dtr.into()),
        ])
    }
}

impl Nameplate {
    fn read(plate: &Value) -> Result<Self, SettingsError> {
        let rated_mah = number(plate, "rated_mah", Self::RATED_MAH)?;
        Ok(Self {
            maker: text(plate, "maker")?,
            model: text(plate, "model")?,
            installed: text(plate, "installed")?,
            rated_mah,
        })
    }

    fn write(&self) -> Value {
        object([
            ("maker", self.maker.as_str().into()),
            ("model", self.model.as_str().into()),
            ("rated_mah", self.rated_mah.filter(|mah| Self::RATED_MAH.contains(mah)).into()),
            ("installed", self.installed.as_str().into()),
        ])
    }
}

impl Settings {
    /// Unknown keys are passed over, and missing ones take their defaults. One bad value refuses the whole file.
    pub fn from_json(bytes: &[u8]) -> Result<Self, SettingsError> {
        if bytes.len() > LARGEST_FILE {
            return Err(SettingsError::NotSettings);
        }
        let file = read_json(bytes)?;
        let version = match number(&file, "version", 1..=u32::MAX).ok().flatten().map(u64::from) {
            _ if file["format"] != FORMAT => return Err(SettingsError::NotSettings),
            None => return Err(SettingsError::BadValue("version")),
            Some(version) if version > VERSION => return Err(SettingsError::Newer(version)),
            Some(version) => version,
        };
        let mut settings = Self {
            limits: read_limits(&file, version)?,
            language: field(&file, "language", Value::as_str)?.map(Lang::from_tag),
            theme: field(&file, "theme", |id| Theme::from_id(id.as_str()?))?.unwrap_or_default(),
            technician: text(&file, "technician")?,
            dialect: field(&file, "dialect", |id| Dialect::from_id(id.as_str()?))?,
            line: LineSettings::read(section(&file, "line")?)?,
            baseline_visit: field(&file, "baseline_visit", Value::as_str)?.map(String::from),
            ..Self::default()
        };
        settings.read_site(&file)?;
        Ok(settings)
    }

    /// Takes all that a site may own, but for the figures of its limits.
    pub(super) fn read_site(&mut self, file: &Value) -> Result<(), SettingsError> {
        let chemistry = field(file, "chemistry", |name| Chemistry::from_name(name.as_str()?))?;
        let block_size = field(file, "block_volts", |volts| BlockSize::from_volts(whole(volts)?.try_into().ok()?))?;
        self.limits.chemistry = chemistry.or(self.limits.chemistry);
        self.limits.block_size = block_size.or(self.limits.block_size);
        self.site = text(file, "site")?;
        for (name, value) in self.rail_names.iter_mut().zip(list(file, "rail_names")?) {
            *name = value.as_str().ok_or(SettingsError::BadValue("rail_names"))?.into();
        }
        for (channel, value) in self.adc.iter_mut().zip(list(file, "adc")?) {
            let scale = field(value, "scale", Value::as_f64)?;
            *channel = AdcChannel { name: text(value, "name")?, scale, unit: text(value, "unit")? };
        }
        for (device, label) in entries(file, "labels")? {
            self.labels.insert(device.clone(), label.as_str().ok_or(SettingsError::BadValue("labels"))?.into());
        }
        for (battery, plate) in entries(file, "nameplates")? {
            self.nameplates.insert(battery.clone(), Nameplate::read(plate)?);
        }
        let bay = |value: &Value| u8::try_from(whole(value)?).ok();
        let bays: Option<_> = list(file, "bays")?.iter().map(bay).collect();
        self.bays = bays.ok_or(SettingsError::BadValue("bays"))?;
        Ok(())
    }

    pub fn to_json(&self) -> String {
        format!("{:#}\n", self.write(self.limits.chosen().collect()))
    }

    pub(super) fn write(&self, limits: Vec<(Limit, i32)>) -> Value {
        let channel = |channel: &AdcChannel| {
            let AdcChannel { name, scale, unit } = channel.clone();
            object([("name", name.into()), ("scale", scale.into()), ("unit", unit.into())])
        };
        object([
            ("format", FORMAT.into()),
            ("version", VERSION.into()),
            ("limits", object(limits.into_iter().map(|(limit, value)| (limit.key(), value.into())))),
            ("chemistry", self.limits.chemistry.map(Chemistry::name).into()),
            ("block_volts", self.limits.block_size.map(BlockSize::volts).into()),
            ("language", self.language.map(Lang::tag).into()),
            ("theme", self.theme.id().into()),
            ("site", self.site.as_str().into()),
            ("technician", self.technician.as_str().into()),
            ("dialect", self.dialect.map(Dialect::id).into()),
            ("rail_names", self.rail_names.as_slice().into()),
            ("adc", self.adc.iter().map(channel).collect()),
            ("labels", keyed(&self.labels, |label| label.as_str().into())),
            ("nameplates", keyed(&self.nameplates, Nameplate::write)),
            ("bays", self.bays.as_slice().into()),
            ("line", self.line.write()),
            ("baseline_visit", self.baseline_visit.as_deref().into()),
        ])
    }
}
