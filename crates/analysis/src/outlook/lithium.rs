//! The backup time of lithium packs: the charge in those that can discharge, less a reserve.

use cellwire_model::{Chemistry, Device, DeviceId, Measure, Pack, PackValues, SiteLoad};
use cellwire_terms::{Severity, Term};
use cellwire_words::outlook::*;
use cellwire_words::{Phrase, say};

use super::backup::{left_out, sentences, without};
use super::{Backup, Holds, TimeRange};
use crate::findings::Root;
use crate::{Assessment, Cause, Finding, Kind, Level, Subject};

/// Of the full capacity: a site's own disconnect comes before the pack's.
const RESERVE: f64 = 0.05;
/// The low end, as a share of the high one. A stated charge drifts.
const LOW_END: f64 = 0.88;
/// What a cell that is odd, and whose lack nobody has counted, is taken to cost.
const ODD_CELL: f64 = 0.2;

/// One pack that can be counted on. All in mAh.
#[derive(Clone)]
struct Part {
    name: Phrase,
    stated: f64,
    /// What it gives now, and when full.
    gives: [f64; 2],
    /// In mA: 1 C.
    most: f64,
}

impl Part {
    /// `lost` is the charge that it counts and cannot give.
    fn new(name: Phrase, [remaining, full]: [f64; 2], lost: f64, warmth: f64) -> Self {
        let gives = [remaining.min(full), full].map(|mah| (mah - lost - full * RESERVE).max(0.0) * warmth);
        Self { name, stated: remaining, gives, most: full }
    }
}

/// `None` where the packs would trip, or have nothing left.
fn range(parts: &[Part], ma: f64, when: usize) -> Option<TimeRange> {
    let working = || parts.iter().filter(|part| part.gives[when] > 0.0);
    let hours = working().map(|part| part.gives[when]).sum::<f64>() / ma;
    Some(TimeRange::new(hours * LOW_END, hours))
        .filter(|range| range.low > 0 && ma <= working().map(|part| part.most).sum())
}

fn amps_of(load: SiteLoad, nominal_mv: f64) -> f64 {
    match load {
        SiteLoad::Milliamps(ma) => ma.into(),
        SiteLoad::Milliwatts(mw) => f64::from(mw) * 1000.0 / nominal_mv.max(1000.0),
    }
}

/// `None` where no pack has fresh values.
pub(super) fn work_out(state: &Assessment, findings: &[Finding], backup: &mut Backup) -> Option<()> {
    let on_line = || state.site().packs_on(backup.line).filter_map(|(id, pack)| Some((id, pack, pack.values()?)));
    // A master's summary counts only where no pack speaks for itself.
    let has_packs = on_line().any(|(.., values)| !values.is_bank);
    let packs: Vec<_> = on_line().filter(|(.., values)| values.is_bank != has_packs).collect();
    let (first, _, values) = *packs.iter().find(|(id, pack, _)| state.fresh_values(*id, pack).is_some())?;
    let ma = amps_of(backup.load, nominal_mv(state.chemistry(first), values));
    let (mut parts, mut failed, mut unrated) = (Vec::new(), Vec::new(), 0);
    for &(id, pack, values) in &packs {
        let own: Vec<&Finding> = findings.iter().filter(|found| found.subject == Subject::Device(id)).collect();
        let is_tested = state.last_test(id, None).is_some_and(|test| !test.at_least);
        let lost = lost_share(state, id, &own)
            .or(is_tested.then_some(1.0))
            .filter(|_| can_discharge(pack) && state.fresh_values(id, pack).is_some());
        let part = lost.map(|lost| part(state, id, pack, values, lost, &own));
        unrated += usize::from(matches!(part, Some(None)));
        part.flatten().map_or_else(|| failed.push(state.name(id)), |part| parts.push(part));
    }
    if unrated == 0 || !parts.is_empty() {
        let basis = say!(BY_THE_CHARGE, parts.len(), packs.len());
        conclude(backup, parts, ma, sentences([Some(basis), left_out(failed)]));
    }
    Some(())
}

/// `None` until its gauge has been read.
pub(super) fn work_out_board(state: &Assessment, backup: &mut Backup) -> Option<()> {
    let id = Device::Board.on(backup.line);
    let board = state.site().boards.get(&id).filter(|board| !state.is_stale(id, &board.contact))?;
    // The voltage falls by about a tenth on the way down.
    let (gauge, nominal_mv) = (board.gauge()?, f64::from(board.voltage_mv?.value?) * 0.9);
    let per_count = if gauge.counts_energy() { 10_000.0 / nominal_mv.max(1000.0) } else { 1.0 };
    let part = Part::new(state.name(id), [gauge.remaining?, gauge.full?].map(|it| f64::from(it) * per_count), 0.0, 1.0);
    // Small cells give twice their capacity an hour.
    conclude(
        backup,
        vec![Part { most: part.most * 2.0, ..part }],
        amps_of(backup.load, nominal_mv),
        BY_THE_GAUGE.into(),
    );
    Some(())
}

