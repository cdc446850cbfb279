//! What a pack has counted and logged of itself.

use cellwire_model::{DeviceId, Pack, clamped, median};
use cellwire_terms::Term;

use super::judge::Judge;
use crate::findings::{Basis, Check, Observation};
use crate::{Kind, Level, Subject};

/// Any pack may trip a few times in its life.
const FEWEST_TRIPS: i32 = 20;
const TIMES_ITS_NEIGHBOURS: i32 = 10;
/// One trip in a log may be the end of one long mains failure.
const FEWEST_LOGGED: usize = 2;

fn trips(pack: &Pack) -> i32 {
    let trips = pack.counters.iter().filter(|counter| counter.name.qualifier == Some(Term::Protection));
    clamped(trips.map(|counter| i64::from(counter.count)).sum::<i64>())
}

fn cycles(pack: &Pack) -> Option<u16> {
    pack.values().and_then(|values| values.cycles).or(pack.stated.cycles)
}

impl Judge<'_> {
    pub(super) fn own_record(&mut self, id: DeviceId) {
        let site = self.state.site();
        let Some((pack, memory)) = site.packs.get(&id).zip(self.state.memory.packs.get(&id)) else { return };
        if pack.counters.is_empty() && pack.events.is_empty() {
            return;
        }
        // A pack's counters come with its cycles.
        let others = site.packs_on(id.line).filter(|(other, it)| *other != id && it.stated.cycles.is_some());
        let usual = median(&mut others.map(|(_, other)| trips(other)).collect::<Vec<_>>());
        let (count, cycles) = (trips(pack), cycles(pack).map_or(0, i32::from));
        let is_many = count > cycles || usual.is_some_and(|usual| count / TIMES_ITS_NEIGHBOURS > usual);
        let watch = |kind, figure| Observation { figure, ..Observation::plain(kind, Level::Watch) };
        let counted = (count >= FEWEST_TRIPS && is_many).then(|| watch(Kind::Trips, count).of(count, cycles));
        let logged = Some(pack.events.iter().filter(|event| event.is_trip).count()).filter(|it| *it >= FEWEST_LOGGED);
        let logged =
            logged.map(|count| Observation { rank: 1, basis: Basis::EventLog, ..watch(Kind::Trips, count as i32) });
        let flagged = pack.counters.iter().filter(|counter| counter.name.qualifier == Some(Term::Abnormal));
        let flagged = flagged.map(|counter| watch(Kind::FlaggedCell, clamped(counter.count)).named(counter.name));
        let all = counted.into_iter().chain(logged).chain(flagged).collect();
        self.rule_on(Subject::Device(id), Check::Record, memory.record, 0, Ok(all));
    }
}
