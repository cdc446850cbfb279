//! A laptop with its tabs, its adapters and its clock. It carries out effects as the page's driver does.

use std::collections::VecDeque;

use cellwire_app::sites::Sites;
use cellwire_app::{
    Command, Contents, Core, Decoded, Effect, Event, Port, PortEvent, PortProblem, PortRequest, Restored, Scene,
    StoreRequest, Time,
};
use cellwire_capture::Ingest;
use cellwire_capture::recording::end_mark;
use cellwire_model::Millis;
use cellwire_sim::Wire;
use cellwire_words::Lang;

use crate::store::Store;

const START: Millis = 1_797_843_600_000;
/// Storage answers so late, so that things happen meanwhile.
const STORAGE_MS: Millis = 30;

#[derive(Default)]
pub struct Adapter {
    pub wire: Wire,
    /// `None` while it is unplugged.
    pub id: Option<u32>,
    /// The tab that has it open, the number of that opening, and the speed.
    pub open: Option<(usize, u32, u32)>,
    pub is_granted: bool,
    /// RTS and DTR.
    pub signals: [bool; 2],
}

struct Tab {
    core: Core,
    loaded_at: Millis,
    wake_at: Option<Millis>,
    requests: VecDeque<(Millis, StoreRequest)>,
    file: Vec<u8>,
    /// Another tab has stored something.
    has_news: bool,
}

pub struct Laptop {
    pub store: Store,
    pub adapters: Vec<Adapter>,
    /// The tab that the user is in.
    pub front: usize,
    /// True time, as the devices have it.
    pub now: Millis,
    /// How far the laptop's clock is ahead of it.
    pub clock_error: Millis,
    pub is_kept_awake: bool,
    /// News of another tab does not arrive.
    pub are_tabs_deaf: bool,
    slept: Millis,
    tabs: Vec<Tab>,
    chosen: usize,
    ports: u32,
}

impl Laptop {
    /// With two adapters of one model, and one tab.
    pub fn new() -> Self {
        Self::with(Store::default())
    }

    pub fn with(store: Store) -> Self {
        let mut laptop = Self::loading(store);
        laptop.wait(200);
        laptop
    }

    /// Its storage has not answered yet.
    pub fn loading(store: Store) -> Self {
        let adapters = [0, 1].map(|id| Adapter { id: Some(id), ..Adapter::default() }).into();
        let (front, clock_error, is_kept_awake, slept, tabs, chosen) = Default::default();
        let mut laptop = Self {
            store,
            adapters,
            front,
            now: START,
            clock_error,
            is_kept_awake,
            slept,
            tabs,
            chosen,
            ports: 2,
            are_tabs_deaf: false,
        };
        laptop.tabs.push(laptop.load());
        laptop.handle(0, Event::Wake);
        laptop
    }

    fn time(&self, loaded_at: Millis) -> Time {
        Time { uptime: self.now - self.slept - loaded_at, wall: self.now + self.clock_error, utc_offset_minutes: 0 }
    }

    fn load(&self) -> Tab {
        let loaded_at = self.now - self.slept - 7 * self.tabs.len() as Millis;
        let core = Core::new(self.time(loaded_at), self.store.preferences.clone().into_iter().collect());
        Tab { core, loaded_at, wake_at: None, requests: VecDeque::new(), file: Vec::new(), has_news: false }
    }

    pub fn open_tab(&mut self) {
        self.tabs.push(self.load());
        self.front = self.tabs.len() - 1;
        self.handle(self.front, Event::Wake);
        self.wait(200);
    }

    pub fn reload(&mut self) {
        let tab = self.front;
        for adapter in self.adapters.iter_mut().filter(|it| it.open.is_some_and(|open| open.0 == tab)) {
            adapter.open = None;
            adapter.wire.close();
        }
        self.store.claims.retain(|_, holder| *holder != tab);
        self.tabs[tab] = self.load();
        self.handle(tab, Event::Wake);
        self.wait(200);
    }

    pub fn cores(&self) -> impl Iterator<Item = &Core> {
        self.tabs.iter().map(|tab| &tab.core)
    }

    pub fn core(&self) -> &Core {
        &self.tabs[self.front].core
    }

