//! Times the way from a Pylontech 42H reply's bytes to its values, both checksums included.
//! Takes the frame without its CR, and prints nanoseconds a frame and the sum of all cells in mV.

use std::hint::black_box;
use std::time::Instant;

use cellwire_codec::ydt1363::{Analog, Dialect, Envelope, Reply, code};
use cellwire_codec::{Error, Frame};

const ROUNDS: u32 = 500_000;

fn decode(frame: &[u8]) -> Result<Reply, Error> {
    Reply::parse(&Envelope::parse(Frame::whole(frame)?)?, Dialect::Pylontech, code::ANALOG)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let frame = std::env::args().find(|argument| argument.starts_with('~')).ok_or("scripts/bench runs this")? + "\r";
    let Reply::Analog(bank) = decode(frame.as_bytes())? else { return Err("the frame has no values".into()) };
    let start = Instant::now();
    for _ in 0..ROUNDS {
        black_box(decode(black_box(frame.as_bytes()))?);
    }
    let sum_mv: u32 = bank.packs.iter().map(Analog::cell_sum_mv).sum();
    println!("{} {sum_mv}", start.elapsed().as_nanos() / u128::from(ROUNDS));
    Ok(())
}
