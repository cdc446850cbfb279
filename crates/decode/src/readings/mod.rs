//! Where each protocol ends: a message becomes readings, with just what it says.

pub(crate) mod board;
pub(crate) mod eb90;
mod gather;
mod poll;
pub(crate) mod telemetry;
pub(crate) mod ydt1363;

use cellwire_model::{Device, Moment, Reading, Values};

pub use self::gather::Gatherer;
use crate::{Message, Seen};

impl Seen<'_> {
    /// One reading for each device that the frame has values of. None for a request or a damaged frame.
    /// A Modbus reply may have only a part of a reading: a [`Gatherer`] gives the whole.
    pub fn readings(&self) -> Vec<Reading> {
        Gatherer::default().readings(self)
    }

    /// `frame` is its place in its log.
    pub(crate) fn reading(&self, frame: usize, device: Device, mut values: Values) -> Reading {
        if let Values::Monitor(it) = &mut values {
            let figures = [&mut it.voltage_mv, &mut it.current_ma, &mut it.ripple_centi_pct, &mut it.temp_deci_c];
            figures.into_iter().flatten().for_each(|figure| figure.at = self.entry.time);
        }
        Reading { at: Moment { frame, time: self.entry.time }, address: device.on(self.entry.line), values }
    }
}

impl Gatherer {
    /// The readings that a frame completes. A frame does not know its place in a log, so their origin is frame 0.
    pub fn readings(&mut self, seen: &Seen<'_>) -> Vec<Reading> {
        if !seen.entry.context.role.is_from_device() {
            return Vec::new();
        }
        let of_pack = |(device, pack)| (device, Values::Pack(Box::new(pack)));
        let values: Vec<(Device, Values)> = match seen.message() {
            Message::PackReply(dialect, reply) => {
                seen.devices().zip(ydt1363::readings(seen, dialect, reply)).map(of_pack).collect()
            }
            Message::Sensor(message) => seen.devices().zip(eb90::values(seen, message)).collect(),
            Message::Row(readings) => readings,
            Message::Board(message) => vec![(Device::Board, board::values(message))],
            message => {
                let (packs, protocol) = (self.take(seen, message).into_iter(), seen.entry.context.protocol);
                packs
                    .filter_map(|(device, pack)| Some((device, telemetry::reading(protocol?, pack))))
                    .map(of_pack)
                    .collect()
            }
        };
        values.into_iter().map(|(device, values)| seen.reading(0, device, values)).collect()
    }
}
