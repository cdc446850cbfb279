//! Cuts a byte stream into frames of all three families.

use alloc::vec::Vec;

use crate::frame::{Family, Frame, Probe};
use crate::{board, eb90, ydt1363};

/// A stretch of the stream. Every byte pushed comes out in exactly one piece, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// A frame, whole or damaged.
    Frame(Frame<'a>),
    /// Bytes that belong to no frame. How a run of them is split depends on the chunking.
    Skipped(&'a [u8]),
}

/// A streaming framer. The frames do not depend on the chunking, a cut or damaged frame never takes
/// the next whole one with it, and at most [`Framer::MOST_HELD`] bytes are held between calls.
///
/// ```
/// use cellwire_codec::{Framer, Piece};
///
/// let mut frames = Vec::new();
/// let mut framer = Framer::default();
/// for chunk in [&b"noise~2500469"[..], b"00000FDA6\r"] {
///     framer.push(chunk, |piece| {
///         if let Piece::Frame(frame) = piece {
///             frames.push((frame.bytes.to_vec(), frame.problem));
///         }
///     });
/// }
/// assert_eq!(frames, [(b"~250046900000FDA6\r".to_vec(), None)]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Framer {
    held: Vec<u8>,
}

impl Framer {
    /// The longest pack frame, behind the longest damaged frame of another family.
    pub const MOST_HELD: usize = ydt1363::LONGEST_FRAME + 64;

    /// Takes the next bytes, and hands out each piece that they complete.
    pub fn push(&mut self, mut bytes: &[u8], mut sink: impl FnMut(Piece<'_>)) {
        // Only the seam between two chunks is copied; the rest is scanned where it lies.
        while !self.held.is_empty() && !bytes.is_empty() {
            let before = self.held.len();
            let (seam, rest) = bytes.split_at(bytes.len().min(before.max(256)));
            self.held.extend_from_slice(seam);
            let used = scan(&self.held, false, &mut sink);
            if used >= before {
                self.held.clear();
                bytes = &bytes[used - before..];
            } else {
                self.held.drain(..used);
                bytes = rest;
            }
        }
        let used = scan(bytes, false, &mut sink);
        self.held.extend_from_slice(&bytes[used..]);
    }

    /// Gives up waiting for the rest of a frame: at the end of the input, or after a time-out.
    pub fn flush(&mut self, mut sink: impl FnMut(Piece<'_>)) {
        scan(&self.held, true, &mut sink);
        self.held.clear();
    }

    /// The bytes that wait for the rest of their frame.
    pub fn held(&self) -> &[u8] {
        &self.held
    }
}

/// Hands out all that can be decided, and returns how many bytes that was.
fn scan(bytes: &[u8], ended: bool, sink: &mut dyn FnMut(Piece<'_>)) -> usize {
    let (mut done, mut at) = (0, 0);
    while at < bytes.len() {
        let Some(family) = family_of(bytes[at]) else {
            at += 1;
            continue;
        };
        let (len, problem) = match decide(family, &bytes[at..], ended) {
            Probe::More => break,
            Probe::Nothing => {
                at += 1;
                continue;
            }
            Probe::Whole(len) | Probe::Doubtful(len) => (len, None),
            Probe::Damaged(len, problem) => (len, Some(problem)),
        };
        if done < at {
            sink(Piece::Skipped(&bytes[done..at]));
        }
        sink(Piece::Frame(Frame::new(family, &bytes[at..at + len], problem)));
        at += len;
        done = at;
    }
    if done < at {
        sink(Piece::Skipped(&bytes[done..at]));
    }
    at
}

pub(crate) fn family_of(first: u8) -> Option<Family> {
    match first {
        b'~' => Some(Family::Ydt1363),
        0xEB => Some(Family::Eb90),
        0xAA | 0x55 => Some(Family::Board),
        _ => None,
    }
}

pub(crate) fn probe(family: Family, bytes: &[u8], ended: bool) -> Probe {
    match family {
        Family::Ydt1363 => ydt1363::probe(bytes, ended),
        Family::Eb90 => eb90::probe(bytes, ended),
        Family::Board => board::probe(bytes, ended),
    }
}

/// A frame that did not verify ends where a whole one starts inside it.
fn decide(family: Family, bytes: &[u8], ended: bool) -> Probe {
    let verdict = probe(family, bytes, ended);
    let (Probe::Damaged(len, _) | Probe::Doubtful(len)) = verdict else { return verdict };
    for at in 1..len {
        match family_of(bytes[at]).map(|inner| probe(inner, &bytes[at..], ended)) {
            Some(Probe::More) => return Probe::More,
            Some(Probe::Whole(_) | Probe::Doubtful(_)) => return Probe::cut(None, at),
            _ => {}
        }
    }
    verdict
}
