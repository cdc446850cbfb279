//! Where a typed fact goes: to its visit, to its site, and for a corrected rating to the battery's other visits.

use cellwire_model::{Bay, Description, Likeness, Millis};

use super::book::Sites;
use super::facts::{Change, Changes, Facts, bay_of, edit_facts, moved};
use super::record::VisitRecord;

/// Each is one value of one battery, whenever it is typed.
const CORRECTED: [&str; 2] = ["/rated_mah", "/reference_uohm"];

fn changes_by<R>(before: &Description, change: impl FnOnce(&mut Description) -> R) -> (Changes, R) {
    let mut after = before.clone();
    let result = change(&mut after);
    (Changes::between(before, &after), result)
}

impl Sites {
    /// Changes the description at a visit. That reaches the site, unless the site has had a later visit.
    pub fn edit<R>(&mut self, id: &str, now: Millis, change: impl FnOnce(&mut Description) -> R) -> R {
        let (changes, result) = changes_by(&self.description(id).cloned().unwrap_or_default(), change);
        self.change_visit(id, &changes, now);
        let Some(visit) = self.visit(id).filter(|_| !changes.0.is_empty()).cloned() else { return result };
        if let Some(site) = visit.site.as_ref().filter(|site| self.is_latest(&visit, site)) {
            self.change_site(site, now).into_iter().for_each(|site| changes.apply(&mut site.description));
        }
        // A rating that is typed during a visit may be that of new blocks, under the same sensors.
        if self.under_way(id).is_none() {
            self.correct_ratings(&visit, &changes, now);
        }
        self.refresh_under_way(now);
        result
    }

    /// Changes a site for the visits to come, and for the one under way there.
    pub fn edit_site<R>(&mut self, id: &str, now: Millis, change: impl FnOnce(&mut Description) -> R) -> R {
        let (changes, result) = changes_by(&self.site(id).map(|it| it.description.clone()).unwrap_or_default(), change);
        let last = self.visits_of(id).next().cloned();
        match last {
            Some(last) if self.under_way(&last.id).is_some() => self.change_visit(&last.id, &changes, now),
            Some(last) => self.correct_ratings(&last, &changes, now),
            None => {}
        }
        self.change_site(id, now).into_iter().for_each(|site| changes.apply(&mut site.description));
        self.refresh_under_way(now);
        result
    }

    fn change_visit(&mut self, id: &str, changes: &Changes, now: Millis) {
        let Some(mut visit) = changes.0.first().and_then(|_| self.take_visit(id)) else { return };
        if self.under_way(id).is_none() && changes.0.iter().any(|change| change.path != "site") {
            visit.outdate();
        }
        changes.apply(&mut visit.description);
        changes.apply(&mut visit.typed);
        self.put_changed(visit, now);
    }

    /// A corrected rating or reference reaches each visit that had the same battery as `seen`, and the same wrong figure.
    fn correct_ratings(&mut self, seen: &VisitRecord, changes: &Changes, now: Millis) {
        let Some(site) = &seen.site else { return };
        for change in changes.0.iter().filter(|change| CORRECTED.iter().any(|fact| change.path.ends_with(fact))) {
            let battery =
                |visit: &VisitRecord| visit.lines.iter().find(|it| Some(it.bay()) == bay_of(&change.path)).cloned();
            let was_wrong =
                |description: &Description| Facts::of(description).0.get(&change.path) == change.before.as_ref();
            let has_the_battery = |visit: &VisitRecord| {
                let (earlier, later) = if visit.started <= seen.started { (visit, seen) } else { (seen, visit) };
                battery(earlier)
                    .zip(battery(later))
                    .is_some_and(|(then, now)| then.identity.recognise(&now.identity) != Likeness::Other)
            };
            let is_for_the_site = self.visits_of(site).next().is_some_and(has_the_battery)
                && self.site(site).is_some_and(|site| was_wrong(&site.description));
            let wrong = self.visits_of(site).filter(|visit| has_the_battery(visit) && was_wrong(&visit.description));
            let (wrong, correction) =
                (wrong.map(|it| it.id.clone()).collect::<Vec<_>>(), Changes(vec![Change::clone(change)]));
            wrong.iter().for_each(|id| self.change_visit(id, &correction, now));
            if is_for_the_site {
                self.change_site(site, now).into_iter().for_each(|site| correction.apply(&mut site.description));
            }
        }
    }

