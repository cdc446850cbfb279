//! Polls the packs that do not speak YD/T 1363, each in the protocol that it has answered in.

use cellwire_codec::{Family, Protocol, Purpose, modbus};
use cellwire_decode::{Message, Speaks};
use cellwire_model::{Millis, Pack, Site};

use super::follow_up::FollowUp;
use crate::channel::Response;
use crate::request::Request;
use crate::stack_read::StackRead;

const SELDOM_MS: Millis = 600_000;
/// One pack is asked who it is this often, in case the cable was moved between two polls.
const IDENTITY_MS: Millis = 30_000;
const RETRY_MS: Millis = 20_000;
/// So that the first rounds of a large bank do not take twice as long.
const DETAILED_A_ROUND: usize = 4;

/// When something is next to be asked of each address.
#[derive(Clone, Debug, Default)]
struct Agenda(Vec<(u8, Millis)>);

impl Agenda {
    fn is_due(&self, address: u8, now: Millis) -> bool {
        !self.0.iter().any(|(other, due)| *other == address && now < *due)
    }

    fn put_off(&mut self, address: u8, due: Millis) {
        self.0.retain(|(other, _)| *other != address);
        self.0.push((address, due));
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// That of the pack found first. A master may speak another map than the packs behind it.
    pub protocol: Protocol,
    only: Option<u8>,
    details: Agenda,
    /// When to try the other maps on a device that gives no values, or no cells.
    other_maps: Agenda,
    logs: Agenda,
    looks: usize,
}

fn requests(reads: impl IntoIterator<Item = StackRead>) -> Vec<Request> {
    reads.into_iter().map(Request::Stack).collect()
}

fn is_certain(protocol: Protocol) -> bool {
    protocol.map().is_some_and(modbus::Map::is_certain)
}

impl Stack {
    pub fn new(protocol: Protocol, only: Option<u8>) -> Self {
        Self {
            protocol,
            only,
            details: Agenda::default(),
            other_maps: Agenda::default(),
            logs: Agenda::default(),
            looks: 0,
        }
    }

    fn packs<'a>(&self, site: &'a Site) -> Vec<(Protocol, &'a Pack)> {
        let sought = site.packs.values().filter(|pack| self.only.is_none_or(|only| only == pack.link.address));
        sought.filter_map(|pack| Some((pack.protocol()?, pack))).collect()
    }

    pub fn addresses(&self, site: &Site) -> Vec<u8> {
        self.packs(site).iter().map(|(_, pack)| pack.link.address).collect()
    }

    /// A console needs none, as its table lists all packs.
    pub fn roll_call(&self, address: u8) -> Option<Request> {
        let is_sought = self.only.is_none() && self.protocol.family() != Family::Console;
        // EG4's sixteenth address is one past those of the Growatt map that its master speaks.
        let asking =
            [self.protocol].into_iter().chain(Protocol::all().filter(|it| it.family() == self.protocol.family()));
        let mut probes = asking
            .filter(|it| {
                it.speeds() == self.protocol.speeds()
                    && (*it == self.protocol || !is_certain(*it) && !is_certain(self.protocol))
            })
            .filter_map(|it| StackRead::probe(it, address));
        probes.next().filter(|_| is_sought).map(Request::Stack)
    }

    /// The `expected` addresses first.
    pub fn scan(&self, expected: &[u8], site: &Site) -> Vec<Request> {
        let known = self.addresses(site);
        let all = if is_certain(self.protocol) { self.protocol.addresses() } else { 0..=16 };
        let mut vacant: Vec<u8> = all.filter(|address| !known.contains(address)).collect();
        // The search has just asked those below the first that it found.
        let is_asked = |address: &u8| known.iter().all(|found| address < found);
        vacant.sort_by_key(|address| (!expected.contains(address), is_asked(address), *address == 0));
        vacant.into_iter().filter_map(|address| self.roll_call(address)).collect()
    }

    /// The next address at which a pack may have joined.
    pub fn look(&mut self, site: &Site) -> Option<Request> {
        let mut vacant = self.scan(&[], site);
        self.looks = self.looks.wrapping_add(1);
        Some(vacant.swap_remove(self.looks.checked_rem(vacant.len())?))
    }

    pub fn forget_details(&mut self) {
        (self.details, self.logs) = Default::default();
    }

    pub fn round(&mut self, site: &Site, now: Millis) -> Vec<Request> {
        let is_console = self.protocol.family() == Family::Console;
        let mut reads = Vec::from_iter(StackRead::probe(self.protocol, 1).filter(|_| is_console));
        let mut detailed = 0;
        for (index, (protocol, pack)) in self.packs(site).into_iter().enumerate() {
            let address = pack.link.address;
            let values = StackRead::all(protocol, Purpose::Values, address);
            if pack.contact.is_stale(Some(now)) {
                // If it answers this one, the others follow.
                reads.extend(StackRead::probe(protocol, address).filter(|_| !is_console));
                continue;
            }
            reads.extend(values);
            if detailed < DETAILED_A_ROUND && self.details.is_due(address, now) {
                detailed += 1;
                self.details.put_off(address, now + if index == 0 { IDENTITY_MS } else { SELDOM_MS });
                reads.extend(StackRead::all(protocol, Purpose::Details, address));
            }
        }
        // A log that stops at a page swallows the next command, so it is read seldom, and last.
        let log = reads.extract_if(.., |read| read.bytes() == b"log\n").last();
        if let Some(log) = log.filter(|log| self.logs.is_due(log.address, now)) {
            self.logs.put_off(log.address, now + SELDOM_MS);
            reads.push(log);
        }
        requests(reads)
    }

    pub(super) fn take(&mut self, read: &StackRead, response: &Response, site: &Site, now: Millis) -> FollowUp {
        let StackRead { protocol, address, purpose, .. } = *read;
        let is_busy = |message: &Message| {
            matches!(message, Message::Modbus(modbus::Message::Exception { code: modbus::BUSY, .. }))
        };
        let is_answered = response.message().is_some_and(|message| !is_busy(message));
        let pack = self.packs(site).into_iter().find(|(_, pack)| pack.link.address == address);
        match (purpose, pack) {
            _ if protocol.family() == Family::Console && purpose != Purpose::Details => {}
            (Purpose::Details, _) if !is_answered && !self.details.is_due(address, now + IDENTITY_MS) => {
                // Once more soon; a pack that never answers it costs one time-out in each such span.
                self.details.put_off(address, now + 3 * RETRY_MS);
            }
            (Purpose::Probe, Some((own, _))) if is_answered => {
                return FollowUp::Ask(requests(StackRead::all(own, Purpose::Values, address).into_iter().skip(1)));
            }
            (Purpose::Probe, None) if is_answered && self.other_maps.is_due(address, now) => {
                self.other_maps.put_off(address, now + RETRY_MS);
                return FollowUp::Ask(requests(read.follow_ups().into_iter().filter(|it| it.bytes() != read.bytes())));
            }
            _ => {}
        }
        FollowUp::Nothing
    }
}
