//! The visit under way: its beginning, its notes and its end.

use cellwire_capture::recording::Header;
use cellwire_model::Millis;

use super::Core;
use super::parts::Timers;
use crate::effect::Effect;
use crate::notices::Topic;
use crate::paperwork::Detail;
use crate::question::Doubt;
use crate::scene::Slot;
use crate::store::StoreRequest;
use crate::visit::Visit;

impl Core {
    pub(super) fn begin_visit(&mut self, is_demo: bool, ago: Millis) {
        self.end_visit();
        self.clock.align();
        self.timers = Timers::default();
        self.saving.offered = None;
        self.notices.dismiss_all(&[Topic::Port, Topic::File]);
        if !is_demo && self.saving.is_persistent.is_none() {
            self.effects.push_back(Effect::AskToPersist);
        }
        self.start_visit(self.new_visit(is_demo, self.now() - ago));
        // Another tab may have been to a site since.
        self.store(StoreRequest::List);
    }

    pub(super) fn new_visit(&self, is_demo: bool, started: Millis) -> Visit {
        let header = Header::new(started, self.clock.utc_offset_minutes(), is_demo);
        // Two tabs that begin a visit in one millisecond have been open for different times.
        let id = format!("{started}-{:08x}", self.clock.uptime() as u32);
        Visit::new(id.clone(), header, self.sites.rules(&id, &self.settings.limits, self.zone()), self.choices())
    }

    pub(super) fn start_visit(&mut self, mut visit: Visit) {
        self.sites.begin(visit.id(), &visit.header);
        visit.note(Detail::Technician.key(), &self.settings.technician, self.now());
        if !self.settings.technician.is_empty() {
            self.sites.set_paperwork(
                visit.id(),
                Detail::Technician.key(),
                &self.settings.technician,
                self.clock.wall(),
            );
        }
        if !self.settings.company.is_empty() {
            visit.note(Detail::Company.key(), &self.settings.company, self.now());
        }
        (self.visit, self.shown) = (Some(visit), Slot::Visit);
        self.apply_visit_rules();
        self.renew(Slot::Visit);
    }

    /// Whether a discharge test of real equipment was on load when it was last read.
    pub(super) fn is_testing(&self) -> bool {
        self.visit().filter(|visit| !visit.header.is_demo).is_some_and(|visit| {
            let lines: Vec<u8> = visit.site().lines.keys().copied().collect();
            visit.scene().analysis.discharges().under_way(&lines).is_some()
        })
    }

    /// Whether the user is being asked if a running test is to end.
    pub fn asks_to_end_test(&self) -> bool {
        self.ending.is_some()
    }

    pub(super) fn end_visit(&mut self) {
        // Another name says that it is another site.
        let asked = self.questions.iter().find(|it| it.doubt == Doubt::SameSite && self.names_another_site()).copied();
        asked.into_iter().for_each(|question| self.move_on(question.line, question.since));
        self.questions.clear();
        self.keep_draft_beside();
        while let Some(link) = self.links.first() {
            self.disconnect(link.number);
        }
        (self.rehearsal, self.composed) = (None, None);
        let Some(visit) = &self.visit else { return };
        self.sites.end(visit.id(), visit.scene().analysis, self.clock.now());
        if visit.site().devices().next().is_some() {
            self.chosen_baseline = None;
            self.saving.offered = Some(visit.id().into()).filter(|_| !visit.header.is_demo);
        }
        self.apply_rules();
        self.save();
        self.saving.unsettled.extend(self.visit.take().map(|visit| visit.recorder));
        self.questions.clear();
        self.notices.dismiss_all(&[Topic::Site, Topic::Control, Topic::Task]);
        self.release_settled();
        self.note_resume_point();
    }

    /// The laptop's clock has been put back. It is taken to be right now, so all the visit's times are shown by it.
    pub(super) fn follow_clock(&mut self) {
        self.apply_visit_rules();
        if self.visit.is_none() {
            self.clock.align();
            self.timers = Timers::default();
        }
    }

    pub(super) fn note(&mut self, key: &str, text: &str) {
        let now = self.now();
        match self.shown {
            Slot::Opened => self.opened.iter_mut().for_each(|opened| opened.paperwork.take_note(key, text)),
            Slot::Visit => self.visit.iter_mut().for_each(|visit| visit.note(key, text, now)),
        }
        self.save();
        self.redraw(self.shown);
    }
}
