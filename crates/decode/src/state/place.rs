//! A master's reply for all packs has no addresses: a pack's number is only its place until it is proved.

use super::Site;
use super::pack::Place;
use crate::{Device, Seen};

impl Site {
    /// Follows a 42H reply whose records have been filed.
    pub(super) fn follow_places(&mut self, seen: &Seen<'_>) {
        let (line, context) = (seen.entry.line, seen.entry.context);
        if context.records > 1 {
            // The first record is the master's own. Each further one is in its place if all before it are.
            let mut is_proved = true;
            for (index, device) in seen.devices().enumerate() {
                let Some(place) = self.packs.get_mut(&device.on(line)).map(|pack| &mut pack.place) else { continue };
                place.has_answered_alone &= [0, context.records].contains(&place.bank_size);
                is_proved &= index == 0 || place.has_answered_alone;
                (place.is_unproved, place.bank_size) = (!is_proved, context.records);
            }
            return;
        }
        let has_pack_zero = self.packs.contains_key(&Device::Pack(0).on(line));
        let Some(id) = context.device.map(|device| device.on(line)) else { return };
        let Some(pack) = self.packs.get_mut(&id) else { return };
        let is_beyond_the_places = pack.relayed && pack.place == Place::default();
        // A pack at address 0 that calls itself pack 1 counts places.
        pack.place.is_unproved = pack.address == 0 && !has_pack_zero;
        pack.place.has_answered_alone = !pack.place.is_unproved;
        // The bank has a gap, so a place that no pack answers to would stay for good as a silent pack.
        if is_beyond_the_places {
            let is_empty_place = |place: Place| place.bank_size > 0 && place.is_unproved && !place.has_answered_alone;
            self.packs.retain(|other, pack| other.line != line || *other >= id || !is_empty_place(pack.place));
        }
    }
}
