//! Polling block sensors and the string monitor.

use cellwire_codec::eb90::{BROADCAST, MONITOR, Message, NEW_SENSOR, Query};
use cellwire_model::{Device, Millis, Sensor, Site};

use super::follow_up::FollowUp;
use super::suspects::{self, Suspects};
use super::task::Task;
use crate::Refusal;
use crate::channel::Response;
use crate::request::Request;

const TRIES: u8 = 3;
/// What a sensor has failed to answer is asked again once in so many rounds.
const RETRY_ROUNDS: usize = 64;
/// Voltages and temperatures get so many requests a round, which take about 5 s. Temperatures give way.
const REQUESTS_A_ROUND: usize = 192;
const FEWEST_TEMPERATURES: usize = 10;
/// Every round reads the temperatures of so many blocks, the warmest.
const WARMEST: usize = 2;

/// The addresses at which a sensor has answered, rising.
pub(crate) fn sensor_addresses(site: &Site) -> impl Iterator<Item = u8> {
    site.sensors.keys().filter_map(address_of)
}

/// The same with the monitor's.
pub(super) fn addresses(site: &Site) -> Vec<u8> {
    let mut addresses: Vec<u8> = sensor_addresses(site).collect();
    if !site.monitors.is_empty() {
        addresses.insert(addresses.partition_point(|address| *address < MONITOR), MONITOR);
    }
    addresses
}

fn address_of(id: &cellwire_model::DeviceId) -> Option<u8> {
    if let Device::Sensor(address) = id.device { Some(address) } else { None }
}

/// The addresses of the answering sensors with the least of a value.
fn least(site: &Site, now: Millis, count: usize, value: fn(&Sensor) -> Option<i32>) -> Vec<u8> {
    let answering = site.sensors.iter().filter(|(_, sensor)| !sensor.contact.is_stale(Some(now)));
    let mut all: Vec<_> = answering.filter_map(|(id, sensor)| Some((value(sensor)?, address_of(id)?))).collect();
    all.sort_unstable();
    all.into_iter().take(count).map(|(_, address)| address).collect()
}

/// The monitor, new sensors, and then the rest.
fn all_addresses() -> impl Iterator<Item = u8> {
    [MONITOR].into_iter().chain((NEW_SENSOR..BROADCAST).filter(|address| *address != MONITOR))
}

pub(super) fn steps(task: Task, site: &Site) -> Result<Vec<Request>, Refusal> {
    let tested = match task {
        Task::Scan => return Ok(all_addresses().map(Request::roll_call).collect()),
        Task::Survey => None,
        Task::Resistance(address) => Some(address),
        Task::Settings | Task::History(_) => return Err(Refusal::Unsupported),
    };
    let addresses = sensor_addresses(site).filter(|address| tested.is_none_or(|tested| tested == *address));
    let steps: Vec<_> = addresses.map(|address| Request::sensor(address, Query::Resistance)).collect();
    if steps.is_empty() { Err(Refusal::NoSuchDevice) } else { Ok(steps) }
}

#[derive(Clone, Copy, Debug, Default)]
struct Habits {
    /// Firmware before V1.2 does not answer 63H.
    has_fine_voltage: bool,
    fine_misses: u8,
    identity_misses: u8,
    /// It has been away since it gave its ID, and may be another sensor now.
    is_id_doubtful: bool,
    /// Its last roll call came back garbled, as from two sensors.
    is_garbled: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Sensors {
    /// Set by hand.
    only: Option<u8>,
    /// By address.
    habits: Vec<Habits>,
    rounds: usize,
    looks: usize,
    suspects: Suspects,
}

impl Sensors {
    pub fn new(only: Option<u8>) -> Self {
        Self { only, habits: vec![Habits::default(); 256], rounds: 0, looks: 0, suspects: Suspects::default() }
    }

    /// Whether a sensor answers at this address, or several do. That of a dead sensor is free for its successor.
    pub fn is_taken(&self, site: &Site, address: u8, now: Millis) -> bool {
        let answers =
            |(id, sensor): (_, &Sensor)| address_of(id) == Some(address) && !sensor.contact.is_stale(Some(now));
        self.habits[usize::from(address)].is_garbled || site.sensors.iter().any(answers)
    }

    /// Whether several sensors answer from 00 at once, so that none is understood.
    pub fn has_several_new(&self) -> bool {
        self.habits[usize::from(NEW_SENSOR)].is_garbled
    }

    /// Another sensor may have this address from now on.
    pub fn forget(&mut self, address: u8) {
        self.habits[usize::from(address)] = Habits::default();
    }

    fn sought(&self) -> impl Iterator<Item = u8> {
        all_addresses().filter(|address| *address == MONITOR || self.only.is_none_or(|only| only == *address))
    }

    pub(super) fn roll_call(&self, address: u8) -> Option<Request> {
        self.sought().any(|sought| sought == address).then(|| Request::roll_call(address))
    }

    /// After the expected ones it goes on from the first sensor found: the search has just asked those below it.
    pub(super) fn scan(&self, expected: &[u8], site: &Site) -> Vec<Request> {
        let first = sensor_addresses(site).next().unwrap_or(NEW_SENSOR);
        let is_early = |address: u8| address >= first || matches!(address, MONITOR | NEW_SENSOR);
        let rank = |address: u8| if expected.contains(&address) { 0 } else { 2 - u8::from(is_early(address)) };
        let ranked = (0..=2).flat_map(|turn| self.sought().filter(move |address| rank(*address) == turn));
        ranked.map(Request::roll_call).collect()
    }

    pub(super) fn forget_ids(&mut self) {
        self.habits.iter_mut().for_each(|habits| habits.is_id_doubtful = true);
    }

