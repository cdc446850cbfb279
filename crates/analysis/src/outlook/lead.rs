//! The backup time of lead-acid strings: rating × the share for that time × temperature × health.

use cellwire_model::{Measure, SiteLoad, YEAR};
use cellwire_words::figure::fixed;
use cellwire_words::outlook::*;
use cellwire_words::{Phrase, say};

use super::backup::{left_out, sentences, without};
use super::span::duration;
use super::{Backup, Holds, TimeRange};
use crate::lead_table::{least_share, mean_volts, usual_share, warmth};
use crate::{Assessment, Finding, Kind, Level, StringState, Subject};

/// Resistance does not measure capacity, so with no test the health is a range.
const SOUND: [f64; 2] = [0.8, 1.0];
const WEAR_UNKNOWN: [f64; 2] = [0.5, 1.0];
const WEARING: [f64; 2] = [0.5, 0.9];
/// A test's own error, and what a string may lose in each year after it.
const TESTED: [f64; 2] = [0.975, 1.0];
const LOST_A_YEAR: [f64; 2] = [0.03, 0.015];

/// One string that can be counted on.
#[derive(Clone)]
struct Part {
    name: Phrase,
    rated_ah: f64,
    health: [f64; 2],
    is_tested: bool,
}

/// What all strings have in common.
#[derive(Clone, Copy)]
struct Duty {
    load: SiteLoad,
    /// In a block, and in a string.
    cells: i32,
    all_cells: f64,
    deci_c: Option<i32>,
}

impl Duty {
    /// A UPS draws constant power, and so more current at the lower voltage of a short discharge.
    fn amps(self, minutes: f64) -> f64 {
        match self.load {
            SiteLoad::Milliamps(ma) => f64::from(ma) / 1000.0,
            SiteLoad::Milliwatts(mw) => f64::from(mw) / 1000.0 / (self.all_cells * mean_volts(minutes)),
        }
    }

    /// The time in which the load takes all that so many Ah give in that time.
    fn minutes(self, ah: f64, share: fn(i32, f64) -> f64) -> f64 {
        let lasts = |minutes: f64| {
            ah * share(self.cells, minutes) * warmth(minutes, self.deci_c) >= self.amps(minutes) * minutes / 60.0
        };
        let halve = |(low, high): (f64, f64), _| {
            let middle = (low * high).sqrt();
            if lasts(middle) { (middle, high) } else { (low, middle) }
        };
        (0..30).fold((0.1, 600_000.0), halve).0
    }

    /// The low end and the high end, each as its Ah and its minutes.
    fn ends(self, parts: &[Part], charge: [f64; 2]) -> [(f64, f64); 2] {
        [0, 1].map(|end| {
            let ah = parts.iter().map(|part| part.rated_ah * part.health[end]).sum::<f64>() * charge[end];
            (ah, self.minutes(ah, [least_share, usual_share][end]))
        })
    }

    fn range(self, parts: &[Part], charge: [f64; 2]) -> Option<TimeRange> {
        let [(_, low), (_, high)] = self.ends(parts, charge);
        Some(TimeRange::new(low / 60.0, high / 60.0)).filter(|range| !parts.is_empty() && range.low > 0)
    }
}

/// `None` where no block has been read.
pub(super) fn work_out(state: &Assessment, findings: &[Finding], backup: &mut Backup) -> Option<()> {
    let (line, whole) = (backup.line, state.string(backup.line));
    let (layout, cells) = (state.layout(line), whole.block_size?.cells());
    let blocks = layout.blocks.map_or((whole.blocks + whole.left_out) / usize::from(layout.strings()), usize::from);
    let duty = Duty {
        load: backup.load,
        cells,
        all_cells: blocks as f64 * f64::from(cells),
        deci_c: state.string_deci_c(line, &whole),
    };
    let (mut parts, mut failed) = (Vec::new(), Vec::new());
    for string in 0..layout.strings() {
        let subject = state.string_subject(line, string);
        let is_its = |found: &&Finding| match found.subject {
            Subject::Device(id) => id.line == line && layout.string_of(id.device) == string,
            other => other == subject || other == Subject::Line(line),
        };
        let (name, own) = (state.unit_name(subject), findings.iter().filter(is_its).collect::<Vec<_>>());
        match state.string_nameplate(line, string).rated_mah {
            _ if own.iter().any(|found| cannot_be_relied_on(found)) => failed.push(name),
            Some(mah) => {
                let (health, is_tested) = health(state, line, string, &own);
                parts.push(Part { name, rated_ah: f64::from(mah) / 1000.0, health, is_tested });
            }
            None => return Some(()),
        }
    }
    let charge = charge(state.string_state(line), whole.median_mv? / cells);
    let ends = duty.ends(&parts, charge);
    backup.load_ma = Some((duty.amps(if parts.is_empty() { 60.0 } else { ends[0].1 }) * 1000.0).round() as i32);
    backup.when_full = duty.range(&parts, [1.0; 2]);
    let Some(range) = duty.range(&parts, charge) else {
        (backup.holds, backup.basis) = (Holds::Unreliable, NOTHING_IS_LEFT.into());
        return Some(());
    };
    let basis = if parts.iter().all(|part| part.is_tested) { BY_THE_TEST } else { BY_THE_RATING };
    let not_full = (charge != [1.0; 2]).then(|| IT_IS_NOT_FULL.into());
    (backup.holds, backup.basis) =
        (Holds::For(range), sentences([Some(basis.into()), not_full.clone(), left_out(failed)]));
    backup.what_ifs.extend(not_full.and(backup.when_full).map(|range| say!(WHEN_FULL, range.phrase())));
    backup.arithmetic = arithmetic(duty, &parts, ends);
    let weakest =
        (0..parts.len()).min_by_key(|index| (parts[*index].rated_ah * parts[*index].health[0] * 1000.0) as i64);
    if let Some(weakest) = weakest.filter(|_| parts.len() > 1).map(|index| parts.remove(index)) {
        backup.what_ifs.push(without(weakest.name, duty.range(&parts, charge)));
    }
    Some(())
}

