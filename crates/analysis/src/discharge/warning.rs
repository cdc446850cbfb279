//! What must not be missed while a discharge goes on.

use cellwire_model::{Device, DeviceId, Measure, Millis};
use cellwire_words::discharge::*;
use cellwire_words::findings::THE_STRING;
use cellwire_words::{Phrase, Text, say};

use super::low::{self, Low, NEAR_MV};
use super::watch::LineWatch;
use super::{Discharge, Outcome, Plan, Test};
use crate::Assessment;

/// A pack ends its own discharge, so its warning must outlast that.
const LINGERS_MS: Millis = 120_000;

/// The least urgent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Silent,
    Near,
    Reached,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub urgency: Urgency,
    /// How many devices it concerns. One more is news.
    pub count: usize,
    /// A few words for the tab's title.
    pub title: Phrase,
    pub text: Phrase,
}

/// For a line that is being listened to, with its last test.
pub(super) fn on_line(
    line: u8,
    watch: &LineWatch,
    state: &Assessment,
    plan: &Plan,
    test: Option<&Test>,
) -> Vec<Warning> {
    let mut lows = low::blocks(line, watch, state, plan, test.filter(|test| test.is_open()));
    lows.extend(low::packs(line, watch, state, plan));
    for spent in test.map(Test::spent).unwrap_or_default() {
        match lows.iter_mut().find(|low| low.device == spent.device) {
            Some(low) => (low.urgency, low.advice) = (Urgency::Reached, WARN_REACHED),
            None => lows.push(spent),
        }
    }
    lows.sort_by_key(|low| (low.advice != WARN_REACHED, low.mv));
    let at = |urgency, title| {
        let mut all = lows.iter().filter(|low| low.urgency == urgency);
        let Low { device, mv, advice, .. } = *all.next()?;
        let name = if device.device == Device::Monitor { THE_STRING.into() } else { state.name(device) };
        Some(warning(urgency, title, advice, name, Measure::Volts.show(mv), all.count() + 1))
    };
    let all = [at(Urgency::Reached, TITLE_REACHED), at(Urgency::Near, TITLE_NEAR), test.and_then(Test::silence)];
    all.into_iter().flatten().collect()
}

impl Test<'_> {
    /// What has reached its end in this test, and has not recovered.
    fn spent(&self) -> Vec<Low> {
        let now = self.state.now().unwrap_or_default();
        if !self.is_open() && now - self.clock.stamp(self.ends().1) > LINGERS_MS {
            return Vec::new();
        }
        let spent = |(discharge, it): (&Discharge<'_>, &Outcome)| {
            // A block that has been bridged out recovers, and the test goes on without it.
            let is_down = self.is_bank() || it.last_mv <= (discharge.end_mv + NEAR_MV) * discharge.span.meter.cells;
            let advice = match discharge.span.is_open {
                true => WARN_REACHED,
                false if self.is_open() => WARN_PACK_ENDED,
                false => WARN_ENDED,
            };
            let device = it.subject.address().filter(|_| it.ended_after.is_some() && !it.subject.is_former())?;
            is_down.then_some(Low { device, mv: it.last_mv, urgency: Urgency::Reached, advice })
        };
        self.outcomes().into_iter().filter_map(spent).collect()
    }

    fn silence(&self) -> Option<Warning> {
        let is_watched = self.is_meant() && self.is_open();
        let on_line = || {
            self.state.site().devices().filter(|(id, contact)| id.line == self.line && contact.last_heard().is_some())
        };
        let silent = on_line().filter(|(_, contact)| contact.is_stale(self.state.now()));
        let silent: Vec<DeviceId> = silent.map(|(id, _)| id).filter(|_| is_watched).collect();
        if silent.len() > 1 && silent.len() == on_line().count() {
            let (title, text) = (TITLE_LINE_SILENT.into(), WARN_LINE_SILENT.into());
            return Some(Warning { urgency: Urgency::Silent, count: silent.len(), title, text });
        }
        let name = self.state.name(*silent.first()?);
        Some(warning(Urgency::Silent, TITLE_SILENT, WARN_SILENT, name, String::new(), silent.len()))
    }
}

/// It names the first of the devices, with its voltage.
fn warning(urgency: Urgency, title: Text, text: Text, name: Phrase, volts: String, count: usize) -> Warning {
    let text = say!(text, name.clone(), volts);
    let text = if count > 1 { say!(AND_MORE, text, count - 1) } else { text };
    Warning { urgency, count, title: say!(title, name), text }
}
