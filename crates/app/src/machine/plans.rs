//! The plan of each line's discharge test: what was typed for it, over what its site keeps.

use cellwire_report::discharge::{Plan, Plans};

use super::Core;
use crate::paperwork::Paperwork;
use crate::scene::Slot;

const KEY: &str = "plan/";

fn note_of(line: u8, plan: &Plan) -> (String, String) {
    (format!("{KEY}{line}"), plan.to_json().to_string())
}

impl Core {
    /// Of what is shown. With nothing loaded, the one that waits for whatever comes next.
    pub fn plan(&self, line: u8) -> Plan {
        match self.scene(self.shown).filter(|scene| !scene.log.range().is_empty()) {
            Some(scene) => scene.analysis.discharges().plan(line).clone(),
            None => self.next_plan.clone().unwrap_or_default(),
        }
    }

    pub(super) fn set_plan(&mut self, line: u8, plan: &Plan) {
        if self.rehearsal.is_none() && self.scene(self.shown).is_none_or(|scene| scene.log.range().is_empty()) {
            self.next_plan = Some(plan.clone());
            return;
        }
        let (key, text) = note_of(line, plan);
        self.note(&key, &text);
        // The site keeps it by the line, which it must know of first.
        self.observe();
        if let Some(id) = self.shown_visit().map(String::from) {
            self.sites.set_plan(&id, line, plan, self.clock.wall());
        }
        self.sites_changed();
    }

    /// Gives the plan that waits to the first line, once what is shown has any device.
    pub(super) fn hand_on_plan(&mut self) {
        let first = self.scene(self.shown).and_then(|scene| scene.analysis.site().devices().next().map(|it| it.0.line));
        let is_ready = first.is_some() && !(self.shown == Slot::Visit && self.is_demo());
        if let Some((plan, line)) = self.next_plan.take_if(|_| is_ready).zip(first) {
            self.set_plan(line, &plan);
        }
    }

    /// For the visit with this id, if it is one, and with these notes.
    pub(super) fn plans(&self, id: Option<&str>, paperwork: &Paperwork) -> Plans {
        let mut plans = id.map(|id| self.sites.plans(id)).unwrap_or_default();
        let read = |(key, text): (&str, &str)| {
            Some((key.strip_prefix(KEY)?.parse().ok()?, Plan::from_json(&serde_json::from_str(text).ok()?)?))
        };
        for (line, mut plan) in paperwork.notes().filter_map(read) {
            let kept = plans.remove(&line).unwrap_or_default();
            // The site's may have been corrected since the recording was made.
            (plan.rated_mah, plan.rate) = (kept.rated_mah.or(plan.rated_mah), kept.rate.or(plan.rate));
            (plan.end_mv, plan.previous) = (kept.end_mv.or(plan.end_mv), kept.previous);
            plans.insert(line, plan);
        }
        plans
    }
}
