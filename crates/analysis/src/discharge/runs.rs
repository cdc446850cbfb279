//! Finds the discharges in a battery's current and voltage.
//!
//! A *leg* is a stretch of like current. Which sign of a string's current is discharge is not known, so a leg is
//! told by what its voltage did. Legs of discharge with short pauses between them make one *run*.

use std::ops::Range;

use cellwire_model::Millis;

use super::channel::drop_least;

const MINUTE: Millis = 60_000;
/// Less is a sensor's offset, or float current.
pub(super) const LEAST_MA: i32 = 250;
/// The dip at the start of a discharge has passed by then.
const SETTLING: Millis = 10 * MINUTE;
/// No pause up to the first splits a run, nor one up to the second unless the battery was charged in it.
const PAUSES: [Millis; 2] = [3 * MINUTE, 30 * MINUTE];
/// Anything may have happened in a longer gap.
const LONGEST_GAP: Millis = 180 * MINUTE;
/// The voltage trails the current by up to so many samples.
const SAMPLES_TO_CATCH_UP: u8 = 3;
/// In mV a cell: a lead-acid string is on charge from here up.
pub(super) const ON_CHARGE_MV: i32 = 2200;
const NOISE_MV: i32 = 6;
const MOST_RUNS: usize = 64;
const MOST_PAUSES: usize = 64;

/// The battery at one poll.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    pub at: Millis,
    /// `None` where nothing measures it now.
    pub ma: Option<i32>,
    /// The median cell; 0 until it is known.
    pub mv: i32,
    /// The count so far, in the current's own sign.
    pub mah: f64,
    pub is_charged: bool,
    pub after_gap: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    /// The first and the last sample on load.
    pub first: Sample,
    pub last: Sample,
    /// When it was last seen before the load came on.
    pub before: Option<Millis>,
    /// When it was first seen with the load off.
    pub until: Option<Millis>,
    /// That of its current; 0 where only the voltage tells of it.
    pub sign: i32,
    pub pauses: Vec<Range<Millis>>,
    /// Whether it began where the run before it left off, so that it cannot have been full.
    pub resumes: bool,
}

impl Run {
    fn mah(&self) -> f64 {
        (self.last.mah - self.first.mah) * f64::from(self.sign)
    }

    pub fn join(&mut self, next: &Self) {
        self.pauses.push(self.last.at..next.first.at);
        self.pauses.extend_from_slice(&next.pauses);
        while self.pauses.len() > MOST_PAUSES {
            drop_least(&mut self.pauses, |pause| pause.end - pause.start);
        }
        (self.last, self.until) = (next.last, next.until);
    }
}

#[derive(Clone, Copy, Debug)]
struct Leg {
    before: Option<Sample>,
    first: Sample,
    last: Sample,
    /// The last sample near the lowest voltage, with that voltage.
    low: Sample,
    sign: i32,
    /// The voltage that it has fallen from.
    high_mv: i32,
    /// Its voltage once that has caught up with the load, and how many samples it has had.
    early_mv: i32,
    samples: u8,
    /// Whether it may rise first and still be a discharge: its start was not seen, or the load became lighter.
    may_rise: bool,
    /// The samples on either side of a gap, and how many have come since.
    gap: Option<(Sample, Sample, u8)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Finder {
    /// A pack's sign is known: discharge is negative.
    pub is_pack: bool,
    runs: Vec<Run>,
    leg: Option<Leg>,
    /// The highest voltage of the last minutes, from which a load that nothing measures shows as a drop.
    recent: Sample,
    /// The first voltage, and its time. It may be known before any current is.
    pub first_voltage: Option<(Millis, i32)>,
}

fn sign_of(ma: i32) -> i32 {
    if ma.saturating_abs() >= LEAST_MA { ma.signum() } else { 0 }
}

/// Whether a lead-acid cell's voltage is that of a discharge. A light load leaves a full one above 2.12 V for an hour.
pub(super) fn is_under_load(mv: i32, ma: Option<i32>) -> bool {
    mv < 2120 || mv < 2170 && ma.is_some_and(|ma| ma.unsigned_abs() >= 800)
}

impl Finder {
    /// In order. The last has no `until` while it goes on.
    pub fn runs(&self) -> Vec<Run> {
        let mut runs = self.runs.clone();
        self.leg.iter().filter(|leg| self.is_discharge(leg)).for_each(|leg| add(&mut runs, leg, None, self.is_pack));
        runs
    }

    pub fn take(&mut self, sample: Sample) {
        self.leg = Some(match self.leg {
            Some(leg) => self.follow(leg, sample),
            None => self.begin(None, sample),
        });
        if sample.mv >= self.recent.mv || sample.at - self.recent.at > 2 * MINUTE {
            self.recent = sample;
        }
    }

    fn begin(&self, before: Option<Sample>, first: Sample) -> Leg {
        let (before, sign) = (before.filter(|_| !first.after_gap), first.ma.map_or(0, sign_of));
        let follows_load = self.runs.last().is_some_and(|run| run.sign == sign && run.until == Some(first.at));
        let high_mv = before.map_or(if first.after_gap { 0 } else { first.mv }, |it| it.mv.max(first.mv));
        let at_first = self.first_voltage.filter(|(at, _)| self.runs.is_empty() && first.at - at <= MINUTE);
        let high_mv = high_mv.max(at_first.map_or(0, |(_, mv)| mv));
        let may_rise = before.is_none() || follows_load;
        Leg {
            before,
            first,
            last: first,
            low: first,
            sign,
            high_mv,
            early_mv: first.mv,
            samples: 1,
            may_rise,
            gap: None,
        }
    }

