//! Where a value stands in a plot's height. The limits set the scale, never the values.

/// Linear from `low` to `high`. Beyond them it tightens, so that nothing is cut off and worse is always longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scale {
    low: i64,
    high: i64,
    /// Where `low` and `high` stand, in thousandths of the height from the bottom.
    places: [i64; 2],
}

impl Scale {
    pub fn around(middle: i32, reach: i32) -> Self {
        let (middle, reach) = (i64::from(middle), i64::from(reach).max(1));
        Self { low: middle - reach, high: middle + reach, places: [220, 780] }
    }

    /// For a value whose limits are all above it.
    pub fn rising(low: i32, high: i32) -> Self {
        let low = i64::from(low);
        Self { low, high: i64::from(high).max(low + 1), places: [if low == 0 { 0 } else { 100 }, 740] }
    }

    /// In thousandths of the height, from the top.
    pub fn y(self, value: i32) -> i64 {
        let (value, span, [low_at, high_at]) = (i64::from(value), self.high - self.low, self.places);
        // It leaves the linear part at the same slope, and never fills the room that is left.
        let tail = |beyond: i64, room: i64| {
            let linear = beyond * (high_at - low_at) / span;
            (linear * room).checked_div(linear + room).unwrap_or(0)
        };
        1000 - match value {
            _ if value < self.low => low_at - tail(self.low - value, low_at),
            _ if value > self.high => high_at + tail(value - self.high, 1000 - high_at),
            _ => low_at + (value - self.low) * (high_at - low_at) / span,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn worse_is_always_longer_and_nothing_leaves_the_plot() {
        let scale = Scale::around(3300, 100);
        let lengths = [0, 50, 100, 111, 400, 3300].map(|low| scale.y(3300 - low) - scale.y(3300));
        assert_eq!(lengths[..3], [0, 140, 280]);
        assert!(lengths.is_sorted_by(|one, next| one < next) && lengths[4] > lengths[3] * 7 / 5, "{lengths:?}");
        for scale in [scale, Scale::rising(0, 0), Scale::around(i32::MAX, i32::MIN), Scale::rising(i32::MAX, 5)] {
            assert!([i32::MIN, -1, 0, i32::MAX].iter().all(|value| (0..=1000).contains(&scale.y(*value))));
        }
    }
}
