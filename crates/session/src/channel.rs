//! One exchange at a time: when the line is free, and how long a reply may take.

use cellwire_codec::eb90::{self, BROADCAST, Query};
use cellwire_codec::ydt1363::{Dialect, Envelope};
use cellwire_codec::{Family, Frame, Protocol};
use cellwire_decode::{Message, Seen};
use cellwire_model::{Millis, Role};

use crate::Options;
use crate::request::Request;

/// The maker's 500 ms to the first byte, and what a USB adapter adds.
const PACK_WAIT_MS: Millis = 520;
const BOARD_WAIT_MS: Millis = 300;
/// A device may store the change before it answers.
const WRITE_WAIT_MS: Millis = 1_000;
const BROADCAST_WAIT_MS: Millis = 200;
const RESISTANCE_WAIT_MS: u32 = 8_000;
/// The longest pack frame at 9600 baud. No reply is waited for longer past its time-out.
const LONGEST_FRAME_MS: Millis = 4_400;
/// Bytes that form no frame may be a reply with a damaged start: do not talk over them.
const JUNK_GAP_MS: Millis = 30;
/// For so long the reply to a request that timed out may still come.
const LATEST_REPLY_MS: Millis = 3_100;
/// What an adapter holds bytes back for, with a margin.
const ADAPTER_MS: Millis = 20;
/// No master repeats itself within a probe that waits no longer.
const QUICK_MS: Millis = 100;
/// A request that goes out later than this after the line was free was held up by a busy page.
const PROMPT_MS: Millis = 250;
/// Assumed until a reply has shown it.
const FIRST_REPLY_MS: Millis = 50;

/// How long to wait for a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Patience {
    Full,
    /// Probably nobody is there: wait a little longer than the others take.
    Brief,
    /// Nobody has answered yet: wait so long for a reply to begin, and leave no pause.
    Within(Millis),
}

/// How an exchange ended.
#[derive(Clone, Debug)]
pub(crate) enum Response {
    /// `address` is a pack's ADR.
    Answer {
        message: Message,
        address: Option<u8>,
    },
    /// Bytes came that did not verify. `framed` says that they were a frame of the family asked.
    Garbled {
        framed: bool,
    },
    Silence,
}

impl Response {
    pub fn message(&self) -> Option<&Message> {
        if let Self::Answer { message, .. } = self { Some(message) } else { None }
    }
}

#[derive(Clone, Debug)]
struct Exchange {
    request: Request,
    sent_at: Millis,
    /// When its last byte has left.
    out_at: Millis,
    due: Millis,
    deadline: Millis,
    patience: Patience,
    response: Response,
}

#[derive(Clone, Debug)]
pub(crate) struct Channel {
    exchange: Option<Exchange>,
    /// When a frame that has begun to arrive counts as cut.
    cut_at: Option<Millis>,
    quiet_since: Millis,
    /// The deadline of the last request that got no answer.
    gave_up_at: Millis,
    pause_ms: Millis,
    /// From a request's first byte to its reply's. It follows a longer one at once, and a shorter one slowly.
    reply_ms: Option<Millis>,
    /// Until when a late reply may come, and one that does not name its command.
    overdue_until: Millis,
    straggler_until: Millis,
}

impl Channel {
    pub fn new(now: Millis) -> Self {
        let [quiet_since, gave_up_at, overdue_until, straggler_until] = [now; 4];
        Self {
            exchange: None,
            cut_at: None,
            quiet_since,
            gave_up_at,
            pause_ms: 0,
            reply_ms: None,
            overdue_until,
            straggler_until,
        }
    }

    pub fn is_free(&self, now: Millis) -> bool {
        self.exchange.is_none() && self.cut_at.is_none() && now >= self.quiet_since + self.pause_ms
    }

    /// Whether a late reply could now be taken for that of the next request.
    pub fn expects_straggler(&self, now: Millis) -> bool {
        now < self.straggler_until
    }

    /// Whether any reply, timely or late, may come now.
    pub fn expects_reply(&self, now: Millis) -> bool {
        self.exchange.is_some() || now < self.overdue_until
    }

    /// Whether a request that is sent now follows the last exchange as closely as the pause allows.
    pub fn is_prompt(&self, now: Millis) -> bool {
        now <= (self.quiet_since + self.pause_ms).max(self.gave_up_at) + PROMPT_MS
    }

    /// While a request is going out: whether its wait is a short one.
    pub fn is_quick_while_sending(&self, now: Millis) -> Option<bool> {
        let exchange = self.exchange.as_ref().filter(|exchange| now <= exchange.out_at + ADAPTER_MS)?;
        Some(exchange.due - exchange.out_at <= QUICK_MS)
    }

    pub fn next_deadline(&self) -> Millis {
        let idle = self.quiet_since + self.pause_ms;
        self.cut_at.unwrap_or(self.exchange.as_ref().map_or(idle, |exchange| exchange.deadline))
    }

