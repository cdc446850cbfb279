//! Events on a chart's time axis.

use cellwire_model::Millis;
use cellwire_words::{Phrase, frames, say};

use crate::findings::Onset;
use crate::{Assessment, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChartEventKind {
    Alarm,
    Write,
    /// The frame that the views stand at.
    ChosenFrame,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChartEvent {
    pub time: Millis,
    pub kind: ChartEventKind,
    pub label: Phrase,
    owner: Option<Subject>,
}

impl ChartEvent {
    /// It stands on every chart.
    pub fn new(time: Millis, kind: ChartEventKind, label: Phrase) -> Self {
        Self { time, kind, label, owner: None }
    }

    /// One pack's alarm on another's chart would point to the wrong pack.
    pub fn concerns(&self, subject: Option<Subject>) -> bool {
        self.owner.is_none_or(|owner| subject == Some(owner) || subject == Some(Subject::Line(owner.line())))
    }
}

impl Assessment {
    /// Each beginning of a device's own alarm. It stands on the charts that have that device.
    pub fn alarm_events(&self) -> Vec<ChartEvent> {
        let mark = |&Onset { time, subject, name }| {
            let label = say!(frames::LABELLED, self.unit_name(subject), Phrase::from(name));
            ChartEvent { owner: Some(subject), ..ChartEvent::new(time, ChartEventKind::Alarm, label) }
        };
        self.tracker.onsets.iter().map(mark).collect()
    }
}
