//! The granted ports, by the ids that the core knows them by.

use std::cell::RefCell;
use std::rc::Rc;

use cellwire_app::{Event, Port, PortEvent, PortProblem, PortRequest};
use leptos::task::spawn_local;

use super::event_sink::EventSink;
use super::job_queue::JobQueue;
use crate::browser::serial::{self, Connection, OpenError, RequestError, Support};

pub struct Ports {
    report: EventSink,
    /// A port's id is its place here.
    granted: RefCell<Vec<Rc<Granted>>>,
}

struct Granted {
    port: serial::Port,
    connection: RefCell<Option<Connection>>,
    job_queue: JobQueue,
}

/// Why this browser cannot open a port, if it cannot.
pub fn support_problem() -> Option<PortProblem> {
    match serial::support() {
        Support::Ready => None,
        Support::Missing => Some(PortProblem::NoWebSerial),
        Support::Insecure => Some(PortProblem::Insecure),
    }
}

impl Ports {
    pub fn start(report: EventSink) -> Rc<Self> {
        let ports = Rc::new(Self { report, granted: RefCell::default() });
        let own = ports.clone();
        serial::on_connect(move |port| (own.report)(Event::Plugged(own.number(port))));
        ports
    }

    fn number(&self, port: serial::Port) -> Port {
        let (mut granted, info) = (self.granted.borrow_mut(), port.info());
        let id = granted.iter().position(|known| known.port == port).unwrap_or_else(|| {
            granted.push(Rc::new(Granted { port, connection: RefCell::default(), job_queue: JobQueue::default() }));
            granted.len() - 1
        });
        Port { id: id as u32, model: (info.vendor.unwrap_or(0), info.product.unwrap_or(0)) }
    }

    pub fn choose(self: &Rc<Self>) {
        let ports = self.clone();
        spawn_local(async move {
            let choice = serial::request_port().await.map(|port| ports.number(port)).map_err(|error| match error {
                RequestError::Unsupported => support_problem().unwrap_or(PortProblem::NoWebSerial),
                RequestError::NotChosen => PortProblem::NotChosen,
                RequestError::Blocked => PortProblem::Blocked,
            });
            (ports.report)(Event::PortChosen(choice));
        });
    }

    pub fn list(self: &Rc<Self>) {
        let ports = self.clone();
        spawn_local(async move {
            let granted = serial::granted_ports().await.into_iter().map(|port| ports.number(port)).collect();
            (ports.report)(Event::Granted(granted));
        });
    }

    pub fn carry_out(&self, id: u32, request: PortRequest) {
        if let Some(granted) = self.granted.borrow().get(id as usize) {
            granted.job_queue.push(granted.clone().carry_out(request, self.report.clone()));
        }
    }
}

impl Granted {
    async fn carry_out(self: Rc<Self>, request: PortRequest, report: EventSink) {
        match request {
            PortRequest::Send(bytes) => self.connection.borrow().iter().for_each(|open| open.write(&bytes)),
            PortRequest::Signals { rts, dtr } => self.port.set_signals(rts, dtr).await,
            PortRequest::Close => self.close().await,
            PortRequest::Open { opening, baud } => {
                self.close().await;
                let tell = move |event| report(Event::Port(opening, event));
                let on_event = tell.clone();
                match self.port.open(baud, move |event| on_event(translate(event))).await {
                    Ok(connection) => {
                        self.connection.replace(Some(connection));
                        tell(PortEvent::Opened);
                    }
                    Err(OpenError::AlreadyOpen) => tell(PortEvent::NotOpened(PortProblem::AlreadyOpen)),
                    Err(OpenError::Refused) => tell(PortEvent::NotOpened(PortProblem::Refused)),
                }
            }
        }
    }

    async fn close(&self) {
        if let Some(connection) = self.connection.take() {
            connection.close().await;
        }
    }
}

fn translate(event: serial::Event) -> PortEvent {
    match event {
        serial::Event::Bytes(bytes) => PortEvent::Bytes(bytes),
        serial::Event::LineError => PortEvent::LineError,
        serial::Event::Fault => PortEvent::Fault,
        serial::Event::Lost => PortEvent::Lost,
    }
}
