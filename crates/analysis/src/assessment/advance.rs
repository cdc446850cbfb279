//! Takes an assessment from frame to frame, and says when the checks run.

use std::sync::Arc;

use cellwire_model::{Change, Contact, Description, DeviceId, Event, Millis, Sink, Site, Traffic};

use super::{Assessment, Rules, Unswept};
use crate::checks;
use crate::news::News;

/// Checks across devices run once in so many replies, or once in as many as there are devices.
const REPLIES_A_SWEEP: usize = 8;
/// Requests and damaged frames count for so little, so that a line with no replies is judged too.
const OTHERS_A_REPLY: usize = 4;
const LEFT_MS: Millis = 10_000;

impl Sink for Assessment {
    fn take(&mut self, event: Event) {
        let news = News::of(&event);
        self.apply(event, news.as_ref());
    }

    fn site(&self) -> &Site {
        &self.site
    }
}

impl Assessment {
    /// `news` is the event's. Hands back the units that have come, gone or moved by it.
    pub(crate) fn apply(&mut self, event: Event, news: Option<&News>) -> Vec<Change> {
        let traffic = if let Event::Frame(traffic) = event { Some(traffic) } else { None };
        let changes = self.site.apply(event);
        changes.iter().for_each(|change| self.follow(*change));
        if let Some(news) = news {
            self.memory.line_mut(news.address.line).answered_to_the_end = None;
            checks::on_reading(self, news);
        }
        traffic.iter().for_each(|traffic| self.count(traffic));
        changes
    }

    fn count(&mut self, traffic: &Traffic) {
        let line = self.memory.line_mut(traffic.line);
        line.last_frame = traffic.time;
        if traffic.is_answer() {
            line.answered_to_the_end = None;
            self.unswept.answers += 1;
        } else {
            self.unswept.others += 1;
        }
        let (Unswept { answers, others }, devices) = (self.unswept, self.site.packs.len() + self.site.sensors.len());
        if answers.max(others / OTHERS_A_REPLY) >= devices.max(REPLIES_A_SWEEP) {
            self.sweep();
        }
    }

    pub(crate) fn sweep(&mut self) {
        self.unswept = Unswept::default();
        // Where other lines go on and this one is not even asked, it has been closed.
        let is_left = |state: &Self, line| {
            let last = state.memory.line(line).and_then(|memory| memory.last_frame);
            !state.is_live() && last.zip(state.now()).is_some_and(|(last, now)| now.saturating_sub(last) > LEFT_MS)
        };
        self.close_lost_lines(is_left);
        checks::across_devices(self);
    }

    pub(crate) fn tick(&mut self, now: Millis) {
        self.clock = Some(now);
        self.sweep();
    }

    pub(crate) fn cut_off(&mut self, line: u8) {
        checks::across_devices(self);
        let devices = || self.site.devices().filter(|(id, _)| id.line == line);
        // A line is often unplugged before it is closed. It then stands as of its last answers.
        let (is_lost, last) = (self.is_lost(line), devices().filter_map(|(_, contact)| contact.last_heard()).max());
        let answered = |contact: &Contact| match is_lost {
            true => !contact.is_old(contact.last_heard(), last),
            false => !contact.is_stale(self.now()),
        };
        let answering: Vec<DeviceId> = devices().filter(|(_, contact)| answered(contact)).map(|(id, _)| id).collect();
        if is_lost {
            self.tracker.take_back_silence(line, &answering);
        }
        self.memory.line_mut(line).answered_to_the_end.get_or_insert(answering);
        self.site.cut_off(line);
    }

    /// A recording does not say when a line was closed. `is_it` picks among those that are lost.
    pub(crate) fn close_lost_lines(&mut self, is_it: impl Fn(&Self, u8) -> bool) {
        for line in (0..self.memory.lines.len()).map(|line| line as u8) {
            if is_it(self, line) && self.is_lost(line) {
                self.cut_off(line);
            }
        }
    }

    pub(crate) fn set_description(&mut self, description: &Description) {
        if self.rules.description != *description {
            self.set_rules(Rules { description: description.clone(), ..Rules::clone(&self.rules) });
        }
    }

    pub(crate) fn set_rules(&mut self, rules: Rules) {
        if rules.baseline != self.rules.baseline {
            self.tracker.forget_baseline();
        }
        if (&rules.description.nameplates, &rules.past) != (&self.rules.description.nameplates, &self.rules.past) {
            self.tracker.forget_references();
        }
        self.rules = Arc::new(rules);
        checks::all_again(self);
    }
}
