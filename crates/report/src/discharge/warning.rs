//! What must not be missed while a discharge goes on.

use cellwire_model::{DeviceId, Millis};
use cellwire_words::discharge::*;
use cellwire_words::{Phrase, Text, say};

use super::{Discharge, Doubt, Outcome, Test, lithium};
use crate::Unit;

/// In mV a cell: a block nears its end voltage within this. About a twentieth of its capacity is left there.
const NEAR_MV: i32 = 50;
/// A pack ends its own discharge, so its warning must outlast that.
const LINGERS_MS: Millis = 120_000;
/// A pack that is not full and has only just gone on load is in daily use, not under test.
const UNDER_TEST_MS: Millis = 300_000;

/// The least urgent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Urgency {
    Silent,
    Near,
    Reached,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    pub urgency: Urgency,
    /// How many devices it concerns. One more is news.
    pub count: usize,
    /// A few words for the tab's title.
    pub title: Phrase,
    pub text: Phrase,
}

impl Test<'_> {
    /// For a line that is being listened to. The most urgent first.
    pub fn warnings(&self) -> Vec<Warning> {
        let now = self.state.now().unwrap_or_default();
        if !self.is_open() && now - self.clock.stamp(self.ends().1) > LINGERS_MS {
            return Vec::new();
        }
        let outcomes = self.outcomes();
        // A block that has been bridged out recovers, and the test goes on without it.
        let is_down = |discharge, it: &Outcome| self.is_bank() || it.last_mv <= self.near_mv(discharge, it);
        let reached: Vec<_> =
            outcomes.iter().filter(|(discharge, it)| it.ended_after.is_some() && is_down(discharge, it)).collect();
        let mut near: Vec<_> = outcomes.iter().filter(|(discharge, it)| self.is_near(discharge, it)).collect();
        near.sort_by_key(|(_, it)| it.last_mv);
        let named = |(_, it): &(&Discharge<'_>, &Outcome)| (self.name(it), Unit::Volts.show(it.last_mv));
        let advice = match reached.iter().any(|(discharge, _)| discharge.span.is_open) {
            true => WARN_REACHED,
            false if self.is_open() => WARN_PACK_ENDED,
            false => WARN_ENDED,
        };
        let is_under =
            |(discharge, it): &&(&Discharge<'_>, &Outcome)| it.last_mv <= discharge.end_mv * discharge.span.meter.cells;
        let nearing = if near.first().is_some_and(is_under) && !self.is_bank() { WARN_DIP } else { WARN_NEAR };
        let warnings = [
            warning(Urgency::Reached, TITLE_REACHED, advice, reached.into_iter().map(named).collect()),
            warning(Urgency::Near, TITLE_NEAR, nearing, near.into_iter().map(named).collect()),
            self.silence(),
        ];
        warnings.into_iter().flatten().collect()
    }

    fn near_mv(&self, discharge: &Discharge<'_>, it: &Outcome) -> i32 {
        match self.is_bank() {
            true => (lithium::marks(self.state.chemistry(it.device))[1] + 100).max(discharge.end_mv + 2 * NEAR_MV),
            false => (discharge.end_mv + NEAR_MV) * discharge.span.meter.cells,
        }
    }

    fn is_near(&self, discharge: &Discharge<'_>, it: &Outcome) -> bool {
        discharge.span.is_open && it.ended_after.is_none() && (1..=self.near_mv(discharge, it)).contains(&it.last_mv)
    }

    fn silence(&self) -> Option<Warning> {
        let (start, end) = self.ends();
        let is_from_full = self.discharges.iter().any(|it| !it.doubts.contains(&Doubt::NotFull));
        let is_meant = !self.is_bank() || is_from_full || end - start >= UNDER_TEST_MS || self.plan.rated_mah.is_some();
        let on_line = || {
            self.state.site().devices().filter(|(id, contact)| id.line == self.line && contact.last_heard().is_some())
        };
        let silent = on_line().filter(|(_, contact)| contact.is_stale(self.state.now()));
        let silent: Vec<DeviceId> = silent.map(|(id, _)| id).filter(|_| is_meant && self.is_open()).collect();
        if silent.len() > 1 && silent.len() == on_line().count() {
            let (title, text) = (TITLE_LINE_SILENT.into(), WARN_LINE_SILENT.into());
            return Some(Warning { urgency: Urgency::Silent, count: silent.len(), title, text });
        }
        let named = silent.into_iter().map(|id| (self.state.name(id), String::new()));
        warning(Urgency::Silent, TITLE_SILENT, WARN_SILENT, named.collect())
    }
}

/// It names the first of the devices, with its voltage.
fn warning(urgency: Urgency, title: Text, text: Text, devices: Vec<(Phrase, String)>) -> Option<Warning> {
    let (count, (name, volts)) = (devices.len(), devices.into_iter().next()?);
    let text = say!(text, name.clone(), volts);
    let text = if count > 1 { say!(AND_MORE, text, count - 1) } else { text };
    Some(Warning { urgency, count, title: say!(title, name), text })
}
