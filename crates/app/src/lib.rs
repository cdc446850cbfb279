//! The page as a state machine. No browser, clock or I/O.
//!
//! A [`Core`] takes an [`Event`] and the [`Time`], and hands out [`Effect`]s. What an effect leads to comes back as
//! another event. Views only read it, mostly as a [`Scene`].
//!
//! ```
//! use cellwire_app::{Command, Core, Slot, Time};
//!
//! let time = Time { uptime: 0, wall: 1_773_497_230_000, utc_offset_minutes: 0 };
//! let mut core = Core::new(time, Vec::new());
//! core.handle(Command::Paste("EB 90 04 60 45 30 00 00 D9 16".into()).into(), time);
//! assert_eq!(core.scene(Slot::Opened).unwrap().site().sensors.len(), 1);
//! ```

pub mod sites;

mod backup;
mod checklist;
mod clock;
mod command;
mod composed;
mod demo;
mod effect;
mod event;
mod export;
mod identify;
mod intake;
mod json;
mod link;
mod listing;
mod machine;
mod moves;
mod notices;
mod opened;
mod paperwork;
mod port;
mod proof;
mod question;
mod recorder;
mod replay;
mod scene;
mod settings;
mod store;
mod stored_replay;
mod visit;

mod words;

pub use backup::{Backup, BackupError, BackupWriter, Contents};
pub use checklist::{REPORT_KEY, Step};
pub use clock::Time;
pub use command::Command;
pub use composed::Exchange;
pub use demo::Demo;
pub use effect::Effect;
pub use event::{Decoded, Event};
pub use export::RecordingExport;
pub use intake::{FileKind, Intake};
pub use json::JsonError;
pub use link::Link;
pub use listing::Listing;
pub use machine::{Core, Pending, Restored};
pub use notices::Topic;
pub use opened::{MOST_BYTES_IN_BOX, Opened, Stage};
pub use paperwork::{Detail, FAILED, PASSED, Paperwork};
pub use port::{Port, PortEvent, PortProblem, PortRequest};
pub use proof::Proof;
pub use question::Question;
pub use replay::{Replay, zoomed_chart};
pub use scene::{Scene, Slot};
pub use settings::{LineSettings, Settings, SettingsError, SettingsFile, Theme};
pub use store::{DocumentChange, Recorded, StorageError, StoreReply, StoreRequest, StoredVisit};
pub use visit::Visit;
pub use words::FILE_UNREADABLE;
