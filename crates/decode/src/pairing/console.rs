//! Tells which pack a console's reply is about, and checks its cells against the last `pwr` table.

use std::collections::BTreeMap;

use cellwire_codec::console::{Command, Reply, Verb};
use cellwire_codec::{Frame, Protocol, Telemetry};
use cellwire_model::{Device, Millis, Role};

use super::echo::Echo;
use super::sighting::Sighting;
use crate::{Context, Fit, Pairing};

/// An older voltage says nothing of today's cells.
const VOLTAGE_LIFE_MS: Millis = 60_000;
/// A command with no number is about the pack that the cable is in.
const MASTER: u8 = 1;

#[derive(Clone, Debug, Default)]
pub(crate) struct Console {
    asked: Option<(Command, Sighting)>,
    voltages_mv: BTreeMap<u8, (Option<u32>, Sighting)>,
    /// The pack that the last reply named in its body.
    named: Option<u8>,
    /// The pack that the cable is in, once an `info` with no number has told.
    own: Option<u8>,
    /// Whether the last table was that of a high-voltage stack.
    is_a_stack: bool,
}

impl Console {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let mut context = Context { protocol: Some(self.protocol()), ..Context::default() };
        if let Ok(command) = Command::parse(frame) {
            (context.command, context.device) = (Some(command.verb.code()), pack_of(command).map(Device::Pack));
            match echo.repeats(frame.bytes, sighting) {
                true => context.role = Role::Echo,
                false => self.asked = Some((command, sighting)),
            }
            return context;
        }
        context.role = Role::Reply;
        let Ok(reply) = Reply::parse(frame) else { return context };
        if reply.is_of_a_stack || matches!(reply.verb, Some(Verb::Power | Verb::Cells)) {
            self.is_a_stack = reply.is_of_a_stack;
            context.protocol = Some(self.protocol());
        }
        let asked = self.asked.take();
        let command = reply.echo.or(asked.map(|(command, _)| command));
        if let Some((_, asked)) = asked.filter(|(asked, _)| Some(*asked) == command) {
            (context.pairing, context.reply_ms) = (Pairing::Paired, sighting.reply_ms(asked));
        }
        context.command = reply.verb.or(command.map(|command| command.verb)).map(Verb::code);
        let stated = reply.packs.first().and_then(|(number, _)| *number);
        if reply.verb == Some(Verb::Power) {
            let voltages =
                reply.packs.iter().filter_map(|(number, pack)| Some(((*number)?, (pack.voltage_mv, sighting))));
            self.voltages_mv.extend(voltages);
            self.named = None;
            (context.device, context.records) = (stated.map(Device::Pack), reply.packs.len().min(63) as u8);
            return context;
        }
        if self.is_a_stack {
            let cells = reply.packs.into_iter().next().map(|(_, pack)| pack).filter(|pack| !pack.cells_mv.is_empty());
            let fit = cells.map_or(Fit::Verified, |pack| self.fit(MASTER, pack, sighting));
            return Context { device: Some(Device::Pack(MASTER)), fit, ..context };
        }
        // No checksum covers the number, so all that name the pack must agree.
        let fitting = command.filter(|command| Some(command.verb.code()) == context.command);
        let named = fitting.and_then(|command| command.pack.or(stated).or(self.own).or(pack_of(command)));
        self.own = stated.filter(|_| fitting.is_some_and(|command| command.pack.is_none())).or(self.own);
        // A table that was copied without its command follows the reply that names its pack, from whatever time.
        let is_bare = command.is_none() && stated.is_none();
        let above = std::mem::replace(&mut self.named, stated).filter(|_| is_bare);
        let is_doubted =
            (asked.is_some() && context.pairing != Pairing::Paired) || named.zip(stated).is_some_and(|(a, b)| a != b);
        let number = named.or(stated).or(above).filter(|_| !is_doubted);
        context.device = number.map(Device::Pack);
        context.fit = match (number, reply.packs.into_iter().next()) {
            (_, None) => Fit::Verified,
            (None, _) => Fit::Unnumbered,
            (Some(_), Some((_, pack))) if is_bare => Fit::of(pack.check().map(|_| true)),
            (Some(number), Some((_, pack))) => self.fit(number, pack, sighting),
        };
        context
    }

    fn protocol(&self) -> Protocol {
        if self.is_a_stack { Protocol::StackConsole } else { Protocol::Console }
    }

    fn fit(&self, number: u8, mut pack: Telemetry, sighting: Sighting) -> Fit {
        let is_recent = |then: &Sighting| sighting.ms_since(*then).is_none_or(|ms| ms <= VOLTAGE_LIFE_MS);
        let of_its_row = self.voltages_mv.get(&number).filter(|(_, then)| is_recent(then)).and_then(|it| it.0);
        pack.voltage_mv = pack.voltage_mv.or(of_its_row);
        Fit::of(pack.check().map(|_| true))
    }
}

fn pack_of(command: Command) -> Option<u8> {
    command.pack.or((command.verb != Verb::Power).then_some(MASTER))
}
