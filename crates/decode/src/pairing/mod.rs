//! Follows one line's conversation: who asked what, which frame answers it, and which is only an echo.

mod blocks;
mod board;
mod console;
mod echo;
mod identify;
mod modbus;
mod packs;
mod sensors;
mod sighting;
mod station;
mod tian;

pub(crate) use self::identify::commands_that_fit;
pub(crate) use self::sighting::Sighting;
use crate::Choices;

#[derive(Clone, Debug, Default)]
pub(crate) struct Conversation {
    pub echo: echo::Echo,
    pub packs: packs::Packs,
    pub sensors: sensors::Sensors,
    pub blocks: blocks::Blocks,
    pub board: board::Board,
    pub tian: tian::Tian,
    pub console: console::Console,
    pub modbus: modbus::Modbus,
}

impl Conversation {
    pub fn choose(&mut self, choices: Choices) {
        self.packs.identities.choices = choices;
    }

    pub fn echoes(&self) -> Option<bool> {
        self.echo.known()
    }
}
