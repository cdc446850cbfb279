//! Polling packs: each at its own address on RS485, or all through the cabled one on RS232.

use cellwire_codec::ydt1363::{self, ALL_PACKS, Access, Command, Dialect, Reply, code};
use cellwire_decode::{Message, Speaks};
use cellwire_model::{Device, Millis, Pack, Site};

use super::details::Details;
use super::follow_up::FollowUp;
use super::numbering::MOST_PACKS;
use super::relay::Relay;
use super::task::Task;
use crate::Refusal;
use crate::channel::Response;
use crate::request::{Request, is_documented};

/// So that a large bank's first rounds are not much slower than the later ones.
const DETAILS_A_ROUND: usize = 8;

fn numbered(site: &Site) -> impl Iterator<Item = (u8, &Pack)> {
    site.packs
        .iter()
        .filter_map(|(id, pack)| if let Device::Pack(number) = id.device { Some((number, pack)) } else { None })
}

pub(crate) fn pack_numbered(site: &Site, number: u8) -> Option<&Pack> {
    numbered(site).find(|(other, _)| *other == number).map(|(_, pack)| pack)
}

/// Whether the pack that `request` is for still answers, in a dialect in which it is a safe read.
pub(crate) fn speaks(site: &Site, request: &ydt1363::Request, now: Millis) -> bool {
    site.packs.values().any(|pack| {
        (pack.link.address, pack.dialect().request_header()) == (request.address, request.dialect.request_header())
            && pack.protocol().is_none()
            && pack.dialect().command(request.command.code()).is_some_and(|command| command.is_safe())
            && !pack.contact.is_stale(Some(now))
    })
}

#[derive(Clone, Debug)]
pub(crate) struct Packs {
    /// The dialect in which 42H and 44H are asked, and the one to try should that fail. A pack may answer in another
    /// VER than it was asked in.
    asking: [Dialect; 2],
    /// What the packs answer in.
    dialect: Dialect,
    /// The ADR of the first pack found.
    first: u8,
    /// Set by hand.
    only: Option<u8>,
    relay: Option<Relay>,
    details: Details,
    was_answered: bool,
    looks: usize,
    /// How many packs were known after the last exchange.
    known: usize,
}

impl Packs {
    /// `probe` is the request that `found` answered, where that is known.
    pub fn new(found: &Pack, probe: Option<&ydt1363::Request>, only: Option<u8>) -> Self {
        let is_relay = found.link.is_relayed
            || probe.is_some_and(|probe| {
                let is_for_all = probe.command == Command::Analog { pack: ALL_PACKS };
                probe.address != found.link.address || is_for_all && (probe.address == 0 || only.is_some())
            });
        Self {
            asking: [probe.map_or(found.dialect(), |probe| probe.dialect), found.dialect()],
            dialect: found.dialect(),
            first: found.link.address,
            only,
            relay: is_relay.then(|| Relay::new(found.link.address)),
            details: Details::default(),
            was_answered: true,
            looks: 0,
            known: 0,
        }
    }

    /// On RS232, the ADR of the one pack that takes anything but 42H and 44H.
    pub fn cabled(&self) -> Option<u8> {
        self.relay.map(|_| self.first)
    }

    /// Whether a command other than 42H and 44H would reach this pack, and no other.
    pub fn reaches(&self, pack: &Pack) -> bool {
        !pack.link.is_relayed && self.cabled().is_none_or(|cabled| cabled == pack.link.address)
    }

    /// The INFO of a 42H or 44H whose reply begins with this pack's record.
    pub fn info_for(&self, site: &Site, number: u8) -> u8 {
        let is_cabled = pack_numbered(site, number).is_some_and(|pack| !pack.link.is_relayed);
        self.relay.filter(|_| is_cabled && self.may_relay()).map_or(number, |relay| relay.own_info(number))
    }

    /// The cabled pack, where it is asked for its whole bank.
    fn bank(&self) -> Option<Relay> {
        self.relay.filter(|_| self.may_relay() && self.only.is_none_or(|only| only < 2))
    }

    /// While a master's packs are being looked for: how many are located, and of how many.
    pub(super) fn locating(&self) -> Option<(u8, u8)> {
        let (located, size) = self.bank().filter(|relay| !relay.is_settled())?.numbering.progress();
        Some((located, size.max(self.known as u8)))
    }

    /// The request for the next number at which a master may have a pack.
    fn unlocated(&self) -> Option<Request> {
        Some(self.analog(self.first, self.bank()?.numbering.next()?))
    }

    pub(super) fn addresses(&self, site: &Site) -> Vec<u8> {
        numbered(site).filter(|_| self.relay.is_none()).map(|(_, pack)| pack.link.address).collect()
    }

    pub(super) fn roll_call(&self, address: u8) -> Option<Request> {
        (self.only.is_none() && self.relay.is_none()).then(|| self.analog(address, address))
    }

