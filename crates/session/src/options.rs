//! What the user sets by hand for a line.

use cellwire_codec::Family;
use cellwire_codec::ydt1363::Dialect;

use crate::{Maker, Memory};

/// `None` leaves a setting to discovery, or to the device's own default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// No byte is ever sent, and that cannot be overruled.
    pub listen_only: bool,
    pub family: Option<Family>,
    pub baud: Option<u32>,
    /// The one pack or sensor to ask.
    pub address: Option<u8>,
    /// From the start of one round of polls to the start of the next.
    pub poll_ms: Option<u32>,
    /// From the end of a reply to the next request.
    pub pause_ms: Option<u32>,
    pub resistance_timeout_ms: Option<u32>,
    /// The dialect of all packs with its VER and CID1.
    pub dialect: Option<Dialect>,
    /// What worked last time on this adapter.
    pub remembered: Option<Memory>,
    /// What worked at the sites seen before, the latest first.
    pub known: Vec<Memory>,
    /// The one kind of equipment to search for.
    pub maker: Option<Maker>,
}

impl Options {
    /// Whether a change to `other` makes what has been found so far void.
    pub(crate) fn seeks_other_than(&self, other: &Self) -> bool {
        let sought = |it: &Self| (it.listen_only, it.family, it.maker, it.baud, it.address);
        sought(self) != sought(other)
    }
}
