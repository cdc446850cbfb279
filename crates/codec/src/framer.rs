//! Cuts a byte stream into frames of all families.

use alloc::vec::Vec;

use crate::frame::{Frame, Probe};
use crate::modbus::Awaited;
use crate::openings::{may_start, noise_len};
use crate::{Error, Family, console, jk, modbus, tian};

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
    hints: Hints,
}

/// What helps with frames that have no header.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hints {
    /// Only a Modbus reply that is awaited can be told from noise once it is damaged.
    pub awaited: Option<Awaited>,
    /// Only in what a host sent is a word on a line of its own a console's command.
    pub is_from_host: bool,
}

impl Framer {
    /// The longest frame, behind the longest damaged frame of another family.
    pub const MOST_HELD: usize = console::LONGEST_FRAME + jk::LONGEST_FRAME;

    /// For the bytes that a host sent. It takes a console's command for a frame without waiting for the reply.
    pub fn of_requests() -> Self {
        Self { held: Vec::new(), hints: Hints { awaited: None, is_from_host: true } }
    }

    /// Tells it of a frame that went the other way, so that it knows a damaged Modbus reply for one.
    pub fn await_reply_to(&mut self, request: Frame<'_>) {
        self.hints.awaited = Awaited::after(request);
    }

    /// Takes the next bytes, and hands out each piece that they complete.
    pub fn push(&mut self, mut bytes: &[u8], mut sink: impl FnMut(Piece<'_>)) {
        // Only the seam between two chunks is copied; the rest is scanned where it lies.
        while !self.held.is_empty() && !bytes.is_empty() {
            let before = self.held.len();
            let (seam, rest) = bytes.split_at(bytes.len().min(before.max(256)));
            self.held.extend_from_slice(seam);
            let used = scan(&self.held, false, &mut self.hints, &mut sink);
            if used >= before {
                self.held.clear();
                bytes = &bytes[used - before..];
            } else {
                self.held.drain(..used);
                bytes = rest;
            }
        }
        let used = scan(bytes, false, &mut self.hints, &mut sink);
        self.held.extend_from_slice(&bytes[used..]);
    }

    /// Gives up waiting for the rest of a frame: at the end of the input, or after a time-out.
    pub fn flush(&mut self, mut sink: impl FnMut(Piece<'_>)) {
        scan(&self.held, true, &mut self.hints, &mut sink);
        self.held.clear();
    }

    /// The bytes that wait for the rest of their frame.
    pub fn held(&self) -> &[u8] {
        &self.held
    }

    /// Whether those bytes have no header: any byte may be a Modbus address, and any word a console's echo.
    pub fn is_guessing(&self) -> bool {
        self.held.first().is_some_and(|first| headed_family(*first).is_none())
    }
}

impl<'a> Frame<'a> {
    /// Verifies that `bytes` are exactly one whole frame.
    pub fn whole(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut error = Error::NoFrame;
        for is_from_host in [false, true] {
            for family in bytes.first().map_or(&[][..], |_| suspects(bytes)) {
                match family.probe(bytes, true, Hints { awaited: None, is_from_host }) {
                    Probe::Whole(len) | Probe::Doubtful(len) if len == bytes.len() => {
                        return Ok(Self::new(*family, bytes, None));
                    }
                    Probe::Damaged(_, problem) if error == Error::NoFrame => error = problem.into(),
                    _ => {}
                }
            }
        }
        Err(error)
    }
}

/// Hands out all that can be decided, and returns how many bytes that was.
fn scan(bytes: &[u8], ended: bool, hints: &mut Hints, sink: &mut dyn FnMut(Piece<'_>)) -> usize {
    let (mut done, mut at) = (0, 0);
    'places: while at < bytes.len() {
        let rest = &bytes[at..];
        for &family in suspects(rest) {
            let (len, problem) = match family.probe(rest, ended, *hints) {
                Probe::Nothing => continue,
                // Nearly every frame ends here, as copying its verdict through `decide` is slow.
                Probe::Whole(len) if !family.is_counted() => (len, None),
                verdict => match decide(family, verdict, rest, ended, *hints) {
                    Probe::Nothing => continue,
                    Probe::More => break 'places,
                    Probe::Whole(len) | Probe::Doubtful(len) => (len, None),
                    Probe::Damaged(len, problem) => (len, Some(problem)),
                },
            };
            if done < at {
                sink(Piece::Skipped(&bytes[done..at]));
            }
            let frame = Frame::new(family, &rest[..len], problem);
            hints.awaited = Awaited::after(frame);
            sink(Piece::Frame(frame));
            at += len;
            done = at;
            continue 'places;
        }
        at += 1 + noise_len(&rest[1..], ended);
    }
    if done < at {
        sink(Piece::Skipped(&bytes[done..at]));
    }
    at
}

/// The family that its first byte alone suggests, of those whose header and tail make noise unlikely to pass.
const fn headed_family(first: u8) -> Option<Family> {
    match first {
        b'~' => Some(Family::Ydt1363),
        0xEB => Some(Family::Eb90),
        0xAA | 0x55 => Some(Family::Board),
        _ => None,
    }
}

/// The families whose frame may start `bytes`, in the order in which they are tried.
#[inline]
fn suspects(bytes: &[u8]) -> &'static [Family] {
    match bytes {
        [b'~', ..=tian::LAST_ADDRESS, ..] => &[Family::Tian, Family::Ydt1363, Family::Modbus],
        [b'~', ..] => &[Family::Ydt1363],
        [0xEB, 0x90, third, ..] if !modbus::is_exception(*third) => &[Family::Eb90],
        [0xEB, ..] => &[Family::Eb90, Family::Modbus],
        [0x55, 0xAA, 0xEB, ..] => &[Family::Jk],
        [0xAA | 0x55, ..] => &[Family::Board, Family::Modbus],
        [0x7C, ..=tian::LAST_ADDRESS, ..] => &[Family::Tian, Family::Modbus],
        [0xDD, ..] => &[Family::Modbus, Family::Jbd],
        [0xA5, ..] => &[Family::Daly, Family::Modbus],
        [0x4E, ..] => &[Family::Jk4e57, Family::Modbus],
        [first, ..] if console::may_open(*first) => &[Family::Console, Family::Modbus],
        _ => &[Family::Modbus],
    }
}

#[inline(always)]
fn first_verdict(bytes: &[u8], ended: bool, hints: Hints) -> Probe {
    let mut verdicts = suspects(bytes).iter().map(|family| family.probe(bytes, ended, hints));
    verdicts.find(|verdict| !matches!(verdict, Probe::Nothing)).unwrap_or(Probe::Nothing)
}

/// What is left of a family's verdict once the frames that may start inside its bytes are weighed.
#[inline(always)]
fn decide(family: Family, verdict: Probe, bytes: &[u8], ended: bool, hints: Hints) -> Probe {
    match (family, verdict) {
        (Family::Console, _) => verdict,
        _ if family.is_counted() => decide_counted(family, verdict, bytes, ended, hints),
        (_, Probe::Damaged(len, _) | Probe::Doubtful(len)) => give_way(verdict, len, |at| {
            headed_family(bytes[at]).map_or(Probe::Nothing, |inner| inner.probe(&bytes[at..], ended, hints))
        }),
        _ => verdict,
    }
}

/// Noise can read as a count of hundreds of bytes. A frame with a header does not wait for those: it ends them.
#[inline(never)]
fn decide_counted(family: Family, verdict: Probe, bytes: &[u8], ended: bool, hints: Hints) -> Probe {
    let claimed = match verdict {
        Probe::Whole(len) | Probe::Damaged(len, _) => &bytes[..len],
        _ => bytes,
    };
    let headed =
        (1..claimed.len()).filter_map(|at| match headed_family(claimed[at])?.probe(&claimed[at..], false, hints) {
            Probe::Whole(len) | Probe::Doubtful(len) => Some((at + len, at)),
            _ => None,
        });
    let (verdict, bytes, ended) = match headed.min() {
        Some((_, at)) => (family.probe(&bytes[..at], true, hints), &bytes[..at], true),
        None => (verdict, bytes, ended),
    };
    let Probe::Damaged(len, _) = verdict else { return verdict };
    give_way(verdict, len, |at| match may_start(&bytes[at..]) {
        true => first_verdict(&bytes[at..], ended, hints),
        false => Probe::Nothing,
    })
}

/// A frame that did not verify ends where a whole one starts inside it.
#[inline(never)]
fn give_way(verdict: Probe, len: usize, inner: impl Fn(usize) -> Probe) -> Probe {
    for at in 1..len {
        match inner(at) {
            Probe::More => return Probe::More,
            Probe::Whole(_) | Probe::Doubtful(_) => return Probe::cut(None, at),
            _ => {}
        }
    }
    verdict
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_passed_over_as_noise_starts_no_frame() {
        let signs = b"\0\x01\x03\x0B\x0C\x10\x22\x7C\x83\x90\x55\xAA\xEB\xFF~2pw\r $";
        let tails: [&[u8]; 5] =
            [b"", b"\0\0\0\0\x64\x16", b"\0\xFF\0\0\0\0\0\xFF", b"046900000FDA6\r", b"\r\n@\r\n$$\r\n"];
        let (mut passed_over, mut found) = (0, 0);
        for index in 0..signs.len().pow(4) {
            let head = [0, 1, 2, 3].map(|place| signs[index / signs.len().pow(place) % signs.len()]);
            let mut candidates = tails.map(|tail| [&head, tail].concat()).to_vec();
            for body in [&head[..3], &[&head[..], &[0, 1]].concat()] {
                candidates.push([body, &modbus::crc(body).to_le_bytes()].concat());
            }
            for bytes in candidates {
                let hints = Hints { awaited: None, is_from_host: true };
                let is_frame = !matches!(first_verdict(&bytes, true, hints), Probe::Nothing);
                assert!(may_start(&bytes) || !is_frame, "{bytes:02X?}");
                assert!((1..4).all(|len| may_start(&bytes[..len]) || !may_start(&bytes)), "{bytes:02X?}");
                passed_over += usize::from(!may_start(&bytes));
                found += usize::from(is_frame);
            }
        }
        assert!(passed_over > 100_000 && found > 10_000, "{passed_over} {found}");
    }
}
