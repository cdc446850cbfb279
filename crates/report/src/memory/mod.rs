//! What the checks remember of the visit so far. None of it grows with the visit's length.

mod ends;
mod keep;
mod lag;
mod pack;
mod poll;
mod rest;
mod steps;
mod string;
mod trail;

use std::collections::BTreeMap;

use cellwire_decode::{DeviceId, Millis};

pub(crate) use self::pack::PackMemory;
pub(crate) use self::poll::{Poll, stands_out};
pub(crate) use self::string::{StringMemory, StringReading};
pub(crate) use self::trail::{SensorMemory, Source, Trail};

#[derive(Clone, Debug, Default)]
pub(crate) struct LineMemory {
    pub last_frame: Option<Millis>,
    /// How many sensors it had at the last sweep, and since when.
    pub sensors: (usize, Option<Millis>),
    /// Whether its devices are still being looked for, where its owner says so.
    pub is_searching: Option<bool>,
    /// While it is closed: the devices that were answering until then.
    pub answered_to_the_end: Option<Vec<DeviceId>>,
    pub string: StringMemory,
    pub monitor: SensorMemory,
    /// The board's voltage, temperature, status, and full over design capacity.
    pub board: [Trail; 4],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// By line number.
    pub lines: Vec<LineMemory>,
    pub packs: BTreeMap<DeviceId, PackMemory>,
    pub sensors: BTreeMap<DeviceId, SensorMemory>,
}

impl Memory {
    pub fn line(&self, line: u8) -> Option<&LineMemory> {
        self.lines.get(usize::from(line))
    }

    pub fn line_mut(&mut self, line: u8) -> &mut LineMemory {
        let index = usize::from(line);
        self.lines.resize_with(self.lines.len().max(index + 1), LineMemory::default);
        &mut self.lines[index]
    }
}
