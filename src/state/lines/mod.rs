//! The open lines, real or simulated, and the one clock that drives them.

mod link;
mod ports;

use std::cell::{Cell, OnceCell};

use cellwire_session::Line;
use cellwire_site::Millis;

pub use self::link::Link;
use self::link::Transport;
pub(super) use self::ports::follow_replugs;
pub use self::ports::{choose_again, connect, support_problem};
use super::scene::{SHOWN, Slot};
use super::visit::{self, VISIT};
use super::watched::{Watch, watched};
use super::{controls, notices, settings};
use crate::browser::clock::{self, Alarm};
use crate::route::Route;

const REDRAW_MS: Millis = 200;
/// Drawing shares its thread with polling, so a large site is drawn less often.
const REDRAW_MS_A_DEVICE: Millis = 3;
/// Under a second, so that a crash loses less than two.
const TICK_MS: Millis = 800;

watched!(pub LINKS: Vec<Link>);
thread_local! {
    static ALARM: OnceCell<Alarm> = const { OnceCell::new() };
    static NEXT_REDRAW: Cell<Millis> = const { Cell::new(0) };
    static NEXT_TICK: Cell<Millis> = const { Cell::new(0) };
}

/// Reads a line for a view; gives the default where it is not open.
pub fn view<R: Default>(number: u8, read: impl FnOnce(&Line) -> R) -> R {
    LINKS.view(|links| links.iter().find(|link| link.number == number).map(|link| read(&link.line))).unwrap_or_default()
}

/// Whether the views show this line live, so that it may be asked for something.
pub fn is_shown(number: u8) -> bool {
    SHOWN.value() == Slot::Visit && view(number, |_| true)
}

pub fn has_ports() -> bool {
    LINKS.view(|links| links.iter().any(|link| link.port().is_some()))
}

/// Does what the user asked of a line.
pub fn command<R>(number: u8, command: impl FnOnce(&mut Line, Millis) -> R) -> Option<R> {
    let result = with_link(number, |link, now| command(&mut link.line, now));
    LINKS.redraw();
    result
}

fn with_link<R>(number: u8, change: impl FnOnce(&mut Link, Millis) -> R) -> Option<R> {
    let result = LINKS.change_quietly(|links| {
        links.iter_mut().find(|link| link.number == number).map(|link| change(link, clock::now()))
    });
    drive();
    result
}

/// Gives every line its turn, and sets the alarm for the next.
fn drive() {
    let now = clock::now();
    let deadline = LINKS.change_quietly(|links| {
        links.iter_mut().for_each(|link| link.run(now));
        links.iter().map(|link| link.next_deadline().unwrap_or(Millis::MAX)).min()
    });
    let Some(deadline) = deadline else { return };
    if now >= NEXT_TICK.get() {
        NEXT_TICK.set(now + TICK_MS);
        visit::tick(now);
        controls::lock_if_idle(now);
    }
    if now >= NEXT_REDRAW.get() {
        let devices = Slot::Visit.scene(|scene| scene.site().devices().count());
        NEXT_REDRAW.set(now + REDRAW_MS + devices as Millis * REDRAW_MS_A_DEVICE);
        LINKS.redraw();
        VISIT.redraw();
    }
    let delay = (deadline.min(NEXT_REDRAW.get()) - now).clamp(1, REDRAW_MS);
    ALARM.with(|alarm| alarm.get_or_init(|| Alarm::new(drive)).set(delay as u32));
}

/// Takes the lowest free number, so that an adapter that is connected again goes on as the line it was.
fn add(make: impl FnOnce(u8) -> Link) {
    LINKS.change(|links| {
        links.extend((0..=u8::MAX).find(|number| links.iter().all(|link| link.number != *number)).map(make));
        links.sort_by_key(|link| link.number);
    });
    SHOWN.assign(Slot::Visit);
    drive();
}

pub fn disconnect(number: u8) {
    controls::lock();
    LINKS.change(|links| {
        links.extract_if(.., |link| link.number == number).for_each(|link| link.close(clock::now()));
    });
    visit::save();
    VISIT.redraw();
}

/// Closes every line and clears the views. What was stored stays.
pub fn end_visit() {
    LINKS.view(|links| links.iter().map(|link| link.number).collect::<Vec<_>>()).into_iter().for_each(disconnect);
    visit::end();
    super::archive::refresh();
}

pub fn start_demo() {
    end_visit();
    notices::dismiss(notices::Topic::Port);
    visit::begin(true);
    let now = clock::now();
    for line in cellwire_sim::demo(now, now + i64::from(clock::utc_offset_minutes()) * 60_000) {
        let mut options = cellwire_session::Options::default();
        (options.family, options.baud) = (Some(line.family), Some(line.baud));
        options.dialect = settings::line_options().dialect;
        add(|number| Link::new(number, options, Transport::Simulated(Box::new(line.wire)), now));
    }
    if !matches!(Route::current(), Route::Sensors | Route::Board) {
        Route::Packs.go();
    }
}

/// In the demo, clips a new sensor to a block.
pub fn power_demo_sensor(number: u8) {
    with_link(number, Link::power_demo_sensor);
}

pub(super) fn apply_options() {
    let options = settings::line_options();
    LINKS.change(|links| links.iter_mut().for_each(|link| link.take_options(options.clone())));
    drive();
}