    /// The leg that `sample` belongs to.
    fn follow(&mut self, mut leg: Leg, sample: Sample) -> Leg {
        if sample.at - leg.last.at > LONGEST_GAP || self.has_other_current(&leg, sample) {
            self.close(&leg, sample.at);
            return self.begin(Some(leg.last), sample);
        }
        match leg.gap {
            None if sample.after_gap => leg.gap = Some((leg.last, sample, 0)),
            Some((last, first, since @ ..SAMPLES_TO_CATCH_UP)) => leg.gap = Some((last, first, since + 1)),
            // It was charged, or rested, while nobody listened.
            Some((last, first, _)) if sample.mv > last.mv + 60 => {
                self.close(&Leg { last, ..leg }, first.at);
                leg = Leg { low: sample, ..self.begin(None, first) };
            }
            Some(_) => leg.gap = None,
            None if self.is_pack => {}
            None if has_recovered(&leg, sample) => {
                self.close(&Leg { last: leg.low, ..leg }, sample.at);
                return self.begin(Some(leg.last), sample);
            }
            None if sample.ma.is_none() && sample.mv < self.recent.mv - 15 && !self.is_discharge(&leg) => {
                return self.begin(Some(self.recent), sample);
            }
            // Float current of the same sign may pass into a discharge with no step.
            None if sample.mv >= ON_CHARGE_MV && sample.at - leg.first.at > SETTLING => {
                return self.begin(Some(leg.last), sample);
            }
            None => {}
        }
        let has_settled = (leg.last.at..sample.at).contains(&(leg.first.at + SETTLING));
        if has_settled && leg.may_rise || leg.high_mv == 0 {
            leg.high_mv = leg.high_mv.max(sample.mv);
        }
        if has_settled || leg.low.mv == 0 {
            leg.low = sample;
        } else if sample.mv <= leg.low.mv + NOISE_MV {
            leg.low = Sample { mv: sample.mv.min(leg.low.mv), ..sample };
        }
        if leg.samples <= SAMPLES_TO_CATCH_UP || sample.at - leg.first.at <= PAUSES[0] {
            leg.early_mv = sample.mv;
        }
        Leg { last: sample, samples: leg.samples.saturating_add(1), ..leg }
    }

    fn has_other_current(&self, leg: &Leg, sample: Sample) -> bool {
        let Some(ma) = sample.ma else { return false };
        let [now, last] = [ma, leg.last.ma.unwrap_or(ma)].map(|ma| i64::from(ma).abs());
        sign_of(ma) != leg.sign || leg.sign != 0 && !self.is_pack && (now > last * 5 || now * 10 < last)
    }

    fn is_discharge(&self, leg: &Leg) -> bool {
        let (mv, fall) = (leg.last.mv, leg.high_mv - leg.last.mv);
        match leg.sign {
            sign if self.is_pack => sign < 0,
            _ if mv == 0 => false,
            // The voltage is slow to leave that of the discharge when the charger comes back.
            sign if self
                .runs
                .last()
                .is_some_and(|run| run.sign * sign < 0 && leg.first.at - run.last.at <= SETTLING) =>
            {
                false
            }
            0 => leg.first.ma.is_none() && mv < 2100 && fall >= 40,
            // The load was on before the readings began: no charger holds a string so low.
            _ if leg.before.is_none() && mv < 2000 && fall > -NOISE_MV => true,
            _ => fall >= 10 && is_under_load(mv, leg.last.ma),
        }
    }

    fn close(&mut self, leg: &Leg, until: Millis) {
        if self.is_discharge(leg) {
            add(&mut self.runs, leg, Some(until), self.is_pack);
        }
        if self.runs.len() > MOST_RUNS {
            drop_least(&mut self.runs, |run| run.last.at - run.first.at);
        }
    }
}

/// Whether the voltage says that the load is off, though the current does not: nothing measures it, or the
/// monitor sends it with no sign.
fn has_recovered(leg: &Leg, sample: Sample) -> bool {
    let is_in_dip = leg.last.at - leg.first.at <= SETTLING;
    let rise = match sample.ma {
        Some(_) => 250,
        None if is_in_dip => 80,
        None => 30,
    };
    leg.low.mv > 0 && (sample.mv > leg.low.mv + rise || sample.mv >= ON_CHARGE_MV && leg.low.mv < 2120)
}

fn add(runs: &mut Vec<Run>, leg: &Leg, until: Option<Millis>, is_pack: bool) {
    let Leg { before, first, last, sign, .. } = *leg;
    let mut next = Run { first, last, before: before.map(|it| it.at), until, sign, pauses: Vec::new(), resumes: false };
    if let Some(run) = runs.last_mut().filter(|run| run.sign == sign) {
        let put_back = (run.last.mah - first.mah) * f64::from(sign);
        // A charger lifts a string to float within minutes. Back on load, it shows how much it took.
        next.resumes = !is_pack && leg.early_mv <= run.last.mv.min(2030) + 25 && put_back <= run.mah() / 2.0;
        let was_charged = before.is_none_or(|it| it.is_charged) || put_back > run.mah() / 50.0;
        if first.at - run.last.at <= PAUSES[usize::from(!was_charged || next.resumes && before.is_some())] {
            return run.join(&next);
        }
        // After longer it may have been charged unseen, and be weak enough to sag at once.
        next.resumes &= first.at - run.last.at <= LONGEST_GAP;
    }
    runs.push(next);
}