fn cannot_be_relied_on(found: &Finding) -> bool {
    use Kind::*;
    found.level == Level::Act
        && matches!(found.kind, BlockVoltage | Resistance | ResistanceOverRange | Worn | Flat | StringApart)
}

/// A string is as good as its worst block. With it, whether a recent test has measured that.
fn health(state: &Assessment, line: u8, string: u8, findings: &[&Finding]) -> ([f64; 2], bool) {
    use Kind::*;
    let wear = state.wear(line, string);
    let is_wearing =
        findings.iter().any(|it| matches!(it.kind, BlockVoltage | Resistance | Worn | Aged | MissingBlock | Tested));
    let is_surveyed = wear.blocks.iter().all(|block| block.uohm.is_some()) && wear.wrong_uohm.is_none();
    let untested = match () {
        _ if is_wearing => WEARING,
        _ if wear.is_known && (is_surveyed || wear.age.is_some_and(|age| age < YEAR)) => SOUND,
        _ => WEAR_UNKNOWN,
    };
    let Some(worst) =
        wear.blocks.iter().filter_map(|block| block.test).min_by_key(|test| (test.permille, test.at_least))
    else {
        return (untested, false);
    };
    let years = state.date().map_or(0, |today| today.saturating_sub(worst.time).max(0)) as f64 / YEAR as f64;
    let tested = [0, 1]
        .map(|end| f64::from(worst.permille.min(1200)) / 1000.0 * (TESTED[end] - LOST_A_YEAR[end] * years.min(10.0)));
    let is_whole = wear.usual(|block| block.test.map(|_| 0)).is_some();
    match worst {
        _ if years > 2.0 || !is_whole => (
            [0, 1].map(|end| if worst.at_least { untested[end] } else { untested[end].min(tested[end] * SOUND[end]) }),
            false,
        ),
        _ if worst.at_least => ([tested[0], tested[1].max(1.0)], true),
        _ => (tested, true),
    }
}

/// The least and the most of its charge that it has.
fn charge(state: Option<StringState>, cell_mv: i32) -> [f64; 2] {
    let between = |empty: i32, full: i32| (f64::from(cell_mv - empty) / f64::from(full - empty)).clamp(0.02, 1.0);
    match state {
        Some(StringState::NotCharged) => [between(1960, 2150), between(1900, 2100)],
        Some(StringState::Discharging) => [between(1880, 2080), between(1780, 1980)],
        Some(StringState::Recharging) => [0.25, 1.0],
        _ => [1.0; 2],
    }
}

fn arithmetic(duty: Duty, parts: &[Part], ends: [(f64, f64); 2]) -> Vec<Phrase> {
    let ah = |ah: f64| fixed((ah * 10.0).round() as i64, 1, 1, "Ah");
    let percent = |share: f64| fixed((share * 100.0).round() as i64, 0, 0, "%");
    let strings = parts
        .iter()
        .map(|it| say!(STRING_GIVES, it.name.clone(), ah(it.rated_ah), percent(it.health[0]), percent(it.health[1])));
    let end = |(all, minutes): (f64, f64), share: fn(i32, f64) -> f64| {
        let amps = Measure::Amps.show((duty.amps(minutes) * 1000.0) as i32);
        let (share, warmth) = (percent(share(duty.cells, minutes)), percent(warmth(minutes, duty.deci_c)));
        let time = duration(if minutes < 120.0 { minutes as u32 } else { minutes as u32 / 6 * 6 });
        say!(LEAD_END, ah(all), share, warmth, Measure::Celsius.show(duty.deci_c.unwrap_or(250)), amps, time)
    };
    strings.chain([end(ends[0], least_share), end(ends[1], usual_share)]).collect()
}
