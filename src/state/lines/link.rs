//! Joins one `Line` to its port or its simulated wire, and to the visit's record.

use cellwire_capture::recording::Record;
use cellwire_session::{Action, Line, Options};
use cellwire_sim::Wire;
use cellwire_site::{Direction, Millis};
use leptos::task::spawn_local;

use super::ports::{self, Adapter};
use crate::browser::serial::{Event, Port};
use crate::route::Route;
use crate::state::paperwork::WRITE_KEY;
use crate::state::scene::{SHOWN, Slot};
use crate::state::watched::Watch;
use crate::state::{controls, visit};

pub(super) enum Transport {
    Serial(Adapter),
    Simulated(Box<Wire>),
}

pub struct Link {
    pub number: u8,
    pub line: Line,
    /// Framing, parity and overrun errors that the port has reported.
    pub line_errors: u32,
    pub(super) transport: Transport,
    options: Options,
}

impl Link {
    pub(super) fn new(number: u8, options: Options, transport: Transport, now: Millis) -> Self {
        Self { number, line: Line::new(number, options.clone(), now), line_errors: 0, transport, options }
    }

    pub fn port(&self) -> Option<&Port> {
        if let Transport::Serial(adapter) = &self.transport { Some(&adapter.port) } else { None }
    }

    /// "Listen only", once on, holds for as long as the port is open. A demo line keeps its own speed.
    pub(super) fn take_options(&mut self, mut options: Options) {
        options.listen_only |= self.options.listen_only;
        options.remembered = self.options.remembered.clone();
        if self.port().is_none() {
            options.listen_only = false;
            (options.family, options.baud, options.address) = (self.options.family, self.options.baud, None);
        }
        if options != self.options {
            self.line.set_options(options.clone());
            self.options = options;
        }
    }

    pub(super) fn next_deadline(&self) -> Option<Millis> {
        let own = match &self.transport {
            Transport::Serial(adapter) => adapter.retry_at,
            Transport::Simulated(wire) => wire.next_deadline(),
        };
        own.into_iter().chain(self.line.next_deadline()).min()
    }

    /// Does all that is due.
    pub(super) fn run(&mut self, now: Millis) {
        match &mut self.transport {
            Transport::Simulated(wire) => {
                let bytes = wire.poll(now);
                self.take_event(now, Event::Bytes(bytes));
            }
            Transport::Serial(adapter) => {
                if adapter.retry_at.take_if(|at| *at <= now).is_some() {
                    self.line.handle_replugged(now);
                }
            }
        }
        self.act(now);
        if self.line.next_deadline().is_some_and(|deadline| deadline <= now) {
            self.line.handle_timeout(now);
            self.act(now);
        }
    }

    pub(super) fn take_event(&mut self, time: Millis, event: Event) {
        match event {
            Event::Bytes(bytes) if bytes.is_empty() => {}
            Event::Bytes(bytes) => {
                visit::record(&Record::Bytes {
                    line: self.number,
                    time,
                    direction: Direction::Received,
                    bytes: &bytes,
                });
                self.line.handle_bytes(time, &bytes);
            }
            Event::LineError(_) => {
                self.line_errors += 1;
                self.line.handle_line_error(time);
            }
            Event::Lost => {
                self.line.handle_lost(time);
                visit::record(&Record::Closed { line: self.number, time });
                spawn_local(async { controls::lock() });
            }
        }
    }

    pub(super) fn opened(&mut self, time: Millis, baud: u32) {
        visit::record(&Record::Opened { line: self.number, time, baud });
        self.line.handle_opened(time);
    }

    /// Dropping the connection frees the port. A write that was under way is logged as unknown.
    pub(super) fn close(mut self, now: Millis) {
        self.take_event(now, Event::Lost);
        self.act(now);
    }

    pub(super) fn power_demo_sensor(&mut self, now: Millis) {
        if let Transport::Simulated(wire) = &mut self.transport {
            wire.power_new_sensor(now);
        }
    }

    fn act(&mut self, time: Millis) {
        let line = self.number;
        while let Some(action) = self.line.poll() {
            match (action, &mut self.transport) {
                (Action::Open { baud }, Transport::Serial(adapter)) => adapter.open(line, baud),
                (Action::Open { baud }, Transport::Simulated(wire)) => {
                    wire.open(time, baud);
                    self.opened(time, baud);
                }
                (Action::Transmit(bytes), transport) => {
                    match transport {
                        Transport::Serial(adapter) => adapter.write(&bytes),
                        Transport::Simulated(wire) => wire.write(time, &bytes),
                    }
                    visit::record(&Record::Bytes { line, time, direction: Direction::Sent, bytes: &bytes });
                }
                (Action::Flush, _) => visit::record(&Record::Flush { line, time }),
                (Action::Logged(write), _) => visit::note(WRITE_KEY, &write.to_string()),
                (Action::Remember(memory), Transport::Serial(adapter)) => ports::remember(&adapter.port, &memory),
                (Action::Found(family), Transport::Serial(adapter)) => {
                    let has_stayed = adapter.connected_from.take() == Some(Route::current());
                    if has_stayed && SHOWN.value() == Slot::Visit {
                        Route::of_family(family).go();
                    }
                }
                _ => {}
            }
        }
    }
}
