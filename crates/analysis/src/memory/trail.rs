//! The last readings of one figure, to tell a jump from a change.

use cellwire_model::{Millis, Moment};

/// The reading that a ruling rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    pub moment: Moment,
    /// Whether it is unlike both readings before it, and so may be damage that its checksum let through.
    pub is_jump: bool,
}

impl Source {
    /// For a ruling that has left out any jump already.
    pub fn believed(self) -> Self {
        Self { is_jump: false, ..self }
    }

    pub fn steady(frame: usize, time: Option<Millis>) -> Self {
        Self { moment: Moment { frame, time }, is_jump: false }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trail {
    pub source: Source,
    /// The newest first.
    last: [Option<i32>; 2],
}

impl Trail {
    pub fn take(&mut self, value: i32, moment: Moment, widest_step: u32) {
        let is_far = |earlier: &i32| earlier.abs_diff(value) > widest_step;
        self.source = Source { moment, is_jump: self.last[0].is_some() && self.last.iter().flatten().all(is_far) };
        self.last = [Some(value), self.last[0]];
    }

    pub fn is_first(&self) -> bool {
        self.last[1].is_none()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SensorMemory {
    pub voltage: Trail,
    pub temperature: Trail,
    pub resistance: Source,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MonitorMemory {
    pub voltage: Trail,
    pub current: Trail,
    pub temperature: Trail,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BoardMemory {
    /// Of whether the gauge could be read.
    pub voltage: Trail,
    pub temperature: Trail,
    pub status: Trail,
    pub charge: Trail,
    pub health: Trail,
}
