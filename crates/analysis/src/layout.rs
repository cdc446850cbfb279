//! Which blocks of a line make which string. One bus and one monitor often serve strings in parallel.

use cellwire_model::{Device, DeviceId, Installation, Nameplate, Sensor, rounded};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::wear::{BLOCK_OF_STRING, SENSOR_NUMBER};
use cellwire_words::{Phrase, frames, say};

use crate::{Assessment, Subject};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// The first address of each string after the first.
    starts: Vec<u8>,
    first: u8,
    /// In each string, where that is typed or the monitor tells.
    pub blocks: Option<u8>,
}

/// "B" for the second string.
pub fn letter(index: u8) -> String {
    char::from(b'A' + index.min(25)).into()
}

impl Layout {
    pub const MOST_STRINGS: u8 = 16;
    pub const MOST_BLOCKS: u8 = 254;

    /// `addresses` rise. `by_monitor` is how many median blocks make the monitor's voltage.
    fn new(addresses: &[u8], typed: Installation, by_monitor: Option<i32>) -> Self {
        let count = addresses.len() as i32;
        let blocks = typed.blocks.map(i32::from).or(by_monitor).filter(|blocks| *blocks > 0);
        // A dead block shortens a short string by much, so a second string must be nearly whole.
        let told = blocks.filter(|blocks| typed.blocks.is_some() || count * 4 >= blocks * 7);
        let told = told.map(|blocks| rounded(count.into(), blocks.into()));
        let strings = typed.strings.map(i32::from).or(told).filter(|it| (1..=Self::MOST_STRINGS.into()).contains(it));
        let (Some(strings @ 2..), [first, .., last]) = (strings, addresses) else {
            return Self { blocks: typed.blocks, ..Self::default() };
        };
        // A failed cell lifts the median block, and a string that is cut off lowers it. In a long string that is a block or two.
        let is_even = count % strings == 0 && i32::from(last - first) + 1 == count;
        let is_a_miscount =
            |blocks: i32| blocks * strings < count || is_even && blocks - count / strings <= blocks / 12;
        let fits = |blocks: i32| !is_a_miscount(blocks) && (blocks * strings - count) * 2 <= blocks;
        let blocks = blocks.filter(|blocks| typed.blocks.is_some() || fits(*blocks));
        let blocks = blocks.unwrap_or((count + strings - 1) / strings);
        let first = if i32::from(*last) <= strings * blocks && count < strings * blocks { 1 } else { *first };
        let mut starts: Vec<u8> = if count == strings * blocks {
            addresses.iter().copied().step_by(blocks as usize).skip(1).collect()
        } else if i32::from(last - first) < strings * blocks {
            (1..strings).map(|index| (i32::from(first) + index * blocks).min(255) as u8).collect()
        } else {
            // Each string has a run of addresses of its own.
            let mut steps: Vec<&[u8]> = addresses.windows(2).collect();
            steps.sort_by_key(|step| std::cmp::Reverse(step[1] - step[0]));
            steps.iter().take(strings as usize - 1).map(|step| step[1]).collect()
        };
        starts.sort_unstable();
        Self { starts, first, blocks: blocks.try_into().ok() }
    }

    pub fn strings(&self) -> u8 {
        self.starts.len() as u8 + 1
    }

    /// From 0.
    pub fn string_of(&self, device: Device) -> u8 {
        let Device::Sensor(address) = device else { return 0 };
        self.starts.partition_point(|start| *start <= address) as u8
    }

    /// "String B, block 3 (sensor 7)". `None` where the line has one string.
    pub(crate) fn name(&self, device: Device) -> Option<Phrase> {
        let (Device::Sensor(address @ 1..), [_, ..]) = (device, &self.starts[..]) else { return None };
        let index = self.string_of(device);
        let start = index.checked_sub(1).map_or(self.first, |before| self.starts[usize::from(before)]);
        let number = address.saturating_sub(start).saturating_add(1);
        let name = say!(BLOCK_OF_STRING, letter(index), number);
        Some(if number == address { name } else { say!(WITH_LABEL, name, say!(SENSOR_NUMBER, address)) })
    }
}

impl Assessment {
    pub fn layout(&self, line: u8) -> &Layout {
        static ONE_STRING: Layout = Layout { starts: Vec::new(), first: 0, blocks: None };
        self.memory.line(line).map_or(&ONE_STRING, |memory| &memory.layout)
    }

    pub fn installation(&self, line: u8) -> Installation {
        self.rules.description.installation(&self.site, line)
    }

    pub fn blocks_of(&self, line: u8, string: u8) -> impl Iterator<Item = (DeviceId, &Sensor)> + Clone {
        let layout = self.layout(line);
        self.site.sensors_on(line).filter(move |(id, _)| layout.string_of(id.device) == string)
    }

    /// What a finding of a whole string is about.
    pub fn string_subject(&self, line: u8, string: u8) -> Subject {
        if self.layout(line).strings() > 1 { Subject::String(line, string) } else { Subject::Line(line) }
    }

    pub fn string_nameplate(&self, line: u8, string: u8) -> Nameplate {
        let description = &self.rules.description;
        let bay = description.nameplates.first_key_value().and_then(|_| description.line_bay(&self.site, line));
        bay.map(|bay| description.string_nameplate(bay, string)).unwrap_or_default()
    }

    /// A device's name, with no label.
    pub fn plain_name(&self, id: DeviceId) -> Phrase {
        match self.layout(id.line).name(id.device) {
            Some(name) if self.site.sensors.keys().all(|other| other.line == id.line) => name,
            Some(name) => say!(frames::ON_LINE, name, u16::from(id.line) + 1),
            None => self.site.name(id),
        }
    }

    /// It stays as it was while the monitor or the blocks cannot be believed.
    pub(crate) fn remember_layout(&mut self, line: u8, median_mv: Option<i32>) {
        let address = |(id, _): (DeviceId, _)| if let Device::Sensor(at @ 1..) = id.device { Some(at) } else { None };
        let addresses: Vec<u8> = self.site.sensors_on(line).filter_map(address).collect();
        let monitor = self.site.monitors.get(&Device::Monitor.on(line)).and_then(|monitor| monitor.voltage_mv);
        let is_steady = self.memory.line(line).is_some_and(|memory| !memory.monitor.voltage.source.is_jump);
        let monitor = monitor.filter(|it| is_steady && !it.odd_spare && it.other.is_none() && it.value > 0);
        let by_monitor =
            monitor.zip(median_mv.filter(|mv| *mv > 0)).map(|(it, mv)| rounded(it.value.into(), mv.into()));
        let (typed, memory) = (self.installation(line), self.memory.line_mut(line));
        // A pair is two blocks of one string, whatever a monitor on one of them says.
        memory.blocks_by_monitor = by_monitor.filter(|blocks| *blocks > 1).or(memory.blocks_by_monitor);
        memory.layout = Layout::new(&addresses, typed, memory.blocks_by_monitor);
    }
}
