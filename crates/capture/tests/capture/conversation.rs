//! Made-up traffic, built from the protocols' rules and not by the codec.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::hex;

#[derive(Clone, Debug)]
pub struct Message {
    pub bytes: Vec<u8>,
    pub is_sent: bool,
    /// Since midnight.
    pub ms: u32,
}

impl Message {
    pub fn clock(&self) -> String {
        let seconds = self.ms / 1000;
        format!("{:02}:{:02}:{:02}.{:03}", seconds / 3600, seconds / 60 % 60, seconds % 60, self.ms % 1000)
    }

    pub fn either(&self, sent: &'static str, received: &'static str) -> &'static str {
        if self.is_sent { sent } else { received }
    }
}

pub struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    fn words(&mut self, count: usize, least: usize, spread: usize) -> Vec<u8> {
        (0..count).flat_map(|_| ((least + self.below(spread)) as u16).to_be_bytes()).collect()
    }
}

fn sum(bytes: &[u8]) -> u32 {
    bytes.iter().copied().map(u32::from).sum()
}

pub fn pack_frame(address: u8, code: u8, info: &[u8]) -> Vec<u8> {
    let len = info.len() * 2;
    let check = (16 - (len + (len >> 4) + (len >> 8)) % 16) % 16;
    let body = format!("25{address:02X}46{code:02X}{check:X}{len:03X}{}", hex(info, ""));
    format!("~{body}{:04X}\r", (sum(body.as_bytes()) as u16).wrapping_neg()).into_bytes()
}

/// A PACE pack's answer to 42H.
pub fn pack_reply(address: u8, dice: &mut Dice) -> Vec<u8> {
    let cells = dice.words(16, 3000, 500);
    let volts: u16 = cells.chunks(2).map(|mv| u16::from_be_bytes([mv[0], mv[1]])).sum();
    let (temps, current, remaining) = (dice.words(6, 2900, 200), dice.words(1, 65_000, 1000), dice.words(1, 1, 9000));
    let rest = [3, 0x27, 0x10, 0, 87, 0x27, 0x10];
    let info = [&[0, address, 16][..], &cells, &[6], &temps, &current, &volts.to_be_bytes(), &remaining, &rest];
    pack_frame(address, 0, &info.concat())
}

/// The request for a block's voltage where `mv` is 0, else the reply.
pub fn sensor_frame(address: u8, mv: u32) -> Vec<u8> {
    let body = [&[address, 0x60][..], &mv.to_le_bytes()].concat();
    [&[0xEB, 0x90][..], &body, &[sum(&body) as u8, 0x16]].concat()
}

fn board_report(dice: &mut Dice) -> Vec<u8> {
    let body = [&[0, 22, 0xFE, 0x81][..], &dice.words(9, 0, 20_000)].concat();
    [&[0xAA; 3][..], &body, &[sum(&body) as u8], &[0xFF; 3]].concat()
}

pub fn conversation(exchanges: usize, dice: &mut Dice) -> Vec<Message> {
    let (mut messages, mut ms) = (Vec::new(), dice.below(80_000_000) as u32);
    for _ in 0..exchanges {
        let (pack, sensor) = (1 + dice.below(15) as u8, 1 + dice.below(240) as u8);
        let exchange = match dice.below(6) {
            0 | 1 => [pack_frame(pack, 0x42, &[pack]), pack_reply(pack, dice)],
            2 | 3 => [sensor_frame(sensor, 0), sensor_frame(sensor, 10_000 + dice.below(5000) as u32)],
            4 => [vec![0xAA, 0x55, 4, 0, 0, 0xFF], vec![0x55, 0xAA, 4, 0, dice.below(101) as u8, 0xFF]],
            _ => [Vec::new(), board_report(dice)],
        };
        for (bytes, is_sent) in exchange.into_iter().zip([true, false]).filter(|(bytes, _)| !bytes.is_empty()) {
            ms += 1 + dice.below(900) as u32;
            messages.push(Message { bytes, is_sent, ms });
        }
    }
    messages
}

pub fn frames_of(messages: &[Message]) -> Vec<String> {
    messages.iter().map(|message| hex(&message.bytes, "")).collect()
}
