//! One discharge's time, as it was found or marked, and what was drawn in it.

use std::ops::Range;

use cellwire_model::Millis;

use super::Plan;
use super::channel::{Channel, overlap, whole};
use super::curve::Curve;
use super::meter::{HOUR_MS, Meter};
use super::runs::{LEAST_MA, Run, Sample};
use super::watch::Clock;

/// A load that came and went sooner is no discharge.
const SHORTEST_MS: Millis = 10_000;

/// Its times are the line's own.
#[derive(Clone, Debug)]
pub(super) struct Span<'a> {
    pub meter: &'a Meter,
    pub start: Millis,
    pub end: Millis,
    /// The blocks are read after the current, so readings up to this time may still be on load.
    pub until: Millis,
    pub before: Option<Millis>,
    pub is_open: bool,
    pub resumes: bool,
    pub is_ended_by_hand: bool,
    pub has_clock_step: bool,

    pub pauses: Vec<Range<Millis>>,
    /// That of the measured current; 0 where there is none.
    pub sign: f64,
    /// The count at its start and at its end.
    counts: [f64; 2],
    typed_ma: Option<i32>,
}

impl<'a> Span<'a> {
    /// In order.
    pub fn all(meter: &'a Meter, clock: &Clock, plan: &Plan) -> Vec<Self> {
        let mut runs = meter.finder.runs();
        let start = plan.start.map(|stamp| clock.time(stamp));
        let end = plan.end.map(|stamp| clock.time(stamp)).filter(|end| start.is_none_or(|start| start < *end));
        let marked = mark(meter, &mut runs, start, end);
        let mut spans = Vec::new();
        for (index, run) in runs.into_iter().enumerate() {
            let (is_marked, is_open) = (marked == Some(index), run.until.is_none());
            if is_marked || is_open || run.last.at - run.first.at >= SHORTEST_MS {
                spans.push(Self {
                    meter,
                    start: run.first.at,
                    end: run.last.at,
                    until: run.until.map_or(clock.now, |until| until - 1).max(run.last.at),
                    before: run.before,
                    resumes: run.resumes,
                    is_open,
                    is_ended_by_hand: is_marked && end == Some(run.last.at),
                    has_clock_step: clock.steps_within(run.first.at, run.last.at),
                    pauses: run.pauses,
                    sign: run.sign.into(),
                    counts: [run.first.mah, run.last.mah],
                    typed_ma: plan.current_ma.filter(|_| run.sign == 0),
                });
            }
        }
        spans
    }

    pub fn is_measured(&self) -> bool {
        self.sign != 0.0
    }

    /// The time on load up to `time`.
    pub fn loaded_ms(&self, time: Millis) -> Millis {
        let time = time.clamp(self.start, self.end);
        time - self.start - overlap(&self.pauses, self.start, time)
    }

    fn growth(&self, sum: &Curve) -> Option<f64> {
        Some(sum.at(self.end)? - sum.at(self.start)?)
    }

    /// `None` where the current is neither measured nor typed.
    pub fn mah_by(&self, time: Millis) -> Option<f64> {
        if !self.is_measured() {
            return Some(f64::from(self.typed_ma?) * self.loaded_ms(time) as f64 / HOUR_MS);
        }
        let count = if time < self.end { self.meter.charge.at(time.max(self.start))? } else { self.counts[1] };
        Some(at_least_zero((count - self.counts[0]) * self.sign))
    }

    pub fn mwh(&self) -> Option<f64> {
        if self.is_measured() {
            return self.growth(&self.meter.energy).map(|mwh| at_least_zero(mwh * self.sign));
        }
        let times = (0..20).map(|step| self.start + (self.end - self.start) * (2 * step + 1) / 40);
        let cell_mv = times.filter_map(|time| self.meter.median.at(time)).sum::<f64>() / 20.0;
        let cells = self.meter.parts.len().max(1) as f64 * f64::from(self.meter.cells);
        Some(self.mah_by(self.end)? * cell_mv * cells / 1000.0)
    }

    /// In the direction of discharge.
    pub fn ma_at(&self, time: Millis) -> Option<i32> {
        match self.is_measured() {
            true => self.meter.current.at(time).map(|ma| whole(f64::from(ma) * self.sign)),
            false => self.typed_ma.map(|ma| if self.is_on_load(time) { ma } else { 0 }),
        }
    }

    /// The mean over the time on load, and its standard deviation as a share of it.
    pub fn load(&self) -> Option<(f64, f64)> {
        let hours = self.loaded_ms(self.end) as f64 / HOUR_MS;
        if !self.is_measured() || hours == 0.0 {
            return self.ma_at(self.start).map(|ma| (ma.into(), 0.0));
        }
        let on_load = |sum: &Curve| {
            let within = |it: &Range<Millis>| Some(sum.at(it.end.min(self.end))? - sum.at(it.start.min(self.end))?);
            Some((self.growth(sum)? - self.pauses.iter().filter_map(within).sum::<f64>()) / hours)
        };
        let (ma, squared) = (on_load(&self.meter.charge)?.abs(), on_load(&self.meter.squares)? * 1e6);
        Some((ma, (squared - ma * ma).max(0.0).sqrt() / ma.max(1.0)))
    }

    fn is_on_load(&self, time: Millis) -> bool {
        (self.start..=self.end).contains(&time) && !self.pauses.iter().any(|it| it.start < time && time < it.end)
    }

