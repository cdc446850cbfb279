//! Pairs Modbus replies with their requests.

use std::collections::{BTreeMap, VecDeque};

use cellwire_codec::modbus::{self, Map, Message, Read};
use cellwire_codec::{Frame, Protocol, jk};
use cellwire_model::{Device, Millis, Role};

use super::echo::Echo;
use super::sighting::Sighting;
use super::station::Station;
use crate::{Context, Fit, Pairing};

/// For so long an unanswered request may still get its reply, although another has followed it.
const LATEST_REPLY_MS: Millis = 1500;
/// A search sends so many within a slow pack's time to answer.
const REQUESTS_KEPT: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Modbus {
    /// The newest last. A write is kept as a read of no registers.
    unanswered: VecDeque<(Read, Sighting)>,
    stations: BTreeMap<u8, Station>,
    /// Whether one of JK's frames has come with its address. Then one without has lost it.
    has_jk_addresses: bool,
}

impl Modbus {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let [address, function, ..] = *frame.bytes else { return Context::default() };
        let function = function & 0x7F;
        // Daly answers from an address that another device may have as its own.
        let is_own = frame.bytes.len() == 8 || self.unanswered.iter().any(|(read, _)| read.address == address);
        let address = Map::asked_for(address, function).filter(|_| !is_own).unwrap_or(address);
        let device = Some(Device::Pack(address));
        let protocol = self
            .stations
            .get(&address)
            .and_then(|station| station.proved)
            .or(Map::at(address, function))
            .map(Protocol::Modbus);
        let mut context =
            Context { role: Role::Reply, command: Some(function), device, protocol, ..Context::default() };
        let request = match Message::parse(frame) {
            Ok(Message::Read(read)) => read,
            Ok(Message::Write { start, .. }) => Read { address, function, start, count: 0 },
            Ok(Message::Data { data, .. }) => {
                let read = self.settle(address, function, Some(data.len()), sighting, &mut context);
                let read = read.or_else(|| self.as_of_the_master(address, function, data.len(), &mut context));
                context.fit = read.map_or(Fit::Unpaired, |read| self.fit(read, data, sighting.time, &mut context));
                return context;
            }
            // The request stays open, as its reply is still to come.
            Ok(Message::Exception { code: modbus::ACKNOWLEDGE, .. }) => return context,
            Ok(_) => {
                self.settle(address, function, None, sighting, &mut context);
                return context;
            }
            Err(_) => return Context { fit: Fit::Unpaired, ..context },
        };
        context.register = request.start;
        let is_awaited = self.unanswered.back().is_some_and(|(last, _)| *last == request);
        if matches!(function, 5 | 6) && is_awaited {
            self.settle(address, function, None, sighting, &mut context);
        } else if echo.repeats(frame.bytes, sighting) {
            context.role = Role::Echo;
        } else {
            context.role = Role::Request;
            self.stations.entry(address).or_default().is_asked = true;
            // Without times there is no telling a late reply.
            let is_open = |asked: &Sighting| sighting.ms_since(*asked).is_some_and(|ms| ms <= LATEST_REPLY_MS);
            self.unanswered.retain(|(other, asked)| *other != request && is_open(asked));
            self.unanswered.drain(..self.unanswered.len().saturating_sub(REQUESTS_KEPT - 1));
            self.unanswered.push_back((request, sighting));
        }
        context
    }

    /// The request that a reply with `len` bytes of data answers. Two that ask for other registers make none.
    fn settle(
        &mut self,
        address: u8,
        function: u8,
        len: Option<usize>,
        sighting: Sighting,
        context: &mut Context,
    ) -> Option<Read> {
        let fits = |(read, _): &&(Read, Sighting)| {
            (read.address, read.function) == (address, function) && len.is_none_or(|len| read.data_len() == Some(len))
        };
        let mut fitting = self.unanswered.iter().rev().filter(fits).copied();
        let (read, asked) = fitting.next()?;
        let is_ambiguous = len.is_some() && fitting.next().is_some();
        // A device answers in order, so its older requests never will be.
        let newest = self.unanswered.iter().rposition(|(other, _)| *other == read);
        let mut place = 0..;
        self.unanswered.retain(|(other, _)| place.next() > newest || other.address != address);
        if is_ambiguous {
            return None;
        }
        (context.pairing, context.reply_ms, context.register) = (Pairing::Paired, sighting.reply_ms(asked), read.start);
        Some(read)
    }

    /// On a bank's own bus the master asks the other packs, and then sends the same registers of itself unasked.
    fn as_of_the_master(&self, address: u8, function: u8, len: usize, context: &mut Context) -> Option<Read> {
        let others = self.stations.iter().filter(|(_, station)| station.is_asked && station.proved.is_some());
        let blocks = others.flat_map(|(_, station)| station.registers.blocks());
        let mut starts = blocks.filter(|it| (it.function, it.data.len()) == (function, len)).map(|it| it.start);
        let start = starts.next().filter(|first| starts.all(|other| other == *first))?;
        if self.stations.get(&address).is_some_and(|station| station.is_asked) {
            return None;
        }
        (context.role, context.pairing, context.register) = (Role::Report, Pairing::Inferred, start);
        Some(Read { address, function, start, count: if function < 3 { len * 8 } else { len / 2 } as u16 })
    }

    fn fit(&mut self, read: Read, data: Vec<u8>, time: Option<Millis>, context: &mut Context) -> Fit {
        let address = self.owner_of(read.address);
        let (fit, map) = self.stations.entry(address).or_default().take(read, data, time);
        (context.device, context.protocol) = (Some(Device::Pack(address)), map.map(Protocol::Modbus));
        fit
    }

    /// The one pack that also answers at `address`, else that address.
    fn owner_of(&self, address: u8) -> u8 {
        let mut owners = self
            .stations
            .iter()
            .filter(|(_, station)| station.is_measured && station.proved.and_then(Map::local_address) == Some(address));
        owners.next().filter(|_| owners.next().is_none()).map_or(address, |(owner, _)| *owner)
    }

    /// One of JK's own frames, which answers a write.
    pub fn place_jk(&mut self, frame: Frame<'_>, sighting: Sighting) -> Context {
        let (command, protocol) = (frame.bytes.get(4).copied(), Some(Protocol::JkFrames));
        let mut context = Context { role: Role::Report, command, protocol, ..Context::default() };
        let Ok(message) = jk::Message::parse(frame) else { return context };
        let asked = self.unanswered.pop_back_if(|(write, _)| {
            write.count == 0
                && jk::type_called_by(write.start) == command
                && message.address.is_none_or(|it| it == write.address)
        });
        if let Some((_, asked)) = asked {
            (context.role, context.pairing, context.reply_ms) =
                (Role::Reply, Pairing::Paired, sighting.reply_ms(asked));
        }
        self.has_jk_addresses |= message.address.is_some();
        // Only the master, at address 0, speaks unasked.
        let guess = (!self.has_jk_addresses).then(|| asked.map_or(0, |(write, _)| write.address));
        context.device = message.address.or(guess).map(Device::Pack);
        context.fit = match message.telemetry.check() {
            _ if context.device.is_none() => Fit::Unnumbered,
            Ok(false) if message.code != jk::LIVE => Fit::Verified,
            checked => Fit::of_whole(checked),
        };
        context
    }
}
