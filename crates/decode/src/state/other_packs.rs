//! Follows the packs that do not speak YD/T 1363.

use cellwire_codec::console::{Command, Verb};
use cellwire_codec::{Protocol, Telemetry, Term, modbus, tian};

use super::{Pack, PackStatus, PackValues, Site};
use crate::{Basis, Device, Fit, Message, Millis, Seen};

/// A pack's poll may be three requests, each with its pause.
const PACK_TURN_MS: Millis = 400;

impl Site {
    pub(super) fn other_pack_message(&mut self, seen: &Seen<'_>, message: Message) {
        if seen.entry.context.role.is_from_device() {
            self.other_pack_replied(seen, message)
        } else {
            self.other_pack_asked(seen, &message)
        }
    }

    /// A poll may be several requests. Only the one for the voltage counts as unanswered.
    fn other_pack_asked(&mut self, seen: &Seen<'_>, request: &Message) {
        let (line, context) = (seen.entry.line, seen.entry.context);
        let is_poll = match (request, context.protocol) {
            (Message::ConsoleCommand(Command { verb: Verb::Power, pack: None }), _) => {
                let listed =
                    self.packs.iter_mut().filter(|(id, pack)| id.line == line && pack.protocol == context.protocol);
                return listed.for_each(|(_, pack)| pack.contact.asked());
            }
            (Message::Tian(request), _) => request.command == tian::LIVE,
            (Message::Modbus(modbus::Message::Read(read)), Some(Protocol::Modbus(map))) => map.is_voltage_in(*read),
            _ => false,
        };
        let pack = context.device.and_then(|device| self.packs.get_mut(&device.on(line)));
        if let Some(pack) = pack.filter(|pack| is_poll && pack.protocol == context.protocol) {
            pack.contact.asked();
        }
    }

    fn other_pack_replied(&mut self, seen: &Seen<'_>, reply: Message) {
        let (line, time, context) = (seen.entry.line, seen.entry.time, seen.entry.context);
        if let (Fit::CellSum { .. }, Some(device)) = (context.fit, context.device) {
            // A broken sense wire upsets the sum, and then a known pack's own alarms matter most.
            let status = match &reply {
                Message::Tian(reply) => reply.telemetry().status,
                Message::Jk(reply) => reply.telemetry.status.clone(),
                _ => None,
            };
            if let Some((pack, status)) = self.packs.get_mut(&device.on(line)).zip(status) {
                pack.take_status(PackStatus::of_telemetry(&status), time);
            }
        }
        for (device, told) in self.gatherer.take(seen, reply) {
            let (Device::Pack(address), Some(protocol), id) = (device, context.protocol, device.on(line)) else {
                continue;
            };
            // Names alone make no pack appear: some answer for those at an address that is not theirs.
            let pack = match (self.packs.contains_key(&id), told.has_values()) {
                (false, false) if told == Telemetry::default() => continue,
                (false, false) => self.unmeasured.entry(id).or_default(),
                _ => self.packs.entry(id).or_insert_with(|| self.unmeasured.remove(&id).unwrap_or_default()),
            };
            pack.take_telemetry(protocol, address, told, time);
            let on_line = Device::Pack(0).on(line)..=Device::Pack(u8::MAX).on(line);
            let round_ms = self.packs.range(on_line.clone()).count() as Millis * PACK_TURN_MS;
            self.packs.range_mut(on_line).for_each(|(_, pack)| pack.contact.allow_interval(round_ms));
        }
    }
}

impl Pack {
    /// The name of its protocol, or of its dialect of YD/T 1363. It reads the same in any language.
    pub fn protocol_name(&self) -> &'static str {
        self.protocol.map_or(self.dialect.name(), Protocol::name)
    }

    fn take_telemetry(&mut self, protocol: Protocol, address: u8, told: Telemetry, at: Option<Millis>) {
        let last_count = self.values.as_ref().map_or(0, |values| values.value.cells_mv.len());
        if last_count > 0 && !told.cells_mv.is_empty() && told.cells_mv.len() != last_count {
            self.forget_identity();
        }
        self.earlier.note_details(&told);
        let (mut pack, is_new) = match told.has_values() {
            true if protocol == Protocol::Console => self.earlier.join(told, at),
            has_values => (told, has_values),
        };
        let details = self.earlier.details.clone();
        if is_new {
            (self.protocol, self.basis, self.address, self.relayed) = (Some(protocol), Basis::Layout, address, false);
            (self.analog, self.alarms, self.came_with_bank) = (None, None, false);
            self.take_values(PackValues::of_telemetry(protocol, &pack), at);
        }
        if let Some(status) = pack.status.take() {
            self.take_status(PackStatus::of_telemetry(&status), at);
        }
        if let Some(values) = self.values.as_mut().map(|values| &mut values.value) {
            values.design_mah = values.design_mah.or(details.design_mah);
            values.cycles = values.cycles.or(details.cycles);
            values.stated_soh_permille = values.stated_soh_permille.or(details.soh_centi_pct.map(|pct| pct / 10));
        }
        for (term, text) in details.texts {
            match term {
                Term::Maker => self.maker = Some(text),
                Term::DeviceName => self.model = Some(text),
                Term::Version => self.version = Some(text),
                Term::SerialNumber => self.take_serial(text),
                Term::PackProduct => self.pack_serial = Some(text),
                _ => {}
            }
        }
    }
}