fn conclude(backup: &mut Backup, mut parts: Vec<Part>, ma: f64, basis: Phrase) {
    (backup.load_ma, backup.when_full) = (Some(ma.round() as i32), range(&parts, ma, 1));
    let now = range(&parts, ma, 0);
    let is_short_of_full = |full: &TimeRange| now.is_none_or(|now| now.high < full.high - full.high / 20);
    backup.what_ifs.extend(backup.when_full.filter(is_short_of_full).map(|full| say!(WHEN_FULL, full.phrase())));
    let all = parts.iter().map(|part| part.gives[0]).sum::<f64>();
    let Some(now) = now else {
        let why = if all / ma * 60.0 < 2.0 { NOTHING_IS_LEFT } else { LOAD_TRIPS_THEM };
        return (backup.holds, backup.basis) = (Holds::Unreliable, sentences([Some(why.into()), Some(basis)]));
    };
    let ah = |mah: f64| Measure::AmpHours.show(mah as i32);
    (backup.holds, backup.basis) = (Holds::For(now), basis);
    backup.arithmetic =
        parts.iter().map(|it| say!(PACK_GIVES, it.name.clone(), ah(it.stated), ah(it.gives[0]))).collect();
    backup.arithmetic.push(say!(
        CHARGE_OVER_LOAD,
        ah(all),
        Measure::Amps.show(ma as i32),
        Measure::Percent.show((LOW_END * 1000.0) as i32)
    ));
    let weakest = (0..parts.len()).min_by_key(|index| parts[*index].gives[0] as i64);
    if let Some(weakest) = weakest.filter(|_| parts.len() > 1).map(|index| parts.remove(index)) {
        backup.what_ifs.push(without(weakest.name, range(&parts, ma, 0)));
    }
}

fn nominal_mv(chemistry: Chemistry, values: &PackValues) -> f64 {
    let cell_mv = match chemistry {
        Chemistry::LiFePo4 => 3200.0,
        Chemistry::Nmc => 3600.0,
        Chemistry::Lto => 2250.0,
    };
    let by_range = || Some((f64::from(values.voltage_mv?) / f64::from(values.cell_range_mv?.high.max(1))).round());
    let cells = values.cell_count().map(|cells| cells as f64).or_else(by_range);
    cells.map_or(f64::from(values.voltage_mv.unwrap_or(0)) * 0.94, |cells| cells * cell_mv)
}

/// Where it does not tell of its MOSFET, a trip or a fault is taken to have opened that.
fn can_discharge(pack: &Pack) -> bool {
    let stops_it =
        |it: cellwire_terms::Condition| it.severity > Severity::Alarm && Root::of_alarm(it.name).stops_discharge();
    let is_broken = pack.conditions().any(|it| {
        it.severity == Severity::Fault && matches!(it.name.term, Term::Fuse | Term::DischargeMosfet | Term::Output)
    });
    !is_broken && pack.is_on(Term::DischargeMosfet).unwrap_or_else(|| !pack.conditions().any(stops_it))
}

/// The share of its capacity that a weak cell takes away. `None` where that may be all of it.
fn lost_share(state: &Assessment, id: DeviceId, findings: &[&Finding]) -> Option<f64> {
    let lost = |found: &&Finding| {
        let cell = found.cell.filter(|_| {
            found.kind != Kind::Tested && found.kind_id != "cell-high" && found.cause != Some(Cause::Resistance)
        });
        let Some(cell) = cell else { return Some(0) };
        let lag = state.memory.packs.get(&id).and_then(|it| *it.lags.permille.get(usize::from(cell) - 1)?);
        lag.filter(|lag| *lag > 0).or((found.level == Level::Watch).then_some((ODD_CELL * 1000.0) as i32))
    };
    findings
        .iter()
        .map(lost)
        .try_fold(0, |most, lost| Some(most.max(lost?)))
        .map(|permille| f64::from(permille) / 1000.0)
}

/// `None` where neither the pack nor its nameplate gives a capacity.
fn part(
    state: &Assessment,
    id: DeviceId,
    pack: &Pack,
    values: &PackValues,
    lost: f64,
    findings: &[&Finding],
) -> Option<Part> {
    let plate = state.rules().description.nameplate(state.site(), id);
    let [_, full, design] = pack.capacities().map(|(_, mah)| mah.filter(|mah| *mah > 0).map(f64::from));
    let typed = plate.rated_mah.map(f64::from).filter(|_| !values.is_bank);
    let health = f64::from(values.stated_soh_permille.filter(|it| *it > 0).unwrap_or(1000).min(1000)) / 1000.0;
    let is_assumed = values.assumption(Term::Capacity).is_some() && typed.is_some();
    let full = full.filter(|_| !is_assumed).or(design.filter(|_| !is_assumed).or(typed).map(|rated| rated * health))?;
    let mut remaining = full * f64::from(values.soc_permille()?.min(1000)) / 1000.0;
    // Its cells say that it is nearly empty, whatever it states.
    if state.level_of_kind(id, &[Kind::NearEmpty, Kind::SocDrift]).is_some() {
        remaining = remaining.min(full * 0.1);
    }
    let test = state.last_test(id, plate.installed_at()).filter(|test| !test.at_least);
    let tested = test.map(|test| typed.or(design).unwrap_or(full) * f64::from(test.permille) / 1000.0);
    // A test has measured what a weak cell costs.
    let is_explained = tested.is_some() && findings.iter().all(|it| it.cause != Some(Cause::SelfDischarge));
    let lost = tested.map_or(0.0, |tested| full - tested).max(if is_explained { 0.0 } else { full * lost });
    let coldest =
        values.temperatures.iter().filter(|it| it.is_on_a_cell() && it.deci_c > -250).map(|it| it.deci_c).min();
    let celsius = f64::from(coldest.unwrap_or(250)) / 10.0;
    let warmth = 1.0 + (celsius - 20.0).min(0.0) * 0.01 + celsius.min(0.0) * 0.005;
    let part = Part::new(state.name(id), [remaining, full], lost, warmth);
    Some(Part { most: design.or(typed).unwrap_or(full).max(full), ..part })
}
