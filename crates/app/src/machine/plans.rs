//! The plan of each line's discharge test, and the rating that it is judged by.

use cellwire_analysis::discharge::{Plan, Plans};

use super::Core;
use super::parts::NextTest;
use crate::paperwork::Paperwork;
use crate::scene::{Scene, Slot};

pub(super) const KEY: &str = "plan/";

impl Core {
    /// What is shown, once anything has answered there.
    fn tested(&self) -> Option<Scene<'_>> {
        self.scene(self.shown).filter(|scene| scene.analysis.site().devices().next().is_some())
    }

    /// Of what is shown. With nothing loaded, the one that waits for whatever comes next.
    pub fn plan(&self, line: u8) -> Plan {
        let waiting = || self.next_test.as_ref().map(|next| next.plan.clone()).unwrap_or_default();
        self.tested().map_or_else(waiting, |scene| scene.analysis.discharges().plan(line).clone())
    }

    /// In mAh, likewise.
    pub fn rating(&self, line: u8) -> Option<i32> {
        self.tested()
            .map_or_else(|| self.next_test.as_ref()?.rated_mah, |scene| scene.analysis.assessment().rated_mah(line))
    }

    pub(super) fn set_plan(&mut self, line: u8, plan: &Plan) {
        if self.tested().is_none() {
            return self.next_test.get_or_insert_default().plan.clone_from(plan);
        }
        self.note(&format!("{KEY}{line}"), &serde_json::to_string(plan).unwrap_or_default());
        // The site keeps it by the line, which it must know of first.
        self.observe();
        if let Some(id) = self.shown_record() {
            self.sites.set_plan(&id, line, plan, self.clock.wall());
        }
        self.sites_changed();
    }

    pub(super) fn set_rating(&mut self, line: u8, mah: Option<i32>) {
        self.observe();
        match self.tested().and_then(|scene| scene.description().line_bay(scene.analysis.site(), line)) {
            Some(bay) => self.describe(|description| description.nameplate_mut(&bay.key()).rated_mah = mah),
            None => self.next_test.get_or_insert_default().rated_mah = mah,
        }
    }

    /// Gives what waits to the first battery that is shown. What was left blank leaves the site's own as it is.
    pub(super) fn hand_on_plan(&mut self) {
        let Some(scene) = self.next_test.as_ref().and_then(|_| self.tested()) else { return };
        let site = scene.analysis.site();
        let first = site.packs.keys().chain(site.sensors.keys()).chain(site.monitors.keys()).map(|id| id.line).min();
        let is_ready = first.is_some() && !(self.shown == Slot::Visit && self.is_demo());
        let Some((NextTest { plan, rated_mah }, line)) = self.next_test.take_if(|_| is_ready).zip(first) else {
            return;
        };
        if rated_mah.is_some() {
            self.set_rating(line, rated_mah);
        }
        if plan != Plan::default() {
            self.observe();
            let kept = self.plan(line);
            self.set_plan(line, &Plan { rate: plan.rate.or(kept.rate), end_mv: plan.end_mv.or(kept.end_mv), ..plan });
        }
    }

    /// For the visit with this id, if it is one, and with these notes.
    pub(super) fn plans(&self, id: Option<&str>, paperwork: &Paperwork) -> Plans {
        let mut plans = id.map(|id| self.sites.plans(id)).unwrap_or_default();
        let read =
            |(key, text): (&str, &str)| Some((key.strip_prefix(KEY)?.parse().ok()?, serde_json::from_str(text).ok()?));
        for (line, plan) in paperwork.notes().filter_map(read) {
            let (Plan { rate, end_mv, previous, .. }, plan): (_, Plan) =
                (plans.remove(&line).unwrap_or_default(), plan);
            // The site's may have been corrected since the recording was made.
            plans.insert(line, Plan { rate: rate.or(plan.rate), end_mv: end_mv.or(plan.end_mv), previous, ..plan });
        }
        plans
    }
}