    pub(super) fn identity(&self, site: &Site, now: Millis) -> Option<Request> {
        let mut answering = site.packs.values().filter(|pack| self.reaches(pack) && !pack.contact.is_stale(Some(now)));
        // A master at address 0 may yet turn out to be pack 0.
        let pack = answering.next().filter(|_| self.first > 0 || self.locating().is_none())?;
        Request::pack_read(pack.dialect(), pack.link.address, self.details.serial(pack, now)?)
    }

    pub(super) fn forget_details(&mut self) {
        self.details.forget();
    }

    fn may_relay(&self) -> bool {
        is_documented(self.dialect) || self.dialect == Dialect::PacePylon
    }

    fn analog(&self, address: u8, pack: u8) -> Request {
        Request::pack(self.asking[0], address, Command::Analog { pack })
    }

    fn alarms(&self, address: u8, pack: u8) -> Option<Request> {
        let is_readable = self.dialect.command(code::ALARMS).is_some_and(|command| command.has_layout());
        is_readable.then(|| Request::pack(self.asking[0], address, Command::Alarms { pack }))
    }

    /// Not 0, where a lone record for "all packs" would be taken for pack 1's.
    fn neighbour(&self) -> u8 {
        if self.first < MOST_PACKS - 1 { self.first + 1 } else { self.first - 1 }
    }

    /// Tells RS232 from RS485 without naming a pack that may not exist: only on RS232 does the first pack answer this.
    fn port_test(&self, site: &Site) -> Option<Request> {
        let is_open = self.may_relay() && site.packs.len() == 1;
        is_open.then(|| match self.only {
            None => Some(self.analog(self.neighbour(), ALL_PACKS)),
            Some(1) => Some(self.analog(1, ALL_PACKS)),
            Some(_) => None,
        })?
    }

    /// The addresses at which a further pack may be, the likeliest first.
    fn vacancies(&self, site: &Site) -> Vec<Request> {
        if self.only.is_some() || self.relay.is_some() {
            return Vec::new();
        }
        let mut addresses: Vec<u8> = (self.first..=MOST_PACKS).chain(0..self.first.min(MOST_PACKS)).collect();
        if matches!(self.dialect, Dialect::Pylontech | Dialect::PacePylon) {
            let successors = site.packs.values().filter_map(|pack| pack.link.address.checked_add(1));
            addresses.extend(successors.filter(|address| (MOST_PACKS + 1..ALL_PACKS).contains(address)));
            // The first packs of further groups.
            addresses.extend((1..8).map(|group| group * 0x10 + 2));
        }
        addresses.retain(|address| site.packs.values().all(|pack| pack.link.address != *address));
        let mut requests: Vec<_> = addresses.into_iter().map(|address| self.analog(address, address)).collect();
        // A master that does check ADR.
        if self.may_relay() && self.first == 1 && site.packs.len() == 1 {
            requests.push(self.analog(1, ALL_PACKS));
        }
        requests
    }

    pub(super) fn scan(&self, expected: &[u8], site: &Site) -> Vec<Request> {
        let expected = expected.iter().filter(|address| **address != self.first);
        let mut steps: Vec<Request> = expected.filter_map(|address| self.roll_call(*address)).collect();
        let mut rest: Vec<Request> = self.port_test(site).into_iter().chain(self.vacancies(site)).collect();
        rest.retain(|request| !steps.contains(request));
        steps.append(&mut rest);
        steps
    }

    pub(super) fn look(&mut self, site: &Site) -> Option<Request> {
        let mut candidates = self.scan(&[], site);
        if self.bank().is_some_and(|relay| relay.is_one_by_one && usize::from(relay.count) > site.packs.len()) {
            if self.unlocated().is_some() {
                return None;
            }
            let unseen = (2..=MOST_PACKS).filter(|number| pack_numbered(site, *number).is_none());
            candidates = unseen.map(|number| self.analog(self.first, number)).collect();
        }
        self.looks += 1;
        // A lone pack on RS232 would otherwise be asked twice in every round.
        let turns = candidates.len().max(if self.relay.is_some() { 10 } else { 1 });
        candidates.into_iter().nth(self.looks % turns)
    }

    pub(super) fn steps(&self, task: Task, site: &Site) -> Result<Vec<Request>, Refusal> {
        let steps: Vec<Request> = match task {
            Task::Scan if self.relay.is_some() => vec![self.analog(self.first, ALL_PACKS)],
            Task::Scan => self.scan(&[], site),
            Task::Settings => (site.packs.values().filter(|pack| self.reaches(pack)))
                .flat_map(|pack| {
                    let settings = pack.dialect().commands().filter(|command| command.access == Access::Setting);
                    settings.filter_map(|command| Request::pack_read(pack.dialect(), pack.link.address, command.code))
                })
                .collect(),
            Task::History(number) => match pack_numbered(site, number).ok_or(Refusal::NoSuchDevice)? {
                pack if self.reaches(pack) => {
                    Vec::from_iter(Request::pack_read(pack.dialect(), pack.link.address, code::HISTORY))
                }
                _ => return Err(Refusal::Relayed),
            },
            Task::Survey | Task::Resistance(_) => Vec::new(),
        };
        if steps.is_empty() { Err(Refusal::Unsupported) } else { Ok(steps) }
    }

