//! All that the page does to the world.

use std::collections::VecDeque;

use cellwire_capture::ReadOptions;
use cellwire_codec::Family;
use cellwire_decode::Choices;

use crate::port::PortRequest;
use crate::store::StoreRequest;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Show the browser's chooser.
    ChoosePort,
    /// Report [`Event::Granted`](crate::Event).
    ListPorts,
    /// For the port with this id. A port's requests are carried out one after the other.
    Port(u32, PortRequest),
    /// These too are carried out one after the other.
    Store(StoreRequest),
    /// Makes every other tab report [`Event::OtherTab`](crate::Event).
    TellOtherTabs,
    /// Ask the browser never to clear its storage.
    AskToPersist,
    /// While this holds, the screen stays on, so that the laptop does not sleep in mid-poll.
    KeepAwake(bool),
    /// Hold this text as the file to decode.
    HoldText(String),
    /// Decode the file that is held, in place of any decoding under way.
    Decode {
        number: u32,
        choices: Choices,
        options: ReadOptions,
    },
    StopDecoding,
    /// Let go of the file that is held.
    DropFile,
    /// Report [`Event::Wake`](crate::Event) in so many milliseconds at the latest. One that comes early does no harm.
    Wake(u32),
    /// Report [`Event::Work`](crate::Event) for as long as [`Core::has_work`](crate::Core::has_work).
    Work,
    /// The first devices of a new connection have answered: their view is the one to be on.
    Reveal(Family),
    /// The views have something new to show.
    Draw,
}

pub(crate) type Effects = VecDeque<Effect>;
