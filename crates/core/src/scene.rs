//! What the views show: the visit under way, or a capture or recording that was opened. Both may exist at once.

use cellwire_report::{Analysis, Assessment, Settings, Source, Zone};
use cellwire_site::{Log, Millis, Site};

use crate::paperwork::Paperwork;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Slot {
    #[default]
    Visit,
    Opened,
}

#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    pub source: Source,
    pub log: &'a Log,
    /// Of the whole visit or capture.
    pub analysis: &'a Analysis,
    /// As of the selected frame, where a capture has one.
    pub assessment: &'a Assessment,
    pub paperwork: &'a Paperwork,
    pub(crate) frame: Option<usize>,
}

impl<'a> Scene<'a> {
    pub fn site(&self) -> &'a Site {
        self.assessment.site()
    }

    /// The limits, labels and names in force here.
    pub fn settings(&self) -> &'a Settings {
        &self.analysis.assessment().rules().settings
    }

    pub fn now(&self) -> Option<Millis> {
        self.assessment.now()
    }

    pub fn zone(&self) -> Zone {
        self.assessment.rules().zone
    }

    /// The frame that the user has made the views stand at.
    pub fn frame(&self) -> Option<usize> {
        self.frame
    }
}
