//! Real adapters: choosing one, and finding it again after a replug.

use cellwire_model::Millis;
use cellwire_session::Memory;

use super::Core;
use crate::effect::Effect;
use crate::link::Link;
use crate::notices::Topic;
use crate::port::{Port, PortEvent, PortProblem};
use crate::scene::Slot;
use crate::store::StoreRequest;

/// A replug may be reported so long before the old port's failure is.
const EARLY_PLUG_MS: Millis = 10_000;

impl Core {
    pub(super) fn choose_port(&mut self, line: Option<u8>) {
        self.notices.dismiss(Topic::Port);
        self.ports.chosen_for = line;
        self.effects.push_back(Effect::ChoosePort);
    }

    pub(super) fn take_chosen_port(&mut self, choice: Result<Port, PortProblem>) {
        let is_in_use = |port| self.links.iter().any(|link| link.port() == Some(port) && !link.is_waiting());
        match choice {
            Err(problem) => self.notices.show(Topic::Port, problem.text()),
            Ok(port) if is_in_use(port) => self.notices.show(Topic::Port, PortProblem::AlreadyOpen.text()),
            Ok(port) => match self.ports.chosen_for.or(self.lost_lines_like(port).first().copied()) {
                Some(line) => self.resume(line, port),
                None => self.connect(port),
            },
        }
        self.redraw(Slot::Visit);
    }

    pub(super) fn connect(&mut self, port: Port) {
        self.fleet = None;
        if self.is_demo() || self.visit.is_none() {
            self.begin_visit(false, 0);
        }
        self.ports.plugged.retain(|(other, _)| *other != port);
        let (mut options, key, now) = (self.line_options(), port.memory_key(), self.now());
        let memory = self.ports.memories.iter().find(|(own, _)| *own == key);

        options.known = self.sites.memories().into_iter().filter_map(|text| text.parse().ok()).collect();
        options.remembered = memory.and_then(|(_, text)| text.parse().ok());
        self.add_link(|number| Link::serial(number, options, port, now));
        self.apply_line_options();
    }

    pub(super) fn take_plugged_port(&mut self, port: Port) {
        self.notices.dismiss(Topic::Port);
        self.ports.plugged.push((port, self.now()));
    }

    /// Gives a lost line an adapter of its model. Of several any will do: what answers is given its own line.
    pub(super) fn tend_ports(&mut self) {
        let now = self.now();
        self.ports.plugged.retain(|(_, at)| (0..EARLY_PLUG_MS).contains(&(now - *at)));
        for (port, _) in self.ports.plugged.clone() {
            self.lost_lines_like(port).into_iter().take(1).for_each(|line| self.resume(line, port));
        }
        if self.ports.keeps_awake != self.has_ports() {
            self.ports.keeps_awake = self.has_ports();
            self.effects.push_back(Effect::KeepAwake(self.ports.keeps_awake));
        }
    }

    fn lost_lines_like(&self, port: Port) -> Vec<u8> {
        let is_like = |link: &&Link| link.is_waiting() && link.port().is_some_and(|own| own.model == port.model);
        self.links.iter().filter(is_like).map(|link| link.number).collect()
    }

    fn resume(&mut self, line: u8, port: Port) {
        let now = self.now();
        self.ports.plugged.retain(|(other, _)| *other != port);
        self.link_mut(line).into_iter().for_each(|link| link.resume(port, now));
    }

    pub(super) fn take_port_event(&mut self, opening: u32, event: PortEvent) {
        let Some(index) = self.links.iter().position(|link| link.is_at(opening)) else { return };
        if let (PortEvent::NotOpened(problem), false) = (&event, self.links[index].has_been_open()) {
            self.disconnect(self.links[index].number);
            if self.links.is_empty() && self.scene(Slot::Visit).is_some_and(|scene| scene.log.range().is_empty()) {
                self.end_visit();
            }
            return self.notices.show(Topic::Port, problem.text());
        }
        let mut event = Some(event);
        self.with_links(&mut |links, turn| event.take().into_iter().for_each(|it| links[index].take_event(it, turn)));
    }

    /// Only a hint for the next search, so a failure to store it goes unsaid.
    pub(super) fn remember(&mut self, port: Port, memory: &Memory) {
        let (key, text) = (port.memory_key(), memory.to_string());
        self.ports.memories.retain(|(own, _)| *own != key);
        self.ports.memories.push((key.clone(), text.clone()));
        self.store(StoreRequest::Prefer { key, text, is_vital: false });
    }
}
