//! Carries out the core's effects with the browser's adapters, and reports what came of them.

mod decoding;
pub mod downloads;
mod event_sink;
mod job_queue;
mod ports;
pub mod segments;
mod store;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use cellwire_app::{Effect, Event, Time};
use leptos::task::spawn_local;
use web_sys::Blob;

use self::decoding::Decoding;
pub use self::decoding::decode_in_worker;
use self::event_sink::EventSink;
use self::ports::Ports;
pub use self::ports::support_problem;
use self::store::Store;
use crate::browser::awake::Awake;
use crate::browser::clock::{self, Alarm};
use crate::browser::{files, preferences, storage};

pub fn time() -> Time {
    Time { uptime: clock::uptime(), wall: clock::now(), utc_offset_minutes: clock::utc_offset_minutes() }
}

pub struct Driver {
    report: EventSink,
    ports: Rc<Ports>,
    store: Rc<Store>,
    decoding: Rc<Decoding>,
    /// Its worker starts with the first line.
    alarm: OnceCell<Alarm>,
    awake: RefCell<Option<Awake>>,
}

impl Driver {
    pub fn start(report: EventSink) -> Rc<Self> {
        let decoding = Rc::new(Decoding::new(report.clone()));
        let (ports, store) = (Ports::start(report.clone()), Store::new(report.clone(), decoding.clone()));
        Rc::new(Self { report, ports, store, decoding, alarm: OnceCell::new(), awake: RefCell::default() })
    }

    pub fn carry_out(&self, effect: Effect) {
        match effect {
            Effect::ChoosePort => self.ports.choose(),
            Effect::ListPorts => self.ports.list(),
            Effect::Port(id, request) => self.ports.carry_out(id, request),
            Effect::Store(request) => self.store.carry_out(request),
            Effect::AskToPersist => {
                let report = self.report.clone();
                spawn_local(async move { report(Event::Persistent(storage::ask_to_persist().await)) });
            }
            Effect::TellOtherTabs => preferences::tell_other_tabs(),
            Effect::KeepAwake(is_on) => drop(self.awake.replace(is_on.then(Awake::keep))),
            Effect::HoldText(text) => self.decoding.hold(files::blob("", [text])),
            Effect::Decode { number, choices, options } => self.decoding.start(number, choices, &options),
            Effect::StopDecoding => self.decoding.stop(),
            Effect::DropFile => self.decoding.drop_file(),
            Effect::Wake(delay_ms) => {
                let report = self.report.clone();
                self.alarm.get_or_init(|| Alarm::new(move || report(Event::Wake))).ring_within(delay_ms);
            }
            // These concern the views.
            Effect::Work | Effect::Reveal(_) | Effect::Draw => {}
        }
    }

    pub fn held_file(&self) -> Option<Blob> {
        self.decoding.held()
    }

    pub fn open_file(&self, name: String, file: Blob) {
        self.decoding.open(name, file, None);
    }

    pub fn download(&self, kind: &str, extension: &str, bytes: &[u8]) {
        let outcome = files::download(&downloads::file_name(kind, clock::now(), extension), [bytes]);
        downloads::complaint(outcome).into_iter().for_each(|command| (self.report)(command.into()));
    }
}
