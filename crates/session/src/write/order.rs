//! A write that has been reviewed.

use cellwire_codec::ydt1363::Command;
use cellwire_codec::{board, eb90};
use cellwire_model::{Device, DeviceId};

use super::Write;
use crate::fingerprint::Fingerprint;
use crate::request::Request;

/// The device that shows where the cable is: the one written to or, for all sensors, one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    pub id: DeviceId,
    pub fingerprint: Fingerprint,
    /// After one more, another device may be on the cable.
    pub outages: u16,
}

/// A write, with the request and the device that it comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Order {
    pub write: Write,
    pub request: Request,
    pub device: Option<Device>,
    /// `None` only for a new sensor on an empty bus.
    pub witness: Option<Witness>,
}

impl Order {
    pub fn typed_word(&self) -> Option<&'static str> {
        match &self.request {
            Request::Pack(request) if request.command == (Command::DischargeMosfet { on: false }) => Some("OFF"),
            Request::Board(board::Command::SetRail { on: false, .. }) => Some("OFF"),
            Request::Sensor(eb90::Message::ResetAddresses) => Some("RESET"),
            _ => None,
        }
    }

    /// The address that it gives a sensor.
    pub fn new_address(&self) -> Option<u8> {
        match self.request {
            Request::Sensor(eb90::Message::SetAddress { to } | eb90::Message::ChangeAddress { to, .. }) => Some(to),
            _ => None,
        }
    }

    /// Whether it is for a sensor that was just powered, beside which no other need be.
    pub fn is_for_a_new_sensor(&self) -> bool {
        matches!(self.request, Request::Sensor(eb90::Message::SetAddress { .. }))
    }
}
