//! A condition that the user has dealt with. It stays in the record with their reason.

use cellwire_model::{Closure, Description, Millis};

use super::{Kind, Subject};
use crate::Assessment;

/// Where the site's description keeps the word on one finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClosingKey {
    place: String,
    what: String,
}

impl ClosingKey {
    /// `time` is that of the last reading.
    pub fn close(&self, description: &mut Description, reason: &str, time: Option<Millis>) {
        let closure = Closure { reason: reason.trim().into(), time: time.unwrap_or(0) };
        description.closed.entry(self.place.clone()).or_default().insert(self.what.clone(), closure);
    }

    pub fn reopen(&self, description: &mut Description) {
        description.closed.get_mut(&self.place).and_then(|closed| closed.remove(&self.what));
        description.closed.retain(|_, closed| !closed.is_empty());
    }
}

impl Assessment {
    /// `count` is a pack's count of trips: one more is news, whenever it is read.
    pub(super) fn closing_key(
        &self,
        subject: Subject,
        kind: Kind,
        cell: Option<u16>,
        count: i32,
    ) -> Option<ClosingKey> {
        let bay = || self.rules.description.line_bay(&self.site, subject.line());
        let place = match subject {
            _ if !kind.row().is_condition => return None,
            Subject::Device(id) => bay()?.device_key(id.device),
            Subject::Line(_) => bay()?.key(),
            Subject::String(_, index) => bay()?.string_key(index),
            Subject::Former(..) => return None,
        };
        let what = match (kind, cell) {
            (Kind::Trips, _) => format!("trips-{count}"),
            (Kind::FlaggedCell, Some(cell)) => format!("cell-{cell}-flagged-{count}"),
            (_, Some(cell)) => format!("cell-{cell}"),
            _ => kind.row().id.into(),
        };
        Some(ClosingKey { place, what })
    }

    /// The user's word, unless the finding was `seen` after it.
    pub(super) fn closure(&self, key: &ClosingKey, seen: Option<Millis>) -> Option<&Closure> {
        self.rules.description.closed.get(&key.place)?.get(&key.what).filter(|closure| seen <= Some(closure.time))
    }
}