    /// `wire_ms` is the request's own time on the wire: a port takes the bytes before it has sent them.
    pub fn begin(&mut self, request: Request, patience: Patience, wire_ms: Millis, options: &Options, now: Millis) {
        let reply_ms = self.reply_ms.unwrap_or(FIRST_REPLY_MS);
        let usual = 2 * reply_ms;
        let wait_ms = match (&request, patience) {
            (Request::Sensor(message), _) if message.address() == BROADCAST => BROADCAST_WAIT_MS,
            _ if !request.is_read() => WRITE_WAIT_MS,
            (_, Patience::Within(ms)) => ms,
            (Request::Pack(_) | Request::Stack(_), Patience::Full) => PACK_WAIT_MS,
            (Request::Pack(_) | Request::Stack(_), Patience::Brief) => (usual + 30).min(PACK_WAIT_MS),
            (Request::Sensor(eb90::Message::Read { query: Query::Resistance, .. }), _) => {
                options.resistance_timeout_ms.unwrap_or(RESISTANCE_WAIT_MS).into()
            }
            (Request::Sensor(_), Patience::Full) => usual + 100,
            (Request::Sensor(_), Patience::Brief) => (reply_ms + reply_ms / 4 + 5 - wire_ms).max(ADAPTER_MS + 4),
            (Request::Board(_), _) => BOARD_WAIT_MS,
        };
        let own_pause = if matches!(patience, Patience::Within(_)) { 0 } else { request.pause_ms() };
        (self.quiet_since, self.pause_ms) = (now + wire_ms, options.pause_ms.unwrap_or(own_pause.into()).into());
        let (out_at, due) = (now + wire_ms, now + wire_ms + wait_ms);
        self.exchange =
            Some(Exchange { request, sent_at: now, out_at, due, deadline: due, patience, response: Response::Silence });
    }

    /// Leaves at least so long before the next request.
    pub fn lengthen_pause(&mut self, pause_ms: Millis) {
        self.pause_ms = self.pause_ms.max(pause_ms);
    }

    /// `unfinished` is the start of a frame that is still coming in.
    pub fn hear_bytes(&mut self, unfinished: &[u8], now: Millis) {
        // A master may halt between the records that it relays, and a console between its lines.
        let is_console = self.exchange.as_ref().is_some_and(|exchange| exchange.request.family() == Family::Console);
        self.cut_at = unfinished.first().map(|first| now + if *first == b'~' || is_console { 300 } else { 60 });
    }

    pub fn hear_junk(&mut self, len: usize, now: Millis) {
        let Some(exchange) = &mut self.exchange else { return };
        let longest = if matches!(exchange.request, Request::Pack(_) | Request::Stack(_)) {
            LONGEST_FRAME_MS
        } else {
            JUNK_GAP_MS
        };
        exchange.deadline = exchange.deadline.max((now + JUNK_GAP_MS).min(exchange.due + longest));
        // A single stray byte is only a driver letting go of the bus.
        if len > 1 && matches!(exchange.response, Response::Silence) {
            exchange.response = Response::Garbled { framed: false };
        }
    }

    pub fn hear_frame(&mut self, seen: &Seen<'_>, options: &Options, now: Millis) {
        let context = seen.entry.context;
        if context.role == Role::Reply {
            self.quiet_since = self.quiet_since.max(now);
            let pause_ms = context.dialect.map(Dialect::pause_ms).or(context.protocol.map(Protocol::pause_ms));
            if let (None, Some(pause_ms)) = (options.pause_ms, pause_ms) {
                self.lengthen_pause(pause_ms.into());
            }
        }
        if let Some(ms) = context.reply_ms.filter(|_| context.command != Some(Query::Resistance as u8)) {
            self.reply_ms = Some(Millis::from(ms).min(300).max(self.reply_ms.unwrap_or(0) * 7 / 8));
        }
        let Some(exchange) = self.exchange.as_mut().filter(|it| it.response.message().is_none()) else { return };
        let message = seen.message();
        if seen.entry.problem.is_some() {
            exchange.response = Response::Garbled { framed: seen.entry.family == exchange.request.family() };
        } else if exchange.request.is_answered_by(exchange.sent_at, seen, &message) {
            let envelope = Envelope::parse(Frame::new(Family::Ydt1363, seen.bytes, None)).ok();
            let address = envelope.filter(|_| seen.entry.family == Family::Ydt1363).map(|envelope| envelope.adr);
            exchange.response = Response::Answer { message, address };
        }
    }

    /// Whether it is time to give up on the frame that was coming in.
    pub fn take_cut(&mut self, now: Millis) -> bool {
        let endless = self.exchange.as_ref().is_some_and(|exchange| now > exchange.due + LONGEST_FRAME_MS);
        self.cut_at.take_if(|at| *at <= now || endless).is_some()
    }

    /// The exchange, once it is answered or its time is up.
    pub fn take_ended(&mut self, now: Millis) -> Option<(Request, Response)> {
        let is_arriving = self.cut_at.is_some();
        let Exchange { request, response, patience, deadline, .. } =
            self.exchange.take_if(|it| it.response.message().is_some() || (it.deadline <= now && !is_arriving))?;
        if response.message().is_none() {
            self.gave_up_at = deadline;
            let until = now + LATEST_REPLY_MS;
            // An empty address owes no reply.
            self.overdue_until = if patience == Patience::Full { until } else { self.overdue_until };
            self.straggler_until = if request.has_anonymous_reply() { until } else { self.straggler_until };
        }
        Some((request, response))
    }

    /// Forgets the exchange under way. Its reply may still come, so the line stays taken until its deadline.
    pub fn abandon(&mut self) {
        if let Some(exchange) = self.exchange.take() {
            self.quiet_since = self.quiet_since.max(exchange.deadline.min(exchange.sent_at + WRITE_WAIT_MS));
        }
    }
}
