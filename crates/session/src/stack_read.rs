//! A read for a pack that does not speak YD/T 1363. It can only be one that its protocol lists.

use cellwire_codec::modbus::Map;
use cellwire_codec::{Protocol, Purpose};

pub(crate) const PURPOSES: [Purpose; 3] = [Purpose::Probe, Purpose::Values, Purpose::Details];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StackRead {
    pub protocol: Protocol,
    pub address: u8,
    pub purpose: Purpose,
    bytes: Vec<u8>,
}

impl StackRead {
    pub fn all(protocol: Protocol, purpose: Purpose, address: u8) -> Vec<Self> {
        protocol
            .requests(purpose, address)
            .into_iter()
            .map(|bytes| Self { protocol, address, purpose, bytes })
            .collect()
    }

    pub fn probe(protocol: Protocol, address: u8) -> Option<Self> {
        Self::all(protocol, Purpose::Probe, address).pop()
    }

    /// The read that has these very bytes.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let protocols = Protocol::all().filter(|_| Protocol::is_listed_read(bytes));
        let packs = protocols.flat_map(|protocol| protocol.addresses().map(move |address| (protocol, address)));
        let mut reads =
            packs.flat_map(|(protocol, address)| PURPOSES.map(|it| Self::all(protocol, it, address)).concat());
        reads.find(|read| read.bytes == bytes)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What to ask of a device that answered this read with no values.
    ///
    /// Its map may need more reads to prove it, or be another. A console's line may have held other probes' bytes.
    pub fn follow_ups(&self) -> Vec<Self> {
        match self.protocol.map() {
            None => return vec![self.clone()],
            Some(map) if map.is_certain() => return Self::all(self.protocol, Purpose::Values, self.address),
            Some(_) => {}
        }
        let shares_a_speed = |other: &Protocol| other.speeds().iter().any(|baud| self.protocol.speeds().contains(baud));
        let others = Map::all().map(Protocol::Modbus).filter(|other| *other != self.protocol && shares_a_speed(other));
        [self.protocol].into_iter().chain(others).flat_map(|it| Self::all(it, Purpose::Values, self.address)).collect()
    }
}
