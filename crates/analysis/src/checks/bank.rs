//! Packs against each other, and against their baseline.

use cellwire_model::{DeviceId, Pack, PackValues, clamped, median, permille};
use cellwire_terms::{Severity, Term};
use cellwire_words::findings::{HOLDS_BACK, NO_BASELINE_VALUE, TOO_LITTLE_CURRENT};

use super::judge::{Judge, found};
use crate::findings::{Basis, Check, Observation};
use crate::memory::Source;
use crate::{Charge, Comparison, Kind, Level, Limit, Matched, Subject};

const APART_PERMILLE: u32 = 300;
const APART_MV: u32 = 1000;

/// A pack that takes a share of a bank's current.
struct Sharer<'a> {
    id: DeviceId,
    pack: &'a Pack,
    ma: i64,
    full_mah: Option<u32>,
    source: Source,
}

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
        let share = |(id, pack)| {
            let (values, memory) =
                (state.fresh_values(id, pack).filter(|it| !it.is_bank)?, state.memory.packs.get(&id)?);
            Some(Sharer {
                id,
                pack,
                ma: memory.poll()?.load.ma?.into(),
                full_mah: values.full_mah,
                source: memory.cells,
            })
        };
        let mut packs: Vec<Sharer<'_>> = state.site().packs_on(line).filter_map(share).collect();
        let is_off = |pack: &Sharer<'_>| state.tracker.active(Subject::Device(pack.id), Kind::CurrentShare).is_some();
        if packs.len() < 2 {
            // A pack that has none left to share with cannot be off its share.
            return packs
                .pop()
                .filter(is_off)
                .into_iter()
                .for_each(|lone| self.rule(lone.id, Check::CurrentShare, lone.source, found([])));
        }
        let is_charging = packs.iter().map(|pack| pack.ma).sum::<i64>() > 0;
        let is_at_an_end = |id| state.pack_state(id).is_some_and(|it| it.charge != Charge::Plateau);
        for pack in packs.extract_if(.., |it| holds_back(it.pack, is_charging) || is_at_an_end(it.id)) {
            self.rule(pack.id, Check::CurrentShare, pack.source, Err(HOLDS_BACK));
        }
        let by_capacity = packs.iter().all(|pack| pack.full_mah.is_some_and(|mah| mah > 0));
        let size = |pack: &Sharer<'_>| pack.full_mah.filter(|_| by_capacity).unwrap_or(100_000).into();
        let figures: Vec<(i64, i64)> = packs.iter().map(|pack| (pack.ma, size(pack))).collect();
        // In millionths of a capacity an hour.
        let mut rates: Vec<i32> = figures.iter().map(|(ma, mah)| clamped(ma * 1_000_000 / mah)).collect();
        let count = rates.len().max(1) as i64;
        let mean = rates.iter().copied().map(i64::from).sum::<i64>() / count;
        // Where most packs stand idle, the median is no share at all.
        let rate = median(&mut rates).map(i64::from).filter(|median| median.abs() * 2 >= mean.abs()).unwrap_or(mean);
        let least = i64::from(state.limits().get(Limit::ShareFrom));
        let is_held = packs.iter().any(is_off);
        let total = figures.iter().map(|(ma, _)| ma).sum::<i64>().abs();
        let is_loaded = count > 1 && total * 10 >= least * count * if is_held { 8 } else { 10 };
        let off = packs.iter().zip(&figures).map(|(pack, (ma, mah))| {
            let share = (rate * mah + rate.signum() * 500_000) / 1_000_000;
            let off =
                self.grade(pack.id, Kind::CurrentShare, permille(ma - share, share)?.abs(), &[Limit::ShareWatch])?;
            Some(off.of(clamped(*ma), clamped(share)))
        });
        let off: Vec<_> = off.collect();
        // What one pack leaves, the others must carry: that is one cause.
        let carries_less = |found: &Observation| (found.value < found.reference) == (found.reference > 0);
        let any_less = off.iter().flatten().any(carries_less);
        for (Sharer { id, source, .. }, off) in packs.into_iter().zip(off) {
            let off = off.filter(|found| !any_less || carries_less(found));
            self.rule(id, Check::CurrentShare, source, if is_loaded { found([off]) } else { Err(TOO_LITTLE_CURRENT) });
        }
    }

    /// Packs in parallel come to one voltage, and in time to one charge. Of two, the lower is the odd one.
    pub(super) fn neighbours(&mut self, line: u8) {
        let state = self.state;
        let fresh = |(id, pack)| Some((id, state.fresh_values(id, pack).filter(|it| !it.is_bank)?));
        let packs: Vec<(DeviceId, &PackValues)> = state.site().packs_on(line).filter_map(fresh).collect();
        let usual = |figure: fn(&PackValues) -> Option<u32>| {
            let mut all: Vec<i32> = packs.iter().filter_map(|(_, values)| figure(values).map(clamped)).collect();
            if all.len() == 2 { all.into_iter().max() } else { median(&mut all) }
        };
        let (usual_soc, usual_mv) = (usual(PackValues::soc_permille), usual(|values| values.voltage_mv));
        for (id, values) in packs.iter().copied() {
            let Some(memory) = state.memory.packs.get(&id) else { continue };
            let slack = if state.tracker.active(Subject::Device(id), Kind::PackApart).is_some() { 9 } else { 10 };
            let apart = |own: Option<u32>, usual: Option<i32>, most: u32| {
                let (own, usual) =
                    own.map(clamped).zip(usual).filter(|(own, usual)| own.abs_diff(*usual) > most * slack / 10)?;
                Some(Observation::plain(Kind::PackApart, Level::Watch).of(own, usual))
            };
            // A pack of another voltage altogether is not in parallel with them.
            let own_mv =
                values.voltage_mv.filter(|mv| usual_mv.is_some_and(|usual| clamped(*mv).abs_diff(usual) < mv / 4));
            let by_voltage = apart(own_mv, usual_mv, APART_MV).map(|it| it.based_on(Basis::Voltage, true));
            let by_charge = apart(own_mv.and(values.soc_permille()), usual_soc, APART_PERMILLE);
            self.rule(id, Check::Neighbours, memory.cells, found([by_charge.or(by_voltage)]));
        }
    }

    pub(super) fn capacity_loss(&mut self, comparison: &[Comparison]) {
        for row in comparison.iter().filter(|row| row.matched != Matched::Gone) {
            let (id, pack) = (row.device, self.state.site().packs.get(&row.device));
            let values = pack.and_then(|pack| self.state.fresh_values(id, pack));
            let Some((values, memory)) = values.zip(self.state.memory.packs.get(&id)) else { continue };
            let source = Source { is_jump: memory.health.source.is_jump && values.full_mah.is_some(), ..memory.cells };
            let (now, before) = (row.now.unwrap_or(0), row.before.unwrap_or(0));
            let outcome = row.change_permille().ok_or(NO_BASELINE_VALUE).and_then(|change| {
                let steps = &[Limit::CapacityLossWatch, Limit::CapacityLossAct];
                found([self.grade(id, Kind::CapacityLoss, -change, steps).map(|found| found.of(now, before))])
            });
            self.rule_on(
                Subject::Device(id),
                Check::CapacityLoss,
                source,
                if source.is_jump { -1 } else { now.into() },
                outcome,
            );
        }
    }
}
