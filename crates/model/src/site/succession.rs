//! Which unit stands at which address: one is replaced, is given another address, or comes back.
//!
//! A serial number is read far less often than the values. So when a unit answers after a silence, its state is
//! set aside. If the next serial number is another one, all that came since the silence is the new unit's.

use std::collections::BTreeMap;

use cellwire_words::{Phrase, frames, say};

use super::Site;
use crate::{Contact, Device, DeviceId, Equipment, LineStats, Millis, Moment, UnitId};

/// A log with no end of serial numbers must not fill the memory.
const MOST_REMEMBERED: usize = 512;

/// What those who keep more about a unit must follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// From here on, what comes from this address may be another unit's.
    Doubted(DeviceId),
    /// It was the same unit.
    Confirmed(DeviceId),
    /// A unit has left its address. `since` is where the doubt began, if there was one.
    Left { from: DeviceId, unit: UnitId, since: Option<Moment> },
    /// A unit, new or known, stands at this address. It takes over from `in_place_of`, which it was taken for.
    Arrived { to: DeviceId, unit: UnitId, in_place_of: Option<UnitId> },
    /// No unit ever had this address.
    Dropped(DeviceId),
    /// So many units have left since this one, that it is no longer kept.
    Forgotten(UnitId),
}

/// A unit that has left its address, and has no other.
#[derive(Clone, Debug, PartialEq)]
pub struct Former {
    /// Where it stood.
    pub address: DeviceId,
    /// As it was last read.
    pub equipment: Equipment,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Whereabouts<'a> {
    At(DeviceId),
    Gone(&'a Former),
}

/// A unit's time at an address that it has left.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Stay {
    address: DeviceId,
    unit: UnitId,
    until: Option<Millis>,
}

#[derive(Clone, Debug, PartialEq)]
struct Doubt {
    since: Moment,
    before: Equipment,
}

/// One serial number at two addresses: a unit has moved, or its maker gives one number to all.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Twins {
    earlier: DeviceId,
    later: DeviceId,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Succession {
    units: u32,
    formers: Vec<Former>,
    stays: Vec<Stay>,
    doubts: BTreeMap<DeviceId, Doubt>,
    twins: Vec<Twins>,
    changes: Vec<Change>,
}

impl Succession {
    pub fn new_unit(&mut self) -> UnitId {
        self.units = self.units.wrapping_add(1);
        UnitId(self.units)
    }

    pub fn take_changes(&mut self) -> Vec<Change> {
        std::mem::take(&mut self.changes)
    }
}

/// Hands back the oldest, where there is no more room.
fn remember<T>(list: &mut Vec<T>, next: T) -> Option<T> {
    list.push(next);
    (list.len() > MOST_REMEMBERED).then(|| list.remove(0))
}

impl Site {
    /// In the order in which they left.
    pub fn formers(&self) -> &[Former] {
        &self.succession.formers
    }

    pub fn former(&self, unit: UnitId) -> Option<&Former> {
        self.formers().iter().find(|former| former.equipment.unit() == unit)
    }

    /// "Pack 1 (PA1234, replaced)".
    pub fn former_name(&self, former: &Former) -> Phrase {
        let fate = if self.unit(former.address).is_some() { frames::UNIT_REPLACED } else { frames::UNIT_GONE };
        let serial = former.equipment.serial().map(Phrase::from);
        say!(
            frames::FORMER_UNIT,
            self.name(former.address),
            Phrase::join(serial.into_iter().chain([fate.into()]), ", ")
        )
    }

    /// The pack or the sensor that has this address now.
    pub fn unit(&self, id: DeviceId) -> Option<UnitId> {
        self.packs.get(&id).map(|pack| pack.unit).or_else(|| Some(self.sensors.get(&id)?.unit))
    }

    /// The one that had it at some time.
    pub fn unit_at(&self, id: DeviceId, time: Millis) -> Option<UnitId> {
        let stay = self.succession.stays.iter().find(|stay| stay.address == id && stay.until > Some(time));
        stay.map(|stay| stay.unit).or_else(|| self.unit(id))
    }

