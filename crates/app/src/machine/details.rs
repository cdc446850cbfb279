//! What the user types of the site and of the visit that is shown.

use cellwire_model::Description;

use super::Core;
use super::parts::Draft;
use crate::paperwork::Detail;
use crate::question::Doubt;
use crate::scene::Slot;
use crate::sites::VisitRecord;

impl Core {
    /// As its field shows it.
    pub fn detail(&self, detail: Detail) -> &str {
        let drafted = match detail {
            Detail::Site => self.draft.site.as_deref(),
            Detail::Notes => self.draft.notes.as_deref(),
            _ => None,
        };
        let kept = || self.scene(self.shown).map(|scene| scene.paperwork.detail(detail));
        drafted.filter(|_| self.shown == Slot::Visit).or_else(kept).unwrap_or_default()
    }

    pub fn has_draft(&self) -> bool {
        self.draft != Draft::default()
    }

    pub(super) fn is_site_in_question(&self) -> bool {
        self.questions.iter().any(|question| question.doubt == Doubt::SameSite)
    }

    /// The technician and the company of a visit under way are also the laptop's from then on.
    pub(super) fn set_detail(&mut self, detail: Detail, text: &str) {
        let is_draft = self.shown == Slot::Visit && self.is_site_in_question();
        match detail {
            Detail::Site if is_draft => return self.draft.site = Some(text.into()),
            Detail::Notes if is_draft => return self.draft.notes = Some(text.into()),
            Detail::Site => return self.describe(|description| description.name = text.into()),
            _ => self.note(detail.key(), text),
        }
        if let Some(id) = self.shown_record() {
            self.sites.set_paperwork(&id, detail.key(), text, self.clock.wall());
            self.save_documents();
        }
        if let Detail::Check(_) = detail {
            self.sites_changed();
        }
        if self.shown == Slot::Visit && matches!(detail, Detail::Technician | Detail::Company) {
            let mut settings = self.settings.clone();
            *if detail == Detail::Company { &mut settings.company } else { &mut settings.technician } = text.into();
            self.set_settings(settings);
        }
    }

    /// Gives a draft to the visit under way, whatever is shown.
    pub(super) fn take_draft(&mut self, Draft { site, notes }: Draft) {
        let shown = std::mem::replace(&mut self.shown, Slot::Visit);
        site.into_iter().for_each(|site| self.set_detail(Detail::Site, &site));
        notes.into_iter().for_each(|notes| self.set_detail(Detail::Notes, &notes));
        self.shown = shown;
    }

    pub(super) fn add_to_notes(&mut self, text: &str) {
        let notes = self.scene(Slot::Visit).map_or("", |scene| scene.paperwork.detail(Detail::Notes));
        if !text.is_empty() {
            let notes = if text.starts_with(notes) { text.into() } else { format!("{notes}\n{text}") };
            self.take_draft(Draft { site: None, notes: Some(notes) });
        }
    }

    /// Whether the draft has another name than the site has.
    pub(super) fn names_another_site(&self) -> bool {
        let own = self.scene(Slot::Visit).map_or("", |scene| scene.description().name.trim());
        self.draft.site.as_deref().is_some_and(|name| !own.is_empty() && !["", own].contains(&name.trim()))
    }

    /// The question has gone with no answer, so the draft must replace nothing.
    pub(super) fn keep_draft_beside(&mut self) {
        let is_another = self.names_another_site();
        let Draft { site, notes } = std::mem::take(&mut self.draft);
        match site.filter(|name| !name.is_empty()) {
            Some(name) if is_another => self.add_to_notes(&name),
            site => self.take_draft(Draft { site, notes: None }),
        }
        self.add_to_notes(&notes.unwrap_or_default());
    }

    /// Changes the description of the site that is shown.
    pub(super) fn describe(&mut self, change: impl FnOnce(&mut Description)) {
        if let Some(id) = self.shown_record() {
            self.sites.edit(&id, self.clock.wall(), change);
        } else if let Some(mut description) =
            self.opened().filter(|_| self.shown == Slot::Opened).map(|it| self.own_description(it))
        {
            change(&mut description);
            self.opened.iter_mut().for_each(|opened| opened.description = Some(description.clone()));
        }
        self.sites_changed();
    }

    /// Its id. A recording from another laptop gets a record here, so that what is typed on it is kept.
    pub(super) fn shown_record(&mut self) -> Option<String> {
        if let (Slot::Opened, None, Some(opened)) = (self.shown, self.shown_visit(), &self.opened)
            && let Some(recording) = opened.recording().filter(|_| !opened.has_work())
        {
            let (analysis, started) = (opened.scene().analysis, recording.header.started);
            let id = opened.visit.clone().unwrap_or_else(|| VisitRecord::id_for_a_file(started));
            let legacy = self.archive.legacy.as_ref().filter(|_| opened.visit.is_some());
            self.sites.sum_up_recording(&id, recording, analysis, analysis.site().time.unwrap_or(started), legacy);
        }
        self.shown_visit().map(String::from)
    }
}