    /// The visit under way shows its site as it is now.
    pub(super) fn refresh_under_way(&mut self, now: Millis) {
        let Some(visit) = self.under_way.as_ref().and_then(|it| self.visit(&it.id)) else { return };
        let Some(site) = visit.site.as_ref().and_then(|site| self.site(site)) else { return };
        let (id, changes) = (visit.id.clone(), Changes::between(&visit.description, &site.description));
        let Some(mut visit) = changes.0.first().and_then(|_| self.take_visit(&id)) else { return };
        changes.apply(&mut visit.description);
        // What was typed here, and has been changed elsewhere since, must not come back.
        edit_facts(&mut visit.typed, |typed| changes.0.iter().for_each(|change| typed.set(&change.path, None)));
        self.put_changed(visit, now);
    }

    /// What was typed at a visit that becomes part of another. A site that was made for it alone is left blank.
    pub(crate) fn take_typed(&mut self, id: &str, now: Millis) -> Changes {
        let Some(visit) = self.visit(id).cloned() else { return Changes::default() };
        if let Some(site) =
            visit.site.as_ref().filter(|_| self.has_own_site(&visit)).and_then(|site| self.change_site(site, now))
        {
            site.description = Description::default();
        }
        Changes::between(&Description::default(), &visit.typed)
    }

    /// Takes back what was typed at a visit about one of its lines, and gives that with the line's bay.
    pub(crate) fn take_typed_on(&mut self, id: &str, line: u8, now: Millis) -> Option<(Bay, Description)> {
        let (bay, mut typed) = self.visit(id).and_then(|visit| Some((visit.bay_of(line)?, visit.typed.clone())))?;
        edit_facts(&mut typed, |facts| facts.0.retain(|path, _| bay_of(path) == Some(bay)));
        self.edit(id, now, |description| Changes::between(&typed, &Description::default()).apply(description));
        Some((bay, typed))
    }

    /// Gives that to a line of another visit.
    pub(crate) fn give_typed_to(&mut self, id: &str, line: u8, (from, typed): (Bay, Description), now: Millis) {
        let Some(to) = self.visit(id).and_then(|visit| visit.bay_of(line)) else { return };
        let changes = Changes::between(&Description::default(), &moved(typed, &[(from, to)]));
        self.edit(id, now, |description| changes.apply(description));
    }

    pub fn set_paperwork(&mut self, id: &str, key: &str, text: &str, now: Millis) {
        let Some(mut visit) = self.take_visit(id) else { return };
        match key {
            "technician" => visit.technician = Some(text.into()),
            "notes" => visit.notes = Some(text.into()),
            _ => drop(visit.paperwork.insert(key.into(), text.into())),
        }
        visit.is_outdated |= key.starts_with("check-") && self.under_way(id).is_none();
        self.put_changed(visit, now);
    }

    pub fn rename(&mut self, id: &str, name: &str, now: Millis) {
        let Some(visit) = self.take_visit(id) else { return };
        self.put_changed(VisitRecord { name: name.trim().into(), ..visit }, now);
    }
}

impl VisitRecord {
    /// Call it before a fact changes that the results rest on.
    fn outdate(&mut self) {
        self.is_outdated = true;
        for line in &mut self.lines {
            let bay = line.bay();
            for figure in line.figures.iter_mut().filter(|figure| figure.tested_permille.is_some()) {
                figure.tested_by_mah = figure.tested_by_mah.or(self.description.rated_mah(bay, figure.device));
            }
        }
    }
}
