//! Filing the log that is open as a visit to a site.

use cellwire_capture::recording::Header;
use cellwire_model::{Millis, has_date};

use super::{Core, plans};
use crate::opened::Opened;
use crate::paperwork::Detail;

/// The time of its first reading, where it has dates.
fn start_of(opened: &Opened) -> Option<Millis> {
    opened.scene().analysis.trends().span().map(|span| span.start).filter(|time| has_date(*time))
}

impl Core {
    pub(super) fn file_log(&mut self, site: Option<&str>) {
        let now = self.clock.wall();
        let Some(opened) = self.opened.as_mut().filter(|opened| opened.can_be_filed()) else { return };
        // The same log makes the same visit, however often it is opened.
        let id = format!("{}-log-{}", start_of(opened).unwrap_or(now), opened.frames_judged());
        let id = opened.filed.get_or_insert(id).clone();
        let typed = opened.paperwork.clone();
        self.sum_up_log();
        for (key, text) in typed.notes().filter(|(key, _)| *key != Detail::Site.key() && !key.starts_with(plans::KEY)) {
            self.sites.set_paperwork(&id, key, text, now);
        }
        if typed.detail(Detail::Technician).is_empty() && !self.settings.technician.is_empty() {
            self.sites.set_paperwork(&id, Detail::Technician.key(), &self.settings.technician, now);
        }
        if site.is_some() {
            self.sites.place(&id, site, now);
        }
        // Its site's past and its description now count, so it is summed up again once it has been judged by them.
        self.sites.outdate(&id, now);
        self.sites_changed();
    }

    pub(super) fn sum_up_log(&mut self) {
        let Some((opened, id)) = self.opened.as_ref().and_then(|it| Some((it, it.filed.as_ref()?))) else { return };
        let (scene, now) = (opened.scene(), self.clock.wall());
        let header = match start_of(opened) {
            Some(started) => Header::new(started, scene.zone().offset_minutes, false),
            None => Header::new(now, self.clock.utc_offset_minutes(), false),
        };
        self.sites.sum_up_log(id, &header, scene.analysis, &opened.description.clone().unwrap_or_default(), now);
        self.save_documents();
    }
}
