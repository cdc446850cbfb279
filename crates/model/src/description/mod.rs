//! What the user says of a site. Each fact has its one home here.

mod bay;
mod parts;

use std::collections::BTreeMap;

use cellwire_terms::{RAILS, Term};
use cellwire_words::Phrase;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub use self::bay::Bay;
pub use self::parts::{AdcChannel, Clamp, Closure, Installation, Nameplate, SiteLoad, TestTerms};
use crate::{BlockSize, Chemistry, Device, DeviceId, LineKind, Site, is_default};

/// Its JSON is a stored format, the profile. It holds only what was set.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub struct Description {
    #[serde(rename = "site", skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub customer: String,
    /// By [`Bay::device_key`].
    #[serde(skip_serializing_if = "is_default")]
    pub labels: BTreeMap<String, String>,
    /// By [`Bay::key`], by [`Bay::string_key`], or for one pack or block by [`Bay::device_key`].
    #[serde(skip_serializing_if = "is_default")]
    pub nameplates: BTreeMap<String, Nameplate>,
    /// By [`Bay::key`].
    #[serde(rename = "plans", skip_serializing_if = "is_default")]
    pub tests: BTreeMap<String, TestTerms>,
    /// By [`Bay::key`].
    #[serde(skip_serializing_if = "is_default")]
    pub installations: BTreeMap<String, Installation>,
    /// By the key of a nameplate, and then by what was found there.
    #[serde(skip_serializing_if = "is_default")]
    pub closed: BTreeMap<String, BTreeMap<String, Closure>>,
    /// An empty name leaves the maker's.
    #[serde(skip_serializing_if = "is_default")]
    pub rail_names: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub adc: Vec<AdcChannel>,
    /// The site's own, by their keys. They stand in place of the laptop's.
    #[serde(skip_serializing_if = "is_default")]
    pub limits: BTreeMap<String, i32>,
    #[serde(skip_serializing_if = "is_default")]
    pub chemistry: Option<Chemistry>,
    #[serde(rename = "block_volts", skip_serializing_if = "is_default")]
    pub block_size: Option<BlockSize>,
    /// For each line of one visit, the number of its [`Bay`], or 0 while that is not known. Empty outside a visit.
    #[serde(skip_serializing_if = "is_default")]
    pub bays: Vec<u8>,
}

impl Serialize for Description {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, out)
    }
}

impl<'de> Deserialize<'de> for Description {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut read = Self::deserialize(input)?;
        for (key, terms) in &mut read.tests {
            // Tests were judged by this one, so it goes before the nameplate's.
            if let Some(mah) = terms.rated_mah.take().filter(|mah| Nameplate::RATED_MAH.contains(mah)) {
                read.nameplates.entry(key.clone()).or_default().rated_mah = Some(mah);
            }
        }
        let mut ratings = read.nameplates.values().filter_map(|plate| plate.rated_mah);
        match ratings.all(|mah| Nameplate::RATED_MAH.contains(&mah)) {
            true => Ok(read),
            false => Err(D::Error::custom("rated_mah is out of range")),
        }
    }
}

fn grown<T: Clone + Default>(list: &mut Vec<T>, index: usize) -> &mut T {
    list.resize(list.len().max(index + 1), T::default());
    &mut list[index]
}

impl Description {
    /// The user's name for a rail, else the maker's.
    pub fn rail_name(&self, rail: usize) -> &str {
        let own = self.rail_names.get(rail).map(String::as_str).filter(|name| !name.is_empty());
        own.or(RAILS.get(rail).map(|rail| rail.name)).unwrap_or_default()
    }

    pub fn rail_name_mut(&mut self, rail: usize) -> &mut String {
        grown(&mut self.rail_names, rail)
    }

    /// The user's name for an ADC channel, else its number.
    pub fn channel_name(&self, index: usize) -> Phrase {
        let own = self.adc.get(index).map(|channel| channel.name.as_str()).filter(|name| !name.is_empty());
        own.map_or(Term::Channel.nth(index).into(), Phrase::from)
    }

    pub fn channel(&self, index: usize) -> AdcChannel {
        self.adc.get(index).cloned().unwrap_or_default()
    }

    pub fn channel_mut(&mut self, index: usize) -> &mut AdcChannel {
        grown(&mut self.adc, index)
    }

    pub fn label(&self, site: &Site, id: DeviceId) -> Option<&str> {
        self.labels.first_key_value()?;
        self.labels.get(&self.bay(site, id).device_key(id.device)).map(String::as_str)
    }

    /// An empty label removes it.
    pub fn set_label(&mut self, site: &Site, id: DeviceId, label: &str) {
        let key = self.bay(site, id).device_key(id.device);
        match label.trim() {
            "" => self.labels.remove(&key),
            label => self.labels.insert(key, label.into()),
        };
    }

    /// The device's own, completed by that of its bank or string.
    pub fn nameplate(&self, site: &Site, id: DeviceId) -> Nameplate {
        let bay = self.bay(site, id);
        self.nameplate_at(&bay.device_key(id.device)).or(self.nameplate_at(&bay.key()))
    }

    /// That of one of a line's strings, completed by that of them all.
    pub fn string_nameplate(&self, bay: Bay, index: u8) -> Nameplate {
        self.nameplate_at(&bay.string_key(index)).or(self.nameplate_at(&bay.key()))
    }

    pub fn installation(&self, site: &Site, line: u8) -> Installation {
        let bay = self.installations.first_key_value().and_then(|_| self.line_bay(site, line));
        bay.and_then(|bay| self.installations.get(&bay.key()).copied()).unwrap_or_default()
    }

    /// That of a whole bank or string.
    pub fn line_nameplate(&self, site: &Site, line: u8) -> Nameplate {
        self.line_bay(site, line).map(|bay| self.nameplate_at(&bay.key())).unwrap_or_default()
    }

    /// The device's own, else that of its bank or string.
    pub fn rated_mah(&self, bay: Bay, device: Device) -> Option<i32> {
        self.nameplate_at(&bay.device_key(device)).rated_mah.or(self.nameplate_at(&bay.key()).rated_mah)
    }

    pub fn nameplate_at(&self, key: &str) -> Nameplate {
        self.nameplates.get(key).cloned().unwrap_or_default()
    }

    pub fn nameplate_mut(&mut self, key: &str) -> &mut Nameplate {
        self.nameplates.entry(key.into()).or_default()
    }

    /// `None` until something has answered on the line.
    pub fn line_bay(&self, site: &Site, line: u8) -> Option<Bay> {
        site.devices().find(|(id, _)| id.line == line).map(|(id, _)| self.bay(site, id))
    }

    /// Where a device's line stands at the site. With no site to say so, the first line of a kind is the first bay.
    pub fn bay(&self, site: &Site, id: DeviceId) -> Bay {
        let kind = LineKind::of(id.device);
        let is_first = || !site.devices().any(|(other, _)| other.line < id.line && LineKind::of(other.device) == kind);
        let number = match self.bays.is_empty() {
            true if is_first() => 1,
            true => id.line.saturating_add(1),
            false => self.bays.get(usize::from(id.line)).copied().unwrap_or(0),
        };
        Bay { kind, number }
    }
}
