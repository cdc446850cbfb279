//! Raw numbers and what they stand for.

use core::fmt;

/// How a raw number becomes a value: `(raw × step − offset) / 10^decimals`, in `unit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    step: i16,
    offset: i16,
    decimals: u8,
    unit: &'static str,
}

impl Scale {
    /// For a count.
    pub const PLAIN: Self = Self::new(0, "");

    /// Raw numbers that count tenths, hundredths and so on of `unit`.
    pub const fn new(decimals: u8, unit: &'static str) -> Self {
        Self { step: 1, offset: 0, decimals: if decimals > 9 { 9 } else { decimals }, unit }
    }

    /// With each raw unit worth so many of them.
    pub const fn step(self, step: i16) -> Self {
        Self { step, ..self }
    }

    /// With so many of them taken off.
    pub const fn offset(self, offset: i16) -> Self {
        Self { offset, ..self }
    }

    /// The value that `raw` stands for.
    pub const fn of(self, raw: i64) -> Quantity {
        Quantity { raw, scale: self }
    }

    /// The value of `raw`, without its decimal point.
    pub const fn apply(self, raw: i64) -> i64 {
        raw.saturating_mul(self.step as i64).saturating_sub(self.offset as i64)
    }

    /// The raw number for such a value.
    pub const fn invert(self, value: i64) -> i64 {
        (value + self.offset as i64) / self.step as i64
    }

    fn write(self, units: i64, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (one, size) = (10u64.pow(self.decimals.into()), units.unsigned_abs());
        write!(out, "{}{}", if units < 0 { "-" } else { "" }, size / one)?;
        if self.decimals > 0 {
            write!(out, ".{:01$}", size % one, self.decimals.into())?;
        }
        if self.unit.is_empty() { Ok(()) } else { write!(out, " {}", self.unit) }
    }
}

/// Reads as `× 0.1 °C − 273.0 °C`, and as nothing for a plain count.
impl fmt::Display for Scale {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::PLAIN {
            return Ok(());
        }
        out.write_str("× ")?;
        self.write(self.step.into(), out)?;
        if self.offset != 0 {
            out.write_str(if self.offset < 0 { " + " } else { " − " })?;
            self.write(self.offset.unsigned_abs().into(), out)?;
        }
        Ok(())
    }
}

/// A raw number with its scale. It displays exactly, with its unit.
///
/// ```
/// assert_eq!(cellwire_terms::Scale::new(2, "A").of(-5).to_string(), "-0.05 A");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quantity {
    /// The number on the wire.
    pub raw: i64,
    /// What it counts.
    pub scale: Scale,
}

impl fmt::Display for Quantity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.scale.write(self.scale.apply(self.raw), out)
    }
}
