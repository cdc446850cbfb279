//! The open lines, real or simulated, and the one clock that drives them.

use cellwire_model::Millis;
use cellwire_session::{Maker, Options};
use cellwire_words::line::TASK_DROPPED;
use cellwire_words::say;

use super::Core;
use crate::effect::Effect;
use crate::link::{Link, News, Turn};
use crate::notices::Topic;
use crate::scene::Slot;

const REDRAW_MS: Millis = 200;
/// Drawing shares its thread with polling, so a large site is drawn less often.
const REDRAW_MS_A_DEVICE: Millis = 3;
/// Under a second, so that a crash loses less than two.
const TICK_MS: Millis = 800;

impl Core {
    pub(super) fn link_mut(&mut self, line: u8) -> Option<&mut Link> {
        self.links.iter_mut().find(|link| link.number == line)
    }

    /// Lets `work` change the links, and then acts on their news.
    pub(super) fn with_links(&mut self, work: &mut dyn FnMut(&mut Vec<Link>, &mut Turn<'_>)) {
        let (now, wall, mut news) = (self.now(), self.clock.wall(), Vec::new());
        let Some(visit) = &mut self.visit else { return };
        let (effects, openings) = (&mut self.effects, &mut self.ports.openings);
        work(&mut self.links, &mut Turn { now, wall, visit, effects, openings, news: &mut news });
        for news in news {
            match news {
                News::Interrupted(doubt) => {
                    if let Some(doubt) = doubt.filter(|_| self.is_unlocked()) {
                        self.notices.show(Topic::Control, doubt.phrase());
                    }
                    self.lock();
                }
                News::Found(family) => {
                    self.maker = None;
                    self.effects.extend((self.shown == Slot::Visit).then_some(Effect::Reveal(family)));
                }
                News::Remember(port, memory) => self.remember(port, &memory),
                News::SensorPowered => self.controls.lock.touch(now),
                News::Wrote => self.save(),
                News::Dropped(task) => self.notices.show(Topic::Task, say!(TASK_DROPPED, task.text)),
                News::Urgent => {}
            }
            self.redraw(Slot::Visit);
        }
    }

    /// Gives every line its turn, and asks to be woken for the next.
    pub(super) fn drive(&mut self) {
        self.tend_ports();
        if !self.is_fed() && self.saving.unsettled.is_empty() && !self.has_unsaved() && !self.sites.has_changes() {
            return;
        }
        let now = self.now();
        self.with_links(&mut |links, turn| links.iter_mut().for_each(|link| link.run(turn)));
        self.identify_equipment();
        if now >= self.timers.tick {
            self.timers.tick = now + TICK_MS;
            if let Some(visit) = self.visit.as_mut().filter(|_| !self.links.is_empty()) {
                visit.tick(now);
                self.observe();
                self.move_on_if_elsewhere();
                self.forget_answered();
                self.resume_if_same();
                self.update_resume_point();
            }
            self.save();
        }
        if now >= self.timers.redraw && self.is_fed() {
            self.play_rehearsal();
            self.survey_sound_demo();
            self.timers.redraw = now + REDRAW_MS + self.device_count() * REDRAW_MS_A_DEVICE;
            self.redraw(Slot::Visit);
        }
        let next = if self.is_fed() { self.timers.tick.min(self.timers.redraw) } else { self.timers.tick };
        let delay = self.links.iter().filter_map(Link::next_deadline).fold(next, Millis::min) - now;
        self.effects.push_back(Effect::Wake(delay.clamp(1, TICK_MS) as u32));
    }

    fn device_count(&self) -> Millis {
        self.scene(Slot::Visit).map_or(0, |scene| scene.site().devices().count() as Millis)
    }

    /// It has the lowest free number until its equipment is identified.
    pub(super) fn add_link(&mut self, make: impl FnOnce(u8) -> Link) {
        self.links.extend((0..=u8::MAX).find(|number| self.link(*number).is_none()).map(make));
        self.links.sort_by_key(|link| link.number);
        self.shown = Slot::Visit;
    }

    pub(super) fn disconnect(&mut self, line: u8) {
        self.with_links(&mut |links, turn| {
            links.iter_mut().filter(|it| it.number == line).for_each(|it| it.close(turn))
        });
        // What it still holds back has to go to some line.
        self.identify_equipment();
        self.observe();
        self.links.retain(|link| !link.is_closed());
        self.save();
        self.note_resume_point();
    }

    pub(super) fn line_options(&self) -> Options {
        let (line, mut options) = (self.settings.line, Options::default());
        (options.baud, options.address, options.poll_ms) = (line.baud, line.address, line.poll_ms);
        (options.pause_ms, options.resistance_timeout_ms) = (line.pause_ms, line.resistance_timeout_ms);
        (options.dialect, options.listen_only) = (self.settings.dialect, self.listen_only);
        options.maker = self.maker;
        options
    }

    pub(super) fn apply_line_options(&mut self) {
        let (options, now) = (self.line_options(), self.now());
        self.links.iter_mut().for_each(|link| link.take_options(options.clone(), now));
        let signals = self.settings.line;
        self.with_links(&mut |links, turn| links.iter_mut().for_each(|link| link.set_signals(signals, turn)));
    }

    pub(super) fn choose_maker(&mut self, maker: Option<Maker>) {
        self.maker = maker;
        self.apply_line_options();
    }

    pub(super) fn set_listen_only(&mut self, is_on: bool) {
        self.listen_only = is_on;
        self.apply_line_options();
        self.note_resume_point();
    }
}
