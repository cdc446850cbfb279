//! A Tian Power reply names its address and its command, and only a reply has data.

use cellwire_codec::tian::{self, Message};
use cellwire_codec::{Frame, Protocol};
use cellwire_model::{Device, Role};

use super::echo::Echo;
use super::sighting::Sighting;
use crate::{Context, Fit, Pairing};

#[derive(Clone, Debug, Default)]
pub(crate) struct Tian {
    /// The start byte, the address and the command.
    asked: Option<([u8; 3], Sighting)>,
}

impl Tian {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let [mut start, address, command, len, ..] = *frame.bytes else { return Context::default() };
        let mut context = Context { command: Some(command), device: Some(Device::Pack(address)), ..Context::default() };
        let is_answer = |([_, to, code], _): &mut ([u8; 3], Sighting)| (*to, *code) == (address, command);
        let is_reply = len > 0 && (tian::command_term(command).is_some() || self.asked.as_mut().is_some_and(is_answer));
        match Message::parse(frame) {
            Err(_) => context.role = if is_reply { Role::Reply } else { Role::Request },
            Ok(message) if is_reply => {
                context.role = Role::Reply;
                if let Some(([asked_with, ..], asked)) = self.asked.take_if(is_answer) {
                    (context.pairing, context.reply_ms) = (Pairing::Paired, sighting.reply_ms(asked));
                    // A pack may answer with the other start byte. What counts is the one that it answers to.
                    start = asked_with;
                }
                if command == tian::LIVE {
                    context.fit = Fit::of_whole(message.telemetry().check());
                }
            }
            Ok(_) if echo.repeats(frame.bytes, sighting) => context.role = Role::Echo,
            Ok(_) => self.asked = Some(([start, address, command], sighting)),
        }
        context.protocol = Some(if start == 0x7C { Protocol::Tian7C } else { Protocol::Tian7E });
        context
    }
}
