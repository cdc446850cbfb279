//! Putting a visit at its site: by its equipment, by the user's word, or by merging two sites.

use cellwire_model::{Bay, Millis};

use super::book::Sites;
use super::facts::{Changes, move_bays, moved, overlaid};
use super::matching::{Known, assign_bays};
use super::planned::PLANNED;
use super::record::{SiteRecord, VisitRecord};

impl Sites {
    /// The sites that a visit may have been to, the likeliest first, where its equipment cannot tell and the user has
    /// not said. Until then it has a site of its own, and takes nothing from any of these.
    pub fn question(&self, id: &str) -> Vec<&SiteRecord> {
        self.unplaced(id).map(|visit| self.look_alikes(visit)).unwrap_or_default()
    }

    /// Likewise, the sites that were described ahead and have had no visit. One with the visit's name comes first.
    pub fn awaited(&self, id: &str) -> Vec<&SiteRecord> {
        let Some(visit) = self.unplaced(id) else { return Vec::new() };
        let is_awaited = |site: &&SiteRecord| site.id.starts_with(PLANNED) && self.visits_of(&site.id).next().is_none();
        let (named, others): (Vec<_>, _) =
            self.sites().filter(is_awaited).partition(|site| site.is_named(&visit.description.name));
        [named, others].concat()
    }

    fn unplaced(&self, id: &str) -> Option<&VisitRecord> {
        let is_early = self.under_way(id).is_some_and(|it| !it.is_quiet);
        let is_open = |visit: &&VisitRecord| !is_early && !visit.is_placed && self.has_own_site(visit);
        self.visit(id).filter(is_open)
    }

    /// The user says which site a visit was to. With `None` it is a new one, which splits it off.
    pub fn place(&mut self, id: &str, site: Option<&str>, now: Millis) {
        let Some(mut visit) = self.take_visit(id) else { return };
        let site = match site.and_then(|site| self.site(site)) {
            Some(site) => site.id.clone(),
            None => visit.site.clone().filter(|_| self.has_own_site(&visit)).unwrap_or_else(|| self.add_site(id, now)),
        };
        visit.is_placed = true;
        self.put_at(&mut visit, &site, now);
        self.put_changed(visit, now);
    }

    /// The user says that two sites are one. Where both have a name or a label, that of `into` stands.
    pub fn merge(&mut self, from: &str, into: &str, now: Millis) {
        let (Some(from), Some(into)) = (self.site(from).cloned(), self.site(into).map(|it| it.id.clone())) else {
            return;
        };
        if from.id == into {
            return;
        }
        let moves = self.bay_moves(&self.known_at(&from.id), &into);
        let ids: Vec<String> = self.visits_of(&from.id).map(|visit| visit.id.clone()).collect();
        for id in ids {
            let Some(mut visit) = self.take_visit(&id) else { continue };
            visit.site = Some(into.clone());
            visit.is_placed = true;
            visit.move_bays(&moves);
            self.put_changed(visit, now);
        }
        if let Some(site) = self.change_site(&into, now) {
            site.description = overlaid(moved(from.description, &moves), &site.description);
            site.baseline = site.baseline.take().or(from.baseline);
        }
        self.change_site(&from.id, now).into_iter().for_each(|site| site.merged_into = Some(into.clone()));
        self.refresh_under_way(now);
    }

