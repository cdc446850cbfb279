//! Decides whether a write may be made, and what the user must know before it is.

use cellwire_codec::Term;
use cellwire_codec::board::{self, RAILS};
use cellwire_codec::eb90::{self, BALANCE_RANGES_MV, BROADCAST, MONITOR, NEW_SENSOR};
use cellwire_codec::ydt1363::{Command, DateTime};
use cellwire_decode::Speaks;
use cellwire_model::{Device, LineStats, Millis, Pack, Site};
use cellwire_words::figure::volts;
use cellwire_words::{Phrase, Text, line as words, say};

use super::order::{Order, Witness};
use super::wording;
use crate::fingerprint::Fingerprint;
use crate::poll::{Devices, Poller, Sensors, pack_numbered, sensor_addresses};
use crate::request::{Request, is_documented};
use crate::{Doubt, Names, Refusal, Task, Write};

/// What a confirmation shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Review {
    pub consequence: Phrase,
    pub warnings: Vec<Phrase>,
    /// What the user must type, for a write that can drop power or lose every address.
    pub typed_word: Option<&'static str>,
    pub(crate) order: Order,
    /// The line, and how often it had started over.
    pub(crate) origin: (u8, u32),
}

impl Review {
    /// The device and what is done to it.
    pub fn title(&self, names: Names<'_>) -> Phrase {
        match self.order.write {
            Write::Commission { first, last } if first < last => say!(words::GIVE_ADDRESSES, first, last),
            _ => wording::action(&self.order.request, self.order.device, names),
        }
    }

    pub fn write(&self) -> &Write {
        &self.order.write
    }

    /// `None` for a broadcast.
    pub fn device(&self) -> Option<Device> {
        self.order.device
    }
}

/// A line that is polling, as it stands now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reviewer<'a> {
    pub site: &'a Site,
    pub poller: &'a Poller,
    pub now: Millis,
    /// What the laptop's clock shows.
    pub wall: Millis,
}

impl<'a> Reviewer<'a> {
    pub fn review(self, write: &Write, origin: (u8, u32)) -> Result<Review, Refusal> {
        let order = self.order(write)?;
        Ok(Review {
            consequence: wording::consequence(&order),
            warnings: self.warnings(&order),
            typed_word: order.typed_word(),
            order,
            origin,
        })
    }

    /// The same order as of now, if it still comes to the device that it named. Also the last check before it is sent.
    pub fn renew(self, order: &Order) -> Result<Order, Option<Doubt>> {
        if let Some(then) = &order.witness {
            match self.witness(then.id.device) {
                Some(now) if then.fingerprint.differs_from(&now.fingerprint) => {
                    return Err(Some(Doubt::OtherEquipment));
                }
                Some(now) if then.outages == now.outages => {}
                _ if order.is_for_a_new_sensor() => {}
                _ => return Err(Some(Doubt::Silence)),
            }
        }
        let fresh = self.order(&order.write).ok().filter(|fresh| fresh.device == order.device).ok_or(None)?;
        Ok(Order { witness: order.witness.clone(), ..fresh })
    }

    fn witness(self, device: Device) -> Option<Witness> {
        let (id, contact) = self.site.devices().find(|(id, _)| id.device == device)?;
        Some(Witness { id, fingerprint: Fingerprint::of(self.site, id), outages: contact.outages() })
    }

    /// A sensor that answers and has an address, else the monitor.
    fn witness_for_all(self) -> Option<Witness> {
        let mut answering = self.site.devices().filter(|(_, contact)| !contact.is_stale(Some(self.now)));
        self.witness(answering.find(|(id, _)| id.device != Device::Sensor(NEW_SENSOR))?.0.device)
    }

