//! Reads a sample in each way that it could be meant, and lets the checksums choose.

use cellwire_codec::{Family, Frame, Framer, Piece, console};
use cellwire_decode::Direction;

use super::charset::Charset;
use super::pipeline::{Pipeline, Plan};
use super::text::{Column, Mode, Radix};
use super::wrap;

#[derive(Clone, Copy, Debug, Default)]
struct Score {
    /// Bytes in frames that verified.
    whole: usize,
    /// All other bytes.
    wasted: usize,
    frames: u32,
    digest: u32,
    is_marked: bool,
    /// The radixes in which some row had the start of a frame.
    suspects: [bool; Radix::ALL.len()],
}

/// The reading that gives the most whole frames, and whether it gives any.
pub(super) fn best_plan(sample: &[u8]) -> (Plan, bool) {
    let charset = Charset::detect(sample);
    let attempt = |mode, wrap| attempt(sample, Plan { mode, wrap, charset, ..Plan::default() });
    let mut best = attempt(Mode::default(), None);
    let suspects = best.1.suspects;
    let raw = attempt(Mode::Raw, None);
    // Among equals the text wins only if it has something to add.
    if raw.1.whole > best.1.whole || (raw.1.whole == best.1.whole && is_binary(sample) && !best.1.is_marked) {
        best = raw;
    }
    let radixes = Radix::ALL[1..].iter().filter(|radix| suspects[**radix as usize]).map(|radix| Mode::Text(*radix));
    let misread = (!sample.is_ascii()).then_some(Mode::Misread);
    let tables = Column::candidates(sample).into_iter().map(Mode::Table);
    let wrapped = wrap::widths(sample).into_iter().map(|width| (Mode::default(), Some(width)));
    let others = radixes.chain([Mode::Base64, Mode::Characters]).chain(misread).chain(tables).map(|mode| (mode, None));
    for (mode, wrap) in wrapped.chain(others) {
        let other = attempt(mode, wrap);
        // One byte a row can be read as any text, but its table knows the times better.
        let is_tidier = matches!(mode, Mode::Table(_)) && other.1.whole > 0 && other.1.wasted <= best.1.wasted;
        // A frame with no checksum may pass with half a byte lost at a break.
        let is_mended = wrap.is_some() && other.1.digest != best.1.digest && !sample.contains(&0);
        if other.1.whole > best.1.whole || (other.1.whole == best.1.whole && (is_tidier || is_mended)) {
            best = other;
        }
    }
    (best.0, best.1.whole > 0)
}

fn attempt(sample: &[u8], plan: Plan) -> (Plan, Score) {
    let (mut pipeline, mut score) = (Pipeline::default(), Score::default());
    let mut framers: [Framer; 2] = Default::default();
    let mut sink = |chunk: cellwire_decode::Chunk<'_>| {
        score.wasted += chunk.bytes.len();
        framers[usize::from(chunk.direction == Some(Direction::Sent))].push(chunk.bytes, |piece| {
            if let Piece::Frame(frame) = piece
                && frame.problem.is_none()
            {
                score.frames += 1;
                score.whole += weight(frame);
                score.wasted -= frame.bytes.len();
                if frame.family == Family::Console {
                    return;
                }
                score.digest =
                    frame.bytes.iter().fold(score.digest, |digest, byte| digest.rotate_left(5) ^ u32::from(*byte));
                score.is_marked |= chunk.time.is_some() || chunk.direction.is_some();
            }
        });
    };
    pipeline.follow(plan);
    pipeline.push(sample, &mut sink);
    pipeline.finish(&mut sink);
    // At a byte a row, one reply of a console is longer than the sample.
    for framer in &mut framers {
        framer.flush(|piece| {
            if let Piece::Frame(frame @ Frame { family: Family::Console, .. }) = piece {
                score.whole += if frame.problem.is_none() { weight(frame) } else { 1 };
            }
        });
    }
    let (arrows, decimals, suspects) = pipeline.text.observations(score.frames);
    (Plan { arrows, decimals, ..plan }, Score { suspects, ..score })
}

/// A console's reply has no checksum, and passes with a logger's stamps in it. It counts by the values that it gives.
fn weight(frame: Frame<'_>) -> usize {
    match console::Reply::parse(frame) {
        Ok(reply) => {
            4 + reply.packs.iter().map(|(_, pack)| 20 + 2 * pack.cells_mv.len() + pack.texts.len()).sum::<usize>()
        }
        Err(_) => frame.bytes.len(),
    }
}

/// Whether `sample` has bytes that no text in any encoding has, and more than a stray one.
fn is_binary(sample: &[u8]) -> bool {
    let odd = sample.iter().filter(|byte| matches!(byte, 0..=6 | 0x0E..=0x19 | 0x1C..=0x1F | 0x80 | 0xF8..)).count();
    let is_utf8 = || sample.utf8_chunks().nth(1).is_none() && !sample.iter().any(|byte| *byte < 7);
    odd * 50 > sample.len() && !is_utf8()
}