    /// How long the current, or the voltage that stands for it, was not read.
    pub fn missing_ms(&self) -> Millis {
        let voltages = self.meter.parts.iter().map(|part| &part.voltage);
        let unread = voltages.map(|voltage| voltage.missing(self.start, self.end)).min();
        if self.is_measured() { self.meter.current.missing(self.start, self.end) } else { unread.unwrap_or(0) }
    }

    /// When a voltage first came down to `limit_mv`, from the time `from` on. One reading that the next takes back,
    /// with the load still on, is noise.
    pub fn crossing(&self, voltage: &Channel, limit_mv: i32, from: Millis) -> Option<Millis> {
        let (limit, last) = (f64::from(limit_mv), voltage.curve.last()?.0);
        let from = from.max(voltage.curve.first()?.0);
        let mut above = (from <= self.until.min(last)).then_some((from, voltage.curve.at(from)?))?;
        let mut ahead = voltage.curve.after(from).peekable();
        let holds = |next: Option<&(Millis, f64)>| next.is_none_or(|&(at, mv)| mv <= limit || !self.is_on_load(at));
        if above.1 <= limit && holds(ahead.peek()) {
            return Some(from);
        }
        while let Some((at, mv)) = ahead.next() {
            if mv > limit {
                above = (at, mv);
            } else if holds(ahead.peek()) {
                let way = ((above.1 - limit) / (above.1 - mv)).clamp(0.0, 1.0);
                return Some(above.0 + ((at - above.0) as f64 * way) as Millis).filter(|time| *time <= self.until);
            }
            if at >= self.until {
                break;
            }
        }
        None
    }

    /// The ms that a voltage would take to `limit_mv` at its slope of late. `None` early on, and while it is level.
    pub fn time_to(&self, voltage: &Channel, limit_mv: i32) -> Option<f64> {
        let elapsed = Some(self.end - self.start).filter(|ms| *ms >= 900_000)?;
        let (window, now) = ((elapsed / 25).max(300_000), voltage.curve.at(self.end)?);
        let fall = Some(voltage.curve.at(self.end - window)? - now).filter(|fall| *fall > now / 2000.0)?;
        Some((now - f64::from(limit_mv)).max(0.0) / fall * window as f64)
    }

    /// A voltage's last reading on load, and the time up to which it was read.
    pub fn last_on_load(&self, voltage: &Channel) -> Option<(Millis, i32)> {
        let gap = voltage.gaps.iter().find(|gap| gap.start < self.end && gap.end > self.until);
        let read_until = gap.map_or(voltage.curve.last()?.0, |gap| gap.start);
        if read_until < self.start || voltage.curve.first()?.0 > self.until {
            return None;
        }
        // A reading from just before the last current may be the last on load.
        let recent = (self.end - (self.until - self.end)).max(self.start).min(read_until);
        let (low, _) = voltage.curve.extremes(recent, self.until.min(read_until))?;
        let mv = if self.is_open { voltage.curve.at(self.until)? } else { low };
        let is_silent = gap.is_some() || voltage.missing(self.end - 1, self.end) > 0;
        Some((if is_silent { read_until } else { self.end }, whole(mv)))
    }
}

/// Puts one run in place of those that the marks concern, and tells where it stands.
fn mark(meter: &Meter, runs: &mut Vec<Run>, start: Option<Millis>, end: Option<Millis>) -> Option<usize> {
    let (first_read, last) = (meter.charge.first()?.0, meter.last?);
    let to = end.map_or(runs.len(), |end| runs.partition_point(|run| run.first.at < end));
    let from = match start {
        Some(start) => runs.partition_point(|run| run.until.is_some() && run.last.at <= start).min(to),
        None => end.and(to.checked_sub(1))?,
    };
    let to = if end.is_some() { to } else { to.min(from + 1) };
    let sample = |at: Millis| {
        let at = at.clamp(first_read, last.at);
        Sample { at, mah: meter.charge.at(at).unwrap_or(0.0), ..last }
    };
    let found = runs.drain(from..to).reduce(|mut run, next| {
        run.join(&next);
        run
    });
    let is_found = found.is_some();
    let mut run = match found {
        Some(run) => run,
        None => Run { first: sample(start?), last, ..Run::default() },
    };
    // Where the current is measured, a mark can only narrow what it shows.
    if let Some(start) = start.filter(|start| run.sign == 0 || *start > run.first.at) {
        run.first = sample(start);
        run.before = (start > first_read).then_some(run.first.at);
    }
    if let Some(end) = end.filter(|end| *end <= last.at && (run.sign == 0 || *end < run.last.at)) {
        (run.last, run.until) = (sample(end), Some(end));
    } else if end.is_some() && run.until.is_none() {
        run.until = Some(last.at);
    }
    run.pauses.retain(|pause| pause.start >= run.first.at);
    let mean_ma = (run.last.mah - run.first.mah) * HOUR_MS / (run.last.at - run.first.at).max(1) as f64;
    if !is_found && mean_ma.abs() >= LEAST_MA.into() {
        run.sign = mean_ma.signum() as i32;
    }
    (run.first.at <= run.last.at && (is_found || !meter.finder.is_pack)).then(|| {
        runs.insert(from, run);
        from
    })
}

/// `max` may give a zero with a minus sign, which an export would show.
fn at_least_zero(figure: f64) -> f64 {
    if figure > 0.0 { figure } else { 0.0 }
}
