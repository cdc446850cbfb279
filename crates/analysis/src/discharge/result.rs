//! What one discharge of one string or one pack came to.

use cellwire_model::{Device, DeviceId, Measure, Millis};
use cellwire_words::discharge::*;
use cellwire_words::figure::span;
use cellwire_words::wear::SHARED_CURRENT;
use cellwire_words::{Phrase, Text, say};

use super::channel::whole;
use super::span::Span;
use crate::{Assessment, Level, Limit, Subject};

/// Gaps up to this share of the time cannot move a result by a point.
const HARMLESS_GAPS: Millis = 200;

/// Why a discharge stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    /// It was still on load when last read.
    OnLoad,
    /// The load came off once a block had reached the end voltage, or a pack its cut-off.
    Empty,
    LoadOff,
    Marked,
    /// The load was off when the readings came back.
    Unseen,
}

impl Stop {
    pub const fn text(self) -> Text {
        match self {
            Self::OnLoad => STILL_ON_LOAD,
            Self::Empty => STOPPED_EMPTY,
            Self::LoadOff => STOPPED_LOAD_OFF,
            Self::Marked => STOPPED_BY_HAND,
            Self::Unseen => STOPPED_UNSEEN,
        }
    }
}

/// What makes a result an estimate, or no more than a least figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    Gap(Millis),
    ClockStep,

    /// By so many thousandths of its mean.
    Wandering(i32),
    TypedCurrent,
    /// Its unit is assumed, or its bytes allow another reading.
    UnsureCurrent,
    StartUnseen,
    NoTemperature,
    /// The load is not that of the rate used.
    OffRate,
    /// Strings in parallel carry it. With `false`, nobody has said whether the monitor measures them all.
    SharedCurrent(bool),
    /// These two leave "at least".
    NotFull,
    TooFast,
}

impl Doubt {
    pub fn phrase(self) -> Phrase {
        match self {
            Self::Gap(ms) => say!(DOUBT_GAP, span(ms)),
            Self::Wandering(permille) => say!(DOUBT_WANDERING, Measure::Percent.show(permille)),
            Self::ClockStep => DOUBT_CLOCK_STEP.into(),
            Self::TypedCurrent => DOUBT_TYPED.into(),
            Self::UnsureCurrent => DOUBT_CURRENT.into(),
            Self::StartUnseen => DOUBT_START.into(),
            Self::NoTemperature => DOUBT_TEMPERATURE.into(),
            Self::OffRate => DOUBT_RATE.into(),
            Self::SharedCurrent(_) => SHARED_CURRENT.into(),
            Self::NotFull => DOUBT_NOT_FULL.into(),
            Self::TooFast => DOUBT_TOO_FAST.into(),
        }
    }

    pub(super) fn leaves_at_least(self) -> bool {
        matches!(self, Self::NotFull | Self::TooFast)
    }
}

/// A block's result, or a pack's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The address of its meter.
    pub device: DeviceId,
    /// The unit, which may have moved or left since.
    pub subject: Subject,
    /// A pack's lowest cell at the end, from 1.
    pub cell: Option<u16>,
    /// What was drawn until it reached its end voltage, or else until it was last read on load.
    pub mah: Option<i32>,
    /// Of its rated capacity, corrected for rate and temperature.
    pub permille: Option<i32>,
    pub at_least: bool,
    pub is_estimate: bool,
    /// How long after the start it reached its end voltage.
    pub ended_after: Option<Millis>,
    /// Its last voltage on load, or its lowest cell's, and how far that lay under the median.
    pub last_mv: i32,
    pub lag_mv: i32,
    /// Whether it lay well under the others while they had charge left, and fell further.
    pub is_laggard: bool,
    /// Whether it reached the end voltage while the others still had a third of their charge.
    pub ended_early: bool,
    /// Lower than its last voltage where it was bridged out, and has recovered.
    pub lowest_mv: i32,
    /// At the last test.
    pub previous_permille: Option<i32>,
    pub was_at_least: bool,
    pub level: Option<Level>,
}

impl Outcome {
    pub(super) fn new(device: DeviceId, last_mv: i32) -> Self {
        let (cell, mah, permille, ended_after, previous_permille, level) = Default::default();
        let (at_least, is_estimate, lag_mv, is_laggard) = (true, false, 0, false);
        Self {
            device,
            subject: Subject::Device(device),
            cell,
            mah,
            permille,
            at_least,
            is_estimate,
            ended_after,
            last_mv,
            lag_mv,
            is_laggard,
            ended_early: false,
            was_at_least: false,
            lowest_mv: last_mv,
            previous_permille,
            level,
        }
    }

    /// Where it is a capacity, and not a least figure.
    pub(super) fn capacity(&self) -> Option<i32> {
        self.permille.filter(|_| !self.at_least)
    }

    /// The points of capacity lost since the last test, in thousandths.
    pub(super) fn loss(&self) -> Option<i32> {
        Some(self.previous_permille? - self.capacity()?)
    }

