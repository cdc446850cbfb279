//! The visit under way, and the rules that it goes by.

use cellwire_analysis::{Analysis, Limits, Rules};
use cellwire_capture::recording::Header;
use cellwire_model::{Description, Identity, Millis, Zone};

use super::book::{Sites, UnderWay};
use super::facts::is_blank;
use super::outcome::identities;
use super::record::{LineRecord, VisitRecord};
use crate::paperwork::failed_checks;

/// While no new equipment answers, the record is brought up to date only so often.
pub(super) const SUM_UP_MS: Millis = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Occasion {
    Tick,
    Closing,
    End,
}

/// No question is asked until nothing new has answered for so long, as a serial number may yet settle it.
const QUIET_BEFORE_ASKING_MS: Millis = 3000;
const SHORTEST_DRIVE_MS: Millis = 600_000;
/// The search tries each of these before it tries anything else.
const MOST_MEMORIES: usize = 32;

impl Sites {
    /// With the id of a stored visit, that one goes on.
    pub fn begin(&mut self, id: &str, header: &Header) {
        self.under_way = Some(UnderWay { id: id.into(), ..UnderWay::default() });
        if self.visit(id).is_none() {
            self.put_visit(VisitRecord::new(id, header));
        }
    }

    /// About once a second, and whenever a device or a serial number may have come. Tells whether the visit's
    /// [`rules`](Self::rules) have changed.
    pub fn observe(&mut self, id: &str, analysis: &Analysis, now: Millis) -> bool {
        self.update(id, analysis, now, Occasion::Tick)
    }

    /// The same when a line is closed, after which no tick may come.
    pub(crate) fn observe_closing(&mut self, id: &str, analysis: &Analysis, now: Millis) -> bool {
        self.update(id, analysis, now, Occasion::Closing)
    }

    pub fn end(&mut self, id: &str, analysis: &Analysis, now: Millis) {
        self.update(id, analysis, now, Occasion::End);
        self.under_way.take_if(|it| it.id == id);
        self.revise();
        if let Some(visit) = self.visit(id).filter(|visit| visit.lines.is_empty()) {
            let site = visit.site.clone().filter(|_| self.has_own_site(visit));
            self.take_visit(id);
            site.into_iter().for_each(|site| self.forget_site(&site));
        }
    }

    fn update(&mut self, id: &str, analysis: &Analysis, now: Millis, occasion: Occasion) -> bool {
        let equipment = identities(analysis.site());
        let Some(visit) = self.visit(id) else { return false };
        let has_other_equipment = visit.has_other_equipment(&equipment);
        let is_due = occasion != Occasion::Tick
            || has_other_equipment
            || !(0..SUM_UP_MS).contains(&now.saturating_sub(visit.until));
        let before_new_line = (!visit.lines.is_empty() && equipment.len() > visit.lines.len()).then(|| visit.clone());
        let Some(under_way) = self.under_way.as_mut().filter(|it| it.id == id) else { return false };
        if has_other_equipment {
            under_way.found_at = now;
        }
        if let Some(visit) = before_new_line {
            under_way.before_newest_line = Some((now, visit));
        }
        let has_moved_on = under_way.moved_on.is_some();
        let is_quiet = now.saturating_sub(under_way.found_at) >= QUIET_BEFORE_ASKING_MS;
        if std::mem::replace(&mut under_way.is_quiet, is_quiet) != is_quiet {
            self.revise();
        }
        let before = self.grounds(id);
        let Some(mut visit) = (is_due && !equipment.is_empty()).then(|| self.take_visit(id)).flatten() else {
            return false;
        };
        let has_moved_on = has_moved_on || has_other_equipment && self.notice_move(&mut visit, &equipment);
        if !has_moved_on {
            visit.sum_up(analysis, equipment);
            if has_other_equipment || occasion == Occasion::End {
                self.settle(&mut visit, now);
            }
        }
        visit.until = now;
        self.put_changed(visit, now);
        has_other_equipment || self.grounds(id) != before
    }

    /// Beside its equipment, all that a visit's rules and plans depend on.
    fn grounds(&self, id: &str) -> (Option<Description>, Vec<(u8, String)>) {
        (
            self.description(id).cloned(),
            self.baseline_lines(id).into_iter().map(|it| (it.line, it.visit.id.clone())).collect(),
        )
    }

