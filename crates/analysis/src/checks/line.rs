//! Whether devices answer, and whether their answers arrive whole.

use cellwire_model::Medium;
use cellwire_model::{Contact, Device, DeviceId, LineStats, Millis, clamped, permille};

use super::judge::{Judge, found};
use crate::findings::{Basis, Check, Observation};
use crate::{Assessment, Kind, Level, Limit, Subject};

/// A capture that begins and ends in mid-frame has two.
const FEWEST_DAMAGED: u32 = 3;

/// Where many addresses come garbled, or an address is alone on its line, the line is the likelier cause.
/// Not so at 00, where all new sensors are.
pub(super) fn shared_addresses(state: &Assessment, line: u8) -> Vec<u8> {
    let garbled: Vec<u8> =
        state.site().lines.get(&line).into_iter().flat_map(LineStats::persistently_garbled).collect();
    let is_clean = |(id, _): &(DeviceId, _)| !matches!(id.device, Device::Sensor(at) if garbled.contains(&at));
    if matches!(garbled[..], [only] if Device::Sensor(only) == Device::NEW_SENSOR)
        || !garbled.is_empty() && state.site().sensors_on(line).filter(is_clean).count() >= 2 * garbled.len()
    {
        garbled
    } else {
        vec![]
    }
}

impl Judge<'_> {
    pub(super) fn line(&mut self, line: u8, stats: &LineStats) {
        let (state, subject) = (self.state, Subject::Line(line));
        if state.is_closed(line) {
            return;
        }
        let at = state.memory.line(line).and_then(|memory| memory.last_frame);
        let (shared, source) = (shared_addresses(state, line), self.now(at));
        let reading = at.unwrap_or(source.moment.frame as i64);
        for address in &shared {
            let found = found([Some(Observation::plain(Kind::SharedAddress, Level::Watch))]);
            self.rule_on(Subject::Device(Device::Sensor(*address).on(line)), Check::Address, source, reading, found);
        }
        let (damaged, frames) = stats.recent_damage();
        let is_enough = damaged >= FEWEST_DAMAGED || state.tracker.active(subject, Kind::BadLine).is_some();
        let basis = if stats.medium == Medium::Text { Basis::Text } else { Basis::Usual };
        let bad = permille(damaged, frames).filter(|_| is_enough && shared.is_empty()).and_then(|share| {
            state.tracker.grade(
                state.limits(),
                subject,
                Kind::BadLine,
                share,
                &[Limit::DamagedWatch, Limit::DamagedAct],
            )
        });
        self.rule_on(
            subject,
            Check::Damage,
            source,
            reading,
            found([bad.map(|bad| Observation { basis, ..bad.of(clamped(damaged), clamped(frames)) })]),
        );
        self.silence(line, at);
    }

    fn silence(&mut self, line: u8, last_frame: Option<Millis>) {
        let (state, now) = (self.state, self.state.now());
        // A device that nobody asks is not silent. Only the clock can tell that a whole line has gone quiet.
        let is_silent = |contact: &Contact| {
            !contact.is_cut_off() && (contact.is_stale(None) || (state.is_live() && contact.is_old(last_frame, now)))
        };
        let devices = || state.site().devices().filter(|(id, _)| id.line == line);
        let count = devices().count();
        let all = count > 1 && devices().all(|(_, contact)| is_silent(contact));
        let silent = Observation::plain(Kind::Silent, Level::Watch);
        // Devices come back one by one: the line's finding stands for them all until one has had its second turn.
        let is_back = devices().any(|(_, contact)| contact.is_steady() && !is_silent(contact));
        let most = || devices().filter(|(_, contact)| is_silent(contact)).count() * 2 > count;
        let whole = all || (state.tracker.active(Subject::Line(line), Kind::Silent).is_some() && most() && !is_back);
        let whole_line = whole.then(|| silent.of(count as i32, 0));
        let source = self.now(now);
        self.rule_on(
            Subject::Line(line),
            Check::Answering,
            source,
            now.unwrap_or(source.moment.frame as i64),
            found([whole_line]),
        );
        for (id, contact) in devices() {
            let own = (!whole && is_silent(contact)).then(|| {
                let age = now.zip(contact.last_heard()).map(|(now, heard)| clamped(now.saturating_sub(heard) / 1000));
                silent.of(age.unwrap_or(0), 0).based_on(Basis::LastAnswer, age.is_some())
            });
            // One silence is one reading, so where the line's finding takes over, the device's is taken back.
            let reading = contact.last_heard().unwrap_or(if is_silent(contact) { 0 } else { 1 });
            if own.is_some() || state.tracker.active(Subject::Device(id), Kind::Silent).is_some() {
                self.rule_on(Subject::Device(id), Check::Answering, source, reading, found([own]));
            }
        }
    }
}
