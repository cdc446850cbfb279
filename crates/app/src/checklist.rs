//! The steps of a visit, and which of them are done.

use cellwire_analysis::Holds;
use cellwire_model::LineKind;
use cellwire_words::Text;

use crate::paperwork::Detail;
use crate::scene::Scene;
use crate::words;

/// A note with this key says that the report was printed or saved.
pub const REPORT_KEY: &str = "report-made";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Answer,
    Survey,
    Describe,
    Report,
}

impl Step {
    pub const fn name(self) -> Text {
        match self {
            Self::Answer => words::ALL_UNITS_ANSWER,
            Self::Survey => words::RESISTANCES_SURVEYED,
            Self::Describe => words::SITE_DESCRIBED,
            Self::Report => words::REPORT_SAVED,
        }
    }

    /// What to do, while it is the first that is not done.
    pub const fn instruction(self) -> Text {
        match self {
            Self::Answer => words::NEXT_ANSWER,
            Self::Survey => words::NEXT_SURVEY,
            Self::Describe => words::NEXT_DESCRIBE,
            Self::Report => words::NEXT_REPORT,
        }
    }
}

impl Scene<'_> {
    /// Each step that applies, with whether it is done. Only a string has resistances to survey.
    pub fn checklist(&self) -> Vec<(Step, bool)> {
        let site = self.site();
        let batteries = || site.lines.keys().filter_map(|line| Some((*line, site.kind_on(*line)?)));
        let has_units = batteries().next().is_some();
        let is_surveyed = site.sensors.values().all(|sensor| sensor.resistance.is_some());
        // A string's backup time needs its rating, and a pack states its own.
        let has_facts = |(line, kind): (u8, LineKind)| {
            let mut backups = self.assessment.backups().iter();
            let has_backup = backups.any(|backup| backup.line == line && backup.holds != Holds::NeedsRating);
            has_backup || kind == LineKind::Board
        };
        let is_described = !self.paperwork.detail(Detail::Site).trim().is_empty() && batteries().all(has_facts);
        let steps = [
            Some((Step::Answer, has_units && self.assessment.has_every_unit())),
            (!site.sensors.is_empty()).then_some((Step::Survey, is_surveyed)),
            Some((Step::Describe, has_units && is_described)),
            Some((Step::Report, self.paperwork.note(REPORT_KEY).is_some())),
        ];
        steps.into_iter().flatten().collect()
    }
}
