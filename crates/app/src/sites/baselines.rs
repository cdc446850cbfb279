//! What a visit takes from the earlier ones: its baseline, and the plan and last result of a discharge test.

use cellwire_analysis::Baseline;
use cellwire_analysis::discharge::{Plan, Plans};
use cellwire_model::Millis;

use super::book::Sites;
use super::record::{LineRecord, VisitRecord};

/// A reload or a second Connect begins another visit, which must not be compared with the one just before it.
const ONE_STAY_MS: u64 = 12 * 3_600_000;

/// A line of one visit, and the same bay at an earlier one.
pub(super) struct Earlier<'a> {
    pub line: u8,
    pub visit: &'a VisitRecord,
    pub then: &'a LineRecord,
}

impl VisitRecord {
    /// All that it measured, to lay over a capture.
    pub fn as_baseline(&self) -> Option<Baseline> {
        let mut baseline: Baseline = self.baseline.as_ref()?.parse()?;
        baseline.name = self.title();
        Some(baseline)
    }
}

impl Sites {
    /// The visit under way comes after all others, whatever a laptop's clock has said.
    fn is_before(&self, earlier: &VisitRecord, visit: &VisitRecord) -> bool {
        earlier.id != visit.id && (earlier.started < visit.started || self.under_way(&visit.id).is_some())
    }

    /// The newest first.
    pub(super) fn before<'a>(
        &'a self,
        visit: &'a VisitRecord,
        line: &'a LineRecord,
    ) -> impl Iterator<Item = Earlier<'a>> {
        let visits = self.visits_of(visit.site.as_deref().unwrap_or_default()).filter(|it| self.is_before(it, visit));
        visits.filter_map(|visit| {
            Some(Earlier { line: line.line, visit, then: visit.lines.iter().rfind(|then| then.bay() == line.bay())? })
        })
    }

    /// For each line, the visit that the site has chosen, else the last one that measured its bay.
    pub(super) fn baseline_lines(&self, id: &str) -> Vec<Earlier<'_>> {
        let Some(visit) = self.visit(id).filter(|_| !self.under_way(id).is_some_and(|it| it.has_no_baseline)) else {
            return Vec::new();
        };
        let chosen = visit.site.as_ref().and_then(|site| self.site(site)?.baseline.as_ref());
        let of_line = |line| {
            let measured = || self.before(visit, line).filter(|it| !it.then.figures.is_empty());
            let last_stay = || measured().find(|it| visit.started.abs_diff(it.visit.started) > ONE_STAY_MS);
            measured().find(|it| Some(&it.visit.id) == chosen).or_else(last_stay).or_else(|| measured().next())
        };
        visit.lines.iter().filter_map(of_line).collect()
    }

    /// That of its first line that has a baseline.
    pub fn baseline_visit(&self, id: &str) -> Option<&VisitRecord> {
        self.baseline_lines(id).first().map(|it| it.visit)
    }

    pub(super) fn baseline(&self, id: &str) -> Option<Baseline> {
        let mut all: Option<Baseline> = None;
        for Earlier { line, visit, then } in self.baseline_lines(id) {
            if let Some(earlier) = visit.as_baseline() {
                all.get_or_insert_default().take_line(&earlier, then.line, line);
            }
        }
        all
    }

    /// Makes it the baseline of its site's later visits, in place of the last one.
    pub fn choose_baseline(&mut self, id: &str, now: Millis) {
        self.under_way.iter_mut().for_each(|it| it.has_no_baseline = false);
        let site = self.visit(id).and_then(|visit| visit.site.clone()).unwrap_or_default();
        self.change_site(&site, now).into_iter().for_each(|site| site.baseline = Some(id.into()));
    }

    pub fn use_last_visit_as_baseline(&mut self, site: &str, now: Millis) {
        self.under_way.iter_mut().for_each(|it| it.has_no_baseline = false);
        self.change_site(site, now).into_iter().for_each(|site| site.baseline = None);
    }

    /// For the visit under way only.
    pub fn use_no_baseline(&mut self) {
        self.under_way.iter_mut().for_each(|it| it.has_no_baseline = true);
    }

    /// For each line the terms of its test, with the last test of its bay.
    pub fn plans(&self, id: &str) -> Plans {
        let Some(visit) = self.visit(id) else { return Plans::new() };
        let plan = |line: &LineRecord| {
            let terms = visit.description.tests.get(&line.bay().key()).cloned().unwrap_or_default();
            let previous = self.before(visit, line).find_map(|it| it.then.discharge.as_ref()?.parse());
            let rate = terms.rate_h.and_then(|hours| hours.try_into().ok());
            (line.line, Plan { rate, end_mv: terms.end_mv, previous, ..Plan::default() })
        };
        visit.lines.iter().map(plan).collect()
    }

    /// Keeps the part of a plan that holds for the next visit too. A load and its times belong to one visit.
    pub fn set_plan(&mut self, id: &str, line: u8, plan: &Plan, now: Millis) {
        let Some(bay) = self.visit(id).and_then(|visit| visit.bay_of(line)) else { return };
        self.edit(id, now, |description| {
            let terms = description.tests.entry(bay.key()).or_default();
            (terms.rate_h, terms.end_mv) = (plan.rate.map(u8::from), plan.end_mv);
        });
    }
}
