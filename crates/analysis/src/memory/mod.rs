//! What the checks remember of the visit so far. None of it grows with the visit's length.

mod ends;

mod lag;
mod pack;
mod poll;
mod rest;
mod steps;
mod string;
mod trail;
mod update;
mod weakness;

use std::collections::BTreeMap;

use cellwire_model::{BlockSize, DeviceId, Millis};

pub(crate) use self::pack::PackMemory;
pub(crate) use self::poll::{Poll, stands_out};
pub(crate) use self::string::{StringMemory, StringReading};
pub(crate) use self::trail::{BoardMemory, MonitorMemory, SensorMemory, Source, Trail};
pub(crate) use self::weakness::Stress;
use crate::Layout;

#[derive(Clone, Debug, Default)]
pub(crate) struct LineMemory {
    pub last_frame: Option<Millis>,
    /// How many sensors it had at the last sweep, and since when.
    pub sensors: (usize, Option<Millis>),
    /// Whether its devices are still being looked for, where its owner says so.
    pub is_searching: Option<bool>,
    /// While it is closed: the devices that were answering until then.
    pub answered_to_the_end: Option<Vec<DeviceId>>,
    pub layout: Layout,
    /// How many median blocks make the monitor's voltage.
    pub blocks_by_monitor: Option<i32>,
    /// As last told from a voltage that left no doubt.
    pub usual_size: Option<BlockSize>,
    /// 4 V or 8 V, while that is the likelier.
    pub assumed_size: Option<BlockSize>,
    pub string: StringMemory,
    pub monitor: MonitorMemory,
    pub board: BoardMemory,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    /// By line number.
    pub lines: Vec<LineMemory>,
    pub packs: BTreeMap<DeviceId, PackMemory>,
    pub sensors: BTreeMap<DeviceId, SensorMemory>,
}

/// What belongs to one pack or one sensor.
#[derive(Clone, Debug, Default)]
pub(crate) struct UnitMemory {
    pack: Option<PackMemory>,
    sensor: Option<SensorMemory>,
}

impl Memory {
    pub fn copy_of(&self, id: DeviceId) -> UnitMemory {
        UnitMemory { pack: self.packs.get(&id).cloned(), sensor: self.sensors.get(&id).copied() }
    }

    /// A sensor's stays too. It only says where the last readings came from, and those may be the next sensor's.
    pub fn take_out(&mut self, id: DeviceId) -> UnitMemory {
        UnitMemory { pack: self.packs.remove(&id), sensor: self.sensors.get(&id).copied() }
    }

    pub fn put(&mut self, id: DeviceId, UnitMemory { pack, sensor }: UnitMemory) {
        self.packs.extend(pack.map(|pack| (id, pack)));
        self.sensors.extend(sensor.map(|sensor| (id, sensor)));
    }

    pub fn line(&self, line: u8) -> Option<&LineMemory> {
        self.lines.get(usize::from(line))
    }

    pub fn line_mut(&mut self, line: u8) -> &mut LineMemory {
        let index = usize::from(line);
        self.lines.resize_with(self.lines.len().max(index + 1), LineMemory::default);
        &mut self.lines[index]
    }
}
