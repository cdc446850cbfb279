//! Frames built by the documents' rules, apart from the crate's own encoder.

use cellwire_codec::ydt1363::{Dialect, Envelope, Reply};
use cellwire_codec::{Error, Field, Frame, Framer, Piece, Problem, Term, Value};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1363), failure_persistence: None, ..Config::default() }
}

pub fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<u8> = text.chars().filter_map(|digit| digit.to_digit(16)).map(|digit| digit as u8).collect();
    digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
}

/// `head` is VER, ADR, CID1 and CID2.
pub fn pack_frame(head: &str, info: &str) -> Vec<u8> {
    let info = info.replace(' ', "");
    let nibbles = info.len() % 16 + info.len() / 16 % 16 + info.len() / 256;
    let body = format!("{head}{:X}{:03X}{info}", (16 - nibbles % 16) % 16, info.len());
    let sum: usize = body.bytes().map(usize::from).sum();
    format!("~{body}{:04X}\r", (65_536 - sum % 65_536) % 65_536).into_bytes()
}

pub fn envelope(bytes: &[u8]) -> Result<Envelope, Error> {
    Envelope::parse(Frame::whole(bytes)?)
}

/// An accepted reply with this INFO.
pub fn reply(dialect: Dialect, code: u8, info: &str) -> Result<Reply, Error> {
    let (ver, cid1) = dialect.header();
    Reply::parse(&envelope(&pack_frame(&format!("{ver:02X}01{cid1:02X}00"), info))?, dialect, code)
}

pub type Framed = (Vec<u8>, Option<Problem>);

/// The frames of a stream, and all its pieces joined again.
pub fn cut_up<'a>(chunks: impl IntoIterator<Item = &'a [u8]>) -> (Vec<Framed>, Vec<u8>) {
    let (mut framer, mut frames, mut joined) = (Framer::default(), Vec::new(), Vec::new());
    let mut sink = |piece: Piece<'_>| match piece {
        Piece::Frame(frame) => {
            frames.push((frame.bytes.to_vec(), frame.problem));
            joined.extend(frame.bytes);
        }
        Piece::Skipped(bytes) => joined.extend(bytes),
    };
    for chunk in chunks {
        framer.push(chunk, &mut sink);
        assert!(framer.held().len() <= Framer::MOST_HELD);
    }
    framer.flush(&mut sink);
    (frames, joined)
}

pub fn frames(stream: &[u8]) -> Vec<Framed> {
    cut_up([stream]).0
}

/// The first figure of this name, as it is shown.
pub fn shown(fields: &[Field], term: Term) -> Option<String> {
    fields.iter().find_map(|field| match &field.value {
        Value::Quantity(quantity) if field.name.term == term => Some(quantity.to_string()),
        _ => None,
    })
}
