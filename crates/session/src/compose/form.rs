//! What a form is, and the groups that forms come in.

use cellwire_codec::ydt1363::Dialect;
use cellwire_codec::{Family, Name, Protocol};
use cellwire_words::{Phrase, line as words, say};

use super::Input;

/// Whose commands a list of forms holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Packs(Dialect),
    Sensors,
    Board,
    /// Packs that do not speak YD/T 1363. They are only read.
    Stack(Protocol),
}

impl Group {
    pub fn all() -> impl Iterator<Item = Self> {
        let stacks = Protocol::all().filter(|protocol| protocol.is_askable()).map(Self::Stack);
        // Scripts choose by place, so later additions stand behind the sensors and the board.
        let (first, later) = Dialect::ALL.split_at(Dialect::Topband as usize);
        let packs = |dialects: &'static [Dialect]| dialects.iter().copied().map(Self::Packs);
        packs(first).chain([Self::Sensors, Self::Board]).chain(packs(later)).chain(stacks)
    }

    pub fn family(self) -> Family {
        match self {
            Self::Packs(_) => Family::Ydt1363,
            Self::Sensors => Family::Eb90,
            Self::Board => Family::Board,
            Self::Stack(protocol) => protocol.family(),
        }
    }

    pub fn name(self) -> Phrase {
        match self {
            Self::Stack(protocol) => say!(words::PACKS_OF, protocol.name()),
            Self::Packs(dialect) => say!(words::PACKS_OF, dialect.name()),
            Self::Sensors => words::SENSORS.into(),
            Self::Board => words::BOARD.into(),
        }
    }
}

/// One command and its fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub group: Group,
    pub code: u8,
    pub name: Name,
    /// Whether it leaves the device as it is.
    pub is_read: bool,
    pub inputs: Vec<Input>,
    /// Its place among the reads that a [`Protocol`] lists, and what tells it from the others.
    pub(super) listed: Option<(usize, String)>,
}
