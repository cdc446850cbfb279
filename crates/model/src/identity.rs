//! What a line's equipment is known by, and whether two sightings are of the same.
//!
//! Serial numbers and sensor IDs decide where there are any. Other figures can always tell two things apart, but
//! show them to be the same only where they are unlikely to agree by chance.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::unit::differ;
use crate::{Board, Device, LineKind, Millis, Pack, Sensor, Site};

/// No battery at a site cycles faster.
const SHORTEST_CYCLE_MS: Millis = 4 * 3_600_000;
/// Batteries that are nearly new all have about the same count.
const FEWEST_TELLING_CYCLES: u16 = 5;
/// Within one stay only the few batteries within the cable's reach can be mistaken for each other.
const CLUES_IN_A_STAY: usize = 2;
/// Between visits any battery of the round can be.
const CLUES_BETWEEN_VISITS: usize = 4;

/// Whether two sightings are of the same equipment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    Same,
    Other,
    Unsure,
}

/// What one pack, block sensor or board is known by.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Traits {
    pub device: Device,
    /// Its serial number or ID, if it has one of its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub serial: Option<String>,
    /// The family of its protocol.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    protocol: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cells: Option<u16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub design_mah: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    full_mah: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cycles: Option<u16>,
    /// A pack's remaining mAh, or a block's mV. It tells nothing at a later visit.
    #[serde(skip)]
    level: Option<u32>,
}

/// What the equipment on one line is known by.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity {
    /// When it was last heard.
    #[serde(default, rename = "heard_ms")]
    heard: Option<Millis>,
    /// In the order of [`Device`].
    devices: Vec<Traits>,
}

impl Traits {
    fn new(device: Device) -> Self {
        let (serial, protocol, cells, design_mah, full_mah, cycles, level) = Default::default();
        Self { device, serial, protocol, cells, design_mah, full_mah, cycles, level }
    }

    fn of_pack(device: Device, pack: &Pack) -> Self {
        let serial = pack.details.own_serial();
        let Some(values) = pack.values() else {
            return Self { serial, ..Self::new(device) };
        };
        Self {
            device,
            serial,
            protocol: Some(pack.link.family.clone()),
            cells: values.cells_mv.len().try_into().ok().filter(|cells| *cells > 0),
            design_mah: values.design_mah.filter(|mah| *mah > 0),
            full_mah: values.full_mah.filter(|mah| *mah > 0),
            cycles: values.cycles,
            level: values.remaining_mah,
        }
    }

    fn of_sensor(device: Device, sensor: &Sensor, cells: Option<u16>) -> Self {
        // An ID that only repeats the address is the same in every string.
        let is_own = |id: &u32| u8::try_from(*id).map(Device::Sensor) != Ok(device);
        let serial = sensor.own_id().filter(is_own).map(|id| id.to_string());
        Self { serial, cells, level: block_mv(sensor), ..Self::new(device) }
    }

    fn of_board(board: &Board) -> Self {
        let gauge = board.gauge().cloned().unwrap_or_default();
        let [design_mah, full_mah, level] = [gauge.design, gauge.full, gauge.remaining].map(|it| it.map(u32::from));
        Self { design_mah, full_mah, level, cycles: gauge.cycles, ..Self::new(Device::Board) }
    }

    fn is_another_model(&self, now: &Self) -> bool {
        differ(self.protocol.as_ref(), now.protocol.as_ref())
            || differ(self.cells, now.cells)
            || differ(self.design_mah, now.design_mah)
    }

    fn cycles_gained(&self, now: &Self) -> Option<i64> {
        Some(i64::from(now.cycles?) - i64::from(self.cycles?))
    }

    fn full_moved_permille(&self, now: &Self) -> Option<u64> {
        (u64::from(self.full_mah?.abs_diff(now.full_mah?)) * 1000).checked_div(self.full_mah?.into())
    }

    /// Whether this battery cannot have become that one in so short a time.
    fn cannot_age_into(&self, now: &Self, gap: Gap) -> bool {
        self.cycles_gained(now).is_some_and(|gained| !(0..=1 + gap.ms / SHORTEST_CYCLE_MS).contains(&gained))
            || gap.is_one_stay && self.full_moved_permille(now).is_some_and(|moved| moved > 50)
    }

