//! All that the page holds. But for `parts` and `resume_point`, each other file here has the steps of one part.

mod archive;
mod controls;
mod demos;
mod details;
mod dispatch;
mod equipment;
mod lines;
mod logs;
mod moving;
mod opening;
mod parts;
mod plans;
mod ports;
mod resume_point;
mod resuming;
mod rules;
mod saving;
mod settings;
mod visits;

use cellwire_model::{Millis, Zone};
use cellwire_session::{Line, Maker};
use cellwire_sim::Rehearsal;
use cellwire_words::Phrase;

pub use self::moving::Restored;
pub use self::parts::Pending;
use self::parts::{Archive, ChosenBaseline, Controls, Draft, NextTest, Ports, Saving, Timers};
use self::resume_point::Resuming;
use crate::clock::{Clock, Time};
use crate::command::Command;
use crate::composed::Composed;
use crate::demo::Demo;
use crate::effect::{Effect, Effects};
use crate::link::Link;
use crate::notices::{Notices, Topic};
use crate::opened::Opened;
use crate::question::Question;
use crate::scene::{Scene, Slot};
use crate::settings::Settings;
use crate::sites::Sites;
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
    sites: Sites,
    /// The demo's sites, while they are shown in place of the user's.
    fleet: Option<Sites>,
    chosen_baseline: Option<ChosenBaseline>,
    listen_only: bool,
    hides_checklist: bool,
    maker: Option<Maker>,
    visit: Option<Visit>,
    saving: Saving,
    resuming: Resuming,
    /// In the order of their lines. There are none without a visit.
    links: Vec<Link>,
    demo: Demo,
    /// The scripted discharge that feeds the demo in place of links, and the uptime at which it began.
    rehearsal: Option<(Box<Rehearsal>, Millis)>,
    /// Typed while nothing was loaded.
    next_test: Option<NextTest>,
    /// What would end a running test, and waits for the user's word.
    ending: Option<Command>,
    draft: Draft,
    /// How often the settings were replaced from elsewhere.
    settings_replaced: u32,
    questions: Vec<Question>,
    ports: Ports,
    timers: Timers,
    controls: Controls,
    /// What the composer sent last.
    composed: Option<Composed>,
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
            sites: Sites::default(),
            fleet: None,
            chosen_baseline: None,
            listen_only: false,
            hides_checklist: false,
            maker: None,
            visit: None,
            saving: Saving { last_backup: moving::last_backup(&preferences), ..Saving::default() },
            resuming: Resuming::new(&preferences),
            links: Vec::new(),
            demo: Demo::default(),
            rehearsal: None,
            next_test: None,
            ending: None,
            draft: Draft::default(),
            settings_replaced: 0,
            questions: Vec::new(),
            ports: Ports::default(),
            timers: Timers::default(),
            controls: Controls::default(),
            composed: None,
            opened: None,
            openings: 0,
            archive: Archive::default(),
            shown: Slot::Visit,
            counts: Default::default(),
        };
        core.load_settings(&preferences);
        core.ports.memories = preferences;
        core.store(StoreRequest::List);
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

    pub fn link(&self, line: u8) -> Option<&Link> {
        self.links.iter().find(|link| link.number == line)
    }

    /// The open line with this number. There is none while what answers on it may be other equipment.
    pub fn line(&self, number: u8) -> Option<&Line> {
        self.link(number).filter(|link| !link.is_checking()).map(|link| &link.line)
    }

    /// Whether more is to come on this line of the visit, though its adapter may be lost just now.
    pub fn is_listening(&self, line: u8) -> bool {
        self.link(line).is_some() || self.rehearsal.is_some() && line == 0
    }

    /// Whether anything feeds the visit.
    pub fn is_fed(&self) -> bool {
        !self.links.is_empty() || self.rehearsal.is_some()
    }

    /// Whether it has ports, and the adapter of each is out.
    pub fn is_unplugged(&self) -> bool {
        self.has_ports() && self.links.iter().all(Link::is_lost)
    }

    pub fn has_ports(&self) -> bool {
        self.links.iter().any(|link| link.port().is_some())
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes when a file or another tab has replaced the settings.
    pub fn settings_replaced(&self) -> u32 {
        self.settings_replaced
    }

    pub fn maker(&self) -> Option<Maker> {
        self.maker
    }

    pub fn listens_only(&self) -> bool {
        self.listen_only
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
