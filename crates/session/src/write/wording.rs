//! A write in words: what it does, and what follows from it.

use cellwire_codec::Term;
use cellwire_codec::board::{self, RAILS};
use cellwire_codec::eb90::Message;
use cellwire_codec::ydt1363::{Command, Control};
use cellwire_model::Device;
use cellwire_words::figure::volts;
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::{Phrase, frames, line as words, say};

use super::order::Order;
use crate::Write;
use crate::request::Request;

/// What the user calls the things that a write concerns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Names<'a> {
    /// The device's.
    pub label: Option<&'a str>,
    /// By index. An empty one is none.
    pub rails: &'a [String],
}

/// "Pack 2: switch the discharge MOSFET off".
pub(super) fn action(request: &Request, device: Option<Device>, names: Names<'_>) -> Phrase {
    let named = |device: Device| names.label.map_or(device.into(), |label| say!(WITH_LABEL, device, label));
    let mut subject = device.map_or(words::ALL_SENSORS.into(), named);
    let deed = match request {
        Request::Pack(request) => match request.command {
            Command::ChargeMosfet { on: true } => words::CHARGE_ON.into(),
            Command::ChargeMosfet { on: false } => words::CHARGE_OFF.into(),
            Command::DischargeMosfet { on: true } => words::DISCHARGE_ON.into(),
            Command::DischargeMosfet { on: false } => words::DISCHARGE_OFF.into(),
            Command::Control(control) => control.term().into(),
            Command::SetClock(time) => say!(words::SET_CLOCK, time.to_string()),
            _ => Term::Write.into(),
        },
        Request::Sensor(Message::SetAddress { to }) => {
            subject = Term::NewSensor.into();
            say!(words::GIVE_ADDRESS, *to)
        }
        Request::Sensor(Message::ChangeAddress { to, .. }) => say!(words::CHANGE_ADDRESS, *to),
        Request::Sensor(Message::SetId { id, .. }) => say!(words::SET_ID, *id),
        Request::Sensor(Message::ResetAddresses) => words::RESET_ADDRESSES.into(),
        Request::Sensor(Message::Balance { target_mv }) => say!(words::BALANCE, volts(*target_mv, 3)),
        Request::Board(board::Command::SetRail { rail, on }) => {
            let board::Rail { name, pin } = RAILS.get(usize::from(*rail)).copied().unwrap_or_default();
            let name =
                if matches!(rail, 3 | 4) { say!(words::EITHER, RAILS[3].name, RAILS[4].name) } else { name.into() };
            let own_name = names.rails.get(usize::from(*rail)).map(|own| own.trim()).filter(|own| !own.is_empty());
            let name = own_name.map_or(name.clone(), |own| say!(words::RAIL_NAMED, own.to_owned(), name));
            say!(if *on { words::RAIL_ON } else { words::RAIL_OFF }, *rail, pin, name)
        }
        Request::Board(board::Command::BootComplete) => words::BOOT_NOTICE.into(),
        _ => Term::Write.into(),
    };
    say!(frames::LABELLED, subject, deed)
}

pub(super) fn consequence(order: &Order) -> Phrase {
    let is_composed = matches!(order.write, Write::Composed(_));
    match &order.request {
        Request::Pack(request) => match request.command {
            Command::ChargeMosfet { on: true } => words::THEN_CHARGES,
            Command::ChargeMosfet { on: false } => words::THEN_NO_CHARGE,
            Command::DischargeMosfet { on: true } => words::THEN_DISCHARGES,
            Command::DischargeMosfet { on: false } => words::THEN_NO_DISCHARGE,
            Command::Control(Control::EnableLed | Control::EnableBuzzer) => words::THEN_ALARM_SHOWN,
            Command::Control(Control::MaskLed | Control::MaskBuzzer) => words::THEN_ALARM_HIDDEN,
            Command::Control(Control::EnableLimiter) => words::THEN_LIMITED,
            Command::Control(Control::MaskLimiter) => words::THEN_UNLIMITED,
            Command::Control(_) => words::THEN_OTHER_GEAR,
            _ => words::THEN_NEW_TIME,
        },
        Request::Sensor(Message::SetAddress { .. }) if is_composed => words::THEN_ADDRESSED_NOW,
        Request::Sensor(Message::SetAddress { .. }) => words::THEN_COMMISSIONED,
        Request::Sensor(Message::SetId { .. }) => words::THEN_NEW_ID,
        Request::Sensor(Message::ChangeAddress { .. }) => words::THEN_MOVED,
        Request::Sensor(Message::Balance { .. }) if is_composed => words::THEN_BALANCES_ONCE,
        Request::Sensor(Message::Balance { .. }) => words::THEN_BALANCES,
        Request::Sensor(_) => words::THEN_ALL_NEW,
        Request::Board(board::Command::SetRail { on: true, .. }) => words::THEN_POWERED,
        Request::Board(board::Command::SetRail { on: false, .. }) => words::THEN_UNPOWERED,
        Request::Board(_) => words::THEN_BOOTED,
        Request::Stack(_) => return Phrase::default(),
    }
    .into()
}
