//! Why a line does not do what it was asked.

use cellwire_words::{Lang, Phrase, line as words, say};

/// Why a task, a read or a write was not taken. Nothing was sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.phrase().render(Lang::English))]
pub enum Refusal {
    Locked,
    /// This word had to be typed.
    WrongWord(&'static str),
    /// The permit is old, or the line has been closed or searched anew since the review.
    Outdated,
    /// The line only listens.
    Silent,
    NotConnected,
    NoSuchDevice,
    /// The pack is behind an RS232 master.
    Relayed,
    /// The device has no such command, or none that is known to be safe.
    Unsupported,
    Busy,
    AddressReserved,
    AddressTaken(u8),
    /// The last address is under the first.
    EmptyRange,
    /// The sensor has an ID that no other has.
    HasAnId,
    /// It marks a sensor with no ID, or another sensor has it.
    IdUnfit,
    TargetOutOfRange,
    TargetUnfit,
    ClockOutOfRange,
    NotARead,
    /// Composed bytes that are no documented write.
    NotAllowed,
}

impl Refusal {
    pub fn phrase(&self) -> Phrase {
        match *self {
            Self::WrongWord(word) => return say!(words::WRONG_WORD, word),
            Self::AddressTaken(address) => return say!(words::ADDRESS_TAKEN, address),
            Self::Locked => words::LOCKED,
            Self::Outdated => words::OUTDATED,
            Self::Silent => words::SILENT,
            Self::NotConnected => words::NOT_CONNECTED,
            Self::NoSuchDevice => words::NO_SUCH_DEVICE,
            Self::Relayed => words::RELAYED,
            Self::Unsupported => words::UNSUPPORTED,
            Self::Busy => words::BUSY,
            Self::AddressReserved => words::ADDRESS_RESERVED,
            Self::TargetOutOfRange => words::TARGET_OUT_OF_RANGE,
            Self::EmptyRange => words::EMPTY_RANGE,
            Self::HasAnId => words::HAS_AN_ID,
            Self::IdUnfit => words::ID_UNFIT,
            Self::TargetUnfit => words::TARGET_UNFIT,
            Self::ClockOutOfRange => words::CLOCK_OUT_OF_RANGE,
            Self::NotARead => words::NOT_A_READ,
            Self::NotAllowed => words::NOT_ALLOWED,
        }
        .into()
    }
}
