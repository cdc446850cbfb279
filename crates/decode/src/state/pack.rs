//! One lithium pack.

use std::collections::BTreeMap;
use std::sync::Arc;

use cellwire_codec::ydt1363::{Alarms, Analog, Condition, DateTime, Dialect, HistoryRecord, Identity, Reply, code};
use cellwire_codec::{Field, Protocol, Term, Value};

use super::telemetry::Earlier;
use super::{Contact, PackStatus, PackValues, Span, Timed};
use crate::{Basis, Millis, Seen};

/// A pack stores about 400 records.
const HISTORY_KEPT: usize = 2000;

/// What a lithium pack has told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pack {
    pub contact: Contact,
    pub values: Option<Timed<PackValues>>,
    pub status: Option<Timed<PackStatus>>,
    /// How often its values have come, and how often its status: a change tells a new reading.
    pub readings: [u32; 2],
    /// `None` for YD/T 1363. With any other it is read only, and [`dialect`](Self::dialect) means nothing.
    pub protocol: Option<Protocol>,
    pub dialect: Dialect,
    pub basis: Basis,
    /// The ADR in its replies: its master's, where it is relayed.
    pub address: u8,
    /// Whether a master answers for it. Only 42H and 44H are relayed, so nothing else can reach it.
    pub relayed: bool,
    /// Its last 42H record as sent. [`values`](Self::values) has the same for any protocol.
    pub analog: Option<Timed<Analog>>,
    /// Its last 44H record as sent. [`status`](Self::status) has the same for any protocol.
    pub alarms: Option<Timed<Alarms>>,
    /// Every alarm, protection and fault that it has reported, if only once.
    pub raised: BTreeMap<Condition, Span>,
    /// Remaining, full and design capacity from A6H.
    pub capacities_mah: Option<[u32; 3]>,
    pub version: Option<String>,
    pub model: Option<String>,
    pub maker: Option<String>,
    /// The BMS's product data or serial number.
    pub serial: Option<String>,
    pub pack_serial: Option<String>,
    pub clock: Option<Timed<DateTime>>,
    /// Settings and limits, by the code that reads them. Shared, like the history, to keep a copy cheap.
    pub settings: Arc<BTreeMap<u8, Vec<Field>>>,
    /// Stored records by their index, 0 the newest.
    pub history: Arc<BTreeMap<u16, HistoryRecord>>,
    /// Whether its last values came with the flag of an unread alarm.
    flagged_values: bool,
    pub(super) came_with_bank: bool,
    pub(super) earlier: Box<Earlier>,
    pub(super) place: Place,
}

/// What is known of a pack's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    /// Whether the number under which it was last filed may be another than its address.
    pub is_unproved: bool,
    /// It has answered a request for its number alone, since its bank last changed in size.
    pub has_answered_alone: bool,
    /// The records of the last reply for all packs that had it.
    pub bank_size: u8,
}

impl Default for Pack {
    fn default() -> Self {
        Self {
            contact: Contact::default(),
            values: None,
            status: None,
            readings: [0; 2],
            protocol: None,
            dialect: Dialect::Pace,
            basis: Basis::Header,
            address: 0,
            relayed: false,
            analog: None,
            alarms: None,
            raised: BTreeMap::new(),
            capacities_mah: None,
            version: None,
            model: None,
            maker: None,
            serial: None,
            pack_serial: None,
            clock: None,
            settings: Arc::default(),
            history: Arc::default(),
            flagged_values: false,
            came_with_bank: false,
            earlier: Box::default(),
            place: Default::default(),
        }
    }
}

impl Pack {
    /// All that it last reported as true, states too.
    pub fn conditions(&self) -> impl Iterator<Item = Condition> {
        self.status.iter().flat_map(|status| status.value.conditions.iter().copied())
    }

    /// Takes one whole reading of its values, by any protocol.
    pub(super) fn take_values(&mut self, values: PackValues, at: Option<Millis>) {
        self.contact.heard(at);
        self.values = Timed::some(values, at);
        self.readings[0] = self.readings[0].wrapping_add(1);
    }

