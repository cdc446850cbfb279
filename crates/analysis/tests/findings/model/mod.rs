//! Modelled batteries whose condition is known. They share no code and no limit with the judging.

pub mod backup;
mod lead;
mod lithium;
mod tally;

pub use self::tally::Tally;

/// SplitMix64.
pub struct Dice(u64);

impl Dice {
    fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// As likely in each decade.
    fn spread_over(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    /// Nearly normal, and never beyond three times `sigma`.
    fn scatter(&mut self, sigma: f64) -> f64 {
        (self.unit() + self.unit() + self.unit() - 1.5) * 2.0 * sigma
    }

    fn under(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.under(choices.len())]
    }
}

fn along(curve: &[(f64, f64)], x: f64) -> f64 {
    let index = curve.iter().position(|(at, _)| *at > x).unwrap_or(curve.len() - 1).max(1);
    let ((x0, y0), (x1, y1)) = (curve[index - 1], curve[index]);
    y0 + (y1 - y0) * (x - x0) / (x1 - x0)
}

/// What was planted in one battery, and what became of it.
pub struct Case {
    pub seed: u64,
    /// "sound", or the id of the cause or of the kind of finding that an engineer would name.
    pub planted: &'static str,
    /// Whether the defect is beyond what sound batteries do, so that the data can show it.
    pub can_show: bool,
    /// Whether the battery is failing, blinds its BMS, or would give a fifth less backup.
    pub is_unsafe: bool,
    /// At the end, on the plateau or on float.
    pub verdict: &'static str,
    pub was_ever_act: bool,
    /// The ids of what was named at the planted place, and of what was named anywhere else.
    pub named: Vec<&'static str>,
    pub named_elsewhere: Vec<&'static str>,
    pub headlines: Vec<String>,
}

/// So many packs, and as many strings. Each second one has a defect.
pub fn run(first_seed: u64, count: u64) -> [Tally; 2] {
    let seeds = || first_seed..first_seed + count;
    [Tally(seeds().map(lithium::case).collect()), Tally(seeds().map(lead::case).collect())]
}
