//! Follows the packs that speak YD/T 1363: their dialects, and which number each has.
//!
//! A master's reply for all packs has no addresses. So a pack's number is only its place until it is proved.

use std::collections::BTreeMap;

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{ALL_PACKS, Alarms, Command, Dialect, Reply, Request, code};
use cellwire_model::{Device, DeviceId, Event, Link, PackReading, Site};

use super::Turn;
use crate::readings::ydt1363::{alarms, is_flagged, record, single};
use crate::{Basis, Entry, Seen};

/// How a pack has been answering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Route {
    dialect: Dialect,
    basis: Basis,
    /// The ADR in its replies.
    address: u8,
    is_relayed: bool,
    /// Whether the number under which it was last filed may be another than its address.
    is_unproved: bool,
}

impl Route {
    fn link(self) -> Link {
        let (ver, cid1) = self.dialect.header();
        Link {
            has_weak_check: false,
            protocol: self.dialect.id(),
            protocol_name: self.dialect.name(),
            family: format!("~{ver:02X}{cid1:02X}"),
            basis: Some(self.basis.text()),
            address: self.address,
            is_relayed: self.is_relayed,
            is_numbered_by_place: self.is_unproved,
            poll_ms: 0,
        }
    }
}

#[derive(Clone, Debug)]
struct Pack {
    route: Route,
    /// The route that the site was last told.
    told: Option<Route>,
    has_sent_a_record: bool,
    /// Whether a request for all packs is for it too.
    comes_with_bank: bool,
    /// It has answered a request for its number alone, since its bank last changed in size.
    has_answered_alone: bool,
    /// The records of the last reply for all packs that had it.
    bank_size: u8,
    /// Its last 44H record, of which the reply to a write changes one byte.
    alarms: Option<Alarms>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Packs {
    packs: BTreeMap<DeviceId, Pack>,
    /// By line: the stored record that was last asked for.
    history_indices: BTreeMap<u8, u16>,
}

impl Packs {
    pub fn take_request(&mut self, turn: &mut Turn<'_>, request: &Request) {
        let line = turn.seen.entry.line;
        match request.command {
            Command::Analog { pack: ALL_PACKS } => {
                let is_asked = |(id, pack): &(&DeviceId, &Pack)| {
                    id.line == line && (pack.comes_with_bank || id.device == Device::Pack(request.address))
                };
                self.packs.iter().filter(is_asked).for_each(|(id, _)| turn.asked(id.device));
            }
            Command::History { index } => drop(self.history_indices.insert(line, index)),
            _ if matches!(request.command.code(), code::ANALOG | code::PACK_SUMMARY | code::BANK_SUMMARY) => {
                turn.seen.devices().for_each(|device| turn.asked(device));
            }
            _ => {}
        }
    }

    /// Whether a master's reply has fewer packs than were answering just now. Which pack is missing cannot be told, so
    /// only the first record is taken.
    fn has_lost_a_place(&self, seen: &Seen<'_>, site: &Site) -> bool {
        let Entry { line, time, context, .. } = seen.entry;
        let is_listed = |id| self.packs.get(&id).is_some_and(|pack| pack.route.is_relayed || pack.comes_with_bank);
        let answering = || site.packs_on(line).filter(|(id, pack)| is_listed(*id) && !pack.contact.is_stale(time));
        context.records > 1 && context.reply_ms.is_some() && answering().count() > context.records.into()
    }

    pub fn take_reply(&mut self, turn: &mut Turn<'_>, dialect: Dialect, reply: Reply) {
        let (seen, Entry { line, context, .. }) = (turn.seen, turn.seen.entry);
        let placed = if self.has_lost_a_place(seen, turn.site()) { 1 } else { usize::MAX };
        let mut places = seen.devices().take(placed).enumerate();
        match reply {
            Reply::Analog(bank) => {
                for (analog, (place, device)) in bank.packs.into_iter().zip(places) {
                    if let Some(reading) = record(dialect, context.basis, analog, is_flagged(dialect, place, bank.flag))
                    {
                        let pack = self.heard(seen, dialect, device, Record::Values(place));
                        pack.comes_with_bank = context.records > 1 || pack.route.address < 2 && !pack.route.is_relayed;
                        pack.tell(turn, device, reading);
                    }
                }
                self.follow_places(turn);
            }
            Reply::Alarms(bank) => {
                for (sent, (place, device)) in bank.packs.into_iter().zip(places).filter(|(it, _)| !it.cells.is_empty())
                {
                    let pack = self.heard(seen, dialect, device, Record::Alarms(place));
                    pack.tell(turn, device, alarms(pack.route.dialect, &sent, is_flagged(dialect, place, bank.flag)));
                    pack.alarms = Some(sent);
                }
            }
            // On RS485 the same command gives the pack's own address, which says nothing of the others.
            Reply::PackCount(count) if context.device != Some(Device::Pack(count)) => {
                turn.sink.take(Event::PackCount { line, count });
            }
            // These say nothing of a pack, and make none appear.
            Reply::PackCount(_) | Reply::Done | Reply::Refused { .. } | Reply::Raw(_) => {}
            _ => {
                let (index, Some((_, device))) = (self.history_indices.remove(&line), places.next()) else { return };
                let pack = self.heard(seen, dialect, device, Record::None);
                let mut reading = match reply {
                    Reply::Control { state, .. } => pack.amend_alarms(Term::ControlState, state),
                    Reply::Mosfet { indicator } => pack.amend_alarms(Term::IndicatorState, indicator),
                    _ => single(seen, dialect, reply),
                };
                reading.iter_mut().flat_map(|it| &mut it.record).for_each(|record| record.index = index);
                pack.tell(turn, device, reading.unwrap_or_default());
            }
        }
    }