    /// Takes one whole reading of what it reports of itself, by any protocol.
    pub(super) fn take_status(&mut self, status: PackStatus, at: Option<Millis>) {
        for condition in status.reports() {
            self.raised.entry(condition).or_insert(Span { first: at, last: at }).last = at;
        }
        self.status = Timed::some(status, at);
        self.readings[1] = self.readings[1].wrapping_add(1);
    }

    /// Whether a state such as [`Term::ChargeMosfet`] is on; `None` where it has not told.
    pub fn state(&self, term: Term) -> Option<bool> {
        match term {
            Term::ChargeMosfet => self.status.as_ref()?.value.charge_mosfet,
            Term::DischargeMosfet => self.status.as_ref()?.value.discharge_mosfet,
            _ => self.alarms.as_ref()?.value.state(self.dialect, term),
        }
    }

    /// Whether its number is only its place in a master's reply, which is too low if a pack before it is missing.
    pub fn is_numbered_by_place(&self) -> bool {
        self.place.is_unproved
    }

    /// Another pack stands at this address now: what was read once of the last one no longer holds.
    pub(super) fn forget_identity(&mut self) {
        let Self { contact, readings, dialect, basis, address, relayed, came_with_bank, .. } = std::mem::take(self);
        *self = Self { contact, readings, dialect, basis, address, relayed, came_with_bank, ..Self::default() };
    }

    /// `place` is that of its record in the reply, for a reply that has records.
    fn identify(&mut self, seen: &Seen<'_>, place: Option<usize>) {
        let context = seen.entry.context;
        // A record's layout is better evidence than the header of some other reply.
        if self.analog.is_none()
            || context.basis != Basis::Header
            || context.dialect.map(Dialect::header) != Some(self.dialect.header()) && place.is_some()
        {
            (self.dialect, self.basis) = (context.dialect.unwrap_or(self.dialect), context.basis);
        }
        let address = seen.bytes.get(3..5).and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
        (self.address, self.protocol) = (address.unwrap_or(self.address), self.protocol.filter(|_| place.is_none()));
        self.relayed = context.relayed || place.is_some_and(|place| place > 0);
    }

    pub(super) fn take_analog(&mut self, seen: &Seen<'_>, place: usize, flag: u8, analog: Analog) {
        if self.analog.take().is_some_and(|last| last.value.cells_mv.len() != analog.cells_mv.len()) {
            self.forget_identity();
        }
        self.identify(seen, Some(place));
        self.came_with_bank = seen.entry.context.records > 1 || self.address < 2 && !self.relayed;
        let (at, mut values) = (seen.entry.time, PackValues::of_record(self.dialect, self.basis, &analog));
        values.design_mah = values.design_mah.or(self.capacities_mah.map(|[_, _, design]| design));
        self.take_values(values, at);
        if let Some(bits) = &analog.status {
            self.take_status(PackStatus::of_bits(bits), at);
        }
        self.flagged_values = self.is_unread_alarm(place, flag);
        if self.flagged_values {
            self.status_to_amend(at).flag_unread_alarm();
        }
        self.analog = Timed::some(analog, at);
    }

    /// A reply has one flag, which is that of the pack that sent it.
    fn is_unread_alarm(&self, place: usize, flag: u8) -> bool {
        self.dialect.flags_unread_alarms() && place == 0 && flag & 1 == 1
    }

    /// For what another reply adds to its alarms. It makes them neither newer nor complete.
    fn status_to_amend(&mut self, at: Option<Millis>) -> &mut PackStatus {
        &mut self.status.get_or_insert(Timed { value: PackStatus::default(), at }).value
    }

    pub(super) fn take_alarms(&mut self, seen: &Seen<'_>, place: usize, flag: u8, alarms: Alarms) {
        let at = seen.entry.time;
        self.identify(seen, Some(place));
        let mut status = PackStatus::of_alarms(self.dialect, &alarms);
        if self.flagged_values || self.is_unread_alarm(place, flag) {
            status.flag_unread_alarm();
        }
        self.take_status(status, at);
        self.alarms = Timed::some(alarms, at);
    }

