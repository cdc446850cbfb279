//! Events on a chart's time axis.

use cellwire_model::Millis;
use cellwire_words::{Phrase, frames, say};

use crate::findings::Onset;
use crate::{Assessment, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Alarm,
    Write,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub time: Millis,
    pub kind: MarkKind,
    pub label: Phrase,
    owner: Option<Subject>,
}

impl Mark {
    /// It stands on every chart.
    pub fn new(time: Millis, kind: MarkKind, label: Phrase) -> Self {
        Self { time, kind, label, owner: None }
    }

    /// One pack's alarm on another's chart would point to the wrong pack.
    pub(super) fn concerns(&self, subject: Option<Subject>) -> bool {
        self.owner.is_none_or(|owner| subject == Some(owner) || subject == Some(Subject::Line(owner.line())))
    }
}

impl Assessment {
    /// Each beginning of a device's own alarm. It stands on the charts that have that device.
    pub fn marks(&self) -> Vec<Mark> {
        let mark = |&Onset { time, subject, name }| {
            let label = say!(frames::LABELLED, self.unit_name(subject), Phrase::from(name));
            Mark { owner: Some(subject), ..Mark::new(time, MarkKind::Alarm, label) }
        };
        self.tracker.onsets.iter().map(mark).collect()
    }
}
