//! A range of measured values.

/// The lowest and the highest of something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds<T> {
    /// The lowest.
    pub low: T,
    /// The highest.
    pub high: T,
}

impl<T> Bounds<T> {
    /// Converts both ends.
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Bounds<U> {
        Bounds { low: change(self.low), high: change(self.high) }
    }
}
