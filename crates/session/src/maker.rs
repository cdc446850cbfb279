//! The equipment that a user can pick by name.

use cellwire_codec::ydt1363::Dialect;
use cellwire_words::{Phrase, Text, line as words, say};

use crate::target::Target;

/// By the start of an id.
const CHINESE_NAMES: [(&str, Text); 6] = [
    ("pace", words::BY_PACE),
    ("jk", words::BY_JK),
    ("jbd", words::BY_JBD),
    ("daly", words::BY_DALY),
    ("huawei", words::BY_HUAWEI),
    ("growatt", words::BY_GROWATT),
];

/// A kind of equipment. With one in [`Options::maker`](crate::Options), no other is searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Maker(pub(crate) Target);

impl Maker {
    pub fn all() -> impl Iterator<Item = Self> {
        Target::all().map(Self)
    }

    /// A name for files and scripts, which never changes.
    pub fn id(self) -> &'static str {
        self.0.id()
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|maker| maker.id() == id)
    }

    /// In Chinese it begins with the maker's Chinese name, where that is known.
    pub fn name(self) -> Phrase {
        let chinese = CHINESE_NAMES.iter().find(|(start, _)| self.id().starts_with(start));
        chinese.map_or(self.own_name(), |(_, text)| say!(text, self.own_name()))
    }

    fn own_name(self) -> Phrase {
        match self.0 {
            Target::Pack(Dialect::Pace, _) => say!(words::EITHER, Dialect::Pace.name(), Dialect::Lfp4850.name()),
            Target::Pack(dialect, _) => dialect.name().into(),
            Target::Stack(protocol, _) => protocol.name().into(),
            Target::Sensor(_) => words::SENSORS.into(),
            Target::Board => words::BOARD.into(),
        }
    }

    /// The usual one first.
    pub fn speeds(self) -> &'static [u32] {
        self.0.speeds()
    }
}
