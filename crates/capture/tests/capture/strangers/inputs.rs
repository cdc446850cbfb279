//! Seeded inputs that hold no pack's frames, for the test and for the benchmark.

use cellwire_capture::Ingest;
use cellwire_decode::{Choices, Gatherer, Log};

/// Appends some bytes, given a source of random numbers.
pub type Write = fn(&mut dyn FnMut() -> u64, &mut Vec<u8>);

const WORDS: &str = "the a pack battery Battery Power Volt Base State Coulomb pwr bat info stat log time Device address \
    Normal Absent Charge 3300 49905 -12 1 2 3 39% @ $$ | ~ : pylon> 0x7E 01 03 error: [12:00:01] 温度 电池 cell, dead.";

/// Where the packs' maps are: the common addresses, Daly's two and Huawei's, and the registers that polls begin at.
const ADDRESSES: [u8; 8] = [0, 1, 2, 3, 0x81, 0xD2, 214, 215];
const STARTS: [u16; 14] = [0, 0, 15, 16, 0x12, 19, 0x22, 0x41, 0x46, 112, 0x1000, 0x1100, 0x1200, 0x128A];

pub const KINDS: [(&str, Write); 4] = [
    ("random bytes", |random, out| out.extend(random().to_le_bytes())),
    ("random bytes as hex", |random, out| {
        let bytes = [random(), random()].map(u64::to_le_bytes);
        out.extend(cellwire_words::figure::hex(bytes.as_flattened(), " ").bytes().chain(*b"\n"));
    }),
    ("text with a console's words", |random, out| {
        out.extend(WORDS.split(' ').nth(random() as usize % 40).unwrap_or("and").bytes());
        out.push(if random() % 6 == 0 { b'\n' } else { b' ' });
    }),
    ("other devices' Modbus", |random, out| {
        let (address, start) = (ADDRESSES[random() as usize % 8], STARTS[random() as usize % 14]);
        let (function, count) = (3 + random() as u8 % 2, 1 + random() as u8 % 64);
        let register = |_| (random() as u16 >> (random() % 16)).to_be_bytes();
        let from = if (address, function) == (0x81, 3) { 0x51 } else { address };
        let reply = [from, function, 2 * count].into_iter().chain((0..count).flat_map(register)).collect();
        out.extend(sealed([&[address, function][..], &u16::to_be_bytes(start), &[0, count]].concat()));
        out.extend(sealed(reply));
    }),
];

/// With Modbus's CRC behind it.
pub fn sealed(mut frame: Vec<u8>) -> Vec<u8> {
    frame.extend(crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(&frame).to_le_bytes());
    frame
}

/// Of `len` bytes: the frames, the whole ones, the readings of packs, and those of other devices.
pub fn count(write: Write, len: usize) -> [u64; 4] {
    let (mut state, mut counts, mut gatherer) = (1363u64, [0; 4], Gatherer::default());
    let mut random = || {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    };
    let mut tally = |log: Log| {
        for (_, seen) in log.frames(log.range()) {
            counts[0] += 1;
            counts[1] += u64::from(seen.entry.problem.is_none());
            counts[if seen.entry.family.is_pack() { 2 } else { 3 }] += gatherer.exported(&seen).len() as u64;
        }
    };
    let (mut ingest, mut piece) = (Ingest::new(Choices::default()), Vec::new());
    for _ in 0..len / 50_000 {
        piece.clear();
        while piece.len() < 50_000 {
            write(&mut random, &mut piece);
        }
        assert_eq!(ingest.push(&piece), Ok(()));
        tally(ingest.take_log());
    }
    ingest.finish().into_iter().for_each(|(log, _)| tally(log));
    counts
}
