//! Joins one `Line` to its port or its simulated wire, and to the visit's record.

mod adapter;
mod gate;

use cellwire_capture::recording::Record;
use cellwire_decode::{Choices, Direction};
use cellwire_model::{Identity, Millis};
use cellwire_session::{Action, Doubt, Line, Memory, Options, Phase, Progress, Write, WriteRecord};
use cellwire_sim::Wire;

use self::adapter::Adapter;
use self::gate::{Gate, Held};
use crate::effect::{Effect, Effects};
use crate::identify::Check;
use crate::paperwork::WRITE_KEY;
use crate::port::{Port, PortEvent, PortRequest};
use crate::settings::LineSettings;
use crate::visit::Visit;

/// The reply to the last request has come by then.
const LAST_REPLY_MS: Millis = 2000;

#[derive(Debug)]
enum Transport {
    Serial(Adapter),
    Simulated(Box<Wire>),
}

/// What a link works on during one turn.
pub(crate) struct Turn<'a> {
    pub now: Millis,
    /// What the laptop's clock shows at `now`.
    pub wall: Millis,
    pub visit: &'a mut Visit,
    pub effects: &'a mut Effects,
    /// How many openings of ports there have been.
    pub openings: &'a mut u32,
    pub news: &'a mut Vec<News>,
}

/// What a link has to tell the rest of the page.
#[derive(Debug)]
pub(crate) enum News {
    /// What is on the cable may no longer be what the user unlocked the controls for.
    Interrupted(Option<Doubt>),
    Found(cellwire_codec::Family),
    Remember(Port, Memory),
    /// A sensor was powered for its address, so the technician is at work.
    SensorPowered,
    /// The log of the writes has grown.
    Wrote,
    Dropped(Progress),
    /// Something is to be drawn without delay.
    Urgent,
}

#[derive(Debug)]
pub struct Link {
    /// The visit's line that it feeds, from 0.
    pub number: u8,
    pub line: Line,
    /// Framing, parity and overrun errors that the port has reported.
    pub line_errors: u32,
    /// When the sensors end their balancing, unless the command is sent again.
    pub balancing_until: Option<Millis>,
    /// The write that was last confirmed, and what has become of it so far.
    pub last_write: Option<(Write, Option<WriteRecord>)>,
    /// Since when it only listens, until the visit has been told that its devices are no longer asked.
    silent_since: Option<Millis>,
    transport: Transport,
    options: Options,
    gate: Gate,
    /// What has worked, until the site has taken it.
    memory: Option<Memory>,
    has_found: bool,
    is_closed: bool,
}

impl Link {
    fn new(number: u8, options: Options, transport: Transport, now: Millis) -> Self {
        let (line, gate) = (Line::new(number, options.clone(), now), Gate::new(Choices::new(options.dialect, None)));
        Self {
            number,
            line,
            line_errors: 0,
            balancing_until: None,
            last_write: None,
            silent_since: None,
            transport,
            options,
            gate,
            memory: None,
            has_found: false,
            is_closed: false,
        }
    }

    pub(crate) fn serial(number: u8, options: Options, port: Port, now: Millis) -> Self {
        Self::new(number, options, Transport::Serial(Adapter::new(port)), now)
    }

    pub(crate) fn simulated(number: u8, options: Options, wire: Wire, now: Millis) -> Self {
        Self::new(number, options, Transport::Simulated(Box::new(wire)), now)
    }

    fn adapter(&self) -> Option<&Adapter> {
        if let Transport::Serial(adapter) = &self.transport { Some(adapter) } else { None }
    }

    /// `None` in the demo.
    pub fn port(&self) -> Option<Port> {
        self.adapter().map(|adapter| adapter.port)
    }

    pub(crate) fn is_at(&self, opening: u32) -> bool {
        self.adapter().and_then(|adapter| adapter.opening).is_some_and(|(own, _)| own == opening)
    }

    pub(crate) fn has_been_open(&self) -> bool {
        self.adapter().is_none_or(Adapter::has_been_open)
    }

    pub(crate) fn is_lost(&self) -> bool {
        self.line.status().phase == Phase::Lost
    }

    /// Whether it is lost, and no port has come for it.
    pub(crate) fn is_waiting(&self) -> bool {
        self.is_lost() && self.adapter().is_some_and(|adapter| adapter.retry_at.is_none())
    }

    /// A demo line keeps its own speed.
    pub(crate) fn take_options(&mut self, mut options: Options, now: Millis) {
        (options.remembered, options.known) = (self.options.remembered.clone(), self.options.known.clone());
        if self.has_found || self.port().is_none() {
            options.maker = self.options.maker;
        }
        if self.port().is_none() {
            options.listen_only = false;
            (options.family, options.baud, options.address) = (self.options.family, self.options.baud, None);
        }
        if options.listen_only != self.options.listen_only {
            self.silent_since = (options.listen_only && self.line.can_send()).then_some(now);
        }
        if options != self.options {
            self.gate.choose(Choices::new(options.dialect, None));
            self.line.set_options(options.clone());
            self.options = options;
        }
    }

