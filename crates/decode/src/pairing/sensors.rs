//! Tells a sensor's reply of zero from a request and from its echo, which are all the same ten bytes.

use std::collections::VecDeque;

use cellwire_codec::Frame;
use cellwire_codec::eb90::{BROADCAST, Message, Query};
use cellwire_model::{Millis, Role};

use super::echo::Echo;
use super::sighting::Sighting;
use crate::readings::eb90;
use crate::{Context, Direction, Pairing};

/// With no marks to go by, the same bytes after this long are the master asking again.
const ASKED_AGAIN_MS: Millis = 300;
/// A scan does not wait long at each address, so an echo or a reply may follow a later request.
const REQUESTS_KEPT: usize = 8;

#[derive(Clone, Copy, Debug)]
struct Asked {
    bytes: [u8; 10],
    /// The address and the code that the reply will carry.
    answer: (u8, u8),
    sighting: Sighting,
    echoed: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sensors {
    /// The newest last.
    unanswered: VecDeque<Asked>,
    /// The mark that replies with a value have carried, where requests carried the other.
    replies_come: Option<Direction>,
}

impl Sensors {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let [_, _, address, code, ref rest @ ..] = *frame.bytes else { return Context::default() };
        let has_data = rest.iter().take(4).any(|byte| *byte != 0);
        let mut context = Context { command: Some(code), device: eb90::device_at(address), ..Context::default() };
        let (Ok(message), Ok(bytes)) = (Message::parse_request(frame), <[u8; 10]>::try_from(frame.bytes)) else {
            context.role = if has_data && Query::from_code(code).is_some() { Role::Reply } else { Role::Request };
            return context;
        };
        let original = self.unanswered.iter().rposition(|asked| asked.bytes == bytes);
        let answered = self.unanswered.iter().rposition(|asked| asked.answer == (address, code));
        context.role = match (message, original) {
            (Message::PowerOn, _) => Role::Report,
            (Message::IdSet { .. }, _) => Role::Reply,
            (Message::Read { .. }, _) if has_data && address != BROADCAST => Role::Reply,
            (_, Some(index)) => self.repeated(index, message, sighting, echo),
            (Message::Read { .. }, None) => Role::Request,
            // The replies to A0H and A1H carry no data, and come from the new address.
            (Message::ChangeAddress { to: 0, .. } | Message::Unknown { code: 0xA1, .. }, None)
                if answered.is_some() || sighting.direction != Some(Direction::Sent) =>
            {
                Role::Reply
            }
            (Message::Unknown { .. } | Message::ChangeAddress { .. } | Message::SetId { .. }, None)
                if answered.is_some() =>
            {
                Role::Reply
            }
            _ => Role::Request,
        };
        match context.role {
            Role::Request => self.ask(message, bytes, sighting),
            Role::Reply => {
                if let Some(asked) = answered.and_then(|index| self.unanswered.remove(index)) {
                    (context.pairing, context.reply_ms) = (Pairing::Paired, sighting.reply_ms(asked.sighting));
                    if has_data && sighting.is_opposite(asked.sighting) {
                        self.replies_come = sighting.direction;
                    }
                    if has_data && !asked.echoed {
                        echo.missed();
                    }
                }
            }
            _ => {}
        }
        context
    }

    /// The role of a frame that has the very bytes of an unanswered request.
    fn repeated(&mut self, index: usize, message: Message, sighting: Sighting, echo: &mut Echo) -> Role {
        let is_newest = index + 1 == self.unanswered.len();
        let asked = &mut self.unanswered[index];
        let opposite = sighting.is_opposite(asked.sighting);
        let from_master = match self.replies_come {
            Some(mark) => sighting.direction.is_some_and(|direction| direction != mark),
            None => !opposite && sighting.direction == Some(Direction::Sent),
        };
        let soon = sighting.ms_since(asked.sighting).is_none_or(|ms| ms <= ASKED_AGAIN_MS);
        if from_master || !(opposite || (is_newest && soon)) {
            return Role::Request;
        }
        let can_be_zero = match message {
            // A sensor lives on the block that it measures.
            Message::Read { query: Query::Voltage | Query::FineVoltage, .. } => false,
            Message::Read { query: Query::Temperature | Query::MonitorTemperature, .. } => true,
            Message::Read { query: Query::StringCurrent | Query::Ripple, .. } => true,
            Message::Read { .. } => opposite,
            _ => false,
        };
        // Without marks, a copy may also be the master asking again: believe a zero only on a line that is known.
        let echo_is_past =
            if asked.echoed { opposite || echo.known() == Some(true) } else { echo.known() == Some(false) };
        if can_be_zero && echo_is_past {
            return Role::Reply;
        }
        if asked.echoed {
            return Role::Request;
        }
        asked.echoed = true;
        if !can_be_zero && (opposite || echo.known() != Some(false)) {
            echo.heard();
        }
        Role::Echo
    }

    fn ask(&mut self, message: Message, bytes: [u8; 10], sighting: Sighting) {
        let answer = match message {
            Message::SetAddress { to } | Message::ChangeAddress { to, .. } => (to, message.code()),
            _ => (message.address(), message.code()),
        };
        self.unanswered.retain(|asked| asked.bytes != bytes);
        self.unanswered.drain(..self.unanswered.len().saturating_sub(REQUESTS_KEPT - 1));
        self.unanswered.push_back(Asked { bytes, answer, sighting, echoed: false });
    }
}
