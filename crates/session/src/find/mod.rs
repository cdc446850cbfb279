//! Finding out what is on a line: by listening first, and only then by asking.

mod hearing;
mod junk;
mod listen;
mod other_masters;
mod plan;
mod search;

pub(crate) use hearing::Hearing;
pub(crate) use junk::{Junk, Setting, Sign};
pub(crate) use listen::{Listen, Verdict};
pub(crate) use other_masters::{Evidence, OtherMasters};
pub(crate) use plan::{Plan, Probe};
pub(crate) use search::Search;
