//! The stages that a line can be in.

use cellwire_model::Millis;

use crate::Options;
use crate::find::{Listen, Search};
use crate::poll::Poller;

/// Why a line that hears something sends nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Silence {
    Master,
    Modbus,
    /// It is the line between the board's two controllers.
    ControllerLink,
    /// The user chose so.
    ListenOnly,
}

#[derive(Debug)]
pub(super) enum Stage {
    /// The port is lost.
    Idle,
    Listening(Listen),
    Searching(Box<Search>),
    Polling(Box<Poller>),
    Silent(Silence),
}

impl Stage {
    /// The speed that it needs, where that may be another than the present one.
    pub fn baud(&self) -> Option<u32> {
        match self {
            Self::Listening(listen) => Some(listen.baud()),
            Self::Searching(search) => search.probe().map(|probe| probe.baud),
            _ => None,
        }
    }

    pub fn deadline(&self, options: &Options) -> Option<Millis> {
        match self {
            Self::Listening(listen) => listen.deadline(),
            Self::Polling(poller) => poller.next_round(poller.period_ms(options.poll_ms)),
            _ => None,
        }
    }
}

/// How much has been tried in vain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tried {
    Little,
    FirstAddresses,
    AllAddresses,
}

impl Tried {
    pub fn by(search: &Search) -> Self {
        match (search.has_tried_the_likely(), search.has_tried_all()) {
            (_, true) => Self::AllAddresses,
            (true, _) => Self::FirstAddresses,
            _ => Self::Little,
        }
    }
}