    pub(super) fn identity(&self, site: &Site, now: Millis) -> Option<Request> {
        let answering = site.sensors.iter().filter(|(_, sensor)| !sensor.contact.is_stale(Some(now)));
        let mut addresses = answering.filter_map(|(id, _)| address_of(id));
        let address = addresses.find(|address| self.habits[usize::from(*address)].identity_misses < TRIES)?;
        Some(Request::sensor(address, Query::Id))
    }

    /// Every other look goes where a newcomer is likeliest: into a gap, or just past the end of the string.
    pub(super) fn look(&mut self, site: &Site) -> Option<Request> {
        self.looks += 1;
        let known = addresses(site);
        let end = sensor_addresses(site).last().unwrap_or(0).saturating_add(1);
        let is_likely = |address: &u8| *address <= end || *address == MONITOR;
        let vacant = self.sought().filter(|address| !known.contains(address));
        let vacant: Vec<u8> = vacant.filter(|address| self.looks.is_multiple_of(2) || is_likely(address)).collect();
        vacant.get(self.looks / 2 % vacant.len().max(1)).copied().map(Request::roll_call)
    }

    pub(super) fn round(&mut self, site: &Site, now: Millis) -> Vec<Request> {
        self.rounds += 1;
        let mut round = Vec::new();
        if let Some(monitor) = site.monitors.values().next() {
            let wanted = if monitor.contact.is_stale(Some(now)) { 1 } else { usize::MAX };
            let queries = Query::ALL.iter().filter(|query| query.is_for_monitor()).take(wanted);
            round.extend(queries.map(|query| Request::sensor(MONITOR, *query)));
        }
        let count = site.sensors.len();
        let turns = count.div_ceil(REQUESTS_A_ROUND.saturating_sub(count).max(FEWEST_TEMPERATURES));
        let warmest = least(site, now, WARMEST, |sensor| Some(-sensor.temp_deci_c?.value));
        let mut identities = Vec::new();
        for (address, sensor) in site.sensors.iter().filter_map(|(id, sensor)| Some((address_of(id)?, sensor))) {
            let (habits, read) = (self.habits[usize::from(address)], |query| Request::sensor(address, query));
            let is_retry = self.rounds % RETRY_ROUNDS == usize::from(address) % RETRY_ROUNDS;
            round.push(if is_retry { read(Query::FineVoltage) } else { self.voltage(address) });
            if sensor.contact.is_stale(Some(now)) {
                self.habits[usize::from(address)].is_id_doubtful = true;
                continue;
            }
            if usize::from(address) % turns == self.rounds % turns
                || sensor.temp_deci_c.is_none()
                || warmest.contains(&address)
            {
                round.push(read(Query::Temperature));
            }
            if habits.identity_misses < 2 * TRIES || is_retry {
                identities.extend((sensor.id.is_none() || habits.is_id_doubtful).then(|| read(Query::Id)));
                identities.extend(sensor.version.is_none().then(|| read(Query::Version)));
            }
        }
        // Asked until the site has seen enough to say that two sensors share the address.
        let garbled = all_addresses().filter(|address| self.habits[usize::from(*address)].is_garbled);
        round.extend(garbled.map(Request::roll_call));
        round.extend(identities);
        let lowest = least(site, now, suspects::LOWEST, |sensor| Some(sensor.voltage?.value.mv()));
        suspects::interleave(round, count, &lowest.into_iter().map(|address| self.voltage(address)).collect::<Vec<_>>())
    }

    fn voltage(&self, address: u8) -> Request {
        let is_fine = self.habits[usize::from(address)].fine_misses < TRIES;
        Request::sensor(address, if is_fine { Query::FineVoltage } else { Query::Voltage })
    }

    /// Asks a block again whose voltage has just dropped.
    pub(super) fn suspect(&mut self, now: Millis) -> Option<Request> {
        self.suspects.take_due(now).map(|address| self.voltage(address))
    }

    pub(super) fn take(&mut self, asked: Message, response: &Response, site: &Site, now: Millis) -> FollowUp {
        let Message::Read { address, query } = asked else { return FollowUp::Nothing };
        if matches!(query, Query::Voltage | Query::FineVoltage) && response.message().is_some() {
            let read =
                site.sensors.iter().find(|(id, _)| address_of(id) == Some(address)).and_then(|(_, it)| it.voltage);
            read.into_iter().for_each(|voltage| self.suspects.hear(address, voltage.value.mv(), now));
        }
        let (habits, is_answered) = (&mut self.habits[usize::from(address)], response.message().is_some());
        match query {
            Query::Voltage => habits.is_garbled = matches!(response, Response::Garbled { .. }),
            Query::FineVoltage if is_answered => (habits.has_fine_voltage, habits.fine_misses) = (true, 0),
            Query::FineVoltage => {
                habits.fine_misses = habits.fine_misses.saturating_add(1);
                // One that used to answer gets its tries, unless it has been swapped for an older one.
                if !habits.has_fine_voltage || habits.fine_misses >= TRIES {
                    return FollowUp::Ask(vec![Request::roll_call(address)]);
                }
            }
            Query::Id if is_answered => {
                (habits.is_id_doubtful, habits.identity_misses) = (false, habits.identity_misses.saturating_sub(1))
            }
            Query::Id | Query::Version if !is_answered => {
                habits.identity_misses = habits.identity_misses.saturating_add(1);
            }
            _ => {}
        }
        if query == Query::Voltage && is_answered && std::mem::take(&mut habits.has_fine_voltage) {
            habits.fine_misses = 0;
        }
        FollowUp::Nothing
    }
}