    fn heard(&mut self, seen: &Seen<'_>, dialect: Dialect, device: Device, record: Record) -> &mut Pack {
        let context = seen.entry.context;
        let digits = seen.bytes.get(3..5).and_then(|digits| str::from_utf8(digits).ok());
        let address = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()).unwrap_or_default();
        let is_relayed = context.relayed || matches!(record, Record::Values(1..) | Record::Alarms(1..));
        let route = Route { dialect, basis: context.basis, address, is_relayed, is_unproved: false };
        let pack = self.packs.entry(device.on(seen.entry.line)).or_insert_with(|| Pack::new(route));
        // A record's layout is better evidence than the header of some other reply.
        let is_better = match record {
            _ if !pack.has_sent_a_record || context.basis != Basis::Header => true,
            Record::Values(_) => true,
            Record::Alarms(_) => dialect.header() != pack.route.dialect.header(),
            Record::None => false,
        };
        let Route { dialect, basis, .. } = if is_better { route } else { pack.route };
        pack.route = Route { dialect, basis, address, is_relayed, ..pack.route };
        pack.has_sent_a_record |= matches!(record, Record::Values(_));
        pack
    }

    /// Follows a 42H reply whose records have been filed.
    fn follow_places(&mut self, turn: &mut Turn<'_>) {
        let Entry { line, context, .. } = turn.seen.entry;
        if context.records > 1 {
            // The first record is the master's own. Each further one is in its place if all before it are.
            let mut is_proved = true;
            for (index, device) in turn.seen.devices().enumerate() {
                let Some(pack) = self.packs.get_mut(&device.on(line)) else { continue };
                pack.has_answered_alone &= [0, context.records].contains(&pack.bank_size);
                is_proved &= index == 0 || pack.has_answered_alone;
                (pack.route.is_unproved, pack.bank_size) = (!is_proved, context.records);
                pack.tell_route(turn, device);
            }
            return;
        }
        let has_pack_zero = self.packs.contains_key(&Device::Pack(0).on(line));
        let Some(id) = context.device.map(|device| device.on(line)) else { return };
        let Some(pack) = self.packs.get_mut(&id) else { return };
        let is_new = !pack.route.is_unproved && !pack.has_answered_alone && pack.bank_size == 0;
        // A pack at address 0 that calls itself pack 1 counts places.
        pack.route.is_unproved = pack.route.address == 0 && !has_pack_zero;
        pack.has_answered_alone = !pack.route.is_unproved;
        pack.tell_route(turn, id.device);
        // The bank has a gap, so a place that no pack answers to would stay for good as a silent pack.
        if is_new && pack.route.is_relayed {
            let is_empty =
                |_: &DeviceId, it: &mut Pack| it.bank_size > 0 && it.route.is_unproved && !it.has_answered_alone;
            for (empty, _) in self.packs.extract_if(Device::Pack(0).on(line).min(id)..id, is_empty) {
                turn.sink.take(Event::Misnumbered(empty));
            }
        }
    }
}

/// What a reply has for a pack, and at which place.
#[derive(Clone, Copy)]
enum Record {
    Values(usize),
    Alarms(usize),
    None,
}

impl Pack {
    fn new(route: Route) -> Self {
        let (told, has_sent_a_record, comes_with_bank, has_answered_alone, bank_size, alarms) = Default::default();
        Self { route, told, has_sent_a_record, comes_with_bank, has_answered_alone, bank_size, alarms }
    }

    fn tell_route(&mut self, turn: &mut Turn<'_>, device: Device) {
        if self.told.replace(self.route) != Some(self.route) {
            turn.sink.take(Event::Linked(device.on(turn.seen.entry.line), self.route.link()));
        }
    }

    fn tell(&mut self, turn: &mut Turn<'_>, device: Device, reading: PackReading) {
        let link = turn.site().packs.get(&device.on(turn.seen.entry.line)).map(|pack| &pack.link);
        match link {
            // It is polled in another protocol, and this reply is no record.
            Some(link) if link.basis.is_none() && !reading.values.is_poll() && reading.status.is_none() => {}
            Some(link) if link.basis.is_some() => self.tell_route(turn, device),
            _ => {
                self.told = None;
                self.tell_route(turn, device);
            }
        }
        turn.tell_of_pack(device, reading);
    }

    fn amend_alarms(&mut self, byte: Term, value: u8) -> Option<PackReading> {
        let (sent, dialect) = (self.alarms.as_mut()?, self.route.dialect);
        *sent.status.get_mut(dialect.status_index(byte)?)? = value;
        Some(alarms(dialect, sent, false))
    }
}
