//! Web Serial: choosing a port, and a connection that reads until it is closed or lost.

mod bindings;
mod connection;

use gloo_events::EventListener;
use wasm_bindgen::JsCast;

use self::bindings::{Serial, SerialPort};
pub use self::connection::{Connection, Event, OpenError};
use super::js;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Ready,
    /// This browser has no Web Serial.
    Missing,
    /// The page came over plain HTTP, where no browser offers it.
    Insecure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestError {
    /// See [`support`].
    Unsupported,
    /// The chooser was dismissed, or a browser policy forbids it: the two look the same.
    NotChosen,
    /// The page's host or frame forbids it, or no click led to the request.
    Blocked,
}

/// All that the browser tells of an adapter. A built-in port has neither id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PortInfo {
    pub vendor: Option<u16>,
    pub product: Option<u16>,
}

/// A granted port. Two are equal when they are the same object, which a replugged adapter is not.
#[derive(Clone, Debug, PartialEq)]
pub struct Port(SerialPort);

impl Port {
    pub fn info(&self) -> PortInfo {
        let info = self.0.get_info().unwrap_or_default();
        let id = |key| js::property(&info, key).as_f64().map(|id| id as u16);
        PortInfo { vendor: id("usbVendorId"), product: id("usbProductId") }
    }

    /// Some drivers refuse, and the port stays usable.
    pub async fn set_signals(&self, rts: bool, dtr: bool) {
        let signals = js::object(&[("requestToSend", &rts.into()), ("dataTerminalReady", &dtr.into())]);
        let _ = js::settle(self.0.set_signals(&signals)).await;
    }

    /// Opens at 8N1. `on_event` is never called from inside a method of the connection.
    pub async fn open(&self, baud: u32, on_event: impl FnMut(Event) + 'static) -> Result<Connection, OpenError> {
        Connection::open(self.0.clone(), baud, Box::new(on_event)).await
    }
}

fn serial() -> Option<Serial> {
    js::navigator_feature("serial")
}

pub fn support() -> Support {
    match serial() {
        Some(_) => Support::Ready,
        None if js::window().is_ok_and(|window| !window.is_secure_context()) => Support::Insecure,
        None => Support::Missing,
    }
}

/// Shows the browser's chooser. Works only shortly after a click or a key press.
pub async fn request_port() -> Result<Port, RequestError> {
    match js::settle(serial().ok_or(RequestError::Unsupported)?.request_port()).await {
        Ok(port) => Ok(Port(port.unchecked_into())),
        Err(error) if js::error_name(&error) == "NotFoundError" => Err(RequestError::NotChosen),
        Err(_) => Err(RequestError::Blocked),
    }
}

/// Those that the user granted earlier, and that are plugged in.
pub async fn granted_ports() -> Vec<Port> {
    let Some(serial) = serial() else { return Vec::new() };
    let ports = js::items(js::settle(serial.get_ports()).await.unwrap_or_default());
    ports.into_iter().map(|port| Port(port.unchecked_into())).collect()
}

/// Reports each granted adapter that is plugged in, for the life of the page.
pub fn on_connect(mut callback: impl FnMut(Port) + 'static) {
    let Some(serial) = serial() else { return };
    EventListener::new(&serial, "connect", move |event| {
        if let Some(port) = event.target() {
            callback(Port(port.unchecked_into()));
        }
    })
    .forget();
}
