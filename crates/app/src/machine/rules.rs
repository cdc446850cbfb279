//! What each scene goes by: the laptop's settings, with its own site's laid over them, and its baseline.

use cellwire_decode::Millis;
use cellwire_report::{Baseline, Profile, Rules, Settings, Zone};

use super::Core;
use super::parts::Lent;
use crate::link::Link;
use crate::opened::Opened;
use crate::paperwork::{Detail, LAG_KEY};
use crate::scene::Slot;
use crate::sites::{PROFILE_NOTE, Sites, VisitRecord};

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

    /// Of what is shown, else the one that waits for the next visit or capture.
    pub fn baseline(&self) -> Option<&Baseline> {
        match self.scene(self.shown) {
            Some(scene) => scene.assessment.rules().baseline.as_ref(),
            None => self.lent.as_ref().map(|lent| &lent.baseline),
        }
    }

    fn record_of(&self, opened: &Opened) -> Option<&VisitRecord> {
        match &opened.visit {
            Some(id) => self.sites.visit(id),
            None => self.sites.visit_started_at(opened.recording()?.header.started),
        }
    }

    fn visit_rules(&self, id: &str, zone: Zone) -> Rules {
        let mut rules = self.sites.rules(id, &self.settings, zone);
        if let Some(lent) = self.lent.as_ref().filter(|lent| lent.is_for_visit) {
            (rules.baseline, rules.settings.baseline_visit) = (Some(lent.baseline.clone()), None);
        }
        rules
    }

    pub(super) fn opened_rules(&self, opened: &Opened) -> Rules {
        let until_decoded = self.record_of(opened).map_or(0, |record| record.zone().offset_minutes);
        let offset = opened.utc_offset_minutes(self.clock.utc_offset_minutes()).unwrap_or(until_decoded);
        let zone = opened.paperwork.zone(offset);
        let mut rules = match self.record_of(opened) {
            Some(record) => self.sites.rules(&record.id, &self.settings, zone),
            None => Rules { settings: self.own_profile(opened).apply(&self.settings), baseline: None, zone },
        };
        if let Some(lent) = self.lent.as_ref().filter(|lent| lent.is_for_visit || self.record_of(opened).is_none()) {
            rules.baseline = Some(lent.baseline.clone());
        }
        rules
    }

    /// For what the sites have no record of. A capture starts with none.
    fn own_profile(&self, opened: &Opened) -> Profile {
        let legacy = self.archive.legacy.as_ref().filter(|_| opened.visit.is_some());
        let recorded = || Some(Sites::recorded_profile(opened.recording()?, legacy));
        opened.profile.clone().or_else(recorded).unwrap_or_default()
    }

    pub(super) fn sites_changed(&mut self) {
        self.save_documents();
        self.apply_rules();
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
        let profile = self.sites.profile(visit.id()).unwrap_or(&Profile::default()).to_text();
        let plans = self.plans(Some(visit.id()), visit.scene().paperwork);
        if let Some(visit) = &mut self.visit {
            visit.note(Detail::Site.key(), &rules.settings.site, now);
            visit.note(PROFILE_NOTE, &profile, now);
            visit.set_rules(rules, plans);
        }
        self.redraw(Slot::Visit);
    }

    pub(super) fn apply_opened_rules(&mut self) {
        let Some(opened) = self.opened() else { return };
        let mut rules = self.opened_rules(opened);
        // Judging does not go by the name, so that typing it starts no replay.
        let name = std::mem::take(&mut rules.settings.site);
        let typed = self.record_of(opened).map(|record| [record.technician.clone(), record.notes.clone()]);
        let plans = self.plans(self.record_of(opened).map(|record| record.id.as_str()), &opened.paperwork);
        let [technician, notes] = typed.unwrap_or_default();
        if let Some(opened) = &mut self.opened {
            for (detail, text) in Detail::ALL.into_iter().zip([Some(name), technician, notes]) {
                text.into_iter().for_each(|text| opened.paperwork.take_note(detail.key(), &text));
            }
            opened.judge_by(rules, plans);
        }
        self.ask_for_work();
        self.redraw(Slot::Opened);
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
        change(&mut self.sites, self.clock.wall());
        self.sites_changed();
        self.drive();
    }

    /// Those of what is shown, else the laptop's.
    pub fn settings_in_force(&self) -> Settings {
        match (self.shown, self.opened()) {
            (Slot::Opened, Some(opened)) => self.opened_rules(opened).settings,
            _ => self.scene(Slot::Visit).map_or(&self.settings, |scene| scene.settings()).clone(),
        }
    }

    /// Keeps with the site that is shown whatever a site may own of these.
    pub(super) fn set_site_settings(&mut self, settings: Settings) {
        let now = self.clock.wall();
        if let Some(id) = self.shown_record() {
            self.sites.edit(&id, &self.settings, now, |in_force| *in_force = settings);
        } else if let Some(opened) = self.opened.as_mut().filter(|_| self.shown == Slot::Opened) {
            opened.profile = Some(Profile::of(&settings, &self.settings));
        }
        self.sites_changed();
    }

    /// Its id. A recording from another laptop gets a record here, so that what is typed on it is kept.
    fn shown_record(&mut self) -> Option<String> {
        if let (Slot::Opened, None, Some(opened)) = (self.shown, self.shown_visit(), &self.opened)
            && let Some(recording) = opened.recording().filter(|_| !opened.has_work())
        {
            let (analysis, started) = (opened.scene().analysis, recording.header.started);
            let id = opened.visit.clone().unwrap_or_else(|| format!("{started}-file"));
            let legacy = self.archive.legacy.as_ref().filter(|_| opened.visit.is_some());
            self.sites.file_stored(&id, recording, analysis, analysis.site().time.unwrap_or(started), legacy);
        }
        self.shown_visit().map(String::from)
    }

    /// The technician of a visit under way is also the laptop's from then on.
    pub(super) fn set_detail(&mut self, detail: Detail, text: &str) {
        if detail == Detail::Site {
            let mut settings = self.settings_in_force();
            settings.site = text.into();
            return self.set_site_settings(settings);
        }
        self.note(detail.key(), text);
        if let Some(id) = self.shown_record() {
            let of = |own: Detail| (own == detail).then_some(text);
            self.sites.set_paperwork(&id, of(Detail::Technician), of(Detail::Notes), self.clock.wall());
            self.save_documents();
        }
        if (self.shown, detail) == (Slot::Visit, Detail::Technician) {
            let mut settings = self.settings.clone();
            settings.technician = text.into();
            self.set_settings(settings);
        }
    }

    /// With an id: that visit, for its own site and for captures. With none: no baseline for what is here now.
    pub(super) fn choose_baseline(&mut self, id: Option<&str>) {
        match id {
            Some(id) => self.sites.choose_baseline(id, self.clock.wall()),
            None => self.sites.use_no_baseline(),
        }
        let baseline = id.and_then(|id| self.sites.visit(id)?.as_baseline());
        self.lent = baseline.map(|baseline| Lent { baseline, is_for_visit: false });
        self.sites_changed();
    }

    pub(super) fn take_opened_as_baseline(&mut self) {
        let name = self.opened().and_then(|opened| opened.name.as_deref()).unwrap_or_default();
        let baseline = self.scene(Slot::Opened).map(|scene| Baseline::new(name, scene.analysis.site()));
        self.lent = baseline.map(|baseline| Lent { baseline, is_for_visit: true });
        self.apply_rules();
    }
}
