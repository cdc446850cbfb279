//! What a bad line does to the devices' frames. The same seed gives the same faults.

use crate::Millis;

/// How often each fault strikes, in frames out of 10,000.
#[derive(Clone, Debug, Default)]
pub struct Faults {
    /// One to three bytes are changed.
    pub corrupted: u32,
    /// Random bytes come before the frame.
    pub noise: u32,
    pub lost_byte: u32,
    pub doubled_byte: u32,
    pub lost_frame: u32,
    /// The frame comes up to 1.5 s late.
    pub late: u32,
    /// The frame comes after the next one.
    pub swapped: u32,
    /// Holds back the very next frame by so long.
    pub delay_next: Option<Millis>,
    /// How many faults have struck.
    pub struck: u64,
    state: u64,
    held: Option<Vec<u8>>,
}

impl Faults {
    /// Every kind of fault, each in `per_10_000` frames.
    pub fn all(seed: u64, per_10_000: u32) -> Self {
        let [corrupted, noise, lost_byte, doubled_byte, lost_frame, late, swapped] = [per_10_000; 7];
        Self { corrupted, noise, lost_byte, doubled_byte, lost_frame, late, swapped, state: seed, ..Self::default() }
    }

    /// SplitMix64, cut to `0..bound`.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound.max(1) as u64) as usize
    }

    fn strikes(&mut self, rate: u32) -> bool {
        let strikes = rate > 0 && self.below(10_000) < rate as usize;
        self.struck += u64::from(strikes);
        strikes
    }

    /// What goes on the wire in a frame's place, and how late.
    pub(crate) fn apply(&mut self, mut frame: Vec<u8>) -> Vec<(Millis, Vec<u8>)> {
        if frame.len() < 2 || self.strikes(self.lost_frame) {
            return Vec::new();
        }
        if self.strikes(self.corrupted) {
            for _ in 0..=self.below(3) {
                let at = self.below(frame.len());
                frame[at] ^= 1 + self.below(255) as u8;
            }
        }
        if self.strikes(self.doubled_byte) {
            let at = self.below(frame.len());
            frame.insert(at, frame[at]);
        }
        if self.strikes(self.lost_byte) {
            frame.remove(self.below(frame.len()));
        }
        if self.strikes(self.noise) {
            for _ in 0..=self.below(12) {
                frame.insert(0, self.below(256) as u8);
            }
        }
        let late = if self.strikes(self.late) { self.below(1500) as Millis } else { 0 };
        let late = self.delay_next.take().unwrap_or(late);
        if self.held.is_none() && self.strikes(self.swapped) {
            self.held = Some(frame);
            return Vec::new();
        }
        [frame].into_iter().chain(self.held.take()).map(|frame| (late, frame)).collect()
    }
}
