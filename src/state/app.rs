//! The core in a signal. Views read it through these methods, and change it only by sending commands.

use std::rc::Rc;

use cellwire_app::sites::Sites;
use cellwire_app::{Command, Core, Effect as CoreEffect, Event, Scene, Settings, Slot};
use cellwire_model::{Description, DeviceId, Millis};
use cellwire_session::Line;
use cellwire_words::{Lang, Text};
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{Blob, File};

use super::driver::{self, Driver};
use crate::browser::clock::Pace;
use crate::browser::{hosting, page, preferences};
use crate::route::Route;

#[derive(Clone, Copy)]
pub struct App {
    /// Written at every event, and notified only when the core asks for a drawing.
    core: RwSignal<Core>,
    driver: StoredValue<Option<Rc<Driver>>, LocalStorage>,
    shown: Memo<Slot>,
    revisions: [Memo<u32>; 2],
    settings: Memo<Settings>,
    language: Memo<Lang>,
    route: RwSignal<Route>,
    /// Where the user was on choosing an adapter. One who has moved on is not led elsewhere.
    connected_from: StoredValue<Option<Route>>,
    is_working: StoredValue<bool>,
    elements: StoredValue<u32>,
    /// The device that the user has picked.
    pub chosen: RwSignal<Option<DeviceId>>,
    /// While an export, a backup or an import runs: its name, and how much is done of how much. Clearing it cancels that.
    pub progress: RwSignal<Option<(Text, u64, u64)>>,
    /// Whether files have been handed over, and it is not known yet what they are.
    pub is_taking_files: RwSignal<bool>,
    pub has_update: RwSignal<bool>,
}

/// Works anywhere, as the app is provided by the root owner.
pub fn use_app() -> App {
    expect_context()
}

impl App {
    /// Starts the core, and provides the app as context.
    pub fn provide() {
        let core = RwSignal::new(Core::new(driver::time(), preferences::all()));
        let settings = Memo::new(move |_| core.with(|core| core.settings().clone()));
        let browsers = Lang::from_tag(&page::browser_language());
        let app = Self {
            core,
            driver: StoredValue::new_local(None),
            shown: Memo::new(move |_| core.with(Core::shown)),
            revisions: [Slot::Visit, Slot::Opened]
                .map(|slot| Memo::new(move |_| core.with(|core| core.revision(slot)))),
            settings,
            language: Memo::new(move |_| settings.with(|settings| settings.language.unwrap_or(browsers))),
            route: RwSignal::new(Route::of_hash(&page::hash())),
            connected_from: StoredValue::new(None),
            is_working: StoredValue::new(false),
            elements: StoredValue::new(0),
            chosen: RwSignal::new(None),
            progress: RwSignal::new(None),
            is_taking_files: RwSignal::new(false),
            has_update: RwSignal::new(false),
        };
        provide_context(app);
        app.driver.set_value(Some(Driver::start(Rc::new(move |event| app.handle(event)))));
        page::on_hash_change(move |hash| app.route.set(Route::of_hash(&hash)));

        page::guard_leaving(move || core.with_untracked(|core| core.has_unsaved() || core.has_draft()));
        preferences::on_change(move || app.handle(Event::OtherTab(preferences::all())));
        hosting::register(move || app.has_update.set(true));
        app.carry_out_effects();
    }

    /// Never from inside a closure that reads the core.
    pub fn send(self, command: Command) {
        self.handle(command.into());
    }

    fn handle(self, event: Event) {
        if let Event::PortChosen(Ok(_)) = event {
            self.connected_from.set_value(Some(self.route.get_untracked()));
        }
        self.core.update_untracked(|core| core.handle(event, driver::time()));
        self.carry_out_effects();
    }

    fn carry_out_effects(self) {
        let Some(driver) = self.driver.get_value() else { return };
        while let Some(effect) = self.core.update_untracked(Core::poll) {
            match effect {
                CoreEffect::Draw => self.core.notify(),
                CoreEffect::Work => self.work(),
                CoreEffect::Reveal(family) => {
                    if self.connected_from.write_value().take() == Some(self.route.get_untracked()) {
                        self.go(Route::of_family(family));
                    }
                }
                effect => driver.carry_out(effect),
            }
        }
    }

    fn work(self) {
        if std::mem::replace(&mut *self.is_working.write_value(), true) {
            return;
        }
        spawn_local(async move {
            let mut pace = Pace::default();
            while self.core.with_untracked(Core::has_work) {
                self.handle(Event::Work);
                pace.breathe().await;
            }
            self.is_working.set_value(false);
        });
    }

    /// A view that calls this is drawn again after each change.
    pub fn core<R>(self, read: impl FnOnce(&Core) -> R) -> R {
        read(&self.core.read())
    }

