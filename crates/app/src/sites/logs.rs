//! A log as a visit. Its record is kept with the site, and its bytes stay in the user's file.

use cellwire_analysis::Analysis;
use cellwire_capture::recording::Header;
use cellwire_model::{Description, Millis};

use super::book::Sites;
use super::facts::overlaid;
use super::outcome::identities;
use super::record::VisitRecord;

impl Sites {
    /// Makes a log's record, with what was typed of its site, or brings it up to date.
    pub(crate) fn sum_up_log(
        &mut self,
        id: &str,
        header: &Header,
        analysis: &Analysis,
        typed: &Description,
        now: Millis,
    ) {
        let known = self.take_visit(id);
        let is_new = known.is_none();
        let mut visit = known.unwrap_or_else(|| VisitRecord::new(id, header));
        visit.sum_up(analysis, identities(analysis.site()));
        if is_new {
            visit.take_description(typed.clone(), analysis);
            self.settle(&mut visit, now);
        }
        self.put_changed(visit, now);
    }

    pub(crate) fn outdate(&mut self, id: &str, now: Millis) {
        self.take_visit(id)
            .into_iter()
            .for_each(|visit| self.put_changed(VisitRecord { is_outdated: true, ..visit }, now));
    }
}

impl VisitRecord {
    /// For a visit that comes with a description of its own, and is at no site yet.
    pub(super) fn take_description(&mut self, description: Description, analysis: &Analysis) {
        self.typed = overlaid(Description::default(), &description);
        for line in &mut self.lines {
            let first = line.identity.devices().first().map(|it| it.device.on(line.line));
            line.bay = first.map_or(0, |id| description.bay(analysis.site(), id).number);
        }
        self.description = description;
    }
}
