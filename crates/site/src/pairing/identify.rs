//! Tells a pack's dialect from its replies.

use std::collections::BTreeMap;

use cellwire_codec::ydt1363::{CommandInfo, Dialect, Envelope, Reply, code};

use crate::{Basis, Choices};

/// A reply read in one dialect, as the answer to one command.
#[derive(Clone, Debug)]
pub(super) struct Fit {
    pub code: u8,
    pub dialect: Dialect,
    pub basis: Basis,
    pub reply: Reply,
}

impl Fit {
    /// Records of cells fit their own layout and no other, whatever was asked.
    pub fn proves_itself(&self) -> bool {
        match &self.reply {
            Reply::Analog(bank) => bank.packs.iter().any(|pack| !pack.is_blank()),
            Reply::Alarms(bank) => bank.packs.iter().any(|pack| !pack.cells.is_empty()),
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Identity {
    dialect: Dialect,
    basis: Basis,
    cells: Option<usize>,
}

/// What the packs of one line have shown themselves to be, by address.
#[derive(Clone, Debug, Default)]
pub(super) struct Identities {
    pub choices: Choices,
    known: BTreeMap<u8, Identity>,
}

impl Identities {
    /// The dialects that `envelope` may be in, the likeliest first.
    fn suspects(&self, envelope: &Envelope) -> impl Iterator<Item = (Dialect, Basis)> + use<> {
        let header = (envelope.ver, envelope.cid1);
        let chosen = self.choices.dialect.filter(|chosen| chosen.header() == header);
        let known = self.known.get(&envelope.adr).filter(|known| known.dialect.header() == header);
        let first = chosen.map(|chosen| (chosen, Basis::Chosen)).or(known.map(|known| (known.dialect, known.basis)));
        // No frame shows the 4850/48100 profile: it is only ever chosen.
        let others = envelope.dialects().filter(move |other| chosen.is_none() && *other != Dialect::Lfp4850);
        first.into_iter().chain(others.map(|other| (other, Basis::Header)))
    }

    /// The dialect in which to show a request, or a frame that is damaged.
    pub fn likeliest(&self, envelope: &Envelope, code: u8) -> Option<Dialect> {
        let dialects = || self.suspects(envelope).map(|(dialect, _)| dialect);
        dialects().find(|dialect| dialect.command(code).is_some()).or_else(|| dialects().next())
    }

    pub fn fit(&self, envelope: &Envelope, code: u8) -> Option<Fit> {
        let mut fit = self.suspects(envelope).find_map(|(dialect, basis)| {
            Some(Fit { code, dialect, basis, reply: Reply::parse(envelope, dialect, code).ok()? })
        })?;
        if fit.basis != Basis::Chosen {
            (fit.dialect, fit.basis) = self.refine(envelope.adr, &fit);
        }
        Some(fit)
    }

    /// Pylontech and PACE's imitation of it share a layout, and differ in the unit of capacity.
    fn refine(&self, address: u8, fit: &Fit) -> (Dialect, Basis) {
        let pylon_layout = matches!(fit.dialect, Dialect::Pylontech | Dialect::PacePylon);
        match &fit.reply {
            Reply::Maker { maker, .. } if pylon_layout && maker.to_ascii_uppercase().contains("PACE") => {
                (Dialect::PacePylon, Basis::Maker)
            }
            Reply::Analog(bank) if pylon_layout && fit.proves_itself() => {
                let cells = bank.packs.first().map(|pack| pack.cells_mv.len());
                let same_pack =
                    self.known.get(&address).is_some_and(|known| known.cells.is_none() || known.cells == cells);
                if bank.packs.iter().any(|pack| pack.user_count == 4) {
                    (Dialect::Pylontech, Basis::Layout)
                } else if fit.basis == Basis::Maker && same_pack {
                    (fit.dialect, Basis::Maker)
                } else if cells == Some(16) {
                    (Dialect::PacePylon, Basis::CellCount)
                } else {
                    (Dialect::Pylontech, Basis::Layout)
                }
            }
            Reply::Analog(_) if fit.dialect == Dialect::Seplos && fit.proves_itself() => (fit.dialect, Basis::Layout),
            _ => (fit.dialect, fit.basis),
        }
    }

    pub fn learn(&mut self, address: u8, fit: &Fit) {
        let cells = match &fit.reply {
            _ if fit.basis == Basis::Chosen => return,
            Reply::Analog(bank) if fit.proves_itself() => bank.packs.first().map(|pack| pack.cells_mv.len()),
            _ if fit.proves_itself() || fit.basis == Basis::Maker => {
                self.known.get(&address).and_then(|known| known.cells)
            }
            _ => return,
        };
        self.known.insert(address, Identity { dialect: fit.dialect, basis: fit.basis, cells });
    }

    /// The reading of a reply whose request is not in sight, where only one command's layout fits it.
    pub fn infer(&self, envelope: &Envelope) -> Option<Fit> {
        let proven = |code| self.fit(envelope, code).filter(Fit::proves_itself);
        proven(code::ANALOG).or_else(|| proven(code::ALARMS)).or_else(|| match commands_that_fit(envelope)[..] {
            [only] => self.fit(envelope, only.code),
            _ => None,
        })
    }
}

/// The commands with a known layout that `envelope` could answer.
pub(crate) fn commands_that_fit(envelope: &Envelope) -> Vec<&'static CommandInfo> {
    let mut commands: Vec<&CommandInfo> = Vec::new();
    for dialect in envelope.dialects().filter(|dialect| *dialect != Dialect::Lfp4850) {
        for command in dialect.commands().filter(|command| command.has_layout()) {
            let is_new = commands.iter().all(|other| other.code != command.code);
            if is_new && Reply::parse(envelope, dialect, command.code).is_ok() {
                commands.push(command);
            }
        }
    }
    commands
}
