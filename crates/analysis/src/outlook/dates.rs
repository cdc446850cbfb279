//! When to return, and when to test.

use cellwire_model::{DAY, DeviceId, Millis, Zone, months_later};
use cellwire_words::frames::LABELLED;
use cellwire_words::outlook::{NEXT_DISCHARGE_TEST, NEXT_VISIT};
use cellwire_words::{Phrase, say};

use crate::{Assessment, Judgement, Limit, Limits};

const MONTHS_BETWEEN_TESTS: i32 = 24;
/// Once a battery has begun to lose capacity.
const MONTHS_WHEN_WORN: i32 = 12;

impl Judgement {
    /// After a visit on `day` that had this verdict.
    pub fn next_visit(self, day: Millis, limits: &Limits, zone: Zone) -> Millis {
        match self {
            Self::Act => day.saturating_add(Millis::from(limits.get(Limit::DaysAfterAct)) * DAY),
            Self::Watch | Self::Unknown => months_later(day, limits.get(Limit::MonthsAfterWatch), zone),
            Self::Clear => months_later(day, limits.get(Limit::MonthsAfterClear), zone),
        }
    }
}

impl Assessment {
    /// `None` where nothing says what day it is.
    pub fn next_visit(&self) -> Option<Millis> {
        Some(self.verdict().judgement.next_visit(self.date()?, self.limits(), self.rules.zone))
    }

    /// "Next visit: 2027-06-30 · Next discharge test: 2028-01-01".
    pub fn next_dates(&self) -> Phrase {
        let dates = [(NEXT_VISIT, self.next_visit()), (NEXT_DISCHARGE_TEST, self.next_test())];
        let dated = dates.map(|(title, time)| Some(say!(LABELLED, title, self.rules.zone.date(time?)?)));
        Phrase::join(dated.into_iter().flatten(), " · ")
    }

    /// Of the unit that is due first. One that is overdue, or of unknown age, is tested at the next visit.
    pub fn next_test(&self) -> Option<Millis> {
        let (next_visit, site) = (self.next_visit()?, &self.site);
        let due = |&id: &DeviceId| {
            let (installed, watch) =
                (self.nameplate(id).installed_at(), self.limits().get(Limit::of_capacity(id.device)[0]));
            let (since, months) = match self.last_test(id, installed) {
                Some(test) if test.permille < watch && !test.at_least => (Some(test.time), MONTHS_WHEN_WORN),
                test => (test.map(|test| test.time).or(installed), MONTHS_BETWEEN_TESTS),
            };
            since.map_or(next_visit, |since| months_later(since, months, self.rules.zone).max(next_visit))
        };
        site.packs.keys().chain(site.sensors.keys()).map(due).min()
    }
}