    /// Some converters drive the bus while RTS is on, so a port that only listens drops it, unless it is set by hand.
    pub(crate) fn set_signals(&mut self, settings: LineSettings, turn: &mut Turn<'_>) {
        if let Transport::Serial(adapter) = &mut self.transport {
            adapter.signals = [settings.rts.unwrap_or(!self.options.listen_only), settings.dtr.unwrap_or(true)];
            turn.effects.extend(adapter.next_signals().map(|request| Effect::Port(adapter.port.id, request)));
        }
    }

    /// Whether any device has answered on its port.
    pub fn has_found(&self) -> bool {
        self.has_found
    }

    /// Once it is known which line it is for.
    pub(crate) fn take_memory(&mut self) -> Option<Memory> {
        self.memory.take_if(|_| self.gate.is_trusting())
    }

    pub fn listens_only(&self) -> bool {
        self.options.listen_only
    }

    /// Whether its driver fails at every read.
    pub fn keeps_failing(&self) -> bool {
        self.adapter().is_some_and(Adapter::keeps_failing)
    }

    /// Goes on, on the port of a replugged adapter.
    pub(crate) fn resume(&mut self, port: Port, now: Millis) {
        if let (true, Transport::Serial(adapter)) = (self.is_lost(), &mut self.transport) {
            adapter.resume(port, now);
        }
    }

    pub(crate) fn power_demo_sensor(&mut self, now: Millis) {
        if let Transport::Simulated(wire) = &mut self.transport {
            wire.power_new_sensor(now);
        }
    }

    pub(crate) fn next_deadline(&self) -> Option<Millis> {
        let own = match &self.transport {
            Transport::Serial(adapter) => adapter.retry_at,
            Transport::Simulated(wire) => wire.next_deadline(),
        };
        own.into_iter().chain(self.line.next_deadline()).min()
    }

    /// Does all that is due.
    pub(crate) fn run(&mut self, turn: &mut Turn<'_>) {
        self.line.set_wall_clock(turn.wall, turn.now);
        match &mut self.transport {
            Transport::Simulated(wire) => {
                let bytes = wire.poll(turn.now);
                self.receive(&bytes, turn);
            }
            Transport::Serial(adapter) => {
                if adapter.retry_at.take_if(|at| *at <= turn.now).is_some() {
                    self.line.handle_replugged(turn.now);
                }
            }
        }
        self.act(turn);
        if self.line.next_deadline().is_some_and(|deadline| deadline <= turn.now) {
            self.line.handle_timeout(turn.now);
            self.act(turn);
        }
        self.pass_on(turn);
        if self.silent_since.take_if(|since| turn.now - *since >= LAST_REPLY_MS).is_some() {
            turn.visit.stop_polling(self.number);
        }
    }

    pub(crate) fn take_event(&mut self, event: PortEvent, turn: &mut Turn<'_>) {
        let Transport::Serial(adapter) = &mut self.transport else { return };
        match event {
            PortEvent::Opened => {
                adapter.opened();
                let baud = adapter.opening.map_or(0, |(_, baud)| baud);
                turn.effects.extend(adapter.next_signals().map(|request| Effect::Port(adapter.port.id, request)));
                self.opened(baud, turn);
            }
            PortEvent::NotOpened(_) => {
                adapter.not_opened(turn.now);
                self.lose(turn);
            }
            PortEvent::Bytes(bytes) => {
                adapter.faults = 0;
                self.receive(&bytes, turn);
            }
            PortEvent::Fault => {
                adapter.faults = adapter.faults.saturating_add(1);
                self.line_errors += 1;
            }
            PortEvent::LineError => {
                self.line_errors += 1;
                self.line.handle_line_error(turn.now);
            }
            PortEvent::Lost => self.lose(turn),
        }
    }

