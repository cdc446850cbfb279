//! Tells a pack's dialect from its replies.

use std::collections::BTreeMap;

use cellwire_codec::ydt1363::{CommandInfo, Dialect, Envelope, Reply, code};

use crate::{Basis, Choices};

/// A reply read in one dialect, as the answer to one command.
#[derive(Clone, Debug)]
pub(crate) struct Parsed {
    pub code: u8,
    pub dialect: Dialect,
    pub basis: Basis,
    pub reply: Reply,
}

impl Parsed {
    /// Records of cells fit their own layout and no other, whatever was asked.
    pub fn proves_itself(&self) -> bool {
        match &self.reply {
            Reply::Analog(bank) => bank.packs.iter().any(|pack| !pack.is_blank()),
            Reply::Alarms(bank) => bank.packs.iter().any(|pack| !pack.cells.is_empty()),
            Reply::Summary(_) => self.code == code::PACK_SUMMARY,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Identity {
    dialect: Dialect,
    basis: Basis,
    cells: Option<usize>,
    /// Whether it has shown itself to imitate Pylontech. A fuller pack's record may no longer show it.
    is_imitation: bool,
}

/// What the packs of one line have shown themselves to be, by address.
#[derive(Clone, Debug, Default)]
pub(crate) struct Identities {
    pub choices: Choices,
    known: BTreeMap<u8, Identity>,
}

impl Identities {
    /// The dialects that `envelope` may be in, the likeliest first.
    fn suspects(&self, envelope: &Envelope) -> impl Iterator<Item = (Dialect, Basis)> + use<> {
        let header = (envelope.ver, envelope.cid1);
        let chosen = self.choices.dialect.filter(|chosen| chosen.answers_in(header));
        let known = self.known.get(&envelope.adr).filter(|known| known.dialect.answers_in(header));
        let neighbour = || {
            let mut dialects = self.known.values().map(|known| known.dialect);
            dialects
                .find(|other| other.answers_in(header) && !other.is_only_chosen())
                .map(|other| (other, Basis::Header))
        };
        let first = chosen.map(|chosen| (chosen, Basis::Chosen)).or(known.map(|known| (known.dialect, known.basis)));
        let first = first.or_else(neighbour);
        let others = envelope.dialects().filter(move |other| chosen.is_none() && !other.is_only_chosen());
        first.into_iter().chain(others.map(|other| (other, Basis::Header)))
    }

    /// The dialect in which to show a request, or a frame that is damaged.
    pub fn likeliest(&self, envelope: &Envelope, code: u8) -> Option<Dialect> {
        let dialects = || self.suspects(envelope).map(|(dialect, _)| dialect);
        dialects().find(|dialect| dialect.command(code).is_some()).or_else(|| dialects().next())
    }

    pub fn fit(&self, envelope: &Envelope, code: u8) -> Option<Parsed> {
        if !may_answer(envelope, code) {
            return None;
        }
        let mut fit = self.suspects(envelope).find_map(|(dialect, basis)| {
            Some(Parsed { code, dialect, basis, reply: Reply::parse(envelope, dialect, code).ok()? })
        })?;
        if fit.basis != Basis::Chosen {
            (fit.dialect, fit.basis) = self.refine(envelope.adr, &fit);
        }
        Some(fit)
    }

    /// Pylontech and its imitations share a layout, and differ in their units. Seplos shares their 51H.
    fn refine(&self, address: u8, fit: &Parsed) -> (Dialect, Basis) {
        let pylon_layout = has_pylontech_layout(fit.dialect);
        match &fit.reply {
            Reply::Maker { device, maker, .. } if device.starts_with("1101-") || maker.starts_with("CANProtocol") => {
                (Dialect::Seplos, Basis::Maker)
            }
            Reply::Maker { maker, .. } if pylon_layout && maker.to_ascii_uppercase().contains("PACE") => {
                (Dialect::PacePylon, Basis::Maker)
            }
            Reply::Analog(bank) if pylon_layout && fit.proves_itself() => {
                let cells = bank.packs.first().map(|pack| pack.cells_mv.len());
                let same_pack = self.known.get(&address).filter(|known| known.cells.is_none() || known.cells == cells);
                if bank.packs.iter().any(|pack| pack.user_count == 4) {
                    let hides_it =
                        fit.dialect == Dialect::PylonMilliamps || !bank.packs.iter().all(|it| it.is_imitation);
                    let is_hidden_imitation = hides_it && same_pack.is_some_and(|known| known.is_imitation);
                    (if is_hidden_imitation { Dialect::PylonMilliamps } else { Dialect::Pylontech }, Basis::Layout)
                } else if fit.basis == Basis::Maker && same_pack.is_some() {
                    (fit.dialect, Basis::Maker)
                } else if cells == Some(16) {
                    (Dialect::PacePylon, Basis::CellCount)
                } else {
                    (Dialect::Pylontech, Basis::Layout)
                }
            }
            Reply::Alarms(bank) if pylon_layout && fit.basis == Basis::Header => match bank.packs.first() {
                Some(pack) if pack.cells.len() == 16 => (Dialect::PacePylon, Basis::CellCount),
                _ => (Dialect::Pylontech, Basis::Header),
            },
            Reply::Analog(_) | Reply::Summary(_) if fit.dialect == Dialect::Seplos && fit.proves_itself() => {
                (fit.dialect, Basis::Layout)
            }
            _ => (fit.dialect, fit.basis),
        }
    }

    pub fn learn(&mut self, address: u8, fit: &Parsed) {
        let cells = match &fit.reply {
            _ if fit.basis == Basis::Chosen => return,
            Reply::Analog(bank) if fit.proves_itself() => bank.packs.first().map(|pack| pack.cells_mv.len()),
            _ if fit.proves_itself() || fit.basis == Basis::Maker => {
                self.known.get(&address).and_then(|known| known.cells)
            }
            _ => return,
        };
        let is_imitation = match &fit.reply {
            Reply::Analog(_) if fit.dialect == Dialect::PylonMilliamps => true,
            Reply::Analog(bank) => cells == Some(16) && bank.packs.iter().any(|pack| pack.is_imitation),
            _ => self.known.get(&address).is_some_and(|known| known.is_imitation),
        };
        self.known.insert(address, Identity { dialect: fit.dialect, basis: fit.basis, cells, is_imitation });
    }

    /// The reading of a reply whose request is not in sight, where only one command's layout fits it.
    pub fn infer(&self, envelope: &Envelope) -> Option<Parsed> {
        let proven = |code| self.fit(envelope, code).filter(Parsed::proves_itself);
        proven(code::ANALOG).or_else(|| proven(code::ALARMS)).or_else(|| match commands_that_fit(envelope, 2)[..] {
            // Any four bytes would pass for a bank's alarms.
            [only] if only.code != code::BANK_ALARMS => self.fit(envelope, only.code),
            _ => None,
        })
    }
}

pub(super) fn has_pylontech_layout(dialect: Dialect) -> bool {
    dialect.header() == Dialect::Pylontech.header() && dialect != Dialect::Seplos
}

/// A reply that names its command answers no other, and one to 5AH always does.
fn may_answer(envelope: &Envelope, code: u8) -> bool {
    envelope.named_command().map_or(code != code::PACK_SUMMARY || !envelope.is_accepted(), |named| named == code)
}

/// The commands with a known layout that `envelope` could answer, up to `most` of them.
pub(crate) fn commands_that_fit(envelope: &Envelope, most: usize) -> Vec<&'static CommandInfo> {
    let mut commands: Vec<&CommandInfo> = Vec::new();
    for dialect in envelope.dialects().filter(|dialect| !dialect.is_only_chosen()) {
        for command in dialect.commands().filter(|command| command.has_layout() && may_answer(envelope, command.code)) {
            let is_wanted = commands.len() < most && commands.iter().all(|other| other.code != command.code);
            if is_wanted && Reply::parse(envelope, dialect, command.code).is_ok() {
                commands.push(command);
            }
        }
    }
    commands
}
