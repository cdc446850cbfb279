//! Puts together what a pack tells over several frames.

use std::collections::BTreeMap;

use cellwire_codec::modbus::{self, Block, Map, Registers};
use cellwire_codec::{Protocol, Telemetry};

use cellwire_model::{Device, DeviceId};

use super::poll::Poll;
use crate::{Fit, Message, Seen};

/// What has come from one Modbus device and has not been handed out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Station {
    registers: Registers,
    map: Option<Map>,
    /// The first half of a poll, its voltage or its cells, waits for the second.
    is_half_read: bool,
    has_new_status: bool,
    has_new_details: bool,
}

/// Follows frames in wire order. A Modbus pack may send its voltage and its cells in two replies, and neither is
/// believed until they agree: the later one then has the readings of both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gatherer {
    stations: BTreeMap<DeviceId, Station>,
    polls: BTreeMap<DeviceId, Poll>,
}

impl Gatherer {
    /// What a reply in any protocol but YD/T 1363 makes known of each pack.
    pub(crate) fn take(&mut self, seen: &Seen<'_>, message: Message) -> Vec<(Device, Telemetry)> {
        let context = seen.entry.context;
        let Some(device) = context.device.filter(|_| context.role.is_from_device()) else { return Vec::new() };
        let certain =
            context.protocol.and_then(Protocol::map).filter(|map| map.is_certain() && context.fit != Fit::Unpaired);
        let (id, time) = (device.on(seen.entry.line), seen.entry.time);
        let pack = match message {
            Message::Blocks(reply) => {
                certain.and_then(|map| self.polls.entry(id).or_default().take(map, reply.blocks, time))
            }
            Message::Modbus(modbus::Message::Data { function, data, .. }) if let Some(map) = certain => {
                let (poll, block) = (self.polls.entry(id).or_default(), Block::new(function, context.register, data));
                if context.fit == Fit::Awaiting {
                    poll.hold(block, time);
                    return Vec::new();
                }
                poll.take(map, vec![block], time)
            }
            Message::Modbus(modbus::Message::Data { function, data, .. }) if context.fit != Fit::Unpaired => {
                self.stations.entry(id).or_default().take(seen, Block::new(function, context.register, data))
            }
            _ if context.fit != Fit::Verified => None,
            Message::Tian(reply) => Some(reply.telemetry()),
            Message::Jk(reply) => Some(reply.telemetry),
            Message::ConsoleReply(reply) => {
                return reply
                    .packs
                    .into_iter()
                    .map(|(number, pack)| {
                        (
                            number.filter(|_| context.protocol == Some(Protocol::Console)).map_or(device, Device::Pack),
                            pack,
                        )
                    })
                    .collect();
            }
            _ => None,
        };
        pack.into_iter().map(|pack| (device, pack)).collect()
    }
}

impl Station {
    fn take(&mut self, seen: &Seen<'_>, block: Block) -> Option<Telemetry> {
        let (context, block) = (seen.entry.context, [block]);
        if self.map.is_some_and(|map| map.is_outdated_by(&block[0])) {
            *self = Self::default();
        }
        self.registers.put(block[0].clone(), seen.entry.time);
        let Some(Protocol::Modbus(map)) = context.protocol else { return None };
        let own = map.read(&block)?;
        self.has_new_status |= own.status.is_some();
        self.has_new_details |= !own.texts.is_empty() || (own.design_mah.is_some() && !own.has_values());
        let halves = [own.voltage_mv.is_some(), !own.cells_mv.is_empty()];
        let (opens, closes) = (halves[usize::from(!map.has_cells_last())], halves[usize::from(map.has_cells_last())]);
        let is_first = self.map != Some(map);
        // A master that never asks for the second half must not hold back the first.
        let is_due = closes || (opens && (self.is_half_read || is_first));
        self.is_half_read = !closes && (opens || self.is_half_read);
        let is_verified = context.fit == Fit::Verified;
        // A broken sense wire upsets the sum, and then a known pack's own alarms matter most.
        if !is_verified && (is_first || !matches!(context.fit, Fit::CellSum { .. })) {
            return None;
        }
        let mut all = map.read(self.registers.blocks())?;
        let status = all.status.take().filter(|_| std::mem::take(&mut self.has_new_status));
        let (texts, has_details) = (std::mem::take(&mut all.texts), std::mem::take(&mut self.has_new_details));
        let (design_mah, mut told) = (all.design_mah, Telemetry::default());
        if is_verified && is_due {
            (told, self.map) = (all, Some(map));
        }
        if has_details {
            (told.texts, told.design_mah) = (texts, design_mah);
        }
        told.status = status;
        Some(told)
    }
}
