//! The pack at the end of an RS232 cable, which answers at any address and may relay for a whole bank.

use cellwire_codec::ydt1363::{ALL_PACKS, Command, Reply};
use cellwire_model::Site;

use super::numbering::{MOST_PACKS, Numbering};

/// After so many requests for all packs in a row got nothing, they are given up.
const BANK_TRIES: u8 = 3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Relay {
    /// The cabled pack's.
    address: u8,
    /// By 90H.
    pub count: u8,
    /// Asked for all, it gives only some of its packs, or packs whose numbers cannot be told.
    pub is_one_by_one: bool,
    pub numbering: Numbering,
    /// Whether it has been asked for all packs at its own address, and how often in a row in vain.
    is_sized: bool,
    bank_misses: u8,
    test_misses: u8,
}

impl Relay {
    pub fn new(address: u8) -> Self {
        Self { address, numbering: Numbering::new(address), ..Self::default() }
    }

    /// Whether every pack that it tells of has been looked for.
    pub fn is_settled(&self) -> bool {
        (self.is_sized || self.is_one_by_one) && self.numbering.next().is_none()
    }

    /// Whether it keeps failing to answer at another address, so that this may be RS485 after all.
    pub fn fails_port_test(&self) -> bool {
        self.test_misses >= BANK_TRIES
    }

    pub fn has_missed_bank(&self) -> bool {
        self.bank_misses > 0 && !self.is_one_by_one
    }

    /// The INFO that brings the cabled pack's own record first. One whose address is not 1 takes only 01 and FF.
    pub fn own_info(&self, number: u8) -> u8 {
        match self.address {
            1 => 1,
            0 if self.is_one_by_one => number,
            _ if self.bank_misses > 0 => 1,
            _ => ALL_PACKS,
        }
    }

    /// Takes the end of an exchange that was sent to `address`.
    pub fn take(&mut self, address: u8, command: &Command, reply: Option<&Reply>, site: &Site) {
        let bank = if let Some(Reply::Analog(bank)) = reply { Some(bank) } else { None };
        let misses = |before: u8| if bank.is_some() { 0 } else { before.saturating_add(1) };
        match (command, reply) {
            // A pack that is no master may give its address for a count.
            (Command::PackCount, Some(&Reply::PackCount(count))) if self.address < 2 || count != self.address => {
                // The first count follows the first request for all packs.
                self.is_one_by_one |= self.count == 0 && count > 1 && site.packs.len() == 1;
                self.count = MOST_PACKS.min(count);
                if self.is_one_by_one {
                    self.numbering.resize(self.count);
                }
            }
            (Command::Analog { pack: ALL_PACKS }, _) if address != self.address => {
                self.test_misses = misses(self.test_misses);
            }
            (Command::Analog { pack: ALL_PACKS }, _) if !self.is_one_by_one => {
                self.bank_misses = misses(self.bank_misses);
                let size = bank.map_or(0, |bank| bank.packs.len().min(MOST_PACKS.into()) as u8);
                self.is_sized |= size > 0;
                // What another master does with a number is not documented, so its places stay places.
                let has_shrunk = size > 0 && self.address == 1 && self.numbering.resize(size);
                let is_short = (1..self.count).contains(&size) && (size == 1 || self.address == 1);
                self.is_one_by_one = self.bank_misses >= BANK_TRIES || is_short || has_shrunk;
                if self.is_one_by_one && !has_shrunk {
                    self.numbering.resize(self.count);
                }
            }
            (&Command::Analog { pack }, _) => {
                let is_own = bank.is_some_and(|bank| {
                    [pack, 0].contains(&bank.pack_byte) && matches!(&bank.packs[..], [record] if !record.is_blank())
                });
                self.is_one_by_one |= self.numbering.take(pack, is_own);
            }
            _ => {}
        }
    }
}
