//! Follows one line's conversation: who asked what, which frame answers it, and which is only an echo.

mod board;
mod console;
mod echo;
mod identify;
mod modbus;
mod packs;
mod sensors;
mod sighting;
mod tian;

use cellwire_codec::{Family, Frame};

pub(crate) use self::identify::commands_that_fit;
use self::sighting::Sighting;
use crate::{Choices, Context, Direction, Millis};

#[derive(Clone, Debug, Default)]
pub(crate) struct Conversation {
    echo: echo::Echo,
    packs: packs::Packs,
    sensors: sensors::Sensors,
    board: board::Board,
    tian: tian::Tian,
    console: console::Console,
    modbus: modbus::Modbus,
}

impl Conversation {
    pub fn choose(&mut self, choices: Choices) {
        self.packs.identities.choices = choices;
    }

    pub fn echoes(&self) -> Option<bool> {
        self.echo.known()
    }

    pub fn place(&mut self, frame: Frame<'_>, time: Option<Millis>, direction: Option<Direction>) -> Context {
        let sighting = Sighting { time, direction };
        match frame.family {
            Family::Ydt1363 => self.packs.place(frame, sighting, &mut self.echo),
            Family::Eb90 => self.sensors.place(frame, sighting, &mut self.echo),
            Family::Tian => self.tian.place(frame, sighting, &mut self.echo),
            Family::Console => self.console.place(frame, sighting, &mut self.echo),
            Family::Modbus => self.modbus.place(frame, sighting, &mut self.echo),
            Family::Jk => self.modbus.place_jk(frame, sighting),
            _ => self.board.place(frame, sighting, &mut self.echo),
        }
    }
}