    pub(super) fn round(&mut self, site: &Site, now: Millis) -> Vec<Request> {
        if !std::mem::take(&mut self.was_answered) {
            self.asking.reverse();
        }
        let mut round = Vec::new();
        let mut targets: Vec<(u8, u8)> = numbered(site).map(|(number, pack)| (pack.link.address, number)).collect();
        match self.bank() {
            Some(relay) if !relay.is_one_by_one => targets = vec![(self.first, ALL_PACKS)],
            _ => targets.iter_mut().for_each(|(_, number)| *number = self.info_for(site, *number)),
        }
        if self.bank().is_some() && self.details.is_due(self.first, code::PACK_COUNT, now) {
            round.extend(Request::pack_read(self.dialect, self.first, code::PACK_COUNT));
        }
        // All values first: the bank's totals are then of nearly one moment.
        round.extend(targets.iter().map(|(address, number)| self.analog(*address, *number)));
        targets
            .retain(|(_, number)| !pack_numbered(site, *number).is_some_and(|pack| pack.contact.is_stale(Some(now))));
        round.extend(targets.into_iter().filter_map(|(address, number)| self.alarms(address, number)));
        let answering = site.packs.values().filter(|pack| self.reaches(pack) && !pack.contact.is_stale(Some(now)));
        let details = answering.flat_map(|pack| {
            let codes = self.details.due(pack, now).into_iter();
            codes.filter_map(|code| Request::pack_read(pack.dialect(), pack.link.address, code))
        });
        match self.unlocated() {
            Some(request) => round.push(request),
            None => round.extend(details.take(DETAILS_A_ROUND)),
        }
        round
    }

    pub(super) fn take(&mut self, asked: &ydt1363::Request, response: &Response, site: &Site, now: Millis) -> FollowUp {
        let (reply, from) = match response {
            Response::Answer { message: Message::PackReply(_, reply), address } => (Some(reply), *address),
            _ => (None, None),
        };
        self.details.take(asked.address, asked.command.code(), response.message().is_some(), now);
        self.details.follow_outages(site);
        self.was_answered |= matches!(reply, Some(Reply::Analog(_)));
        if let (Some(Reply::Analog(_) | Reply::Alarms(_)), Some(from)) = (reply, from) {
            match self.relay {
                Some(_) if from == self.first => {}
                Some(_) if from == asked.address => self.relay = None,
                Some(_) => return FollowUp::StartOver,
                // Among several packs, an answer from another address is only a very late one.
                None if from != asked.address && site.packs.len() == 1
                    || site.packs.values().any(|it| it.link.is_relayed) =>
                {
                    (self.relay, self.first) = (Some(Relay::new(from)), from);
                }
                None => {}
            }
        }
        let is_new = std::mem::replace(&mut self.known, site.packs.len()) < site.packs.len();
        let Some(relay) = &mut self.relay else {
            // No scan goes beyond the first pack of a further group: follow the group from there.
            let next = from.filter(|from| is_new && self.only.is_none() && (MOST_PACKS..ALL_PACKS - 1).contains(from));
            return FollowUp::Ask(Vec::from_iter(next.map(|from| self.analog(from + 1, from + 1))));
        };
        let (was_one_by_one, sought) = (relay.is_one_by_one, relay.numbering.next());
        relay.take(asked.address, &asked.command, reply, site);
        let relay = *relay;
        let is_answering = site.packs.values().any(|pack| !pack.contact.is_stale(Some(now)));
        self.relay.take_if(|relay| relay.fails_port_test() && is_answering && site.packs.len() == 1);
        match asked.command {
            // A late reply for one pack would pass for the first pack's after a request for all: the two are not mixed.
            _ if relay.is_one_by_one && !was_one_by_one => FollowUp::NewRound(Vec::from_iter(self.unlocated())),
            // A master that ignores the request for all is not silent.
            Command::Analog { pack: ALL_PACKS } if asked.address == self.first && relay.has_missed_bank() => {
                let is_pack_one = self.first == 1 || site.packs.len() == 1;
                FollowUp::Ask(Vec::from_iter(is_pack_one.then(|| self.analog(self.first, 1))))
            }
            Command::Analog { pack } if Some(pack) == sought => {
                FollowUp::Ask(Vec::from_iter(relay.numbering.next().map(|next| self.analog(self.first, next))))
            }
            _ => FollowUp::Nothing,
        }
    }
}