    /// Each figure that agrees, and that two batteries of one model would seldom share.
    fn clues(&self, now: &Self, gap: Gap) -> impl Iterator<Item = Clue> {
        let drift = if gap.is_one_stay { 0 } else { 2 + i64::from(self.cycles.unwrap_or(0) / 20) };
        let cycles = self.cycles.filter(|cycles| *cycles >= FEWEST_TELLING_CYCLES);
        let cycles = cycles.filter(|_| self.cycles_gained(now).is_some_and(|gained| gained <= drift));
        let learnt = self.full_mah.filter(|mah| mah % 1000 != 0 && Some(*mah) != self.design_mah);
        let is_near = self.full_moved_permille(now).is_some_and(|moved| moved < 10);
        let is_steady = |level: &u32| match (self.device, self.full_mah, now.level) {
            (Device::Sensor(_), _, Some(mv)) => level.abs_diff(mv) <= level / 1000,
            // All packs on float are full.
            (_, Some(full), Some(mah)) => *level < full - full / 50 && level.abs_diff(mah) <= full / 100,
            _ => false,
        };
        let level = self.level.filter(|level| gap.is_one_stay && is_steady(level));
        let exact = learnt.filter(|_| self.full_mah == now.full_mah);
        let near = learnt.filter(|_| is_near);
        let has_rested = !gap.is_one_stay && cycles.is_some() && self.cycles == now.cycles;
        let clues = [cycles.map(Clue::Cycles), near.map(Clue::NearCapacity), exact.map(Clue::Capacity)];
        clues.into_iter().chain([level.map(Clue::Level), has_rested.then_some(Clue::NoCycleSince)]).flatten()
    }
}

fn block_mv(sensor: &Sensor) -> Option<u32> {
    sensor.voltage.map(|last| last.value.uv / 1000)
}

/// A figure that several devices share is one clue, not several.
#[derive(Clone, Copy, PartialEq)]
enum Clue {
    Cycles(u16),
    NoCycleSince,
    NearCapacity(u32),
    Capacity(u32),
    Level(u32),
}

/// The time between two sightings.
#[derive(Clone, Copy)]
struct Gap {
    ms: Millis,
    is_one_stay: bool,
}

/// How the devices of a later sighting compare with those of an earlier one.
#[derive(Default)]
struct Tally {
    /// Found again by their serial numbers.
    proven: usize,
    /// The serial number is the same but the age cannot be: the BMS was reset, or its maker gives all one number.
    doubtful: usize,
    other: usize,
    /// Nothing proves or contradicts them.
    alike: usize,
    clues: Vec<Clue>,
    without_clue: usize,
}

impl Identity {
    /// Of all that `site` holds on this line. After a silence give it only what was heard since: a serial number
    /// stays in a [`Site`] when the cable is moved.
    pub fn of(site: &Site, line: u8) -> Self {
        let sensors = || site.sensors.iter().filter(|(id, _)| id.line == line);
        let mut voltages: Vec<u32> = sensors().filter_map(|(_, sensor)| block_mv(sensor)).collect();
        voltages.sort_unstable();
        let cells = voltages.get(voltages.len() / 2).and_then(|median| match median {
            1500..=2700 => Some(1),
            4500..=8100 => Some(3),
            9000..=16_200 => Some(6),
            _ => None,
        });
        let packs = site.packs.iter().filter(|(id, _)| id.line == line);
        let mut devices: Vec<Traits> = packs.map(|(id, pack)| Traits::of_pack(id.device, pack)).collect();
        devices.extend(sensors().map(|(id, sensor)| Traits::of_sensor(id.device, sensor, cells)));
        devices.extend(site.monitors.get(&Device::Monitor.on(line)).map(|_| Traits::new(Device::Monitor)));
        devices.extend(site.boards.get(&Device::Board.on(line)).map(Traits::of_board));
        // Some makers give every unit the same number.
        let is_shared = |one: &Traits| devices.iter().any(|it| it.serial == one.serial && it.device != one.device);
        let shared: Vec<bool> = devices.iter().map(|one| one.serial.is_some() && is_shared(one)).collect();
        devices.iter_mut().zip(shared).filter(|(_, is_shared)| *is_shared).for_each(|(it, _)| it.serial = None);
        let contacts = site.devices().filter(|(id, _)| id.line == line);
        Self { heard: contacts.filter_map(|(_, contact)| contact.last_heard()).max(), devices }
    }

    pub fn devices(&self) -> &[Traits] {
        &self.devices
    }

    pub fn heard(&self) -> Option<Millis> {
        self.heard
    }

    pub fn kind(&self) -> Option<LineKind> {
        self.devices.first().map(|first| LineKind::of(first.device))
    }

    pub fn is_empty(&self) -> bool {
        self.devices.is_empty()
    }

    /// What is known of the device at one address.
    pub fn only(&self, device: Device) -> Self {
        Self { heard: self.heard, devices: self.at(device).into_iter().cloned().collect() }
    }

    /// Whether `now` lacks serial numbers that this one has, so that more evidence may still come.
    pub fn awaits_serials(&self, now: &Self) -> bool {
        self.serials() > 0 && now.serials() == 0
    }

