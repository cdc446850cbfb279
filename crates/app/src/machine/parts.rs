//! What the core holds for each of its parts.

use cellwire_analysis::Baseline;
use cellwire_analysis::discharge::Plan;
use cellwire_model::Millis;
use cellwire_session::{Lock, Review};

use crate::port::Port;
use crate::recorder::Recorder;
use crate::settings::SettingsFile;
use crate::store::{DocumentChange, StoredVisit};
use crate::stored_replay::StoredReplay;

#[derive(Debug, Default)]
pub(super) struct Archive {
    pub rows: Vec<StoredVisit>,
    /// The settings that version 1 stored, with the site's name and labels in them.
    pub legacy: Option<SettingsFile>,
    /// Whether storage has answered the listing that the page begins with.
    pub has_listed: bool,
    /// The last visit is to be opened once the rows are fresh: another tab may have added one.
    pub wants_last: bool,
    /// The changes to the documents that storage has been handed, and has not yet answered for.
    pub under_way: Vec<DocumentChange>,
    pub is_failing: bool,
    /// Each recording that was replayed since the page was opened, with its size then.
    pub replayed: Vec<(String, u64)>,
    pub is_reading: bool,
    pub replay: Option<StoredReplay>,
}

impl Archive {
    pub fn has_work(&self) -> bool {
        self.replay.is_some()
    }
}

/// A write that waits for the user's word.
#[derive(Clone, Debug)]
pub struct Pending {
    pub line: u8,
    pub review: Review,
    pub repeats: bool,
}

#[derive(Debug, Default)]
pub(super) struct Controls {
    pub lock: Lock,

    pub pending: Option<Pending>,
}

#[derive(Debug, Default)]
pub(super) struct Saving {
    /// Of visits that have ended, until storage has all of them.
    pub unsettled: Vec<Recorder>,
    /// Whether the browser has promised not to clear its storage. `None` until it has been asked.
    pub is_persistent: Option<bool>,
    /// The visit that has just ended, while its export is offered.
    pub offered: Option<String>,
    pub last_backup: Option<Millis>,
}

/// When each is next due.
#[derive(Debug, Default)]
pub(super) struct Timers {
    pub tick: Millis,
    pub redraw: Millis,

    pub progress: Millis,
}

#[derive(Debug, Default)]
pub(super) struct Ports {
    pub openings: u32,
    /// What worked on each kind of adapter, by its key.
    pub memories: Vec<(String, String)>,
    /// The lost line that the chooser is open for.
    pub chosen_for: Option<u8>,
    /// Those that no line has taken yet, with when they were plugged in.
    pub plugged: Vec<(Port, Millis)>,
    pub keeps_awake: bool,
}

/// A baseline that the user has chosen for what has none from its own site. It ends with a visit, or with Close.
#[derive(Debug)]
pub(super) struct ChosenBaseline {
    pub baseline: Baseline,
    /// Else it is for captures only: a visit finds its own.
    pub is_for_visit: bool,
}

/// What was typed for a test while nothing was loaded.
#[derive(Debug, Default)]
pub(super) struct NextTest {
    pub plan: Plan,
    pub rated_mah: Option<i32>,
}

/// What was typed while it is not known which site it is for.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Draft {
    pub site: Option<String>,
    pub notes: Option<String>,
}
