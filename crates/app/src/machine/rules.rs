//! What each scene goes by: the laptop's settings, with its own site's laid over them, and its baseline.

use cellwire_analysis::{Baseline, Judgement, Past, Rules};
use cellwire_decode::Choices;
use cellwire_model::{DAY, Description, Millis, Nameplate, Zone};

use super::Core;
use super::demos::rate_demo;
use super::parts::ChosenBaseline;
use super::plans;
use crate::link::Link;
use crate::opened::Opened;
use crate::paperwork::{Detail, LAG_KEY, failed_checks};
use crate::scene::Slot;
use crate::sites::{PROFILE_NOTE, Sites, VisitRecord};

/// The release of 70564bc kept the rating of a demo's test in the plan alone.
fn old_demo_rating(opened: &Opened) -> Option<i32> {
    opened.recording().filter(|recording| recording.header.is_demo)?;
    serde_json::from_str::<Nameplate>(opened.paperwork.note(&format!("{}0", plans::KEY))?).ok()?.rated_mah
}

impl Core {
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// The id of the visit that is shown, where the sites have a record of it.
    pub fn shown_visit(&self) -> Option<&str> {
        match self.shown {
            Slot::Visit => self.visit().map(|visit| visit.id()),
            Slot::Opened => self.record_of(self.opened()?).map(|record| record.id.as_str()),
        }
    }

    /// The verdict that was stored with the visit that is open, where today's limits and rules give another.
    pub fn other_stored_verdict(&self) -> Option<Judgement> {
        let opened = self.opened().filter(|it| self.shown == Slot::Opened && !it.scene().is_partial)?;
        let (record, today) =
            (self.record_of(opened).filter(|it| !it.is_outdated())?, opened.scene().analysis.assessment().verdict());
        Judgement::from_id(&record.verdict).filter(|stored| *stored != today.judgement)
    }

    /// Of what is shown, else the one that waits for the next visit or capture.
    pub fn baseline(&self) -> Option<&Baseline> {
        match self.scene(self.shown) {
            Some(scene) => scene.assessment.rules().baseline.as_ref(),
            None => self.chosen_baseline.as_ref().map(|chosen_baseline| &chosen_baseline.baseline),
        }
    }

    pub(super) fn record_of(&self, opened: &Opened) -> Option<&VisitRecord> {
        match opened.visit.as_ref().or(opened.filed.as_ref()) {
            Some(id) => self.sites.visit(id),
            None => self.sites.visit_started_at(opened.recording()?.header.started),
        }
    }

    fn visit_rules(&self, id: &str, zone: Zone) -> Rules {
        let mut rules = self.sites.rules(id, &self.settings.limits, zone);
        if let Some(chosen_baseline) =
            self.chosen_baseline.as_ref().filter(|chosen_baseline| chosen_baseline.is_for_visit)
        {
            rules.baseline = Some(chosen_baseline.baseline.clone());
        }
        rules
    }

    fn opened_rules(&self, opened: &Opened) -> Rules {
        let record = self.record_of(opened);
        let until_decoded = record.map_or(0, |record| record.zone().offset_minutes);
        let offset = opened.utc_offset_minutes(self.clock.utc_offset_minutes()).unwrap_or(until_decoded);
        let zone = opened.paperwork.zone(offset);
        let mut rules = match record {
            Some(record) => self.sites.rules(&record.id, &self.settings.limits, zone),
            None => {
                let description = self.own_description(opened);
                let past = Past { models: self.sites.models_of(&description, None), ..Past::default() };
                let (limits, wall) = (self.settings.limits.at_site(&description), self.clock.wall());
                let (failed_checks, today) =
                    (failed_checks(|key| opened.paperwork.note(key)), Some(wall - wall.rem_euclid(DAY) + DAY / 2));
                Rules { limits, description, baseline: None, past, failed_checks, today, zone }
            }
        };
        if let Some(chosen_baseline) =
            self.chosen_baseline.as_ref().filter(|chosen_baseline| chosen_baseline.is_for_visit || record.is_none())
        {
            rules.baseline = Some(chosen_baseline.baseline.clone());
        }
        rules.baseline.take_if(|_| opened.has_no_baseline);
        if let Some(mah) = old_demo_rating(opened).filter(|_| rules.description.nameplates.is_empty()) {
            rate_demo(&mut rules.description, Some(mah));
        }
        rules
    }

    /// For what the sites have no record of. A capture starts with none.
    pub(super) fn own_description(&self, opened: &Opened) -> Description {
        let legacy = self.archive.legacy.as_ref().filter(|_| opened.visit.is_some());
        let recorded = || Some(Sites::recorded_description(opened.recording()?, legacy));
        opened.description.clone().or_else(recorded).unwrap_or_default()
    }

    pub(super) fn sites_changed(&mut self) {
        self.save_documents();
        self.apply_rules();
        self.replay_next();
    }

    pub(super) fn apply_rules(&mut self) {
        self.apply_visit_rules();
        self.apply_opened_rules();
    }

