//! Writes: reviewed, permitted, sent once, read back and logged.

mod check;
mod commissioning;
mod lock;
mod order;
mod queue;
mod record;
mod review;
mod wording;

use cellwire_codec::ydt1363::Control;

pub use self::commissioning::{Attempt, Commissioning};
pub use self::lock::{Lock, Permit};
pub use self::queue::Balancing;
pub(crate) use self::queue::{Step, Writes};
pub use self::record::{Outcome, WriteRecord};
pub use self::review::Review;
pub(crate) use self::review::Reviewer;
pub use self::wording::Names;

/// A change to a device. A pack is named by the number that it is shown under.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Write {
    ChargeMosfet {
        pack: u8,
        on: bool,
    },
    DischargeMosfet {
        pack: u8,
        on: bool,
    },
    Control {
        pack: u8,
        control: Control,
    },
    /// To the time at which it is sent, in this zone.
    SetClock {
        pack: u8,
        utc_offset_minutes: i32,
    },
    /// Each sensor that is powered from now on gets the next free address of this range.
    Commission {
        first: u8,
        last: u8,
    },
    /// Only for a sensor whose ID is not set, or is another's too.
    SetId {
        address: u8,
        id: u32,
    },
    ChangeAddress {
        from: u8,
        to: u8,
    },
    ResetAddresses,
    /// Repeated every five minutes, until it is stopped or the line is lost.
    Balance {
        target_mv: u32,
    },
    Rail {
        rail: u8,
        on: bool,
    },
    BootNotice,
    /// The frame of one of the above. It gets the same checks, and is sent once, as it is.
    Composed(Vec<u8>),
}
