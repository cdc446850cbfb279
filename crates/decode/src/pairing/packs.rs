//! Pairs a pack's replies with their requests. A reply does not name its command, lengths collide, and one may
//! arrive after the next request: so a pairing must also fit the layout, and two that fit make none.

use std::collections::VecDeque;

use cellwire_codec::Frame;
use cellwire_codec::ydt1363::{ALL_PACKS, Dialect, Envelope, Reply, code};
use cellwire_model::{Device, Millis, Role};

use super::echo::Echo;
use super::identify::{Identities, Parsed, has_pylontech_layout};
use super::sighting::Sighting;
use crate::{Context, Pairing};

/// For so long an unanswered request may still get its reply, although another has followed it.
const LATEST_REPLY_MS: Millis = 3000;
const REQUESTS_KEPT: usize = 8;
/// The return code for a wrong address, which is also the code of a request.
const ADDRESS_ERROR: u8 = code::PACK_COUNT;
/// The return codes that some makers add, which are PACE's commands too.
const OWN_ERRORS: std::ops::RangeInclusive<u8> = 0xE1..=0xE4;
/// No DIP switch gives a higher address.
const LAST_ADDRESS: u8 = 15;

#[derive(Clone, Copy, Debug)]
struct Asked {
    address: u8,
    code: u8,
    /// The first byte of INFO: in 42H and 44H, the pack.
    argument: Option<u8>,
    sighting: Sighting,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Packs {
    pub identities: Identities,
    /// The newest last.
    unanswered: VecDeque<Asked>,
    /// Whether address 0 is a pack of that number, as on RS485, and not a master that calls itself pack 1.
    has_pack_zero: bool,
    /// Whether a pack has answered from address 1 itself, so that the one at address 0 is not pack 1.
    has_pack_one: bool,
}

impl Packs {
    pub fn place(&mut self, frame: Frame<'_>, sighting: Sighting, echo: &mut Echo) -> Context {
        let Ok(envelope) = Envelope::parse(frame) else { return self.damaged(frame) };
        let newest = self.unanswered.back();
        let may_be_error =
            envelope.cid2 == ADDRESS_ERROR || OWN_ERRORS.contains(&envelope.cid2) && envelope.info.is_empty();
        let is_error = may_be_error
            && newest.is_some_and(|asked| asked.code != envelope.cid2 && sighting.is_opposite(asked.sighting));
        if envelope.is_reply() || is_error {
            return self.reply(&envelope, sighting);
        }
        let mut context = self.request(&envelope);
        if echo.repeats(frame.bytes, sighting) {
            context.role = Role::Echo;
            return context;
        }
        let (address, code, argument) = (envelope.adr, envelope.cid2, envelope.info.first().copied());
        self.unanswered.retain(|asked| {
            let is_repeated = (asked.address, asked.code, asked.argument) == (address, code, argument);
            !is_repeated && sighting.ms_since(asked.sighting).is_none_or(|ms| ms <= LATEST_REPLY_MS)
        });
        self.unanswered.drain(..self.unanswered.len().saturating_sub(REQUESTS_KEPT - 1));
        self.unanswered.push_back(Asked { address, code, argument, sighting });
        context
    }

    fn request(&self, envelope: &Envelope) -> Context {
        let dialect = self.identities.likeliest(envelope, envelope.cid2);
        let device = match (envelope.cid2, envelope.info.first()) {
            (code::ANALOG | code::ALARMS, Some(&ALL_PACKS)) => None,
            (code::ANALOG | code::ALARMS, Some(&pack)) => Some(number(dialect, envelope.adr, pack)),
            _ => Some(self.own_number(dialect, envelope.adr)),
        };
        let device = bank(dialect, Some(envelope.cid2), envelope.adr).or(device.map(Device::Pack));
        Context { command: Some(envelope.cid2), device, dialect, ..Context::default() }
    }

    /// A guess, so that its fields can be shown. It changes nothing.
    fn damaged(&self, frame: Frame<'_>) -> Context {
        let Some(envelope) = Envelope::unverified(frame.bytes) else { return Context::default() };
        if !envelope.is_reply() {
            return self.request(&envelope);
        }
        let asked = self.unanswered.back().map(|asked| asked.code);
        let fit = asked.map_or_else(|| self.identities.infer(&envelope), |code| self.identities.fit(&envelope, code));
        let looks_analog = envelope.info.get(3).is_some_and(|high| (0x08..=0x11).contains(high));
        let command = fit.as_ref().map(|fit| fit.code).or(asked).or(looks_analog.then_some(code::ANALOG));
        let dialect = fit.map(|fit| fit.dialect).or_else(|| self.identities.likeliest(&envelope, command?));
        let device =
            bank(dialect, command, envelope.adr).or(Some(Device::Pack(self.own_number(dialect, envelope.adr))));
        Context { role: Role::Reply, command, dialect, device, ..Context::default() }
    }