    /// Whether `now` is this equipment after a silence or a reconnection. `now` may be only a part of it.
    pub fn compare(&self, now: &Self) -> Likeness {
        if let Some(plain) = self.by_kind(now) {
            return plain;
        }
        let tally = self.tally(now, true);
        let is_numbered = |it: &Self| it.serials() == it.devices.len();
        match tally {
            Tally { proven: 1.., .. } if tally.proven >= tally.other => Likeness::Same,
            Tally { other: 1.., .. } => Likeness::Other,
            Tally { doubtful: 1.., .. } => Likeness::Unsure,
            _ if is_numbered(self) && is_numbered(now) => Likeness::Other,
            _ if self.awaits_serials(now) => Likeness::Unsure,
            _ if tally.clues.len() >= CLUES_IN_A_STAY + self.chance_clues() && tally.is_broad() => Likeness::Same,
            _ => Likeness::Unsure,
        }
    }

    /// Whether `later` is this equipment at a later visit, by when it has aged and parts may have been replaced.
    pub fn recognise(&self, later: &Self) -> Likeness {
        if let Some(plain) = self.by_kind(later) {
            return plain;
        }
        let tally = self.tally(later, false);
        // One pack or sensor may have been carried to another site.
        let is_proven = tally.proven >= tally.other.max(self.serials().div_ceil(2).clamp(1, 3));
        let is_nearly_whole = tally.other <= 1 && tally.alike > 0;
        match tally {
            _ if is_proven => Likeness::Same,
            _ if tally.proven + tally.doubtful > 0 => Likeness::Unsure,
            _ if !is_nearly_whole || tally.other == 1 && tally.clues.is_empty() => Likeness::Other,
            _ if self.awaits_serials(later) => Likeness::Unsure,
            _ if tally.clues.len() >= CLUES_BETWEEN_VISITS && tally.is_broad() => Likeness::Same,
            _ => Likeness::Unsure,
        }
    }

    /// Whether a serial number is in both. Figures may agree by chance, and a serial number does not.
    pub fn shares_a_serial_with(&self, other: &Self) -> bool {
        let is_in_other = |serial| other.devices.iter().any(|it| it.serial.as_ref() == Some(serial));
        self.devices.iter().filter_map(|it| it.serial.as_ref()).any(is_in_other)
    }

    /// How much speaks for `later` being this equipment: a figure to rank look-alikes by.
    pub fn resemblance(&self, later: &Self) -> usize {
        let tally = self.tally(later, false);
        let is_as_many = self.devices.len() == later.devices.len();
        (tally.proven + tally.doubtful) * 100 + tally.clues.len() * 2 + usize::from(is_as_many)
    }

    pub fn at(&self, device: Device) -> Option<&Traits> {
        self.devices.get(self.devices.binary_search_by_key(&device, |it| it.device).ok()?)
    }

    fn serials(&self) -> usize {
        self.devices.iter().filter(|it| it.serial.is_some()).count()
    }

    /// Blocks on float lie so close together that two may agree with another string's by chance.
    fn chance_clues(&self) -> usize {
        (self.kind() == Some(LineKind::String)).into()
    }

    /// The answer, where it takes no look at single devices.
    fn by_kind(&self, now: &Self) -> Option<Likeness> {
        match (self.kind(), now.kind()) {
            (Some(then), Some(now)) => (then != now).then_some(Likeness::Other),
            _ => Some(Likeness::Unsure),
        }
    }

    fn tally(&self, now: &Self, is_one_stay: bool) -> Tally {
        let ms = now.heard.zip(self.heard).map_or(Millis::MAX, |(now, then)| now.saturating_sub(then).max(0));
        let (gap, mut tally) = (Gap { ms, is_one_stay }, Tally::default());
        let by_serial: BTreeMap<&str, &Traits> =
            self.devices.iter().filter_map(|it| Some((it.serial.as_deref()?, it))).collect();
        for device in now.devices.iter().filter(|it| it.device != Device::Monitor) {
            if let Some(then) = device.serial.as_deref().and_then(|serial| by_serial.get(serial)) {
                // Laptops' clocks go wrong, so between visits only a count that fell is held against a serial number.
                let gap = Gap { ms: if is_one_stay { ms } else { Millis::MAX }, is_one_stay: false };
                *match (then.is_another_model(device), then.cannot_age_into(device, gap)) {
                    (true, _) => &mut tally.other,
                    (false, true) => &mut tally.doubtful,
                    (false, false) => &mut tally.proven,
                } += 1;
            } else if let Some(then) = self.at(device.device) {
                let has_other_serial = then.serial.is_some() && device.serial.is_some();
                if has_other_serial || then.is_another_model(device) || then.cannot_age_into(device, gap) {
                    tally.other += 1;
                } else {
                    tally.take_alike(then.clues(device, gap).collect());
                }
            }
        }
        tally
    }
}

impl Tally {
    fn take_alike(&mut self, clues: Vec<Clue>) {
        self.alike += 1;
        self.without_clue += usize::from(clues.is_empty());
        for clue in clues {
            if !self.clues.contains(&clue) {
                self.clues.push(clue);
            }
        }
    }

    /// Whether the clues come from most of the devices. Among many, a few always agree by chance.
    fn is_broad(&self) -> bool {
        self.without_clue * 4 <= self.alike
    }
}