    /// Where the equipment of each of these bays stands at `site`, or will.
    pub(super) fn bay_moves(&self, bays: &[Known<'_>], site: &str) -> Vec<(Bay, Bay)> {
        let comers: Vec<_> = bays.iter().filter_map(|it| Some((it.bay, it.seen().next()?))).collect();
        comers.iter().map(|(bay, _)| *bay).zip(assign_bays(&self.known_at(site), &comers, true)).collect()
    }

    /// Goes by what has answered so far, and so may undo what an earlier call did.
    pub(super) fn settle(&mut self, visit: &mut VisitRecord, now: Millis) {
        if visit.is_demo || visit.lines.is_empty() {
            return;
        }
        let sure = if visit.is_placed { Vec::new() } else { self.sites_with(&visit.sightings()) };
        let site = match (visit.site.clone(), &sure[..]) {
            (Some(site), _) if visit.is_placed || sure.contains(&site) => site,
            (_, [only]) => only.clone(),
            (Some(site), _) if site.starts_with(&visit.id) => site,
            _ => self.add_site(&visit.id, now),
        };
        self.put_at(visit, &site, now);
    }

    /// Whether its site was made for it, and has had no other visit.
    pub(super) fn has_own_site(&self, visit: &VisitRecord) -> bool {
        let is_own = |site: &String| site.starts_with(&visit.id) && self.visits_of(site).all(|it| it.id == visit.id);
        visit.site.as_ref().is_some_and(is_own)
    }

    pub(super) fn is_latest(&self, visit: &VisitRecord, site: &str) -> bool {
        self.under_way(&visit.id).is_some()
            || self.visits_of(site).next().is_none_or(|last| last.started <= visit.started)
    }

    fn put_at(&mut self, visit: &mut VisitRecord, site: &str, now: Millis) {
        let comers: Vec<_> = visit.lines.iter().map(|line| line.bay()).zip(visit.sightings()).collect();
        let bays = assign_bays(&self.known_at(site), &comers, visit.is_placed);
        let moves: Vec<_> = comers.iter().map(|(had, _)| *had).zip(bays.clone()).filter(|it| it.0.number > 0).collect();
        let is_arriving = visit.site.as_deref() != Some(site);
        if is_arriving || moves.iter().any(|(had, bay)| had != bay) {
            self.take_back_typed(visit, is_arriving, now);
            visit.typed = moved(visit.typed.clone(), &moves);
            self.bring_typed(visit, site, is_arriving, now);
        }
        visit.lines.iter_mut().zip(bays).for_each(|(line, bay)| line.bay = bay.number);
        visit.tell_bays();
    }

    /// Leaves its site as it would be had this visit never been there.
    fn take_back_typed(&mut self, visit: &mut VisitRecord, is_leaving: bool, now: Millis) {
        let Some(site) = visit.site.clone().filter(|site| self.is_latest(visit, site)) else { return };
        if self.has_own_site(visit) {
            let Some(own) = self.change_site(&site, now) else { return };
            visit.typed = std::mem::take(&mut own.description);
            if is_leaving {
                self.forget_site(&site);
            }
            return;
        }
        let mut inherited = visit.description.clone();
        Changes::between(&visit.typed, &Default::default()).apply(&mut inherited);
        let inherited =
            overlaid(self.visits_of(&site).next().map(|last| last.description.clone()).unwrap_or_default(), &inherited);
        let changes = Changes::between(&visit.description, &inherited);
        self.change_site(&site, now).into_iter().for_each(|site| changes.apply(&mut site.description));
    }

    fn bring_typed(&mut self, visit: &mut VisitRecord, id: &str, is_arriving: bool, now: Millis) {
        let (is_latest, is_under_way) = (self.is_latest(visit, id), self.under_way(&visit.id).is_some());
        let Some(before) = self.site(id).map(|site| site.description.clone()) else { return };
        let mut after =
            if is_latest { overlaid(before.clone(), &visit.typed) } else { overlaid(visit.typed.clone(), &before) };
        if is_arriving && !before.name.is_empty() {
            after.name.clone_from(&before.name);
            // A visit that is over keeps the name that its report had, unless the user has moved it.
            if is_under_way || visit.is_placed {
                visit.typed.name.clear();
            }
        }
        visit.site = Some(id.into());
        visit.description = overlaid(before.clone(), &visit.typed);
        if after != before {
            self.change_site(id, now).into_iter().for_each(|site| site.description = after.clone());
        }
    }
}

impl VisitRecord {
    pub(super) fn move_bays(&mut self, moves: &[(Bay, Bay)]) {
        for line in &mut self.lines {
            line.bay = moves.iter().find(|(from, _)| *from == line.bay()).map_or(line.bay, |(_, to)| to.number);
        }
        (self.description, self.typed) = (moved(self.description.clone(), moves), moved(self.typed.clone(), moves));
        move_bays(&mut self.edits, moves);
        self.tell_bays();
    }
}
