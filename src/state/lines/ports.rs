//! Real adapters: choosing one, opening it, and finding it again after a replug.

use std::cell::Cell;

use cellwire_session::{Memory, Phase};
use cellwire_site::Millis;
use cellwire_words::Text;
use leptos::task::spawn_local;

use super::link::{Link, Transport};
use super::{LINKS, add, disconnect, end_visit, with_link};
use crate::browser::serial::{self, Connection, Event, OpenError, Port, RequestError, Support};
use crate::browser::{clock, preferences};
use crate::route::Route;
use crate::state::notices::{self, Topic};
use crate::state::settings;
use crate::state::visit::{self, VISIT};
use crate::state::watched::Watch;
use crate::words;

/// A system may list a replugged adapter some moments before it lets it be opened.
const RETRIES: u8 = 5;
const RETRY_MS: Millis = 700;

pub(super) struct Adapter {
    pub port: Port,
    pub retry_at: Option<Millis>,
    pub connected_from: Option<Route>,
    connection: Option<Connection>,
    /// Tells the opening under way from earlier ones, on any line.
    turn: u32,
    /// `None` until it has been open once.
    retries_left: Option<u8>,
}

impl Adapter {
    pub fn open(&mut self, number: u8, baud: u32) {
        thread_local!(static TURNS: Cell<u32> = const { Cell::new(0) });
        self.turn = TURNS.get() + 1;
        TURNS.set(self.turn);
        let (port, turn, closed) = (self.port.clone(), self.turn, self.connection.take().map(|old| old.close()));
        spawn_local(async move {
            if let Some(closed) = closed {
                closed.await;
            }
            let on_event = move |event| {
                with_link(number, |link, now| adapter_at(link, turn).is_some().then(|| link.take_event(now, event)));
            };
            let outcome = port.open(baud, on_event).await;
            if let Some(Some(error)) = with_link(number, |link, now| finish_opening(link, now, turn, baud, outcome)) {
                disconnect(number);
                forget_empty_visit();
                notices::show(Topic::Port, open_problem(error));
            }
        });
    }

    /// A write that fails is noticed by its missing reply, or as a lost port.
    pub fn write(&self, bytes: &[u8]) {
        if let Some(written) = self.connection.as_ref().map(|connection| connection.write(bytes)) {
            spawn_local(async { written.await.unwrap_or_default() });
        }
    }
}

fn adapter_at(link: &mut Link, turn: u32) -> Option<&mut Adapter> {
    match &mut link.transport {
        Transport::Serial(adapter) if adapter.turn == turn => Some(adapter),
        _ => None,
    }
}

/// Gives the error where the port has never opened.
fn finish_opening(
    link: &mut Link,
    now: Millis,
    turn: u32,
    baud: u32,
    outcome: Result<Connection, OpenError>,
) -> Option<OpenError> {
    let adapter = adapter_at(link, turn)?;
    match (outcome, adapter.retries_left) {
        (Ok(connection), _) => {
            (adapter.connection, adapter.retries_left) = (Some(connection), Some(RETRIES));
            link.opened(now, baud);
        }
        (Err(error), None) => return Some(error),
        (Err(_), Some(left)) => {
            (adapter.retries_left, adapter.retry_at) =
                (Some(left.saturating_sub(1)), (left > 0).then_some(now + RETRY_MS));
            link.take_event(now, Event::Lost);
        }
    }
    None
}

fn forget_empty_visit() {
    let is_empty = VISIT.view(|visit| visit.as_ref().is_some_and(|visit| visit.log.range().is_empty()));
    if is_empty && LINKS.view(Vec::is_empty) {
        end_visit();
    }
}

fn open_problem(error: OpenError) -> Text {
    match error {
        OpenError::AlreadyOpen => words::PORT_ALREADY_OPEN,
        OpenError::Refused => words::PORT_REFUSED,
    }
}

/// Why this browser cannot open a port, if it cannot.
pub fn support_problem() -> Option<Text> {
    match serial::support() {
        Support::Ready => None,
        Support::Missing => Some(words::NO_WEB_SERIAL),
        Support::Insecure => Some(words::INSECURE_PAGE),
    }
}

async fn choose_port() -> Option<Port> {
    notices::dismiss(Topic::Port);
    let problem = match serial::request_port().await {
        Ok(port) => return Some(port),
        Err(RequestError::Unsupported) => support_problem()?,
        Err(RequestError::NotChosen) => words::NO_PORT_CHOSEN,
        Err(RequestError::Blocked) => words::PORTS_BLOCKED,
    };
    notices::show(Topic::Port, problem);
    None
}

pub fn connect() {
    spawn_local(async {
        let Some(port) = choose_port().await else { return };
        if let [number, ..] = lost_lines_like(&port)[..] {
            return resume(number, port);
        }
        if is_in_use(&port) {
            return notices::show(Topic::Port, open_problem(OpenError::AlreadyOpen));
        }
        if visit::is_demo() || VISIT.view(Option::is_none) {
            end_visit();
            visit::begin(false);
        }
        let mut options = settings::line_options();
        options.remembered = preferences::get(&memory_key(&port)).ok().flatten().and_then(|text| text.parse().ok());
        let connected_from = Some(Route::current());
        let adapter = Adapter { port, connected_from, retry_at: None, connection: None, turn: 0, retries_left: None };
        add(|number| Link::new(number, options, Transport::Serial(adapter), clock::now()));
    });
}

/// For an adapter whose grant did not outlive the unplug.
pub fn choose_again(number: u8) {
    spawn_local(async move {
        match choose_port().await {
            Some(port) if is_in_use(&port) => notices::show(Topic::Port, open_problem(OpenError::AlreadyOpen)),
            Some(port) => resume(number, port),
            None => {}
        }
    });
}

pub fn follow_replugs() {
    serial::on_connect(|port| match lost_lines_like(&port)[..] {
        [] => {}
        [number] => resume(number, port),
        // A guess could show one cabinet's values under another's name.
        _ => notices::show(Topic::Port, words::ADAPTERS_ALIKE),
    });
}

fn is_lost(link: &Link) -> bool {
    link.line.status().phase == Phase::Lost
}

fn is_in_use(port: &Port) -> bool {
    LINKS.view(|links| links.iter().any(|link| link.port() == Some(port) && !is_lost(link)))
}

fn lost_lines_like(port: &Port) -> Vec<u8> {
    let is_like = |link: &&Link| is_lost(link) && link.port().is_some_and(|own| own.info() == port.info());
    LINKS.view(|links| links.iter().filter(is_like).map(|link| link.number).collect())
}

fn resume(number: u8, port: Port) {
    with_link(number, |link, now| {
        if let (true, Transport::Serial(adapter)) = (is_lost(link), &mut link.transport) {
            (adapter.port, adapter.retries_left, adapter.retry_at) = (port, Some(RETRIES), Some(now));
        }
    });
}

fn memory_key(port: &Port) -> String {
    let info = port.info();
    format!("adapter.{:04x}:{:04x}", info.vendor.unwrap_or(0), info.product.unwrap_or(0))
}

/// Only a hint for the next search, so a failure to store it goes unsaid.
pub(super) fn remember(port: &Port, memory: &Memory) {
    let _ = preferences::set(&memory_key(port), &memory.to_string());
}
