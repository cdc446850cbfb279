//! One lithium pack.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cellwire_terms::{Condition, Counter, LoggedEvent, Name, Term, Value};
use cellwire_words::Text;

use crate::current_unit::UnitProof;
use crate::time::keep;
use crate::unit::{differ, if_newer};
use crate::{Allowed, Contact, Millis, PackStatus, PackValues, Timed, UnitId};

/// A pack stores about 400 records.
const HISTORY_KEPT: usize = 2000;

/// What one reply or one row tells of a pack.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackReading {
    /// With no voltage and no cells these are no poll, only figures that it keeps, such as its design capacity.
    pub values: PackValues,
    pub status: Option<PackStatus>,
    /// Whether it flags an alarm that nobody has read yet.
    pub has_unread_alarm: bool,
    pub allowed: Option<Allowed>,
    pub details: PackDetails,
    pub clock: Option<PackClock>,
    pub settings: Option<SettingGroup>,
    pub record: Option<StoredRecord>,
    pub counters: Vec<Counter>,
    pub events: Vec<LoggedEvent>,
}

/// Its names and numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackDetails {
    pub maker: Option<String>,
    pub model: Option<String>,
    pub hardware: Option<String>,
    pub product: Option<String>,
    pub version: Option<String>,
    /// The BMS's product data or serial number.
    pub serial: Option<String>,
    pub pack_serial: Option<String>,
}

/// What its clock showed, in no stated zone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackClock {
    pub text: String,
    /// From 1970-01-01 00:00:00 on the same clock.
    pub seconds: i64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub name: Name,
    pub value: Value,
}

/// Settings or limits that are read together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingGroup {
    /// Tells it from the pack's other groups.
    pub key: u8,
    pub settings: Vec<Setting>,
}

/// A record of its own history.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredRecord {
    /// 0 is the newest. Without it, the record follows the last one read.
    pub index: Option<u16>,
    pub time: PackClock,
    /// Empty for a blank record.
    pub values: PackValues,
}

/// How a pack is reached. It is shown, and never judged.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// As the exports name it.
    pub protocol: &'static str,
    /// The same for people, in any language.
    pub protocol_name: &'static str,
    /// It stays the same while one protocol is still being told from its close relatives.
    pub family: String,
    /// Why it is taken to speak that protocol, where that had to be worked out.
    pub basis: Option<Text>,
    /// The address that it answers from: its master's, where it is relayed.
    pub address: u8,
    /// Whether a master answers for it. Only values and alarms are relayed, so nothing else can reach it.
    pub is_relayed: bool,
    /// Whether its number is only its place in a master's reply, which is too low if a pack before it is missing.
    pub is_numbered_by_place: bool,
    /// How long a poll of one pack may take, where that is long.
    pub poll_ms: Millis,
    /// Whether its frames have only one check byte, so that damage passes even on a line that seems clean.
    pub has_weak_check: bool,
}

/// What a lithium pack has told.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pack {
    pub unit: UnitId,
    pub contact: Contact,
    pub link: Link,
    pub values: Option<Timed<PackValues>>,
    pub status: Option<Timed<PackStatus>>,
    /// The capacities, cycles and health that came apart from its polls.
    pub stated: PackValues,
    pub details: PackDetails,
    pub clock: Option<Timed<PackClock>>,
    /// By the key of their group. Shared, like the history, to keep a copy cheap.
    pub settings: Arc<BTreeMap<u8, Vec<Setting>>>,
    /// By index.
    pub history: Arc<BTreeMap<u16, StoredRecord>>,
    /// Those that are not 0.
    pub counters: Vec<Counter>,
    /// The oldest first.
    pub events: Arc<BTreeSet<LoggedEvent>>,
    unit_proof: UnitProof,
    allowed: Option<Allowed>,
    /// Whether its last poll came with the flag of an unread alarm.
    is_flagged: bool,
}

impl Pack {
    pub(crate) fn new(unit: UnitId) -> Self {
        Self { unit, ..Self::default() }
    }

    pub fn values(&self) -> Option<&PackValues> {
        self.values.as_ref().map(|last| &last.value)
    }

