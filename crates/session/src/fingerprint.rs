//! What tells one device from the next, from one answer to another.
//!
//! [`Identity`](cellwire_model::Identity) weighs whether a whole line is the same. A write needs the opposite bias: one
//! difference in one device is enough to stop it.

use cellwire_codec::ydt1363::Dialect;
use cellwire_decode::Speaks;
use cellwire_model::{DeviceId, Site};

/// From one poll to the next a capacity moves by less than one part in so many.
const LARGEST_STEP: u32 = 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fingerprint {
    serials: [Option<String>; 2],
    id: Option<u32>,
    dialect: Option<Dialect>,
    cells: Option<usize>,
    design_mah: Option<u32>,
    full_mah: Option<u32>,
    remaining_mah: Option<u32>,
    cycles: Option<u16>,
}

fn differ<T: PartialEq>(then: &Option<T>, now: &Option<T>) -> bool {
    then.is_some() && now.is_some() && then != now
}

impl Fingerprint {
    /// Empty for a pack whose number is only a place, as another pack may move into that.
    pub fn of(site: &Site, id: DeviceId) -> Self {
        let mut fingerprint = Self { id: site.sensors.get(&id).and_then(|sensor| sensor.id), ..Self::default() };
        if let Some(pack) = site.packs.get(&id).filter(|pack| !(pack.link.is_numbered_by_place && pack.link.is_relayed))
        {
            (fingerprint.serials, fingerprint.dialect) =
                ([pack.details.serial.clone(), pack.details.pack_serial.clone()], Some(pack.dialect()));
            if let Some(values) = pack.values.as_ref().map(|last| &last.value) {
                (fingerprint.cells, fingerprint.cycles) =
                    (Some(values.cells_mv.len()).filter(|cells| *cells > 0), values.cycles);
                (fingerprint.design_mah, fingerprint.full_mah) = (values.design_mah, values.full_mah);
                fingerprint.remaining_mah = values.remaining_mah;
            }
        }
        if let Some(gauge) = site.boards.get(&id).and_then(|board| board.gauge()) {
            [fingerprint.design_mah, fingerprint.full_mah] = [gauge.design, gauge.full].map(|mah| mah.map(u32::from));
            fingerprint.cycles = gauge.cycles;
        }
        fingerprint
    }

    /// Whether it has a serial number or an ID.
    pub fn is_numbered(&self) -> bool {
        self.serials.iter().flatten().any(|serial| !serial.trim().is_empty()) || self.id.is_some()
    }

    fn is_another_unit(&self, later: &Self) -> bool {
        self.serials.iter().zip(&later.serials).any(|(then, now)| differ(then, now))
            || differ(&self.id, &later.id)
            || differ(&self.dialect.map(Dialect::header), &later.dialect.map(Dialect::header))
            || differ(&self.cells, &later.cells)
    }

    /// Whether anything differs that stays the same for hours.
    pub fn differs_from(&self, later: &Self) -> bool {
        self.is_another_unit(later)
            || differ(&self.cycles, &later.cycles)
            || differ(&self.design_mah, &later.design_mah)
            || differ(&self.full_mah, &later.full_mah)
    }

    /// Whether `next` cannot be this device's next answer.
    pub fn cannot_become(&self, next: &Self) -> bool {
        let step = self.full_mah.map_or(u32::MAX, |full| full / LARGEST_STEP);
        let jumps = |then: Option<u32>, now: Option<u32>| then.zip(now).is_some_and(|(a, b)| a.abs_diff(b) > step);
        // Dialects with one header differ in their unit of capacity.
        let capacities_jump = self.dialect == next.dialect
            && (differ(&self.design_mah, &next.design_mah)
                || jumps(self.full_mah, next.full_mah)
                || jumps(self.remaining_mah, next.remaining_mah));
        let cycles_jump = self.cycles.zip(next.cycles).is_some_and(|(then, now)| now.wrapping_sub(then) > 1);
        self.is_another_unit(next) || capacities_jump || cycles_jump
    }
}