    pub fn order(self, write: &Write) -> Result<Order, Refusal> {
        use eb90::Message::{Balance, ChangeAddress, ResetAddresses, SetAddress, SetId};
        let for_pack = |number, command| {
            self.controllable(number).map(|pack| Request::pack(pack.dialect(), pack.link.address, command))
        };
        let request = match *write {
            Write::ChargeMosfet { pack, on } => for_pack(pack, Command::ChargeMosfet { on })?,
            Write::DischargeMosfet { pack, on } => for_pack(pack, Command::DischargeMosfet { on })?,
            Write::Control { pack, control } => for_pack(pack, Command::Control(control))?,
            Write::SetClock { pack, utc_offset_minutes } => {
                let time = DateTime::from_seconds((self.wall + 500) / 1000 + i64::from(utc_offset_minutes) * 60);
                let request = for_pack(pack, Command::SetClock(time))?;
                request.emit().map(|_| request).ok_or(Refusal::ClockOutOfRange)?
            }
            Write::Commission { first: NEW_SENSOR, .. } | Write::Commission { last: BROADCAST, .. } => {
                return Err(Refusal::AddressReserved);
            }
            Write::Commission { first, last } if first > last => return Err(Refusal::EmptyRange),
            Write::Commission { first, last } => {
                Request::Sensor(SetAddress { to: (first..=last).find(|it| self.is_free(*it)).unwrap_or(first) })
            }
            Write::SetId { address, id } => Request::Sensor(SetId { address, id }),
            Write::ChangeAddress { from, to } => Request::Sensor(ChangeAddress { from, to }),
            Write::ResetAddresses => Request::Sensor(ResetAddresses),
            Write::Balance { target_mv } => Request::Sensor(Balance { target_mv }),
            Write::Rail { rail, on } => Request::Board(board::Command::SetRail { rail, on }),
            Write::BootNotice => Request::Board(board::Command::BootComplete),
            Write::Composed(ref bytes) => Request::parse(bytes).ok_or(Refusal::NotAllowed)?,
        };
        let device = match (&request, &self.poller.devices) {
            (Request::Pack(request), Devices::Packs(_)) => Some(self.pack_written(request)?),
            (Request::Sensor(message), Devices::Sensors(sensors)) => self.sensor_written(*message, sensors)?,
            (Request::Board(command), Devices::Board) => match *command {
                board::Command::SetRail { rail, .. } if usize::from(rail) < RAILS.len() => Some(Device::Board),
                board::Command::BootComplete => Some(Device::Board),
                _ => return Err(Refusal::NotAllowed),
            },
            _ => return Err(Refusal::NoSuchDevice),
        };
        let mut order = Order { write: write.clone(), request, device, witness: None };
        order.witness = match device {
            _ if order.is_for_a_new_sensor() => self.witness_for_all(),
            Some(device) => Some(self.witness(device).ok_or(Refusal::NoSuchDevice)?),
            None => Some(self.witness_for_all().ok_or(Refusal::NoSuchDevice)?),
        };
        Ok(order)
    }

    /// Whether a sensor may be given this address.
    pub fn is_free(self, address: u8) -> bool {
        let is_vacant =
            matches!(&self.poller.devices, Devices::Sensors(it) if !it.is_taken(self.site, address, self.now));
        is_vacant && ![NEW_SENSOR, MONITOR, BROADCAST].contains(&address)
    }

