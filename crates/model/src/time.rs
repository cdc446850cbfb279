//! When something was seen.

/// Milliseconds. Since 1970 (UTC) on a live line and in a recording; in a capture as its stamps read,
/// which may be a time of day or a time since the log began.
pub type Millis = i64;

/// A reading's origin and its time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    /// The place of its frame or row in the log, from 0.
    pub frame: usize,
    pub time: Option<Millis>,
}

/// A value and when it came. A capture may have no times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timed<T> {
    pub value: T,
    pub at: Option<Millis>,
}

/// Keeps a value as the last one, if it was sent.
pub(crate) fn keep<T>(last: &mut Option<Timed<T>>, value: Option<T>, at: Option<Millis>) {
    if let Some(value) = value {
        *last = Some(Timed { value, at });
    }
}
