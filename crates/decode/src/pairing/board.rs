//! The board's frames say what they are; pairing adds only the reply time.

use cellwire_codec::Frame;
use cellwire_model::{Device, Role};

use super::echo::Echo;
use super::sighting::Sighting;
use crate::{Context, Pairing};

const ERROR_REPLY: u8 = 0xFF;

#[derive(Clone, Debug, Default)]
pub(crate) struct Board {
    asked: Option<(u8, Sighting)>,
}

impl Board {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let (role, command) = match *frame.bytes {
            [0xAA, 0x55, code, ..] if echo.repeats(frame.bytes, sighting) => (Role::Echo, Some(code)),
            [0xAA, 0x55, code, ..] => (Role::Request, Some(code)),
            [0x55, 0xAA, 0x22, ..] => (Role::Report, Some(0x22)),
            [0x55, 0xAA, code, ..] => (Role::Reply, Some(code)),
            [0xAA, 0xAA, 0xAA, ..] => (Role::Report, frame.bytes.get(6).copied()),
            _ => (Role::Report, Some(0xAA)),
        };
        let mut context = Context { role, command, device: Some(Device::Board), ..Context::default() };
        match (role, command) {
            (Role::Request, Some(code)) => self.asked = Some((code, sighting)),
            (Role::Reply, Some(code)) if frame.problem.is_none() => {
                if let Some((_, asked)) = self.asked.take_if(|(asked, _)| *asked == code || code == ERROR_REPLY) {
                    (context.pairing, context.reply_ms) = (Pairing::Paired, sighting.reply_ms(asked));
                }
            }
            _ => {}
        }
        context
    }
}
