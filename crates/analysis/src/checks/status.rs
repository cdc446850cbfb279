//! What a pack reports of itself, and its MOSFETs.

use cellwire_model::{DeviceId, Pack, PackStatus};
use cellwire_terms::{Condition, Severity, Term};
use cellwire_words::findings::UNKNOWN_LAYOUT;

use super::judge::Judge;
use crate::findings::{Basis, Check, Observation, Root};
use crate::{Charge, Kind, Level};

/// After a charge the cells relax to the plateau, and then only the pack's own count tells that it is full.
const FULL_PERMILLE: u32 = 950;

fn is_switched_off(status: &PackStatus) -> bool {
    [status.charge_mosfet, status.discharge_mosfet].contains(&Some(false))
}

impl Judge<'_> {
    pub(super) fn has_something_to_report(&self, id: DeviceId) -> bool {
        let status = self.state.site().packs.get(&id).and_then(|pack| pack.status.as_ref());
        status.is_some_and(|status| status.value.reports().next().is_some() || is_switched_off(&status.value))
    }

    pub(super) fn pack_status(&mut self, id: DeviceId) {
        let Some((pack, memory)) = self.state.site().packs.get(&id).zip(self.state.memory.packs.get(&id)) else {
            return;
        };
        let Some(status) = pack.status.as_ref().map(|status| &status.value) else { return };
        let is_full = self.is_full(id, pack, status);
        let report = |Condition { severity, name, .. }| {
            let stops_a_charge = Root::of_alarm(name) == Root::HighCell || name.term == Term::PackHigh;
            let ends_a_charge = is_full == Some(true) && stops_a_charge && severity != Severity::Fault;
            let level = if severity == Severity::Alarm || ends_a_charge { Level::Watch } else { Level::Act };
            Observation {
                severity,
                ..Observation::plain(Kind::Reported, level).named(name).based_on(Basis::EndOfCharge, ends_a_charge)
            }
        };
        let mut all: Vec<Observation> = status.reports().map(report).collect();
        if status.discharge_mosfet == Some(false) {
            all.push(Observation::plain(Kind::DischargeOff, Level::Act));
        }
        if status.charge_mosfet == Some(false) && is_full == Some(false) {
            all.push(Observation::plain(Kind::ChargeOff, Level::Watch));
        }
        let outcome = if all.is_empty() && !status.is_complete { Err(UNKNOWN_LAYOUT) } else { Ok(all) };
        self.rule(id, Check::Alarms, memory.status.source, outcome);
    }

    /// `None` until something tells.
    fn is_full(&self, id: DeviceId, pack: &Pack, status: &PackStatus) -> Option<bool> {
        let poll = self.state.memory.packs.get(&id).and_then(|memory| memory.poll());
        let soc = pack.values.as_ref().and_then(|values| values.value.soc_permille());
        let says_so = status.is_in(Term::FullyCharged) || soc.is_some_and(|soc| soc >= FULL_PERMILLE);
        let Some(poll) = poll else { return says_so.then_some(true) };
        // The first cell to reach the top ends the charge, though the median may not have left the plateau yet.
        let top = crate::condition::knees_mv(self.state.chemistry(id))[1];
        let is_at_the_top = poll.median_mv > top - 40 && poll.true_off_mv().any(|off| poll.median_mv + off > top + 100);
        Some(match poll.state.charge {
            Charge::NearFull => true,
            Charge::NearEmpty => false,
            Charge::Plateau => says_so || is_at_the_top,
        })
    }
}
