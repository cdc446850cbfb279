//! Events on a chart's time axis.

use cellwire_decode::{DeviceId, Millis};
use cellwire_words::{Phrase, frames, say};

use crate::{Assessment, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkKind {
    Alarm,
    Write,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub time: Millis,
    pub kind: MarkKind,
    pub label: Phrase,
    device: Option<DeviceId>,
}

impl Mark {
    /// It stands on every chart.
    pub fn new(time: Millis, kind: MarkKind, label: Phrase) -> Self {
        Self { time, kind, label, device: None }
    }

    /// One pack's alarm on another's chart would point to the wrong pack.
    pub(super) fn concerns(&self, subject: Option<Subject>) -> bool {
        self.device.is_none_or(|id| subject == Some(Subject::Device(id)) || subject == Some(Subject::Line(id.line)))
    }
}

impl Assessment {
    /// Each beginning of a device's own alarm. It stands on the charts that have that device.
    pub fn marks(&self) -> Vec<Mark> {
        let mark = |&(time, id, name)| {
            let label = say!(frames::LABELLED, self.name(id), Phrase::from(name));
            Mark { device: Some(id), ..Mark::new(time, MarkKind::Alarm, label) }
        };
        self.tracker.onsets.iter().map(mark).collect()
    }
}
