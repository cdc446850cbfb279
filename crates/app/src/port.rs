//! A serial port, as the core and its driver speak of it.

use cellwire_words::Text;

use crate::words;

/// A granted port. A replugged adapter has a new `id`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Port {
    pub id: u32,
    /// The USB vendor and product: all that the browser tells of an adapter. A built-in port has zeros.
    pub model: (u16, u16),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PortRequest {
    /// Closes it first where it is open. All events from here on carry the number of this `opening`.
    Open {
        opening: u32,
        baud: u32,
    },
    /// An opening leaves both on.
    Signals {
        rts: bool,
        dtr: bool,
    },
    /// One that fails is noticed by its missing reply, or as a lost port.
    Send(Vec<u8>),
    Close,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PortEvent {
    Opened,
    NotOpened(PortProblem),
    /// Where one piece ends and the next begins means nothing.
    Bytes(Vec<u8>),
    /// A framing, parity or overrun error. Reading goes on.
    LineError,
    /// The driver has failed and does not say why. Reading goes on, after a pause that grows each time.
    Fault,
    /// The adapter is gone, and the port has closed by itself.
    Lost,
}

/// Why there is no port to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortProblem {
    NoWebSerial,
    /// The page came over plain HTTP.
    Insecure,
    /// The chooser was dismissed, or a browser policy forbids it: the two look the same.
    NotChosen,
    /// The page's host or frame forbids it.
    Blocked,
    AlreadyOpen,
    /// Another program has it, or a driver or a permission is missing: the browser does not say which.
    Refused,
}

impl PortProblem {
    pub const fn text(self) -> Text {
        match self {
            Self::NoWebSerial => words::NO_WEB_SERIAL,
            Self::Insecure => words::INSECURE_PAGE,
            Self::NotChosen => words::NO_PORT_CHOSEN,
            Self::Blocked => words::PORTS_BLOCKED,
            Self::AlreadyOpen => words::PORT_ALREADY_OPEN,
            Self::Refused => words::PORT_REFUSED,
        }
    }
}

impl Port {
    /// Where the memory of what worked on this kind of adapter is stored.
    pub(crate) fn memory_key(self) -> String {
        format!("adapter.{:04x}:{:04x}", self.model.0, self.model.1)
    }
}
