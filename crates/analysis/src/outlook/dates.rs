//! When to return, and when to test.

use cellwire_model::{DAY, DeviceId, Millis, months_later};

use crate::{Assessment, Judgement, Limit};

const MONTHS_BETWEEN_TESTS: i32 = 24;
/// Once a battery has begun to lose capacity.
const MONTHS_WHEN_WORN: i32 = 12;

impl Assessment {
    /// `None` where nothing says what day it is.
    pub fn next_visit(&self) -> Option<Millis> {
        let (today, limit) = (self.date()?, |limit| self.limits().get(limit));
        let months = match self.verdict().judgement {
            Judgement::Act => return Some(today.saturating_add(Millis::from(limit(Limit::DaysAfterAct)) * DAY)),
            Judgement::Watch | Judgement::Unknown => limit(Limit::MonthsAfterWatch),
            Judgement::Clear => limit(Limit::MonthsAfterClear),
        };
        Some(months_later(today, months, self.rules.zone))
    }

    /// Of the unit that is due first. One that is overdue, or of unknown age, is tested at the next visit.
    pub fn next_test(&self) -> Option<Millis> {
        let (next_visit, site) = (self.next_visit()?, &self.site);
        let due = |&id: &DeviceId| {
            let installed = match site.sensors.contains_key(&id) {
                true => self.string_nameplate(id.line, self.layout(id.line).string_of(id.device)),
                false => self.rules.description.nameplate(site, id),
            };
            let (installed, watch) = (installed.installed_at(), self.limits().get(Limit::of_capacity(id.device)[0]));
            let (since, months) = match self.last_test(id, installed) {
                Some(test) if test.permille < watch && !test.at_least => (Some(test.time), MONTHS_WHEN_WORN),
                test => (test.map(|test| test.time).or(installed), MONTHS_BETWEEN_TESTS),
            };
            since.map_or(next_visit, |since| months_later(since, months, self.rules.zone).max(next_visit))
        };
        site.packs.keys().chain(site.sensors.keys()).map(due).min()
    }
}
