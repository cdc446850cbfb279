//! Recognises Modbus RTU among bytes that are no frames of ours.

/// A read's reply: unit, function, count, 250 bytes and the CRC.
const LONGEST: usize = 255;

#[derive(Clone, Debug, Default)]
pub(crate) struct Modbus {
    recent: Vec<u8>,
}

impl Modbus {
    /// How many Modbus frames end within `bytes`.
    pub fn push(&mut self, bytes: &[u8]) -> usize {
        let mut frames = 0;
        for byte in bytes {
            self.recent.drain(..self.recent.len().saturating_sub(LONGEST - 1));
            self.recent.push(*byte);
            if (0..self.recent.len()).any(|start| is_frame(&self.recent[start..])) {
                frames += 1;
                self.recent.clear();
            }
        }
        frames
    }
}

fn is_frame(bytes: &[u8]) -> bool {
    let fits = match *bytes {
        [..=247, 1..=6 | 15 | 16, _, _, _, _, _, _] => true,
        [..=247, 1..=4, count, ..] => bytes.len() == 5 + usize::from(count),
        _ => false,
    };
    // Over a frame and its CRC, the CRC is zero.
    let step = |crc: u16, byte: &u8| (0..8).fold(crc ^ u16::from(*byte), |crc, _| (crc >> 1) ^ ((crc & 1) * 0xA001));
    fits && bytes.iter().fold(0xFFFF, step) == 0
}
