//! The answers of block sensors and of the string monitor as readings.

use cellwire_codec::eb90::{self, Answer, Message};
use cellwire_model::{BlockReading, BlockVoltage, Device, MonitorReading, MonitorValue, Resistance, Values, Version};

use crate::Seen;

/// Who has this address; nobody, for a broadcast.
pub(crate) fn device_at(address: u8) -> Option<Device> {
    match address {
        eb90::BROADCAST => None,
        eb90::MONITOR => Some(Device::Monitor),
        _ => Some(Device::Sensor(address)),
    }
}

pub(crate) fn values(seen: &Seen<'_>, message: Message) -> Option<Values> {
    let Message::Answer { answer, odd_spare, .. } = message else { return None };
    let figure = |value: i32| {
        let other = match eb90::other_reading(seen.bytes) {
            Some(Answer::StringVoltage { mv }) => Some(mv.cast_signed()),
            Some(Answer::StringCurrent { ma }) => Some(ma),
            _ => None,
        };
        Some(MonitorValue { value, at: None, odd_spare, other })
    };
    let (mut block, mut monitor) = (BlockReading::default(), MonitorReading::default());
    match answer {
        Answer::Voltage { mv } => block.voltage = Some(BlockVoltage { uv: mv.saturating_mul(1000), is_fine: false }),
        Answer::FineVoltage { uv } => block.voltage = Some(BlockVoltage { uv, is_fine: true }),
        Answer::Temperature { deci_c } => block.temp_deci_c = Some(deci_c),
        Answer::Resistance(sent) => block.resistance = Some(resistance(sent)),
        Answer::Id(id) => block.id = Some(id),
        Answer::Version(parts) => block.version = Some(Version(parts)),
        Answer::StringVoltage { mv } => monitor.voltage_mv = figure(mv.cast_signed()),
        Answer::StringCurrent { ma } => monitor.current_ma = figure(ma),
        Answer::Ripple { centi_pct } => monitor.ripple_centi_pct = figure(centi_pct.cast_signed()),
        Answer::MonitorTemperature { deci_c } => monitor.temp_deci_c = figure(deci_c),
    }
    Some(if answer.query().is_for_monitor() { Values::Monitor(monitor) } else { Values::Block(block) })
}

fn resistance(sent: eb90::Resistance) -> Resistance {
    match sent {
        eb90::Resistance::Measured { uohm } => Resistance::Measured { uohm },
        eb90::Resistance::Cached { uohm } => Resistance::Cached { uohm },
        eb90::Resistance::OverRange => Resistance::OverRange,
        eb90::Resistance::UnknownFlag(flag) => Resistance::UnknownFlag(flag),
    }
}