    /// For good.
    pub(crate) fn close(&mut self, turn: &mut Turn<'_>) {
        self.is_closed = true;
        self.lose(turn);
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Whether something has answered that may not be this line's equipment.
    pub fn is_checking(&self) -> bool {
        self.check().is_some()
    }

    pub(crate) fn check(&self) -> Option<Check> {
        self.gate.check()
    }

    pub(crate) fn identity(&self) -> Identity {
        self.gate.identity()
    }

    pub(crate) fn held_since(&self) -> Option<Millis> {
        self.gate.held_since()
    }

    pub(crate) fn is_answering(&self, now: Millis) -> bool {
        self.gate.is_answering(now)
    }

    /// What answers is this line's equipment.
    pub(crate) fn trust(&mut self, turn: &mut Turn<'_>) {
        self.gate.trust();
        self.pass_on(turn);
    }

    /// Leaves its line closed, and goes on as another.
    pub(crate) fn renumber(&mut self, number: u8, turn: &mut Turn<'_>) {
        turn.visit.record(&Record::Closed { line: self.number, time: turn.now });
        self.line.stop_balancing();
        (self.number, self.line_errors, self.last_write) = (number, 0, None);
    }

    /// Goes on in another visit. Only equipment that `is_carried` there is known to it.
    pub(crate) fn begin_anew(&mut self, number: u8, is_carried: bool) {
        self.number = number;
        if !is_carried {
            self.gate.doubt();
        }
    }

    /// The demo's devices stay where they are, and need no gate.
    fn record(&mut self, held: Held, turn: &mut Turn<'_>) {
        if self.port().is_none() {
            return turn.visit.record(&held.on(self.number, turn.now));
        }
        let was_trusting = self.gate.is_trusting();
        self.gate.allows_silence = self.line.is_commissioning();
        self.gate.push(turn.now, held);
        if was_trusting && !self.gate.is_trusting() {
            turn.news.push(News::Interrupted(
                Some(Doubt::OtherEquipment).filter(|_| self.check().is_some_and(|it| it.is_unbroken)),
            ));
        }
        self.pass_on(turn);
    }

    fn pass_on(&mut self, turn: &mut Turn<'_>) {
        // A search for what may be other equipment says nothing of the line that it is passed on to.
        if self.gate.is_trusting() || self.port().is_none() {
            turn.visit.set_searching(self.number, self.line.is_incomplete(), turn.now);
        }
        self.gate.take_cleared(turn.now).for_each(|(time, held)| turn.visit.record(&held.on(self.number, time)));
    }

    /// Frees the port. A write that was under way is logged as unknown.
    fn lose(&mut self, turn: &mut Turn<'_>) {
        if let Transport::Serial(adapter) = &mut self.transport {
            adapter.closed();
            turn.effects.push_back(Effect::Port(adapter.port.id, PortRequest::Close));
        }
        self.line.handle_lost(turn.now);
        self.record(Held::Closed, turn);
        turn.news.push(News::Interrupted(None));
        self.act(turn);
    }

    fn opened(&mut self, baud: u32, turn: &mut Turn<'_>) {
        self.record(Held::Opened { baud }, turn);
        self.line.handle_opened(turn.now);
    }

    fn receive(&mut self, bytes: &[u8], turn: &mut Turn<'_>) {
        if !bytes.is_empty() {
            self.record(Held::Bytes(Direction::Received, bytes.into()), turn);
            self.line.handle_bytes(turn.now, bytes);
        }
    }

    fn act(&mut self, turn: &mut Turn<'_>) {
        let (line, time) = (self.number, turn.now);
        while let Some(action) = self.line.poll() {
            match (action, &mut self.transport) {
                (Action::Open { baud }, Transport::Serial(adapter)) => {
                    *turn.openings += 1;
                    adapter.closed();
                    adapter.opening = Some((*turn.openings, baud));
                    let request = PortRequest::Open { opening: *turn.openings, baud };
                    turn.effects.push_back(Effect::Port(adapter.port.id, request));
                }
                (Action::Open { baud }, Transport::Simulated(wire)) => {
                    wire.open(time, baud);
                    self.opened(baud, turn);
                }
                (Action::Transmit(bytes), transport) => {
                    match transport {
                        Transport::Serial(it) => {
                            turn.effects.push_back(Effect::Port(it.port.id, PortRequest::Send(bytes.clone())))
                        }
                        Transport::Simulated(wire) => wire.write(time, &bytes),
                    }
                    self.record(Held::Bytes(Direction::Sent, bytes), turn);
                }
                (Action::Flush, _) => self.record(Held::Flush, turn),
                (Action::Logged(mut write), _) => {
                    write.line = line;
                    turn.visit.record(&Record::Note { time, key: WRITE_KEY, text: &write.to_string() });
                    turn.news.push(News::Wrote);
                    turn.news.extend(write.offered_address().map(|_| News::SensorPowered));
                    self.balancing_until = write.balances_until().or(self.balancing_until);
                    self.last_write.iter_mut().for_each(|(_, record)| *record = Some(write.clone()));
                }
                (Action::Remember(memory), Transport::Serial(it)) => {
                    self.memory = Some(memory.clone());
                    turn.news.push(News::Remember(it.port, memory));
                }
                (Action::Relock(doubt), _) => {
                    if doubt != Doubt::OtherMaster {
                        self.gate.doubt();
                        // The cable may be on another maker's equipment next.
                        if self.options.maker.take().is_some() {
                            self.line.set_options(self.options.clone());
                        }
                    }
                    turn.news.push(News::Interrupted(Some(doubt)));
                }
                (Action::Dropped(task), _) if !self.is_closed => turn.news.push(News::Dropped(task)),
                (Action::Rechecked, _) => turn.news.push(News::Urgent),
                (Action::Found(family), Transport::Serial(_)) if !self.has_found => {
                    self.has_found = true;
                    turn.news.push(News::Found(family));
                }
                _ => {}
            }
        }
    }
}
