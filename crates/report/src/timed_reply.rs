//! What trends and discharges take of a frame, read once for both.

use cellwire_decode::{Message, Millis, Seen};

/// A whole frame from a device, with a time.
pub(crate) struct TimedReply<'a> {
    pub seen: &'a Seen<'a>,
    pub time: Millis,
    /// `None` for a pack's, whose values are taken from the site, whatever its protocol.
    pub message: Option<Message>,
}

impl<'a> TimedReply<'a> {
    pub fn of(seen: &'a Seen<'a>) -> Option<Self> {
        let entry = &seen.entry;
        let time = entry.time.filter(|_| entry.problem.is_none() && entry.context.role.is_from_device())?;
        Some(Self { seen, time, message: (!entry.family.is_pack()).then(|| seen.message()) })
    }
}