    pub fn scene(&self) -> Scene<'_> {
        self.core().scene(self.core().shown()).expect("something is shown")
    }

    pub fn notices(&self) -> String {
        self.core().notices().iter().map(|(_, text)| text.render(Lang::English)).collect()
    }

    pub fn send(&mut self, command: Command) {
        self.handle(self.front, command.into());
    }

    pub fn edit_sites<R>(&mut self, change: impl FnOnce(&mut Sites, Millis) -> R) -> R {
        let (mut change, mut result) = (Some(change), None);
        self.handle(self.front, Event::Wake);
        self.tabs[self.front].core.edit_sites(&mut |sites, now| result = change.take().map(|it| it(sites, now)));
        self.handle(self.front, Event::Wake);
        result.expect("it was called")
    }

    pub fn restore(&mut self, contents: Contents) -> Restored {
        let restored = self.tabs[self.front].core.restore(contents);
        self.handle(self.front, Event::Wake);
        restored
    }

    pub fn connect(&mut self, adapter: usize) {
        (self.chosen, self.adapters[adapter].is_granted) = (adapter, true);
        self.send(Command::Connect);
    }

    /// Moves an adapter's cable, and gives back what was on it.
    pub fn attach(&mut self, adapter: usize, wire: impl Into<Wire>) -> Wire {
        let (adapter, mut wire) = (&mut self.adapters[adapter], wire.into());
        match adapter.open {
            Some((.., baud)) => wire.open(self.now, baud),
            None => wire.close(),
        }
        std::mem::replace(&mut adapter.wire, wire)
    }

    /// The port's failure is reported.
    pub fn unplug(&mut self, adapter: usize) {
        self.adapters[adapter].id = None;
        self.fail(adapter, PortEvent::Lost);
    }

    pub fn fail(&mut self, adapter: usize, event: PortEvent) {
        if let Some((tab, opening, _)) = self.adapters[adapter].open.take() {
            self.adapters[adapter].wire.close();
            self.handle(tab, Event::Port(opening, event));
        }
    }

    pub fn report(&mut self, adapter: usize, event: PortEvent) {
        let (tab, opening, _) = self.adapters[adapter].open.expect("the port is open");
        self.handle(tab, Event::Port(opening, event));
    }

    pub fn plug(&mut self, adapter: usize) {
        self.ports += 1;
        self.adapters[adapter].id = Some(self.ports);
        (0..self.tabs.len()).for_each(|tab| self.handle(tab, Event::Plugged(port(self.ports))));
    }

    pub fn open_file(&mut self, name: &str, file: Vec<u8>) {
        self.open_in(self.front, name.into(), file, None);
    }

    fn open_in(&mut self, tab: usize, name: String, file: Vec<u8>, visit: Option<String>) {
        let size = file.len() as u64;
        self.tabs[tab].file = file;
        self.handle(tab, Command::OpenFile { name, size, visit }.into());
    }

    /// The lid is shut: the uptime stands still.
    pub fn sleep(&mut self, ms: Millis) {
        (self.now, self.slept) = (self.now + ms, self.slept + ms);
    }

    pub fn wait(&mut self, ms: Millis) {
        self.wait_until(ms, |_| false);
    }

    /// Tells whether it came to hold in that time.
    pub fn wait_until(&mut self, ms: Millis, mut holds: impl FnMut(&Self) -> bool) -> bool {
        let end = self.now + ms;
        while self.now < end && !holds(self) {
            let wires = self.adapters.iter().filter(|it| it.open.is_some()).filter_map(|it| it.wire.next_deadline());
            let tabs = self.tabs.iter().flat_map(|tab| [tab.wake_at, tab.requests.front().map(|it| it.0)]).flatten();
            self.now = wires.chain(tabs).fold(end, Millis::min).max(self.now + 1);
            self.do_what_is_due();
        }
        holds(self)
    }

    fn do_what_is_due(&mut self) {
        let now = self.now;
        for index in 0..self.adapters.len() {
            let Some((tab, opening, _)) = self.adapters[index].open else { continue };
            let bytes = self.adapters[index].wire.poll(now);
            if !bytes.is_empty() {
                self.handle(tab, Event::Port(opening, PortEvent::Bytes(bytes)));
            }
        }
        for tab in 0..self.tabs.len() {
            if !self.are_tabs_deaf && std::mem::take(&mut self.tabs[tab].has_news) {
                self.handle(tab, Event::OtherTab(self.store.preferences.clone().into_iter().collect()));
            }
            if self.tabs[tab].wake_at.take_if(|at| *at <= now).is_some() {
                self.handle(tab, Event::Wake);
            }
            while let Some((_, request)) = self.tabs[tab].requests.pop_front_if(|it| it.0 <= now) {
                if let StoreRequest::Open { id, name } = request {
                    self.open_in(tab, name, [self.store.recording(&id), end_mark()].concat(), Some(id));
                } else if let Some(reply) = self.store.carry_out(tab, request) {
                    self.handle(tab, Event::Store(reply));
                }
            }
        }
    }

    fn handle(&mut self, tab: usize, event: Event) {
        let mut events = VecDeque::from([event]);
        while let Some(event) = events.pop_front() {
            let time = self.time(self.tabs[tab].loaded_at);
            self.tabs[tab].core.handle(event, time);
            while let Some(effect) = self.tabs[tab].core.poll() {
                events.extend(self.carry_out(tab, effect));
            }
            if events.is_empty() && self.tabs[tab].core.has_work() {
                events.push_back(Event::Work);
            }
        }
    }

    fn carry_out(&mut self, tab: usize, effect: Effect) -> Vec<Event> {
        match effect {
            Effect::ChoosePort => {
                return vec![Event::PortChosen(self.adapters[self.chosen].id.map(port).ok_or(PortProblem::NotChosen))];
            }
            Effect::ListPorts => {
                let granted = self.adapters.iter().filter(|it| it.is_granted).filter_map(|it| it.id.map(port));
                return vec![Event::Granted(granted.collect())];
            }
            Effect::Port(id, request) => return self.use_port(tab, id, request).into_iter().collect(),
            Effect::TellOtherTabs => self.tell_other_tabs(tab),
            Effect::Store(request @ StoreRequest::Prefer { .. }) => {
                self.tell_other_tabs(tab);
                return self.store.carry_out(tab, request).map(Event::Store).into_iter().collect();
            }
            Effect::Store(request) => self.tabs[tab].requests.push_back((self.now + STORAGE_MS, request)),
            Effect::KeepAwake(is_on) => self.is_kept_awake = is_on,
            Effect::AskToPersist => return vec![Event::Persistent(self.store.is_persistent)],
            Effect::HoldText(text) => self.tabs[tab].file = text.into(),
            Effect::Decode { number, choices, options } => {
                let mut ingest = Ingest::with(choices, options);
                let decoded = match ingest.push(&self.tabs[tab].file).and_then(|()| ingest.finish()) {
                    Ok((log, summary)) => {
                        vec![Decoded::Frames(log.to_batch(), 0), Decoded::Done(Ok(Box::new(summary)))]
                    }
                    Err(error) => vec![Decoded::Done(Err(error.phrase()))],
                };
                return decoded.into_iter().map(|it| Event::Decoded(number, it)).collect();
            }
            Effect::Wake(ms) => self.tabs[tab].wake_at = Some(self.now + Millis::from(ms)),
            _ => {}
        }
        Vec::new()
    }

    fn tell_other_tabs(&mut self, from: usize) {
        self.tabs.iter_mut().enumerate().for_each(|(tab, it)| it.has_news |= tab != from);
    }

    fn use_port(&mut self, tab: usize, id: u32, request: PortRequest) -> Option<Event> {
        let adapter = self.adapters.iter_mut().find(|it| it.id == Some(id) && it.open.is_none_or(|open| open.0 == tab));
        match (request, adapter) {
            (PortRequest::Open { opening, .. }, None) => {
                return Some(Event::Port(opening, PortEvent::NotOpened(PortProblem::Refused)));
            }
            (PortRequest::Open { opening, baud, .. }, Some(adapter)) => {
                (adapter.open, adapter.signals) = (Some((tab, opening, baud)), [true; 2]);
                adapter.wire.open(self.now, baud);
                return Some(Event::Port(opening, PortEvent::Opened));
            }
            (PortRequest::Send(bytes), Some(adapter)) => adapter.wire.write(self.now, &bytes),
            (PortRequest::Signals { rts, dtr }, Some(adapter)) => adapter.signals = [rts, dtr],
            (PortRequest::Close, Some(adapter)) => {
                adapter.open = None;
                adapter.wire.close();
            }
            _ => {}
        }
        None
    }
}

fn port(id: u32) -> Port {
    Port { id, model: (0x1A86, 0x7523) }
}
