//! All that can happen to the page.

use cellwire_capture::Summary;
use cellwire_words::Phrase;

use crate::command::Command;
use crate::port::{Port, PortEvent, PortProblem};
use crate::store::StoreReply;

#[derive(Debug)]
pub enum Event {
    Command(Command),
    /// The time that [`Effect::Wake`](crate::Effect) asked for has passed.
    Wake,
    /// The page has time for one short step of [`Effect::Work`](crate::Effect).
    Work,
    /// What came of [`Effect::ChoosePort`](crate::Effect).
    PortChosen(Result<Port, PortProblem>),
    /// An adapter that the user granted earlier has been plugged in.
    Plugged(Port),
    /// The adapters that are plugged in, and that the user granted earlier.
    Granted(Vec<Port>),
    /// From the opening with this number.
    Port(u32, PortEvent),
    Store(StoreReply),
    /// Another tab has stored something. These are the preferences now.
    OtherTab(Vec<(String, String)>),
    /// What came of [`Effect::AskToPersist`](crate::Effect).
    Persistent(bool),
    /// From the decoding with this number.
    Decoded(u32, Decoded),
}

#[derive(Debug)]
pub enum Decoded {
    /// For `Log::append_batch`, and how many more of the file's bytes are read.
    Frames(Vec<u8>, u64),
    Done(Result<Box<Summary>, Phrase>),
}

impl From<Command> for Event {
    fn from(command: Command) -> Self {
        Self::Command(command)
    }
}
