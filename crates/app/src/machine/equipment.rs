//! Gives whatever answers on a link its line, and its visit: by its identity, else by asking.

use cellwire_capture::recording::Record;
use cellwire_model::{Identity, Millis};
use cellwire_session::Line;

use super::Core;
use crate::identify::{Finding, identify};
use crate::moves::Move;
use crate::notices::Topic;
use crate::question::{Doubt, Question};
use crate::scene::Slot;
use crate::visit::Visit;
use crate::words;

/// Other equipment that answers so long after all has fallen silent is at the next site.
const DRIVE_MS: Millis = 30 * 60_000;

impl Core {
    pub fn questions(&self) -> &[Question] {
        &self.questions
    }

    /// The lines of the visit on which something has answered.
    fn lines_with_devices(&self) -> Vec<u8> {
        let mut lines: Vec<u8> = self.visit.iter().flat_map(|it| it.site().devices()).map(|(id, _)| id.line).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    /// A number that no equipment has had, and that no link but the one on `own` has.
    fn new_line(&self, own: u8) -> u8 {
        let taken = self.lines_with_devices();
        let is_free = |line: &u8| !taken.contains(line) && (*line == own || self.link(*line).is_none());
        std::iter::once(own).chain(0..=u8::MAX).find(is_free).unwrap_or(own)
    }

    /// The new sensors get a line of their own first: a change of line later would end their commissioning.
    pub(super) fn await_sensors(&mut self, line: u8) {
        if self.line(line).is_some_and(Line::can_await_sensors) {
            let (new, now) = (self.new_line(line), self.now());
            self.renumber(line, new);
            self.link_mut(new).into_iter().for_each(|link| link.line.await_sensors(now));
        }
    }

    fn is_alone(&self, line: u8) -> bool {
        self.links.iter().all(|link| link.number == line || !link.is_answering(self.now()))
    }

    pub(super) fn identify_equipment(&mut self) {
        while let Some((line, finding, heard)) = self.links.iter().find_map(|link| self.identify(link.number)) {
            let since = self.link(line).and_then(|link| link.held_since()).unwrap_or(self.now());
            let quiet_since =
                self.visit.iter().flat_map(|it| it.site().devices()).filter_map(|it| it.1.last_heard()).max();
            let (number, doubt) = match finding {
                Finding::Same(known) => (known, None),
                Finding::Presumed(known) => (known, Some(Doubt::StillTheSame)),
                Finding::Resembles(known) => (self.new_line(line), Some(Doubt::SameAs(known))),
                Finding::Other => {
                    (self.new_line(line), (quiet_since.is_some() && self.is_alone(line)).then_some(Doubt::SameSite))
                }
            };
            if doubt.is_some() {
                self.visit.iter_mut().for_each(|visit| visit.keep_turning_point());
            }
            self.renumber(line, number);
            self.with_links(&mut |links, turn| {
                links.iter_mut().filter(|it| it.number == number).for_each(|it| it.trust(turn))
            });
            match doubt {
                Some(Doubt::SameSite) => match self.is_at_this_site(&heard) {
                    Some(true) => {}
                    None if quiet_since.is_none_or(|quiet| since - quiet < DRIVE_MS) => {
                        self.ask(number, Doubt::SameSite, since)
                    }
                    _ => self.move_on(number, since),
                },
                Some(doubt) => self.ask(number, doubt, since),
                None => {}
            }
            self.forget_answered();
            self.redraw(Slot::Visit);
        }
    }

    fn identify(&self, line: u8) -> Option<(u8, Finding, Identity)> {
        let link = self.link(line)?;
        let (check, mut lines) = (link.check()?, self.lines_with_devices());
        lines.retain(|other| *other == line || self.link(*other).is_none_or(|it| !it.is_answering(self.now())));
        lines.sort_by_key(|other| (*other != line, !*other));
        let heard = link.identity();
        let finding = match identify(self.visit()?.site(), &lines, &heard, check, self.now())? {
            // The line may have been heard too briefly to be told from anything.
            Finding::Presumed(_) | Finding::Resembles(_) if self.is_known_elsewhere(&heard) => Finding::Other,
            finding => finding,
        };
        Some((line, finding, heard))
    }

    /// Whether the visit is known to be at one site, and this equipment at another.
    fn is_known_elsewhere(&self, heard: &Identity) -> bool {
        let own = self.visit().and_then(|visit| self.sites.visit(visit.id())?.site.as_ref());
        let is_placed = own.is_some_and(|own| self.sites.visits_of(own).nth(1).is_some());
        (is_placed || self.lines_with_devices().len() > 1) && self.is_at_this_site(heard) == Some(false)
    }

    /// `None` where no site knows this equipment.
    fn is_at_this_site(&self, heard: &Identity) -> Option<bool> {
        let sites = self.sites.sites_with(&[(self.now(), heard)]);
        let own = self.sites.visit(self.visit()?.id())?.site.as_ref();
        (!sites.is_empty()).then(|| own.is_some_and(|own| sites.contains(own)))
    }

    /// The link on `from` goes on as line `to`. One that had that number, and has nothing answering, takes `from`.
    fn renumber(&mut self, from: u8, to: u8) {
        if from == to {
            return;
        }
        self.lock();
        self.with_links(&mut |links, turn| {
            for link in links.iter_mut().filter(|link| [from, to].contains(&link.number)) {
                link.renumber(if link.number == from { to } else { from }, turn);
            }
            links.sort_by_key(|link| link.number);
        });
    }

    fn ask(&mut self, line: u8, doubt: Doubt, since: Millis) {
        if doubt == Doubt::SameSite {
            self.questions.retain(|question| question.doubt != doubt);
        }
        match self.questions.iter_mut().find(|question| question.line == line && question.doubt == doubt) {
            Some(earlier) => earlier.since = since,
            None => self.questions.push(Question { line, doubt, since }),
        }
    }

    /// Also drops the questions whose frames the visit no longer has at hand.
    pub(super) fn forget_answered(&mut self) {
        let Some(visit) = &mut self.visit else { return self.questions.clear() };
        if self.questions.is_empty() || !visit.can_turn_back() {
            self.questions.clear();
            visit.drop_turning_point();
        }
        if self.has_draft() && !self.is_site_in_question() {
            self.keep_draft_beside();
        }
    }

    pub(super) fn answer(&mut self, line: u8, is_same: bool) {
        let Some(place) = self.questions.iter().position(|question| question.line == line) else { return };
        let Question { doubt, since, .. } = self.questions.remove(place);
        match (doubt, is_same) {
            (Doubt::StillTheSame, true) => {}
            (Doubt::SameSite, true) => {
                let draft = std::mem::take(&mut self.draft);
                self.take_draft(draft);
            }
            (Doubt::SameAs(known), true) => self.move_line(line, known, since),
            (Doubt::SameSite, false) => self.move_on(line, since),
            (Doubt::StillTheSame | Doubt::SameAs(_), false) => {
                let new = if doubt == Doubt::StillTheSame { self.new_line(line) } else { line };
                self.move_line(line, new, since);
                if self.is_alone(new) {
                    self.ask(new, Doubt::SameSite, since);
                }
            }
        }
        self.forget_answered();
    }

    /// All that has come on `from` since then belongs to `to`, as does all that will.
    fn move_line(&mut self, from: u8, to: u8, since: Millis) {
        if from == to || self.link(to).is_some_and(|link| link.is_answering(self.now())) {
            return;
        }
        self.questions.retain(|question| question.line != from || question.since < since);
        self.renumber(from, to);
        self.correct(&Move { from, to: Some(to), times: since..=self.now() });
    }

    fn correct(&mut self, moved: &Move) {
        let (now, open): (_, Vec<u8>) =
            (self.now(), self.links.iter().filter(|it| !it.is_lost()).map(|it| it.number).collect());
        self.visit.iter_mut().for_each(|visit| visit.correct(moved, &open, now));
        self.renew(Slot::Visit);
        self.observe();
        self.apply_visit_rules();
    }

    /// The cable was carried to another site with no End visit: what `line` has brought since then begins a new visit.
    pub(super) fn move_on(&mut self, line: u8, since: Millis) {
        let (now, Some(visit)) = (self.now(), self.visit()) else { return };
        let mut next = self.new_visit(false, since);
        next.carry(visit, visit.turning_point(), &|of, time| (of == line && time >= since).then_some(0), now);
        let typed = self.sites.take_typed_on(self.visit.as_ref().map_or("", Visit::id), line, self.clock.wall());
        let (mut links, draft) = (std::mem::take(&mut self.links), std::mem::take(&mut self.draft));
        self.correct(&Move { from: line, to: None, times: since..=now });
        self.end_visit();

        links.sort_by_key(|link| link.number != line);
        let is_open = links.first().is_some_and(|link| link.number == line);
        for (number, link) in (u8::from(!is_open)..=u8::MAX).zip(&mut links) {
            link.begin_anew(number, link.number == line);
        }
        if !is_open {
            next.record(&Record::Closed { line: 0, time: now });
        }
        let id = next.id().to_owned();
        self.links = links;
        self.start_visit(next);
        self.lock();
        self.observe();
        typed.into_iter().for_each(|typed| self.sites.give_typed_to(&id, 0, typed, self.clock.wall()));
        self.take_draft(draft);
        self.sites_changed();
        self.notices.show(Topic::Site, words::MOVED_ON);
    }

    /// Follows up on what the sites have found out since a line was asked about.
    pub(super) fn move_on_if_elsewhere(&mut self) {
        let Some(visit) = self.visit() else { return };
        let is_elsewhere = |line: &u8| self.sites.elsewhere(visit.id(), *line).is_some();
        if let Some(line) = self.lines_with_devices().into_iter().find(is_elsewhere) {
            let asked = self.questions.iter().find(|question| question.line == line);
            self.move_on(line, asked.map_or(self.now(), |question| question.since));
        }
    }
}