    pub fn shown(self) -> Slot {
        self.shown.get()
    }

    /// Reads what is shown. Gives the default where that is nothing.
    pub fn scene<R: Default>(self, read: impl FnOnce(&Scene<'_>) -> R) -> R {
        self.scene_of(self.shown(), read)
    }

    pub fn scene_of<R: Default>(self, slot: Slot, read: impl FnOnce(&Scene<'_>) -> R) -> R {
        let (mut read, mut result) = (Some(read), None);
        self.lend_scene(slot, &mut |scene| result = read.take().map(|read| read(scene)));
        result.unwrap_or_default()
    }

    /// Not generic, so that its code is in the file once.
    fn lend_scene(self, slot: Slot, read: &mut dyn FnMut(&Scene<'_>)) {
        self.revisions[slot as usize].read();
        self.core.read_untracked().scene(slot).iter().for_each(read);
    }

    /// Changes whenever the slot's frames are replaced by others.
    pub fn edition(self, slot: Slot) -> u32 {
        self.revisions[slot as usize].read();
        self.core.read_untracked().edition(slot)
    }

    /// Changes with the scene, but while a line feeds it only once in `ms`: for what is costly to draw.
    pub fn paced(self, ms: Millis) -> Memo<i64> {
        Memo::new(move |last| {
            let is_fed = self.scene(|_| self.shown() == Slot::Visit && self.core.read_untracked().is_fed());
            if is_fed { self.now() / ms } else { last.map_or(0, |last| last - 1) }
        })
    }

    /// The time of the core's last event. It is not watched.
    pub fn now(self) -> Millis {
        self.core.read_untracked().now()
    }

    /// Gives the default where the line is not open.
    pub fn line<R: Default>(self, number: u8, read: impl FnOnce(&Line) -> R) -> R {
        self.core(|core| core.line(number).map(read)).unwrap_or_default()
    }

    /// Whether the views show this line live, so that it may be asked for something.
    pub fn is_live(self, line: u8) -> bool {
        self.shown() == Slot::Visit && self.line(line, |_| true)
    }

    pub fn is_unlocked(self) -> bool {
        self.core(Core::is_unlocked)
    }

    pub fn settings<R>(self, read: impl FnOnce(&Settings) -> R) -> R {
        read(&self.settings.read())
    }

    pub fn edit_settings<R>(self, change: impl FnOnce(&mut Settings) -> R) -> R {
        let mut settings = self.core.read_untracked().settings().clone();
        let result = change(&mut settings);
        self.send(Command::SetSettings(Box::new(settings)));
        result
    }

    /// Changes the description of the site that is shown.
    pub fn describe<R>(self, change: impl FnOnce(&mut Description) -> R) -> R {
        let mut description = untrack(|| self.scene(|scene| scene.description().clone()));
        let result = change(&mut description);
        self.send(Command::Describe(Box::new(description)));
        result
    }

    /// Changes the round. `change` is given the time, and must not read the app.
    pub fn edit_sites<R: Default>(self, change: impl FnOnce(&mut Sites, Millis) -> R) -> R {
        let (mut change, mut result) = (Some(change), None);
        self.edit_core(&mut |core| core.edit_sites(&mut |sites, now| result = change.take().map(|it| it(sites, now))));
        result.unwrap_or_default()
    }

    pub(super) fn edit_core(self, change: &mut dyn FnMut(&mut Core)) {
        self.handle(Event::Wake);
        self.core.update_untracked(change);
        self.core.notify();
        self.carry_out_effects();
    }

    pub fn language(self) -> Lang {
        self.language.get()
    }

    /// For text, which needs no watching: the whole page is drawn anew in another language.
    pub fn language_untracked(self) -> Lang {
        self.language.get_untracked()
    }

    pub fn route(self) -> Route {
        self.route.get()
    }

    pub fn go(self, route: Route) {
        page::set_hash(route.hash());
    }

    /// Another number each time, for an element's `id`.
    pub fn element_number(self) -> u32 {
        self.elements.update_value(|count| *count = count.wrapping_add(1));
        self.elements.get_value()
    }

    /// The file that is open.
    pub(super) fn held_file(self) -> Option<Blob> {
        self.driver.get_value()?.held_file()
    }

    pub(super) fn open_file(self, file: &File) {
        self.driver.get_value().into_iter().for_each(|driver| driver.open_file(file.name(), file.clone().into()));
    }

    /// Saves a file named for its kind and the time.
    pub fn download(self, kind: &str, extension: &str, bytes: &[u8]) {
        self.driver.get_value().into_iter().for_each(|driver| driver.download(kind, extension, bytes));
    }
}