    pub fn status(&self) -> Option<&PackStatus> {
        self.status.as_ref().map(|last| &last.value)
    }

    /// Its remaining, full and design capacity: from its last poll, else as it stated them apart.
    pub fn capacities(&self) -> [(Term, Option<u32>); 3] {
        let mah = |of: fn(&PackValues) -> Option<u32>| self.values().and_then(of).or(of(&self.stated));
        [
            (Term::Remaining, mah(|it| it.remaining_mah)),
            (Term::Full, mah(|it| it.full_mah)),
            (Term::Design, mah(|it| it.design_mah)),
        ]
    }

    /// How many of its cells make one module: all of them, unless it is a high-voltage stack.
    pub fn cells_a_module(&self) -> usize {
        match (self.values().map_or(0, |values| values.cells_mv.len()), self.stated.modules.len()) {
            (cells, modules @ 1..) if cells.is_multiple_of(modules) => cells / modules,
            (cells @ ..=32, _) => cells,
            // It has not said, and most modules have 15.
            (cells, _) => {
                if cells.is_multiple_of(15) {
                    15
                } else {
                    16
                }
            }
        }
    }

    /// Whether [`Term::ChargeMosfet`] or [`Term::DischargeMosfet`] is on; `None` where it has not told.
    pub fn is_on(&self, mosfet: Term) -> Option<bool> {
        self.status().and_then(|it| if mosfet == Term::ChargeMosfet { it.charge_mosfet } else { it.discharge_mosfet })
    }

    /// The power of ten by which its currents are corrected, since its charge has proved their unit.
    pub fn current_correction(&self) -> i32 {
        self.unit_proof.current_exponent()
    }

    /// All that it last reported as true, states too.
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.status.iter().flat_map(|status| status.value.conditions.iter().copied())
    }

    pub(crate) fn has_other_cells_than(&self, values: &PackValues) -> bool {
        differ(self.values().and_then(PackValues::cell_count), values.cell_count())
    }

    /// Some makers give all packs one serial number, so the figures must agree too.
    pub(crate) fn may_be(&self, later: &Self) -> bool {
        self.values().zip(later.values()).is_some_and(|(then, now)| {
            then.cell_count() == now.cell_count()
                && then.full_mah == now.full_mah
                && then.cycles.zip(now.cycles).is_none_or(|(then, now)| now.wrapping_sub(then) <= 1)
        })
    }

    pub(crate) fn take(&mut self, reading: PackReading, at: Option<Millis>) {
        let PackReading {
            mut values,
            status,
            has_unread_alarm,
            allowed,
            details,
            clock,
            settings,
            record,
            counters,
            events,
        } = reading;
        let has_status = status.is_some();
        if values.is_poll() {
            self.contact.heard(at);
            self.unit_proof.settle(&mut values, at);
            (self.values, self.is_flagged) = (Some(Timed { value: values, at }), has_unread_alarm);
        } else {
            self.stated.update_stated(&values);
            // A pack that is locked answers with alarms alone.
            if has_status && self.values.is_none() {
                self.contact.heard(at);
            }
        }
        self.values.iter_mut().for_each(|last| last.value.complete_with(&self.stated));

        keep(&mut self.status, status, at);
        self.allowed = allowed.or(self.allowed);
        if has_unread_alarm || has_status && self.is_flagged {
            self.status_to_amend(at).flag_unread_alarm();
        }
        if let Some(allowed) = self.allowed.filter(|_| has_status || allowed.is_some()) {
            self.status_to_amend(at).allow(allowed);
        }

        self.details.update(details);
        keep(&mut self.clock, clock, at);
        if let Some(SettingGroup { key, settings }) = settings {
            Arc::make_mut(&mut self.settings).insert(key, settings);
        }
        self.counters.retain(|known| counters.iter().all(|told| told.name != known.name));
        self.counters.extend(counters.into_iter().filter(|told| told.count > 0));
        if !events.is_empty() && self.events.len() < HISTORY_KEPT {
            Arc::make_mut(&mut self.events).extend(events);
        }
        if let Some(record) = record.filter(|_| self.history.len() < HISTORY_KEPT) {
            let next = self.history.keys().next_back().map_or(0, |last| last.saturating_add(1));
            Arc::make_mut(&mut self.history).insert(record.index.unwrap_or(next), record);
        }
    }

    /// For what another reply adds to its alarms. That makes them neither newer nor complete.
    fn status_to_amend(&mut self, at: Option<Millis>) -> &mut PackStatus {
        &mut self.status.get_or_insert(Timed { value: PackStatus::default(), at }).value
    }

    pub(crate) fn successor(&self, before: &Self, unit: UnitId) -> Self {
        let newer = |text: fn(&PackDetails) -> &Option<String>| if_newer(text(&self.details), text(&before.details));
        let mut values = if_newer(&self.values, &before.values);
        values.iter_mut().for_each(|last| last.value.take_back(&before.stated));
        Self {
            unit,
            contact: self.contact,
            link: self.link.clone(),
            values,
            status: if_newer(&self.status, &before.status),
            details: PackDetails {
                maker: newer(|it| &it.maker),
                model: newer(|it| &it.model),
                version: newer(|it| &it.version),
                ..PackDetails::default()
            },
            clock: if_newer(&self.clock, &before.clock),
            ..Self::default()
        }
    }

    pub(crate) fn adopt(&mut self, later: Self) {
        (self.contact, self.link) = (later.contact, later.link);
        (self.values, self.status) = (later.values.or(self.values.take()), later.status.or(self.status.take()));
        self.clock = later.clock.or(self.clock.take());
        self.stated.update_stated(&later.stated);
        self.details.update(later.details);
    }
}

