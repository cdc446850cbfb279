//! The one time that lines and recordings go by, made from the laptop's two clocks.

use cellwire_model::Millis;

/// A smaller lead of the wall clock is only jitter.
const JITTER_MS: Millis = 1000;

/// The laptop's clocks at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Time {
    /// It never steps, but on some systems it stands still while the laptop sleeps.
    pub uptime: Millis,
    /// Since 1970. The user or the network may set it at any moment.
    pub wall: Millis,
    pub utc_offset_minutes: i32,
}

/// What the wall clock has done beside running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Gap,
    PutBack,
}

/// Counts from 1970 and never goes back. A wall clock that leaps ahead cannot be told from sleep, so both are a gap.
#[derive(Debug)]
pub(crate) struct Clock {
    time: Time,
    /// What to add to the uptime.
    origin: Millis,
    /// How far the wall clock has been put back since [`Clock::align`].
    lag: Millis,
}

impl Clock {
    pub fn new(time: Time) -> Self {
        Self { time, origin: time.wall - time.uptime, lag: 0 }
    }

    pub fn advance(&mut self, time: Time) -> Option<Step> {
        self.time = Time { uptime: time.uptime.max(self.time.uptime), ..time };
        let step = time.wall - self.wall();
        if step > JITTER_MS {
            self.origin += step;
            Some(Step::Gap)
        } else if step < -JITTER_MS {
            self.lag -= step;
            Some(Step::PutBack)
        } else {
            None
        }
    }

    pub fn lag(&self) -> Millis {
        self.lag
    }

    /// Takes up the wall clock's time. Only while nothing is being timed.
    pub fn align(&mut self) {
        *self = Self::new(self.time);
    }

    pub fn now(&self) -> Millis {
        self.origin + self.time.uptime
    }

    pub fn wall(&self) -> Millis {
        self.now() - self.lag
    }

    pub fn uptime(&self) -> Millis {
        self.time.uptime
    }

    pub fn utc_offset_minutes(&self) -> i32 {
        self.time.utc_offset_minutes
    }
}
