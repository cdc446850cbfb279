//! A line typed at the prompt.

use alloc::vec::Vec;

use crate::{Error, Family, Frame, Term};

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    /// `pwr`: a row for each pack.
    Power,
    /// `bat`: a row for each cell of one pack.
    Cells,
    /// `info`: names and versions.
    Info,
    /// `stat`: cycles and counts of trips.
    Statistics,
    /// `soh`: a verdict on each cell.
    Health,
    /// `log`: past events.
    Log,
    /// One that may change the pack or shut it down. It is named where it is heard, and cannot be built.
    Action,
    /// `unit`: a row for each module of a high-voltage stack.
    Modules,
    /// `data history`: one stored record. It is read where it is heard, and cannot be built.
    History,
}

pub(super) const WORDS: [(&str, Verb); 22] = [
    ("pwr", Verb::Power),
    ("bat", Verb::Cells),
    ("info", Verb::Info),
    ("stat", Verb::Statistics),
    ("soh", Verb::Health),
    ("unit", Verb::Modules),
    ("login", Verb::Action),
    ("logc", Verb::Action),
    ("log", Verb::Log),
    ("shut", Verb::Action),
    ("trst", Verb::Action),
    ("updata", Verb::Action),
    ("datac", Verb::Action),
    ("data", Verb::History),
    ("tshut", Verb::Action),
    ("tsleep", Verb::Action),
    ("twakeup", Verb::Action),
    ("tchgcmd", Verb::Action),
    ("tdsgcmd", Verb::Action),
    ("cmdquit", Verb::Action),
    ("ctrl", Verb::Action),
    ("time", Verb::Action),
];

impl Verb {
    /// A number for it, from 0.
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The one with this [`code`](Self::code).
    pub fn from_code(code: u8) -> Option<Self> {
        WORDS.iter().map(|(_, verb)| *verb).find(|verb| verb.code() == code)
    }

    /// Its name.
    pub const fn term(self) -> Term {
        match self {
            Self::Power => Term::Analog,
            Self::Cells => Term::Cells,
            Self::Info => Term::MakerData,
            Self::Statistics => Term::Statistics,
            Self::Health => Term::Soh,
            Self::Log => Term::EventLog,
            Self::Action => Term::Control,
            Self::Modules => Term::Modules,
            Self::History => Term::History,
        }
    }
}

/// A command, or its echo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Command {
    /// What it does.
    pub verb: Verb,
    /// From 1. With none, it is about all packs or about the master.
    pub pack: Option<u8>,
}

impl Command {
    /// The command that a line is, without its line end.
    pub fn of_line(line: &[u8]) -> Option<Self> {
        let mut words = str::from_utf8(line).ok()?.split(' ').filter(|word| !word.is_empty());
        let first = words.next()?;
        match (WORDS.iter().find(|(word, _)| *word == first)?.1, words.next(), words.next()) {
            (verb @ Verb::History, what, _) => {
                matches!(what, Some("history" | "event")).then_some(Self { verb, pack: None })
            }
            (verb @ Verb::Action, ..) | (verb, None, _) => Some(Self { verb, pack: None }),
            (verb, Some(number), None) => Some(Self { verb, pack: Some(number.parse().ok()?) }),
            _ => None,
        }
    }

    /// Reads a frame that is a command alone.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        let line = frame.verified(Family::Console)?.trim_ascii_end();
        Self::of_line(line).filter(|_| !line.iter().any(u8::is_ascii_control)).ok_or(Error::NoFrame)
    }

    /// The line to send, for a read.
    pub fn emit(&self) -> Result<Vec<u8>, Error> {
        let known = WORDS.iter().find(|(_, verb)| *verb == self.verb && !matches!(verb, Verb::Action | Verb::History));
        let (word, _) = known.ok_or(Error::OutOfRange(Term::Command))?;
        Ok(self.pack.map_or_else(|| alloc::format!("{word}\n"), |pack| alloc::format!("{word} {pack}\n")).into_bytes())
    }
}