/// A serial number, if it is more than what a factory leaves in the field: nothing, one character over and over, or
/// a count.
fn own(serial: &Option<String>) -> Option<&str> {
    let serial = serial.as_deref()?.trim();
    let mut signs = serial.chars().filter(|sign| sign.is_alphanumeric());
    let is_varied = signs.next().is_some_and(|first| signs.any(|sign| sign != first));
    let is_a_count = "01234567890123456789012345678901".contains(serial) || "0123456789ABCDEF".contains(serial);
    (is_varied && !is_a_count).then_some(serial)
}

fn joined<'a>(texts: impl IntoIterator<Item = Option<&'a str>>) -> Option<String> {
    let texts: Vec<&str> = texts.into_iter().flatten().filter(|text| !text.is_empty()).collect();
    (!texts.is_empty()).then(|| texts.join(" / "))
}

impl PackDetails {
    /// Those of its serial numbers that are its own.
    pub fn own_serial(&self) -> Option<String> {
        joined([own(&self.serial), own(&self.pack_serial)])
    }

    /// Its model, hardware and product as one name.
    pub fn full_model(&self) -> Option<String> {
        joined([&self.model, &self.hardware, &self.product].map(Option::as_deref))
    }

    pub(crate) fn has_serial(&self) -> bool {
        own(&self.serial).or(own(&self.pack_serial)).is_some()
    }

    pub(crate) fn is_contradicted_by(&self, told: &Self) -> bool {
        let is_other = |known: &Option<String>, told: &Option<String>| {
            told.as_deref().map(str::trim).is_some_and(|told| !told.is_empty() && differ(own(known), Some(told)))
        };
        is_other(&self.serial, &told.serial) || is_other(&self.pack_serial, &told.pack_serial)
    }

    fn update(&mut self, told: Self) {
        // One reply may give the first two numbers of a version, and another all five.
        let is_known = |told: &String| self.version.as_ref().is_some_and(|it| it.starts_with(&format!("{told}.")));
        let version = told.version.filter(|told| !is_known(told));
        let texts = [
            (&mut self.maker, told.maker),
            (&mut self.model, told.model),
            (&mut self.hardware, told.hardware),
            (&mut self.product, told.product),
            (&mut self.version, version),
            (&mut self.serial, told.serial),
            (&mut self.pack_serial, told.pack_serial),
        ];
        texts.into_iter().filter(|(_, told)| told.is_some()).for_each(|(known, told)| *known = told);
    }
}
