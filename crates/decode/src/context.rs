//! What a frame does not say of itself, and its conversation does.

use cellwire_codec::Protocol;
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::{Device, Role};
use cellwire_words::{Text, frames};

use crate::Fit;

/// How a reply's command is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pairing {
    /// It is not, or the frame names it.
    #[default]
    Alone,
    /// From its request.
    Paired,
    /// Only one layout fits.
    Inferred,
    /// The user said so.
    Chosen,
    /// A log has only its INFO. All else is from its request, so it has no checksum of its own.
    InfoAlone,
}

/// Why a pack is taken to speak its dialect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Basis {
    #[default]
    Header,
    Layout,
    CellCount,
    Maker,
    Chosen,
}

impl Basis {
    pub const fn text(self) -> Text {
        match self {
            Self::Header => frames::BASIS_HEADER,
            Self::Layout => frames::BASIS_LAYOUT,
            Self::CellCount => frames::BASIS_CELL_COUNT,
            Self::Maker => frames::BASIS_MAKER,
            Self::Chosen => frames::BASIS_CHOSEN,
        }
    }
}

/// All that is needed, beside its bytes, to read a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub role: Role,
    pub pairing: Pairing,
    /// The code of the command that it is, or that it answers.
    pub command: Option<u8>,
    /// Who sent it or is asked: the first, where there are several. Nobody, for a request to all.
    pub device: Option<Device>,
    /// How many packs a reply has records for; they are numbered on from `device`.
    pub records: u8,
    /// `None` for a pack frame that no known layout fits.
    pub dialect: Option<Dialect>,
    pub basis: Basis,
    /// Whether a master passed the reply on for another pack.
    pub relayed: bool,
    /// From the request's first byte to the reply's.
    pub reply_ms: Option<u16>,
    /// For a pack that does not speak YD/T 1363. `None` for Modbus until a map fits.
    pub protocol: Option<Protocol>,
    /// The first register of a Modbus request, and of the reply that is paired with it.
    pub register: u16,
    pub fit: Fit,
}

/// Where the user overrules the decoder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    /// The dialect of all frames with its VER and CID1. This is also how the 4850/48100 profile is set.
    pub dialect: Option<Dialect>,
    /// The command that a pack's reply answers, where it has no request and this layout fits.
    pub lone_reply: Option<u8>,
}

impl Choices {
    pub const fn new(dialect: Option<Dialect>, lone_reply: Option<u8>) -> Self {
        Self { dialect, lone_reply }
    }
}