    pub(super) fn take_other(&mut self, seen: &Seen<'_>, reply: Reply, history_index: Option<u16>) {
        let (at, code) = (seen.entry.time, seen.entry.context.command.unwrap_or_default());
        self.identify(seen, None);
        match reply {
            Reply::Control { state, .. } => self.set_status(Term::ControlState, state),
            Reply::Mosfet { indicator } => self.set_status(Term::IndicatorState, indicator),
            Reply::Capacity { remaining_mah, full_mah, design_mah } => {
                self.capacities_mah = Some([remaining_mah, full_mah, design_mah]);
                if let Some(values) = &mut self.values {
                    values.value.design_mah.get_or_insert(design_mah);
                }
            }
            Reply::Clock(time) => self.clock = Timed::some(time, at),
            Reply::Version(version) => self.version = Some(version),
            Reply::Product { bms, pack } => {
                self.take_serial(bms);
                self.pack_serial = pack;
            }
            Reply::Serial { serial, .. } => self.take_serial(serial),
            Reply::Maker { device, version: [major, minor], maker } => {
                (self.model, self.maker) = (Some(device), Some(maker));
                // 96H gives the same two numbers, and three more.
                let version = format!("{major}.{minor}");
                if !self.version.as_ref().is_some_and(|known| known.starts_with(&format!("{version}."))) {
                    self.version = Some(version);
                }
            }
            Reply::Identity(identity) => self.take_identity(identity),
            Reply::Summary(summary) => {
                self.take_values(PackValues::of_summary(&summary, code == code::BANK_SUMMARY), at);
                summary.status.iter().for_each(|bits| self.take_status(PackStatus::of_bits(bits), at));
            }
            Reply::Status(bits) => {
                let mut status = PackStatus::of_bits(&bits);
                let allowed = self.state(Term::ChargeMosfet).zip(self.state(Term::DischargeMosfet));
                allowed.into_iter().for_each(|allowed| status.allow(allowed.into()));
                self.take_status(status, at);
            }
            Reply::History(record) if self.history.len() < HISTORY_KEPT => {
                let next = self.history.keys().next_back().map_or(0, |last| last.saturating_add(1));
                Arc::make_mut(&mut self.history).insert(history_index.unwrap_or(next), record);
            }
            Reply::Table(_) => {
                let figures = reply.figures(self.dialect, code);
                if code == code::BANK_LIMITS {
                    let is_set =
                        |term| figures.iter().any(|it| it.name.term == term && matches!(it.value, Value::Bit(_, true)));
                    self.status_to_amend(at).allow([Term::ChargeAllowed, Term::DischargeAllowed].map(is_set));
                }
                Arc::make_mut(&mut self.settings).insert(code, figures);
            }
            _ => {}
        }
    }

    fn take_identity(&mut self, Identity { maker, model, hardware, product, version, .. }: Identity) {
        let names: Vec<String> = [model, hardware, product].into_iter().filter(|name| !name.is_empty()).collect();
        let texts = [(&mut self.maker, maker), (&mut self.model, names.join(" / ")), (&mut self.version, version)];
        texts.into_iter().filter(|(_, text)| !text.is_empty()).for_each(|(known, text)| *known = Some(text));
    }

    /// Its version and clock are read beside the serial number, perhaps just before it, and so stay.
    pub(super) fn take_serial(&mut self, serial: String) {
        if self.serial.as_ref().is_some_and(|last| *last != serial) {
            (self.raised, self.settings, self.history) = Default::default();
        }
        self.serial = Some(serial);
    }

    fn set_status(&mut self, byte: Term, value: u8) {
        let place = self.alarms.as_mut().zip(self.dialect.status_index(byte));
        if let Some(status) = place.and_then(|(alarms, index)| alarms.value.status.get_mut(index)) {
            *status = value;
        }
        if let Some(Timed { value, at }) = &self.alarms {
            self.take_status(PackStatus::of_alarms(self.dialect, value), *at);
        }
    }
}