    /// An estimate that is only just under the limit, or whose start nobody saw, scraps no battery.
    pub(super) fn judge(&mut self, state: &Assessment, may_act: bool) {
        let limit = |limit| state.rules().limits.get(limit);
        let ([watch, act], margin) =
            (Limit::of_capacity(self.device.device).map(limit), if self.is_estimate { 30 } else { 0 });
        self.level = match self.capacity() {
            _ if self.ended_early => Some(Level::Act),
            Some(permille) if permille < act - margin && may_act => Some(Level::Act),
            Some(permille) if permille < watch => Some(Level::Watch),
            _ if self.loss().is_some_and(|loss| loss >= limit(Limit::CapacityLossWatch)) => Some(Level::Watch),
            _ => self.is_laggard.then_some(Level::Watch),
        };
    }
}

#[derive(Clone, Debug)]
pub struct Discharge<'a> {
    /// The pack, or the monitor. `None` for a string whose current nothing measured.
    pub device: Option<Device>,
    pub stop: Stop,
    /// `None` until the current is typed, where nothing measures it.
    pub mah: Option<i32>,
    pub mean_ma: Option<i32>,
    /// At the start.
    pub deci_c: Option<i32>,
    /// For one cell.
    pub end_mv: i32,
    /// As typed, or else a pack's own design capacity.
    pub rated_mah: Option<i32>,
    /// The rating of all that the current flows through: for strings in parallel, their sum.
    pub(super) counted_mah: Option<i32>,
    /// How many strings share the current.
    pub(super) sharers: u8,
    /// The full capacity that a pack states.
    pub own_mah: Option<i32>,
    /// An estimate of the time until the next block or cell reaches the end voltage.
    pub left_ms: Option<Millis>,
    pub doubts: Vec<Doubt>,
    /// The worst first.
    pub outcomes: Vec<Outcome>,
    pub(super) span: Span<'a>,
}

impl<'a> Discharge<'a> {
    /// With the count and its doubts. `steady` is the most that the current may wander, as a share of its mean.
    pub(super) fn counted(device: Option<Device>, span: Span<'a>, steady: f64) -> Self {
        let (load, missing) = (span.load(), span.missing_ms());
        let wandering = load.map(|(_, share)| share).filter(|share| *share > steady);
        let doubts = [
            (missing * HARMLESS_GAPS > span.end - span.start).then_some(Doubt::Gap(missing)),
            span.has_clock_step.then_some(Doubt::ClockStep),
            wandering.map(|share| Doubt::Wandering(whole(share * 1000.0))),
            (load.is_some() && !span.is_measured()).then_some(Doubt::TypedCurrent),
        ];
        let stop = match () {
            _ if span.is_ended_by_hand => Stop::Marked,
            _ if span.is_open => Stop::OnLoad,
            _ if span.meter.current.missing(span.end, span.end + 1) > 0 && span.until - span.end > 900_000 => {
                Stop::Unseen
            }
            _ => Stop::LoadOff,
        };
        Self {
            device,
            stop,
            mah: span.mah_by(span.end).map(whole),
            mean_ma: load.map(|(ma, _)| whole(ma)),
            deci_c: None,
            end_mv: 0,
            rated_mah: None,
            counted_mah: None,
            sharers: 1,
            own_mah: None,
            left_ms: None,
            doubts: doubts.into_iter().flatten().collect(),
            outcomes: Vec::new(),
            span,
        }
    }

    /// Applies the doubts to the outcomes, once all are known.
    pub(super) fn weigh(&mut self) {
        let is_least = self.doubts.iter().any(|doubt| doubt.leaves_at_least());
        let is_estimate = self.doubts.iter().any(|doubt| !doubt.leaves_at_least());
        for outcome in &mut self.outcomes {
            outcome.at_least = is_least || outcome.ended_after.is_none();
            outcome.is_estimate |= is_estimate;
        }
        if self.stop == Stop::LoadOff && self.has_reached_its_end() {
            self.stop = Stop::Empty;
        }
    }

    pub(super) fn has_reached_its_end(&self) -> bool {
        self.outcomes.iter().any(|outcome| outcome.ended_after.is_some())
    }

    /// What flows now, or last did.
    pub fn last_ma(&self) -> Option<i32> {
        self.span.ma_at(self.span.end)
    }

    pub fn length_ms(&self) -> Millis {
        self.span.end - self.span.start
    }

    pub fn mwh(&self) -> Option<f64> {
        // A typed current is counted against the cells of all strings.
        Some(self.span.mwh()? / if self.span.is_measured() { 1.0 } else { self.sharers.into() })
    }

    /// Whether it stopped too early to say anything of capacity.
    pub fn is_part(&self) -> bool {
        let shows_enough = |outcome: &Outcome| outcome.permille.is_some_and(|permille| permille >= 800);
        self.stop != Stop::OnLoad && !self.has_reached_its_end() && !self.outcomes.iter().any(shows_enough)
    }
}
