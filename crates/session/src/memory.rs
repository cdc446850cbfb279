//! Where devices were found, to be tried first next time.

use std::fmt;
use std::str::FromStr;

use crate::target::Target;

/// Stored text that is damaged, or from a later version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not in a format that this version knows")]
pub struct UnknownFormat;

/// What worked on a line.
///
/// As text: the version, the speed, the dialect or family, and the address that answered first, as in `1 9600 pace 1`.
/// Version 2 adds all addresses that answered: `2 9600 pace 1 1-4,7`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory {
    pub(crate) baud: u32,
    pub(crate) target: Target,
    /// Rising. Empty until a scan has ended.
    pub(crate) addresses: Vec<u8>,
}

impl Memory {
    pub(crate) fn new(baud: u32, target: Target) -> Self {
        Self { baud, target, addresses: Vec::new() }
    }
}

impl fmt::Display for Memory {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let version = if self.addresses.is_empty() { 1 } else { 2 };
        write!(out, "{version} {} {} {}", self.baud, self.target.id(), self.target.address())?;
        let runs = self.addresses.chunk_by(|one, next| one.checked_add(1) == Some(*next));
        for (index, run) in runs.enumerate() {
            out.write_str(if index == 0 { " " } else { "," })?;
            match run {
                [first, .., last] => write!(out, "{first}-{last}")?,
                _ => write!(out, "{}", run[0])?,
            }
        }
        Ok(())
    }
}

impl FromStr for Memory {
    type Err = UnknownFormat;

    fn from_str(text: &str) -> Result<Self, UnknownFormat> {
        parse(text).ok_or(UnknownFormat)
    }
}

fn parse(text: &str) -> Option<Memory> {
    let (baud, kind, first, addresses) = match text.split(' ').collect::<Vec<_>>()[..] {
        ["1", baud, kind, first] => (baud, kind, first, Vec::new()),
        ["2", baud, kind, first, runs] => (baud, kind, first, addresses(runs)?),
        _ => return None,
    };
    let baud = baud.parse().ok().filter(|baud| (300..=4_000_000).contains(baud))?;
    Some(Memory { baud, target: Target::from_id(kind)?.at(address(first)?), addresses })
}

fn address(text: &str) -> Option<u8> {
    text.parse().ok().filter(|address| *address != u8::MAX)
}

fn addresses(runs: &str) -> Option<Vec<u8>> {
    let mut all = Vec::new();
    for run in runs.split(',') {
        let (first, last) = run.split_once('-').unwrap_or((run, run));
        let (first, last) = (address(first)?, address(last)?);
        if first > last || all.last().is_some_and(|before| *before >= first) {
            return None;
        }
        all.extend(first..=last);
    }
    Some(all)
}
