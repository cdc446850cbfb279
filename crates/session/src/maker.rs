//! The equipment that a user can pick by name, and where its cable goes.

use cellwire_codec::Protocol;
use cellwire_codec::ydt1363::Dialect;
use cellwire_words::{Phrase, line as words, say};

use crate::target::Target;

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

    pub fn name(self) -> Phrase {
        match self.0 {
            Target::Pack(Dialect::Pace, _) => say!(words::EITHER, Dialect::Pace.name(), Dialect::Lfp4850.name()),
            Target::Pack(dialect, _) => dialect.name().into(),
            Target::Stack(protocol, _) => protocol.name().into(),
            Target::Sensor(_) => words::SENSORS.into(),
            Target::Board => words::BOARD.into(),
        }
    }

    /// Its socket and pins, as far as they are documented, and its speeds.
    pub fn wiring(self) -> Phrase {
        let socket = match self.0 {
            Target::Pack(Dialect::Pace, _) => words::WIRING_PACE,
            Target::Stack(Protocol::Console, _) => words::WIRING_CONSOLE,
            Target::Pack(..) | Target::Stack(..) => words::WIRING_RS485,
            Target::Sensor(_) => words::WIRING_SENSORS,
            Target::Board => words::WIRING_BOARD,
        };
        let speeds = Phrase::join(self.0.speeds().iter().map(|baud| Phrase::from(*baud)), " / ");
        say!(words::WIRING, socket, speeds)
    }
}
