//! A time that takes little room.

use cellwire_model::Millis;

/// A time in the six bytes that the log has for it, for where very many are kept. It reaches 4,000 years each way.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
pub(crate) struct Stamp {
    low: u32,
    high: i16,
}

impl Stamp {
    pub fn new(time: Millis) -> Self {
        let time = time.clamp(-(1 << 47), (1 << 47) - 1);
        Self { low: time as u32, high: (time >> 32) as i16 }
    }

    pub fn time(self) -> Millis {
        Millis::from(self.high) << 32 | Millis::from(self.low)
    }
}