    fn reply(&mut self, envelope: &Envelope, sighting: Sighting) -> Context {
        let (index, fit, pairing) = self.pair(envelope, sighting);
        let asked = index.and_then(|index| self.settle(index));
        let dialect = fit.as_ref().map(|fit| fit.dialect);
        let mut context = Context {
            role: Role::Reply,
            pairing,
            command: fit.as_ref().map(|fit| fit.code).or(asked.filter(|_| pairing == Pairing::Paired).map(|a| a.code)),
            dialect,
            reply_ms: asked.and_then(|asked| sighting.reply_ms(asked.sighting)),
            ..Context::default()
        };
        let mut first = None;
        if let Some(fit) = fit {
            self.identities.learn(envelope.adr, &fit);
            context.basis = fit.basis;
            if let Some((pack_byte, records @ 1..)) = records_of(&fit.reply) {
                let all_asked = asked.is_some_and(|asked| asked.argument == Some(ALL_PACKS));
                // A master may leave the byte 0 in what it relays.
                let relayed = asked.filter(|asked| pack_byte == 0 && asked.address == envelope.adr && is_pace(dialect));
                let pack_byte = relayed.and_then(|asked| asked.argument).unwrap_or(pack_byte);
                let pack = match records {
                    1 if all_asked || pack_byte == 1 && self.has_pack_one => self.own_number(dialect, envelope.adr),
                    1 => number(dialect, envelope.adr, pack_byte),
                    _ if is_pace(dialect) && envelope.adr > LAST_ADDRESS => 1,
                    _ => envelope.adr,
                };
                self.has_pack_zero |= pack == 0;
                self.has_pack_one |= envelope.adr == 1;
                (first, context.records) = (Some(pack), records.try_into().unwrap_or(u8::MAX));
            }
        }
        let own = self.own_number(dialect, envelope.adr);
        context.relayed = first.is_some_and(|first| first != own);
        context.device = bank(dialect, context.command, envelope.adr).or(Some(Device::Pack(first.unwrap_or(own))));
        context
    }

    /// Which unanswered request a reply settles, how it reads, and how that is known.
    fn pair(&self, envelope: &Envelope, sighting: Sighting) -> (Option<usize>, Option<Parsed>, Pairing) {
        // On RS232 a reply carries the pack's address, whichever was asked.
        let addressed = self.unanswered.iter().any(|asked| asked.address == envelope.adr);
        let open = || {
            let is_open = move |(_, asked): &(usize, &Asked)| {
                (!addressed || asked.address == envelope.adr)
                    && envelope.named_command().is_none_or(|code| code == asked.code)
            };
            self.unanswered.iter().enumerate().rev().filter(is_open)
        };
        let mut others: Vec<(usize, Parsed)> = Vec::new();
        for (index, asked) in open() {
            match self.identities.fit(envelope, asked.code) {
                Some(fit) if fit.proves_itself() => {
                    let pack_byte = records_of(&fit.reply).filter(|(_, records)| *records == 1).map(|(byte, _)| byte);
                    let exact = open().find(|(_, asked)| asked.code == fit.code && asked.argument == pack_byte);
                    // A request that names no pack is in another maker's header than an earlier one that does.
                    let exact = exact.filter(|_| asked.argument.is_some());
                    return (Some(exact.map_or(index, |(index, _)| index)), Some(fit), Pairing::Paired);
                }
                Some(fit) => others.push((index, fit)),
                None => {}
            }
        }
        // Without times there is no telling a late reply, and a refusal or a bare "done" has no value to misfile.
        let has_values = |fit: &Parsed| !matches!(fit.reply, Reply::Refused { .. } | Reply::Done | Reply::Raw(_));
        let mut others = others.into_iter();
        if let Some((index, fit)) = others.next() {
            let other_fit = others.rfind(|(_, other)| other.code != fit.code && has_values(other));
            return match other_fit.filter(|_| sighting.time.is_some() && has_values(&fit)) {
                Some((oldest, _)) => (Some(oldest), None, Pairing::Alone),
                None => (Some(index), Some(fit), Pairing::Paired),
            };
        }
        let accepted = envelope.is_accepted();
        let newest = open().next().map(|(index, _)| index);
        match accepted.then(|| self.identities.infer(envelope)).flatten() {
            Some(fit) if newest.is_none() || fit.proves_itself() => (None, Some(fit), Pairing::Inferred),
            _ if newest.is_some() => (newest, None, Pairing::Paired),
            _ => match self.identities.choices.lone_reply.and_then(|code| self.identities.fit(envelope, code)) {
                Some(fit) if accepted => (None, Some(fit), Pairing::Chosen),
                _ => (None, None, Pairing::Alone),
            },
        }
    }

    /// Takes a request as answered. A pack answers in order, so its older requests never will be.
    fn settle(&mut self, index: usize) -> Option<Asked> {
        let settled = *self.unanswered.get(index)?;
        let mut place = 0..;
        self.unanswered.retain(|asked| place.next() > Some(index) || asked.address != settled.address);
        Some(settled)
    }

    /// The number of the pack that has this address itself.
    fn own_number(&self, dialect: Option<Dialect>, address: u8) -> u8 {
        if address == 0 && is_pace(dialect) && !self.has_pack_zero && !self.has_pack_one { 1 } else { address }
    }
}

/// The bank of the master at `address`, where the command is about all of it.
fn bank(dialect: Option<Dialect>, code: Option<u8>, address: u8) -> Option<Device> {
    dialect?.command(code?)?.is_about_bank.then_some(Device::Bank(address))
}

fn is_pace(dialect: Option<Dialect>) -> bool {
    matches!(dialect, Some(Dialect::Pace | Dialect::Lfp4850))
}

/// The pack that a lone record is about. Its pack byte may be a number, a count of 1, or just 0.
fn number(dialect: Option<Dialect>, address: u8, pack_byte: u8) -> u8 {
    match (dialect, pack_byte) {
        (_, 2..=0xFE) if is_pace(dialect) || dialect.is_some_and(has_pylontech_layout) => pack_byte,
        (_, 1) if address == 0 && is_pace(dialect) => 1,
        _ => address,
    }
}

/// A 42H or 44H reply's pack byte and its number of records.
fn records_of(reply: &Reply) -> Option<(u8, usize)> {
    match reply {
        Reply::Analog(bank) => Some((bank.pack_byte, bank.packs.len())),
        Reply::Alarms(bank) => Some((bank.pack_byte, bank.packs.len())),
        _ => None,
    }
}
