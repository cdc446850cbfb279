//! All that the page holds. Each of the other files here has the steps of one of its parts.

mod archive;
mod controls;
mod dispatch;
mod lines;
mod opening;
mod ports;
mod settings;
mod visits;

use cellwire_report::{Baseline, Settings, Zone};
use cellwire_session::Line;
use cellwire_site::Millis;
use cellwire_words::Phrase;

use self::archive::Archive;
use self::controls::Controls;
pub use self::controls::Pending;
use self::lines::Timers;
use self::ports::Ports;
use crate::clock::{Clock, Time};
use crate::effect::{Effect, Effects};
use crate::link::Link;
use crate::notices::{Notices, Topic};
use crate::opened::Opened;
use crate::recorder::Recorder;
use crate::scene::{Scene, Slot};
use crate::store::{StoreRequest, StoredVisit};
use crate::visit::Visit;

/// How often a slot's scene has changed, and how often its frames were replaced by others.
#[derive(Clone, Copy, Debug, Default)]
struct Counts {
    revision: u32,
    edition: u32,
}

/// After each call of [`handle`](Self::handle), drain [`poll`](Self::poll).
#[derive(Debug)]
pub struct Core {
    clock: Clock,
    effects: Effects,
    notices: Notices,
    settings: Settings,
    baseline: Option<Baseline>,
    listen_only: bool,
    visit: Option<Visit>,
    /// Of visits that have ended, until storage has all of them.
    unsettled: Vec<Recorder>,
    /// In the order of their lines. There are none without a visit.
    links: Vec<Link>,
    ports: Ports,
    timers: Timers,
    controls: Controls,
    opened: Option<Opened>,
    /// How often `opened` has been replaced.
    openings: u32,
    archive: Archive,
    shown: Slot,
    counts: [Counts; 2],
}

impl Core {
    /// `preferences` gives what [`StoreRequest::Prefer`] has stored, as keys with their texts.
    pub fn new(time: Time, preferences: Vec<(String, String)>) -> Self {
        let mut core = Self {
            clock: Clock::new(time),
            effects: Effects::new(),
            notices: Notices::default(),
            settings: Settings::default(),
            baseline: None,
            listen_only: false,
            visit: None,
            unsettled: Vec::new(),
            links: Vec::new(),
            ports: Ports::default(),
            timers: Timers::default(),
            controls: Controls::default(),
            opened: None,
            openings: 0,
            archive: Archive::default(),
            shown: Slot::Visit,
            counts: Default::default(),
        };
        core.load_settings(&preferences);
        core.ports.memories = preferences;
        core.store(StoreRequest::List);
        core.load_baseline();
        core
    }

    pub fn poll(&mut self) -> Option<Effect> {
        self.effects.pop_front()
    }

    /// The time of the last event, on the clock that lines and recordings go by.
    pub fn now(&self) -> Millis {
        self.clock.now()
    }

    /// The laptop's.
    pub fn zone(&self) -> Zone {
        Zone::new(self.clock.utc_offset_minutes())
    }

    pub fn shown(&self) -> Slot {
        self.shown
    }

    /// `None` where the slot is empty.
    pub fn scene(&self, slot: Slot) -> Option<Scene<'_>> {
        match slot {
            Slot::Visit => self.visit.as_ref().map(Visit::scene),
            Slot::Opened => self.opened.as_ref().map(Opened::scene),
        }
    }

    /// Changes with each [`Effect::Draw`] that has news of this slot.
    pub fn revision(&self, slot: Slot) -> u32 {
        self.counts[slot as usize].revision
    }

    /// Changes whenever the slot's frames are replaced by others.
    pub fn edition(&self, slot: Slot) -> u32 {
        self.counts[slot as usize].edition
    }

    pub fn visit(&self) -> Option<&Visit> {
        self.visit.as_ref()
    }

    pub fn is_demo(&self) -> bool {
        self.visit().is_some_and(|visit| visit.header.is_demo)
    }

    pub fn opened(&self) -> Option<&Opened> {
        self.opened.as_ref()
    }

    /// Changes whenever something is opened or closed.
    pub fn openings(&self) -> u32 {
        self.openings
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The open line with this number.
    pub fn line(&self, number: u8) -> Option<&Line> {
        self.links.iter().find(|link| link.number == number).map(|link| &link.line)
    }

    pub fn has_ports(&self) -> bool {
        self.links.iter().any(|link| link.port().is_some())
    }

    /// The laptop's. Those in force are a [`Scene`]'s.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn listens_only(&self) -> bool {
        self.listen_only
    }

    pub fn baseline(&self) -> Option<&Baseline> {
        self.baseline.as_ref()
    }

    /// The newest first.
    pub fn stored(&self) -> &[StoredVisit] {
        &self.archive.rows
    }

    pub fn notices(&self) -> &[(Topic, Phrase)] {
        self.notices.all()
    }

    fn store(&mut self, request: StoreRequest) {
        self.effects.push_back(Effect::Store(request));
    }

    /// For news of the slot's scene.
    fn redraw(&mut self, slot: Slot) {
        self.counts[slot as usize].revision += 1;
        self.draw();
    }

    fn draw(&mut self) {
        self.effects.retain(|effect| *effect != Effect::Draw);
        self.effects.push_back(Effect::Draw);
    }

    /// The slot's frames are replaced by others.
    fn renew(&mut self, slot: Slot) {
        self.counts[slot as usize].edition += 1;
        self.redraw(slot);
    }
}
