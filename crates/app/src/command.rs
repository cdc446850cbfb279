//! What the user can ask for.

use cellwire_analysis::discharge::Plan;
use cellwire_capture::DateOrder;
use cellwire_capture::table::TableChoices;
use cellwire_model::Description;
use cellwire_session::{Maker, Task, Write};
use cellwire_words::Phrase;

use crate::demo::Demo;
use crate::notices::Topic;
use crate::paperwork::Detail;
use crate::scene::Slot;
use crate::settings::Settings;

/// A `line` is a line of the visit under way, from 0. An `id` is a stored visit's.
#[derive(Clone, Debug)]
pub enum Command {
    Connect,
    /// For an adapter whose grant did not outlive the unplug.
    ChooseAgain {
        line: u8,
    },
    Disconnect {
        line: u8,
    },
    /// For the open ports too. When it is cleared, they listen for another master before they send.
    ListenOnly(bool),
    /// For the ports that have found nothing yet, and the next one. It holds until something is found.
    ChooseMaker(Option<Maker>),
    /// Polls in spite of another master.
    Overrule {
        line: u8,
    },
    StartDemo(Demo),
    /// In the demo, clips a new sensor to a block.
    PowerDemoSensor {
        line: u8,
    },
    /// Closes every line and clears the views. What was stored stays.
    EndVisit,
    /// To the question that [`Command::EndVisit`] and [`Command::StartDemo`] ask while a discharge test runs.
    EndTest(bool),
    /// Ends the visit, and gives up on what storage has not taken of it.
    DiscardUnsaved,
    /// The same, for one visit that has ended.
    DiscardVisit(String),
    /// For the visit that has just ended.
    DeclineExport,

    /// To the [`Question`](crate::Question) about this line.
    Answer {
        line: u8,
        is_same: bool,
    },

    Unlock,
    /// Also withdraws a waiting confirmation, and stops commissioning and balancing.
    Lock,
    /// Opens the confirmation, or says why the write cannot be made.
    Propose {
        line: u8,
        write: Write,
    },
    /// With what the user typed for the confirmation's word.
    Confirm(String),
    Withdraw,
    Start {
        line: u8,
        task: Task,
    },
    Cancel {
        line: u8,
        task: Task,
    },
    SendRead {
        line: u8,
        bytes: Vec<u8>,
    },
    /// Takes a line on which nothing answers for a bus of new sensors.
    AwaitSensors {
        line: u8,
    },
    StopCommissioning {
        line: u8,
    },
    /// Also takes its result off the page.
    CloseCommissioning {
        line: u8,
    },
    StopBalancing {
        line: u8,
    },

    Paste(String),
    /// The driver holds the file, and `visit` is the stored visit that it was made from.
    OpenFile {
        name: String,
        size: u64,
        visit: Option<String>,
    },
    CancelDecoding,
    CloseOpened,
    /// The command that a reply with no request is taken to answer.
    ChooseLoneReply(Option<u8>),
    ChooseDateOrder(Option<DateOrder>),
    /// For the table that is open, and all others with its header.
    ChooseColumns(TableChoices),
    /// Makes the views show what was opened as of one frame, or as of the last.
    StandAt(Option<usize>),
    Show(Slot),

    /// For the visit or the capture that is shown.
    SetDetail(Detail, String),
    /// Kept with what is shown. A later one with the same key replaces it.
    Note {
        key: String,
        text: String,
    },

    /// For what is shown, else for what is next opened or connected.
    SetPlan {
        line: u8,
        plan: Plan,
    },

    /// The same, for the nameplate of the line's bank or string.
    SetRating {
        line: u8,
        mah: Option<i32>,
    },
    /// Shows the demo's fleet in place of the user's sites, or stops that.
    ShowFleet(bool),
    /// For this laptop, and for later visits too.
    ShowChecklist(bool),
    /// A backup has been saved.
    NoteBackup,
    ListVisits,
    OpenVisit(String),
    /// The visit that was written to last, other than the one under way here.
    OpenLastVisit,
    /// A stored visit, or the one under way.
    ExportVisit(String),
    RenameVisit {
        id: String,
        name: String,
    },
    DeleteVisit(String),
    ChooseBaseline(Option<String>),
    /// Until what was opened is closed, as nothing of it is stored.
    TakeOpenedAsBaseline,

    /// Keeps the log that is open as a visit: at this site, else at the one that knows its equipment, or at a new one.
    FileLog(Option<String>),
    /// The laptop's.
    SetSettings(Box<Settings>),
    /// That of the site that is shown.
    Describe(Box<Description>),
    /// The bytes of a settings file.
    ImportSettings(Vec<u8>),

    Notify(Topic, Phrase),
    Dismiss(Topic),
}
