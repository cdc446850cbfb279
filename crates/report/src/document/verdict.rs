//! Every finding, and what was checked.

use cellwire_analysis::Finding;
use cellwire_model::Moment;
use cellwire_words::findings::*;
use cellwire_words::outlook::BACKUP_TIME;
use cellwire_words::report::*;
use cellwire_words::{Phrase, frames, say};

use super::sheet::{Sheet, listed, when};
use crate::html::phrases;

impl Sheet<'_> {
    pub(super) fn table_of(&mut self, findings: &[Finding]) {
        if !findings.is_empty() {
            self.heading(FINDINGS);
            self.start_table("found", &phrases![LEVEL, FINDING, FIRST_SEEN, LAST_SEEN]);
            findings.iter().for_each(|finding| self.finding(finding));
            self.end_table();
        }
    }

    pub(super) fn backup_arithmetic(&mut self) {
        for backup in self.state.backups().iter().filter(|backup| !backup.arithmetic.is_empty()) {
            let title = listed([BACKUP_TIME.into(), self.state.battery_name(backup.line)]);
            self.element("h4", &title);
            backup.arithmetic.iter().for_each(|step| _ = self.element("p", step));
        }
    }

    pub(super) fn findings(&mut self) {
        let coverage = self.state.coverage();
        self.table_of(&self.state.findings());
        for (title, items) in [(COULD_NOT_CHECK, coverage.not_checked), (CHECKED, coverage.checked)] {
            if !items.is_empty() {
                self.element("h4", &title.into()).raw("<ul>");
                for item in &items {
                    self.element("li", item);
                }
                self.raw("</ul>");
            }
        }
    }

    fn finding(&mut self, finding: &Finding) {
        let (class, standing) = match (finding.is_active, finding.is_unverified) {
            (false, _) => ("past", PAST),
            (true, true) => (finding.level.id(), UNVERIFIED),
            (true, false) => (finding.level.id(), ACTIVE),
        };
        self.raw(r#"<tr class=""#).raw(class).raw(r#""><th scope="row">"#).text(&finding.level.text().into());
        self.note(&listed([standing.into(), when(finding.times > 1, say!(TIMES, finding.times))]));
        self.raw("</th><td>").element("strong", &finding.headline).element("p", &finding.evidence);
        self.element("p", &say!(frames::LABELLED, WHAT_TO_DO, finding.advice.clone())).raw("</td>");
        let [first, last] = [finding.first, finding.last].map(|moment| self.moment(moment));
        self.element("td", &first).element("td", &last).raw("</tr>");
    }

    fn moment(&self, moment: Moment) -> Phrase {
        if moment.time.is_some() { self.time(moment.time) } else { self.zone().moment(None, moment) }
    }
}
