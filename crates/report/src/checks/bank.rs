//! Packs against each other, and against their baseline.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::Severity;
use cellwire_site::Pack;
use cellwire_words::findings::{HOLDS_BACK, NO_BASELINE_VALUE, TOO_LITTLE_CURRENT};

use super::{Judge, found};
use crate::figure::{clamped, median, permille};
use crate::findings::{Check, Observation};
use crate::{Comparison, Kind, Limit, Matched, Subject};

/// A pack that has tripped has a finding for that, and one that is full or limiting takes less by design.
fn holds_back(pack: &Pack, is_charging: bool) -> bool {
    pack.conditions().any(|condition| match condition.name.term {
        _ if condition.severity == Severity::Protection => true,
        Term::ChargeMosfet | Term::DischargeMosfet => condition.severity == Severity::Fault,
        Term::FullyCharged | Term::Limiter => is_charging,
        _ => false,
    })
}

impl Judge<'_> {
    /// A pack's share is by its capacity. The median keeps one odd pack from making the others look odd.
    pub(super) fn current_share(&mut self, line: u8) {
        let state = self.state;
        let fresh = state.packs_on(line).filter_map(|(id, pack)| Some((id, pack, state.fresh_analog(id, pack)?)));
        let mut packs: Vec<_> = fresh.collect();
        if packs.len() < 2 {
            // A pack that has none left to share with cannot be off its share.
            let lone =
                packs.pop().filter(|(id, ..)| state.tracker.active(Subject::Device(*id), Kind::CurrentShare).is_some());
            return lone
                .into_iter()
                .for_each(|(id, _, analog)| self.rule(id, Check::CurrentShare, analog.at, found([])));
        }
        let is_charging = packs.iter().map(|(.., analog)| i64::from(analog.value.current_ma)).sum::<i64>() > 0;
        for (id, _, analog) in packs.extract_if(.., |(_, pack, _)| holds_back(pack, is_charging)) {
            self.rule(id, Check::CurrentShare, analog.at, Err(HOLDS_BACK));
        }
        let by_capacity = packs.iter().all(|(.., analog)| analog.value.full_mah > 0);
        let figures: Vec<(i64, i64)> = packs
            .iter()
            .map(|(.., analog)| {
                (analog.value.current_ma.into(), if by_capacity { analog.value.full_mah.into() } else { 100_000 })
            })
            .collect();
        // In millionths of a capacity an hour.
        let mut rates: Vec<i32> = figures.iter().map(|(ma, mah)| clamped(ma * 1_000_000 / mah)).collect();
        let count = rates.len().max(1) as i64;
        let mean = rates.iter().copied().map(i64::from).sum::<i64>() / count;
        // Where most packs stand idle, the median is no share at all.
        let rate = median(&mut rates).map(i64::from).filter(|median| median.abs() * 2 >= mean.abs()).unwrap_or(mean);
        let least = i64::from(state.limits().get(Limit::ShareFrom));
        let is_held =
            packs.iter().any(|(id, ..)| state.tracker.active(Subject::Device(*id), Kind::CurrentShare).is_some());
        let total = figures.iter().map(|(ma, _)| ma).sum::<i64>().abs();
        let is_loaded = count > 1 && total * 10 >= least * count * if is_held { 8 } else { 10 };
        let off = packs.iter().zip(&figures).map(|((id, ..), (ma, mah))| {
            let share = (rate * mah + rate.signum() * 500_000) / 1_000_000;
            let off = self.grade(*id, Kind::CurrentShare, permille(ma - share, share)?.abs(), &[Limit::ShareWatch])?;
            Some(off.of(clamped(*ma), clamped(share)))
        });
        let off: Vec<_> = off.collect();
        // What one pack leaves, the others must carry: that is one cause.
        let carries_less = |found: &Observation| (found.value < found.reference) == (found.reference > 0);
        let any_less = off.iter().flatten().any(carries_less);
        for ((id, _, analog), off) in packs.into_iter().zip(off) {
            let off = off.filter(|found| !any_less || carries_less(found));
            self.rule(
                id,
                Check::CurrentShare,
                analog.at,
                if is_loaded { found([off]) } else { Err(TOO_LITTLE_CURRENT) },
            );
        }
    }

    pub(super) fn capacity_loss(&mut self, comparison: &[Comparison]) {
        for row in comparison.iter().filter(|row| row.matched != Matched::Gone) {
            let (id, pack) = (row.device, self.state.site().packs.get(&row.device));
            let Some(analog) = pack.and_then(|pack| self.state.fresh_analog(id, pack)) else { continue };
            let (now, before) = (row.now.unwrap_or(0), row.before.unwrap_or(0));
            let outcome = row.change_permille().ok_or(NO_BASELINE_VALUE).and_then(|change| {
                let steps = &[Limit::CapacityLossWatch, Limit::CapacityLossAct];
                found([self.grade(id, Kind::CapacityLoss, -change, steps).map(|found| found.of(now, before))])
            });
            self.rule_on(Subject::Device(id), Check::CapacityLoss, analog.at, Some(now.into()), outcome);
        }
    }
}