    /// Whether the cable was carried to another site with no End visit. If so, the visit is as it was before.
    fn notice_move(&mut self, visit: &mut VisitRecord, equipment: &[(u8, Identity)]) -> bool {
        let Some((since, before)) = self.under_way.as_ref().and_then(|it| it.before_newest_line.as_ref()) else {
            return false;
        };
        let (old, new): (Vec<_>, Vec<_>) = equipment.iter().partition(|(line, _)| before.bay_of(*line).is_some());
        let ([(line, identity)], Some(own)) = (&new[..], &visit.site) else { return false };
        // Lines that answer at the same time are at one site.
        if old.iter().any(|(_, it)| it.heard() >= Some(*since)) {
            return false;
        }
        let sure = self.sites_with(&[(visit.started, identity)]);
        let Some(site) = sure.first().filter(|_| !sure.contains(own)) else { return false };
        // A board that nothing proves is often read first, and the bank that does prove its site just after.
        let is_new = !visit.is_placed && is_blank(&visit.typed) && self.has_own_site(visit);
        let fits =
            |it: &Identity| it.heard() >= Some(since - SHORTEST_DRIVE_MS) && self.may_be_at(site, (visit.started, it));
        if is_new && old.iter().all(|(_, it)| fits(it)) {
            return false;
        }
        let VisitRecord { verdict, headline, summary, lines, baseline, .. } = before.clone();
        (visit.verdict, visit.headline, visit.summary, visit.baseline) = (verdict, headline, summary, baseline);
        let in_its_bay = |then: LineRecord| Some(LineRecord { bay: visit.bay_of(then.line)?.number, ..then });
        visit.lines = lines.into_iter().filter_map(in_its_bay).collect();
        visit.memories.retain(|(of, _)| of != line);
        visit.tell_bays();
        self.under_way.iter_mut().for_each(|it| it.moved_on = Some((*line, site.clone())));
        true
    }

    /// The other site at which this line's equipment is known, once the visit's other lines have fallen silent. The
    /// visit takes in nothing more, and should be ended.
    pub fn elsewhere(&self, id: &str, line: u8) -> Option<&str> {
        self.under_way(id)?.moved_on.as_ref().filter(|(moved, _)| *moved == line).map(|(_, site)| site.as_str())
    }

    /// The site's details as this visit has them.
    pub fn description(&self, id: &str) -> Option<&Description> {
        self.visit(id).map(|visit| &visit.description)
    }

    /// For an id that it does not know, the laptop's limits alone.
    pub fn rules(&self, id: &str, laptop: &Limits, zone: Zone) -> Rules {
        let mut description = self.description(id).cloned().unwrap_or_default();
        let site = self.visit(id).and_then(|visit| self.site(visit.site.as_ref()?));
        if let Some(site) = site.filter(|_| description.name.is_empty()) {
            description.name.clone_from(&site.description.name);
        }
        let (limits, today) = (laptop.at_site(&description), self.visit(id).map(|visit| visit.started));
        let failed_checks = failed_checks(|key| self.visit(id)?.paperwork.get(key).map(String::as_str));
        Rules { limits, description, baseline: self.baseline(id), past: self.past(id), failed_checks, today, zone }
    }

    /// Keeps what worked to connect on a line. It is stored with the next change.
    pub fn remember(&mut self, id: &str, line: u8, memory: String) {
        if let Some(mut visit) = self.visit(id).filter(|visit| !visit.is_demo).cloned() {
            visit.memories.retain(|(of, _)| *of != line);
            visit.memories.push((line, memory));
            self.visits.insert(visit);
        }
    }

    /// What has worked to connect, each once, the newest first.
    pub fn memories(&self) -> Vec<&str> {
        let mut all = Vec::new();
        for (_, memory) in self.visits.iter().rev().flat_map(|visit| visit.memories.iter().rev()) {
            if all.len() < MOST_MEMORIES && !all.contains(&memory.as_str()) {
                all.push(memory.as_str());
            }
        }
        all
    }
}