    pub fn controllable(self, number: u8) -> Result<&'a Pack, Refusal> {
        match (pack_numbered(self.site, number), &self.poller.devices) {
            (Some(pack), _) if pack.protocol().is_some() || !is_documented(pack.dialect()) => Err(Refusal::Unsupported),
            (Some(pack), Devices::Packs(packs)) if !packs.reaches(pack) => Err(Refusal::Relayed),
            (Some(pack), Devices::Packs(_)) if !pack.contact.is_stale(Some(self.now)) => Ok(pack),
            _ => Err(Refusal::NoSuchDevice),
        }
    }

    /// On RS232 the cabled pack obeys whatever the address: so a frame must carry the address of a pack that is reached.
    fn pack_written(self, request: &cellwire_codec::ydt1363::Request) -> Result<Device, Refusal> {
        use Command::{ChargeMosfet, Control, DischargeMosfet, SetClock};
        let is_write =
            matches!(request.command, Control(_) | ChargeMosfet { .. } | DischargeMosfet { .. } | SetClock(_));
        if !is_write || !is_documented(request.dialect) {
            return Err(Refusal::NotAllowed);
        }
        let addressed =
            self.site.packs.iter().find(|(_, pack)| pack.link.address == request.address && !pack.link.is_relayed);
        match addressed.map(|(id, _)| id.device) {
            Some(device @ Device::Pack(number)) => self.controllable(number).map(|_| device),
            _ if pack_numbered(self.site, request.address).is_some() => Err(Refusal::Relayed),
            _ => Err(Refusal::NoSuchDevice),
        }
    }

    fn sensor_written(self, message: eb90::Message, sensors: &Sensors) -> Result<Option<Device>, Refusal> {
        let (sensor, to) = match message {
            eb90::Message::SetAddress { to } => (to, to),
            eb90::Message::ChangeAddress { from, to } if sensor_addresses(self.site).any(|it| it == from) => (from, to),
            eb90::Message::ChangeAddress { .. } => return Err(Refusal::NoSuchDevice),
            eb90::Message::SetId { address, id } => return self.id_written(Device::Sensor(address), id).map(Some),
            eb90::Message::ResetAddresses => return Ok(None),
            eb90::Message::Balance { target_mv } => {
                let range = BALANCE_RANGES_MV.iter().position(|range| range.contains(&target_mv));
                let range = range.ok_or(Refusal::TargetOutOfRange)?;
                let blocks = self.blocks_mv();
                let fits = blocks.get(blocks.len() / 2).is_some_and(|median| balance_range(*median) == Some(range));
                return if fits { Ok(None) } else { Err(Refusal::TargetUnfit) };
            }
            _ => return Err(Refusal::NotAllowed),
        };
        match to {
            MONITOR | BROADCAST => Err(Refusal::AddressReserved),
            _ if sensors.is_taken(self.site, to, self.now) => Err(Refusal::AddressTaken(to)),
            _ => Ok(Some(Device::Sensor(sensor))),
        }
    }

    fn id_written(self, device: Device, id: u32) -> Result<Device, Refusal> {
        match self.site.sensors.keys().find(|it| it.device == device) {
            None => Err(Refusal::NoSuchDevice),
            Some(sensor) if !self.site.needs_id(*sensor) => Err(Refusal::HasAnId),
            _ if matches!(id, 0 | u32::MAX) || self.site.sensors.values().any(|it| it.id == Some(id)) => {
                Err(Refusal::IdUnfit)
            }
            _ => Ok(device),
        }
    }

    /// The voltages of the blocks that answer, rising.
    fn blocks_mv(self) -> Vec<u32> {
        let answering = self.site.sensors.values().filter(|sensor| !sensor.contact.is_stale(Some(self.now)));
        let mut blocks: Vec<u32> = answering.filter_map(|it| Some(it.voltage?.value.mv().unsigned_abs())).collect();
        blocks.sort_unstable();
        blocks
    }

    /// The median block, as near as the sensors take it.
    pub fn suggested_balance_mv(self) -> Option<u32> {
        let blocks = self.blocks_mv();
        let median = *blocks.get(blocks.len() / 2)?;
        let range = BALANCE_RANGES_MV.get(balance_range(median)?)?;
        Some(median.clamp(*range.start(), *range.end()))
    }

    fn has_another_feeding_pack(self, number: u8) -> bool {
        let mut others = self.site.packs.iter().filter(|(id, _)| id.device != Device::Pack(number));
        others
            .any(|(_, pack)| pack.is_on(Term::DischargeMosfet) == Some(true) && !pack.contact.is_stale(Some(self.now)))
    }

    fn warnings(self, order: &Order) -> Vec<Phrase> {
        let mut warnings = Vec::new();
        let mut warn = |applies: bool, text: Text| warnings.extend(applies.then(|| Phrase::from(text)));
        match (&order.request, order.device) {
            (Request::Pack(request), Some(Device::Pack(number))) => {
                let pack = pack_numbered(self.site, number);
                let is_off = |term| pack.and_then(|pack| pack.is_on(term)) == Some(false);
                let current_ma = pack.and_then(|pack| pack.values()?.current_ma).unwrap_or(0);
                match request.command {
                    Command::ChargeMosfet { on: false } => {
                        warn(current_ma < 0, words::INTERLOCK_DISCHARGING);
                        warn(is_off(Term::DischargeMosfet), words::INTERLOCK_DISCHARGE_OFF);
                    }
                    Command::DischargeMosfet { on: false } => {
                        warn(current_ma > 0, words::INTERLOCK_CHARGING);
                        warn(is_off(Term::ChargeMosfet), words::INTERLOCK_CHARGE_OFF);
                        warn(current_ma < 0, words::CARRIES_LOAD);
                        warn(
                            !is_off(Term::DischargeMosfet) && !self.has_another_feeding_pack(number),
                            words::LAST_PACK,
                        );
                    }
                    _ => {}
                }
            }
            (Request::Sensor(eb90::Message::Balance { target_mv }), _) => {
                warnings.extend(drained(&self.blocks_mv(), *target_mv));
                warnings.extend((!self.poller.is_scanned()).then(|| words::MAY_DRAIN_MORE.into()));
            }
            (Request::Sensor(eb90::Message::SetId { .. }), _) => warn(true, words::SET_ID_IS_INFERRED),
            (Request::Sensor(_), Some(Device::Sensor(address))) => {
                let mut garbled = self.site.lines.values().flat_map(LineStats::garbled_addresses);
                warn(garbled.any(|other| other == address), words::SHARED_ADDRESS);
                warn(self.poller.is_running(Task::Scan), words::SCAN_UNFINISHED);
            }
            (Request::Board(board::Command::SetRail { rail, on }), _) => {
                warn(*rail == 0 && !on, words::RAIL_FEEDS_CONTROLLER);
                warn(matches!(rail, 3 | 4), words::RAILS_MAY_BE_SWAPPED);
            }
            _ => {}
        }
        if let Write::Commission { first, last } = order.write {
            let skipped: Vec<Phrase> = (first..=last).filter(|it| !self.is_free(*it)).map(Phrase::from).collect();
            warnings.extend((!skipped.is_empty()).then(|| say!(words::ADDRESSES_SKIPPED, Phrase::join(skipped, ", "))));
        }
        warnings
    }
}

/// What a balancing target would do to blocks with these voltages, which rise.
fn drained(blocks_mv: &[u32], target_mv: u32) -> Option<Phrase> {
    let (lowest, highest, all) = (*blocks_mv.first()?, *blocks_mv.last()?, blocks_mv.len());
    Some(match blocks_mv.iter().filter(|mv| **mv > target_mv).count() {
        0 => say!(words::TARGET_ABOVE_ALL, volts(highest, 3), all),
        count if count == all => say!(words::TARGET_BELOW_ALL, volts(lowest, 3), all),
        count => say!(words::TARGET_DRAINS, count, all, volts(highest - target_mv, 3)),
    })
}

/// Which of the maker's ranges is for such a block. There is none for 6 V blocks.
fn balance_range(block_mv: u32) -> Option<usize> {
    [1_500..=3_000, 9_000..=16_500].iter().position(|blocks| blocks.contains(&block_mv))
}
