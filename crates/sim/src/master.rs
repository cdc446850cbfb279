//! Somebody else who polls the bus: an inverter, a master pack, a site controller.

use cellwire_codec::ydt1363::{Command, Dialect, Request, code};

use cellwire_codec::{Protocol, Purpose};

use crate::Millis;
use crate::stack::jk_call;

/// Sends its requests in turn, whatever else is on the line.
#[derive(Clone, Debug)]
pub struct Master {
    pub baud: u32,
    pub period_ms: Millis,
    pub next_poll: Millis,
    requests: Vec<Vec<u8>>,
}

impl Master {
    /// Sends `requests` twice a second, from the time `from` on.
    pub fn new(baud: u32, from: Millis, requests: Vec<Vec<u8>>) -> Self {
        Self { baud, period_ms: 500, next_poll: from, requests }
    }

    /// Asks one pack for its values and its alarms.
    pub fn of_pack(baud: u32, from: Millis, dialect: Dialect, address: u8) -> Self {
        let read = |code| Request::read(dialect, address, code).and_then(|request| request.emit()).ok();
        Self::new(baud, from, [code::ANALOG, code::ALARMS].into_iter().filter_map(read).collect())
    }

    /// An inverter, which asks a Pylontech master about its whole bank.
    pub fn inverter(baud: u32, from: Millis, address: u8) -> Self {
        let codes = [code::BANK_SUMMARY, code::BANK_ALARMS, code::BANK_LIMITS];
        Self::new(baud, from, codes.into_iter().filter_map(|code| bare(Dialect::Pylontech, address, code)).collect())
    }

    /// The first pack of a Seplos bank, which asks the others for their summaries.
    pub fn of_seplos_bank(from: Millis, others: impl IntoIterator<Item = u8>) -> Self {
        let requests = others.into_iter().filter_map(|address| bare(Dialect::Seplos, address, code::PACK_SUMMARY));
        Self::new(19_200, from, requests.collect())
    }

    /// Polls these packs in turn, as an inverter or a master pack would.
    pub fn of_stack(from: Millis, protocol: Protocol, addresses: impl IntoIterator<Item = u8>) -> Self {
        let poll = |address| match protocol {
            Protocol::JkFrames => vec![jk_call(address)],
            Protocol::Console => [Purpose::Probe, Purpose::Values].map(|it| protocol.requests(it, address)).concat(),
            _ => protocol.requests(Purpose::Values, address),
        };
        Self::new(
            protocol.speeds().first().copied().unwrap_or(9600),
            from,
            addresses.into_iter().flat_map(poll).collect(),
        )
    }

    /// Reads ten holding registers of Modbus RTU unit 1.
    pub fn modbus(baud: u32, from: Millis) -> Self {
        Self::new(baud, from, vec![vec![0x01, 0x03, 0x00, 0x00, 0x00, 0x0A, 0xC5, 0xCD]])
    }

    pub(crate) fn poll(&mut self, now: Millis) -> Vec<u8> {
        self.next_poll = now + self.period_ms.max(1);
        let request = self.requests.first().cloned().unwrap_or_default();
        let turn = self.requests.len().min(1);
        self.requests.rotate_left(turn);
        request
    }
}

/// A request with no INFO.
fn bare(dialect: Dialect, address: u8, code: u8) -> Option<Vec<u8>> {
    Request::new(dialect, address, Command::Other { code, info: Vec::new() }).emit().ok()
}
