//! Pairs the frames of JBD, Daly's A5 and older JK. Their framing says which map reads them.

use cellwire_codec::blocks::{Kind, Message};
use cellwire_codec::modbus::Map;
use cellwire_codec::{Family, Frame, Protocol};
use cellwire_model::{Device, Role};

use super::echo::Echo;
use super::sighting::Sighting;
use crate::{Context, Fit, Pairing};

#[derive(Clone, Debug, Default)]
pub(crate) struct Blocks {
    asked: Option<(Family, Message, Sighting)>,
    /// The map of the last request that was answered. A reply of several frames goes on in it.
    answered_in: Option<Map>,
}

impl Blocks {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let open = self.asked.as_ref().filter(|(family, ..)| *family == frame.family);
        let whole = Frame::new(frame.family, frame.bytes, None);
        let Ok(message) = Message::parse(whole, open.and_then(|(_, request, _)| request.command)) else {
            return Context { role: Role::Reply, ..Context::default() };
        };
        let (device, protocol) = (Some(Device::Pack(message.address)), Some(Protocol::of(message.map)));
        let mut context = Context { command: message.command, device, protocol, ..Context::default() };
        if let Kind::Read | Kind::Write = message.kind {
            match echo.repeats(frame.bytes, sighting) {
                true => context.role = Role::Echo,
                false => self.asked = Some((frame.family, message, sighting)),
            }
            return context;
        }
        let is_its_request = |(family, request, _): &mut (Family, Message, _)| {
            (*family, request.address, request.command) == (frame.family, message.address, message.command)
                && frame.problem.is_none()
        };
        if let Some((_, request, asked)) = self.asked.take_if(is_its_request) {
            (context.pairing, context.reply_ms, self.answered_in) =
                (Pairing::Paired, sighting.reply_ms(asked), Some(request.map));
        }
        let answered_in = self.answered_in.map(Protocol::of).filter(|it| it.family() == frame.family);
        let fit = if message.command.is_some() { Fit::Verified } else { Fit::Unpaired };
        Context { role: Role::Reply, protocol: answered_in.or(protocol), fit, ..context }
    }
}