    /// The recording keeps the site's details, so that it has them on any laptop.
    pub(super) fn apply_visit_rules(&mut self) {
        let (now, lag) = (self.now(), self.clock.lag());
        if let Some(visit) = self.visit.as_mut().filter(|_| lag != 0) {
            visit.note(LAG_KEY, &lag.to_string(), now);
        }
        let Some(visit) = self.visit() else { return };
        let rules = self.visit_rules(visit.id(), visit.scene().paperwork.zone(visit.header.utc_offset_minutes));
        let (profile, choices) = (self.sites.profile_note(visit.id()), self.choices());
        let plans = self.plans(Some(visit.id()), visit.scene().paperwork);
        if let Some(visit) = &mut self.visit {
            visit.note(Detail::Site.key(), &rules.description.name, now);
            visit.note(PROFILE_NOTE, &profile, now);
            visit.choose(choices);
            visit.set_rules(rules, plans);
        }
        self.redraw(Slot::Visit);
    }

    pub(super) fn apply_opened_rules(&mut self) {
        let Some(opened) = self.opened() else { return };
        let rules = self.opened_rules(opened);
        let mut typed = vec![(Detail::Site.key().to_owned(), rules.description.name.clone())];
        if let Some(record) = self.record_of(opened).cloned() {
            let own = [(Detail::Technician, record.technician), (Detail::Notes, record.notes)];
            typed.extend(
                own.into_iter().filter_map(|(detail, text)| Some((detail.key().into(), text?))).chain(record.paperwork),
            );
        }
        let plans = self.plans(self.record_of(opened).map(|record| record.id.as_str()), &opened.paperwork);

        if let Some(opened) = &mut self.opened {
            typed.iter().for_each(|(key, text)| opened.paperwork.take_note(key, text));
            opened.judge_by(rules, plans);
        }
        self.sum_up_opened();
        self.ask_for_work();
        self.redraw(Slot::Opened);
    }

    /// A visit that came as a file has no stored recording to be worked out from again.
    pub(super) fn sum_up_opened(&mut self) {
        let Some(opened) = self.opened.as_ref().filter(|it| it.visit.is_none() && !it.scene().is_partial) else {
            return;
        };
        let record =
            self.record_of(opened).filter(|it| self.sites.is_behind(&it.id, it.until) && self.row(&it.id).is_none());
        if let Some(((id, until), recording)) = record.map(|it| (it.id.clone(), it.until)).zip(opened.recording()) {
            self.sites.sum_up_recording(&id, recording, opened.scene().analysis, until, None);
            self.save_documents();
        } else if record.is_some() && opened.filed.is_some() {
            self.sum_up_log();
        }
    }

    pub(super) fn choices(&self) -> Choices {
        Choices::new(self.settings.dialect, None)
    }

    /// Lets the sites see what has answered.
    pub(super) fn observe(&mut self) {
        let Some(visit) = &self.visit else { return };
        for (line, memory) in self.links.iter_mut().filter_map(|link| Some((link.number, link.take_memory()?))) {
            self.sites.remember(visit.id(), line, memory.to_string());
        }
        let observe = if self.links.iter().any(Link::is_closed) { Sites::observe_closing } else { Sites::observe };
        if observe(&mut self.sites, visit.id(), visit.scene().analysis, self.clock.now()) {
            self.apply_visit_rules();
        }
    }

    /// For what a view changes in the round. [`poll`](Self::poll) has effects afterwards.
    pub fn edit_sites(&mut self, change: &mut dyn FnMut(&mut Sites, Millis)) {
        self.fleet = None;
        change(&mut self.sites, self.clock.wall());
        self.sites_changed();
        self.drive();
    }

    /// With an id: that visit, for its own site and for captures. With none: no baseline for what is here now.
    pub(super) fn choose_baseline(&mut self, id: Option<&str>) {
        match id {
            Some(id) => self.sites.choose_baseline(id, self.clock.wall()),
            None if self.shown == Slot::Visit => self.sites.use_no_baseline(),
            None => {}
        }
        if let Some(opened) = self.opened.as_mut().filter(|_| self.shown == Slot::Opened || id.is_some()) {
            opened.has_no_baseline = id.is_none();
        }
        let baseline = id.and_then(|id| self.sites.visit(id)?.as_baseline());
        self.chosen_baseline = baseline.map(|baseline| ChosenBaseline { baseline, is_for_visit: false });
        self.sites_changed();
    }

    pub(super) fn take_opened_as_baseline(&mut self) {
        let name = self.opened().and_then(|opened| opened.name.as_deref()).unwrap_or_default();
        let baseline = self.scene(Slot::Opened).map(|scene| Baseline::of(name, scene.analysis.assessment()));
        self.chosen_baseline = baseline.map(|baseline| ChosenBaseline { baseline, is_for_visit: true });
        self.opened.iter_mut().for_each(|opened| opened.has_no_baseline = false);
        self.apply_rules();
    }
}
