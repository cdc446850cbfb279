//! When to ask a pack for what seldom changes: its identity, its limits, its clock.

use cellwire_codec::ydt1363::{Access, CommandInfo, code};
use cellwire_decode::Speaks;
use cellwire_model::{Millis, Pack, Site};

const PROTOCOL_VERSION: u8 = 0x4F;
const CHARGE_LIMITS: u8 = 0x92;
const FIRMWARE: u8 = 0x96;
const SELDOM_MS: Millis = 600_000;
const TRIES: u8 = 3;

#[derive(Clone, Copy, Debug)]
struct Asked {
    address: u8,
    code: u8,
    due: Millis,
    misses: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Details {
    asked: Vec<Asked>,
    /// Each pack's ADR and its outages so far.
    outages: Vec<(u8, u16)>,
}

impl Details {
    pub fn is_due(&self, address: u8, code: u8, now: Millis) -> bool {
        !self.asked.iter().any(|asked| (asked.address, asked.code) == (address, code) && now < asked.due)
    }

    /// The codes to ask this pack for now.
    pub fn due(&self, pack: &Pack, now: Millis) -> Vec<u8> {
        let is_detail = |command: &&CommandInfo| match command.code {
            code::ANALOG | code::ALARMS | code::PACK_COUNT | code::HISTORY | PROTOCOL_VERSION => false,
            // A PACE board in Pylontech mode must not get it, and only the maker's name tells the two apart.
            FIRMWARE if pack.details.maker.is_none() => false,
            _ => command.access == Access::Read && command.has_layout(),
        };
        let codes = pack.dialect().commands().filter(is_detail).map(|command| command.code);
        codes.filter(|code| self.is_due(pack.link.address, *code, now)).collect()
    }

    /// The read of this pack's serial number, unless it has shown that it gives none.
    pub fn serial(&self, pack: &Pack, now: Millis) -> Option<u8> {
        let is_worth_asking = |code: &u8| pack.details.serial.is_some() || self.is_due(pack.link.address, *code, now);
        let is_known = |code: &u8| pack.dialect().command(*code).is_some_and(CommandInfo::is_safe);
        [code::PRODUCT, code::SERIAL].into_iter().filter(is_known).find(is_worth_asking)
    }

    pub fn forget(&mut self) {
        self.asked.clear();
    }

    /// A pack that answers after a silence may be another one, so all is asked anew.
    pub fn follow_outages(&mut self, site: &Site) {
        let own = site.packs.values().filter(|pack| !pack.link.is_relayed);
        let outages: Vec<(u8, u16)> = own.map(|pack| (pack.link.address, pack.contact.outages())).collect();
        for (address, _) in outages.iter().filter(|now| now.1 > 0 && !self.outages.contains(now)) {
            self.asked.retain(|asked| asked.address != *address);
        }
        self.outages = outages;
    }

    pub fn take(&mut self, address: u8, code: u8, is_answered: bool, now: Millis) {
        let place = self.asked.iter().position(|asked| (asked.address, asked.code) == (address, code));
        let before = place.map_or(0, |place| self.asked.swap_remove(place).misses);
        let misses = if is_answered { 0 } else { before.saturating_add(1) };
        let wait_ms = match (misses, code) {
            (0, code::PACK_COUNT) => 10_000,
            (0, code::CLOCK | code::CAPACITY | CHARGE_LIMITS) => 60_000,
            (1..TRIES, _) => 8_000,
            _ => SELDOM_MS,
        };
        self.asked.push(Asked { address, code, due: now + wait_ms, misses });
    }
}