    pub fn whereabouts(&self, unit: UnitId) -> Option<Whereabouts<'_>> {
        let packs = self.packs.iter().map(|(id, pack)| (*id, pack.unit));
        let mut present = packs.chain(self.sensors.iter().map(|(id, sensor)| (*id, sensor.unit)));
        let address = present.find(|(_, other)| *other == unit).map(|(id, _)| Whereabouts::At(id));
        address.or_else(|| self.former(unit).map(Whereabouts::Gone))
    }

    /// A copy of the pack or the sensor at an address.
    pub fn equipment(&self, id: DeviceId) -> Option<Equipment> {
        let pack = self.packs.get(&id).map(|pack| Equipment::Pack(Box::new(pack.clone())));
        pack.or_else(|| self.sensors.get(&id).cloned().map(Equipment::Sensor))
    }

    fn remove(&mut self, id: DeviceId) -> Option<Equipment> {
        self.succession.twins.retain(|twins| twins.earlier != id && twins.later != id);
        let pack = self.packs.remove(&id).map(|pack| Equipment::Pack(Box::new(pack)));
        pack.or_else(|| self.sensors.remove(&id).map(Equipment::Sensor))
    }

    fn arrive(&mut self, to: DeviceId, equipment: Equipment, in_place_of: Option<UnitId>) {
        self.succession.changes.push(Change::Arrived { to, unit: equipment.unit(), in_place_of });
        match equipment {
            Equipment::Pack(pack) => drop(self.packs.insert(to, *pack)),
            Equipment::Sensor(sensor) => drop(self.sensors.insert(to, sensor)),
        }
    }

    /// Takes the unit at an address away, as it was when its `doubt` began, else as it is.
    fn leave(&mut self, from: DeviceId, doubt: Option<Doubt>) -> Option<Equipment> {
        let (now, since) = (self.remove(from)?, doubt.as_ref().map(|doubt| doubt.since));
        let (succession, unit) = (&mut self.succession, now.unit());
        succession.doubts.remove(&from);
        remember(&mut succession.stays, Stay { address: from, unit, until: since.map_or(self.time, |it| it.time) });
        succession.changes.push(Change::Left { from, unit, since });
        Some(doubt.map_or(now, |doubt| doubt.before))
    }

    fn retire(&mut self, address: DeviceId, doubt: Option<Doubt>) {
        if let Some(equipment) = self.leave(address, doubt) {
            let oldest = remember(&mut self.succession.formers, Former { address, equipment });
            self.succession.changes.extend(oldest.map(|former| Change::Forgotten(former.equipment.unit())));
        }
    }

    /// A silent unit that has a serial number answers again.
    pub(super) fn doubt(&mut self, id: DeviceId, since: Moment) {
        let Some(before) = self.equipment(id) else { return };
        let is_same_silence = |doubt: &Doubt| doubt.before.contact().is_unheard_since(before.contact());
        if !self.succession.doubts.get(&id).is_some_and(is_same_silence) {
            self.succession.doubts.insert(id, Doubt { since, before });
            self.succession.changes.push(Change::Doubted(id));
        }
    }

    /// On a noisy line, another serial number from a unit that never fell silent may be damage. It counts once it
    /// has come twice.
    pub(super) fn awaits_second_serial(&mut self, id: DeviceId, at: Moment) -> bool {
        let awaits =
            self.lines.get(&id.line).is_some_and(LineStats::is_noisy) && !self.succession.doubts.contains_key(&id);
        if awaits {
            self.doubt(id, at);
        }
        awaits
    }

    /// Another unit answers at this address.
    pub(super) fn replace(&mut self, id: DeviceId, at: Moment) {
        let (Some(now), doubt) = (self.equipment(id), self.succession.doubts.remove(&id)) else { return };
        let successor = now.successor(doubt.as_ref().map_or(&now, |it| &it.before), self.succession.new_unit());
        self.time = at.time.or(self.time);
        self.retire(id, doubt);
        self.arrive(id, successor, None);

        // Where two units have changed places, the one that left here has told its number at the other address already.
        let serial = now.serial();
        let has_it = |other: &DeviceId| other.line == id.line && serial.is_some() && self.serial(*other) == serial;
        if let Some(other) = self.succession.stays.iter().map(|stay| stay.address).find(has_it)
            && let Some(former) = self.succession.formers.pop()
        {
            self.recognise(other, former.equipment);
        }
    }

    /// The unit at this address has told its serial number.
    pub(super) fn identify(&mut self, id: DeviceId, is_first_time: bool) {
        if self.succession.doubts.remove(&id).is_some() {
            self.succession.changes.push(Change::Confirmed(id));
        }
        let Some(serial) = is_first_time.then(|| self.serial(id)).flatten() else { return };
        let is_it =
            |former: &Former| former.address.line == id.line && former.equipment.serial().as_ref() == Some(&serial);
        if let Some(place) = self.formers().iter().position(is_it) {
            let former = self.succession.formers.remove(place);
            return self.recognise(id, former.equipment);
        }
        let others = self.devices().map(|(other, _)| other).filter(|other| other.line == id.line && *other != id);
        let twins: Vec<DeviceId> = others.filter(|other| self.serial(*other).as_ref() == Some(&serial)).collect();
        if let [earlier] = twins[..] {
            self.succession.twins.push(Twins { earlier, later: id });
        }
    }

    /// That of the unit at this address, if it has one of its own.
    pub fn serial(&self, id: DeviceId) -> Option<String> {
        match id.device {
            Device::Sensor(_) => self.sensors.get(&id)?.own_id().map(|id| id.to_string()),
            _ => self.packs.get(&id)?.details.own_serial(),
        }
    }

    /// What was taken for a new unit at this address is one that is known.
    fn recognise(&mut self, id: DeviceId, mut known: Equipment) {
        let Some(stranger) = self.remove(id) else { return };
        let in_place_of = Some(stranger.unit());
        known.adopt(stranger);
        self.arrive(id, known, in_place_of);
    }

    /// A unit has moved if its old address fell silent before the new one first answered, and stays so.
    pub(super) fn follow_twins(&mut self) {
        for twins @ Twins { earlier, later } in self.succession.twins.clone() {
            let contact =
                |id| self.packs.get(&id).map(|it| it.contact).or_else(|| Some(self.sensors.get(&id)?.contact));
            let Some((old, new)): Option<(Contact, Contact)> = contact(earlier).zip(contact(later)) else { continue };
            let have_overlapped = old.last_heard().zip(new.first_heard()).is_some_and(|(old, new)| old >= new);
            if have_overlapped {
                self.succession.twins.retain(|other| *other != twins);
            } else if old.is_stale(self.time) && !new.is_stale(self.time) && self.may_be_one(twins) {
                self.leave(earlier, None).into_iter().for_each(|known| self.recognise(later, known));
            }
        }
    }

    fn may_be_one(&self, Twins { earlier, later }: Twins) -> bool {
        self.packs.get(&earlier).zip(self.packs.get(&later)).is_none_or(|(earlier, later)| earlier.may_be(later))
    }

    pub(super) fn readdress(&mut self, from: DeviceId, to: DeviceId) {
        if from != to {
            self.retire(to, None);
            self.leave(from, None).into_iter().for_each(|sensor| self.arrive(to, sensor, None));
        }
    }

    /// Each sensor comes back when its ID is read at its next address.
    pub(super) fn reset_addresses(&mut self, line: u8) {
        let addresses: Vec<DeviceId> = self.sensors_on(line).map(|(id, _)| id).collect();
        addresses.into_iter().for_each(|address| self.retire(address, None));
    }

    pub(super) fn drop_pack(&mut self, id: DeviceId) {
        self.succession.doubts.remove(&id);
        if self.remove(id).is_some() {
            self.succession.changes.push(Change::Dropped(id));
        }
    }
}
