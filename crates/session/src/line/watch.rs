//! Watches for signs that the cable has been moved: a silence, or a device that is not the one it was.

use std::collections::BTreeMap;

use cellwire_codec::eb90::NEW_SENSOR;
use cellwire_decode::Seen;
use cellwire_model::{Device, Millis, Site};

use crate::fingerprint::Fingerprint;

/// The line is silent when so many polls in a row got no answer, and nothing else was heard for so long.
const SILENT_POLLS: u8 = 2;
const SILENT_MS: Millis = 1_000;
/// Other equipment this soon after a silence is another bank or string, not one replaced device.
const MOVE_MS: Millis = 30_000;

#[derive(Debug, Default)]
pub(super) struct Watch {
    /// Polls of devices that were answering, unanswered in a row, and when the first was sent.
    missed: Option<(u8, Millis)>,
    /// When such a poll was sent, while it is under way.
    polled_at: Option<Millis>,
    is_silent: bool,
    back_at: Option<Millis>,
    fingerprints: BTreeMap<Device, Fingerprint>,
    has_change: bool,
}

impl Watch {
    /// `expects_answer` says that it asks a device that answers for its main values.
    pub fn sent(&mut self, expects_answer: bool, now: Millis) {
        self.polled_at = expects_answer.then_some(now);
    }

    pub fn end_exchange(&mut self) {
        if let Some(at) = self.polled_at.take() {
            self.missed = Some(self.missed.map_or((1, at), |(count, since)| (count.saturating_add(1), since)));
        }
    }

    /// Takes a device's frame that `site` has taken. Tells whether it ends a silence.
    pub fn hear(&mut self, seen: &Seen<'_>, site: &Site, now: Millis) -> bool {
        // One new sensor after another passes through address 00.
        for device in seen.devices().filter(|device| *device != Device::Sensor(NEW_SENSOR)) {
            let fingerprint = Fingerprint::of(site, device.on(seen.entry.line));
            self.has_change |= self.fingerprints.get(&device).is_some_and(|last| last.cannot_become(&fingerprint));
            self.fingerprints.insert(device, fingerprint);
        }
        (self.missed, self.polled_at) = (None, None);
        self.back_at = if self.is_silent { Some(now) } else { self.back_at };
        std::mem::take(&mut self.is_silent)
    }

    /// Its next answer may differ from its last.
    pub fn forget(&mut self, device: Device) {
        self.fingerprints.remove(&device);
    }

    /// Whether a silence begins now.
    pub fn falls_silent(&mut self, now: Millis) -> bool {
        self.missed.is_some_and(|(count, since)| count >= SILENT_POLLS && now - since >= SILENT_MS) && self.silence()
    }

    /// Counts the line as silent. Tells whether that is new.
    pub fn silence(&mut self) -> bool {
        !std::mem::replace(&mut self.is_silent, true)
    }

    /// Whether a device has turned out to be another since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_change)
    }

    pub fn was_just_silent(&self, now: Millis) -> bool {
        self.back_at.is_some_and(|at| now - at <= MOVE_MS)
    }
}
