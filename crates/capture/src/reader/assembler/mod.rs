//! Joins the bytes of many rows into one stream a direction. A frame that is still open is held, so that
//! its checksum can say which doubtful rows belong to it, and so that a lost CR or case can be restored.

mod origin;
mod stream;

use std::ops::Range;

use cellwire_codec::{Family, Piece, Problem};
use cellwire_decode::Direction;

pub(super) use self::origin::{Origin, Style};
pub(super) use self::stream::Sink;
use self::stream::{Candidate, Cursor, Part, Stream, chunk};
use super::frames::{self, CR, Verifier};
use crate::format::RepairCounts;

/// How sure the reader is that some bytes were on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    Sure,
    /// Sure inside a frame, and nothing outside one.
    InsideFrame,
    /// Sure between frames, and doubtful inside one.
    BetweenFrames,
    /// Counts only where a frame verifies with it.
    Doubtful,
}

#[derive(Debug)]
enum Repair {
    AddCr(usize),
    UpperCase(Range<usize>),
    DropDuplicate(Range<usize>),
}

#[derive(Debug, Default)]
pub(super) struct Assembler {
    /// Sent, and all else.
    streams: [Stream; 2],
    verifier: Verifier,
    request_verifier: RequestVerifier,
    repairs: Vec<Repair>,
    joined: Vec<u8>,
    /// The bytes of the last row that was sure, and its place.
    last_row: (Vec<u8>, Origin),
    last_frame: Vec<u8>,
    last_origin: Origin,
    /// Bytes that searches have looked at, less an allowance for each byte of input. This keeps the time linear.
    search_cost: usize,
    pub repaired: RepairCounts,
}

#[derive(Debug)]
struct RequestVerifier(Verifier);

impl Default for RequestVerifier {
    fn default() -> Self {
        Self(Verifier::of_requests())
    }
}

const MOST_CANDIDATES: usize = 63;
/// Every choice among this many of the newest candidates is tried.
const FREELY_CHOSEN: usize = 6;
const MOST_SEARCH_COST: usize = 4 << 20;

fn index(direction: Option<Direction>) -> usize {
    usize::from(direction != Some(Direction::Sent))
}

impl Assembler {
    pub(super) fn is_open(&self, direction: Option<Direction>) -> bool {
        !self.streams[index(direction)].held.is_empty()
    }

    pub(super) fn any_open(&self) -> bool {
        self.streams.iter().any(|stream| !stream.held.is_empty())
    }

    /// Whether a pack frame that began as text waits for more digits.
    pub(super) fn awaits_text(&self) -> bool {
        self.streams.iter().any(Stream::is_text)
    }

    /// Whether a console's reply is open.
    pub(super) fn holds_text(&self) -> bool {
        self.streams.iter().any(|stream| stream.held.len() > 8 && stream.held[0].is_ascii_lowercase())
    }

    #[inline]
    pub(super) fn push(&mut self, bytes: &[u8], origin: Origin, trust: Trust, sink: Sink<'_>) {
        if trust != Trust::Doubtful && self.is_duplicate(bytes, origin) {
            return;
        }
        // Most rows are one frame with nothing to repair, and need not be framed twice.
        let is_alone = trust == Trust::Sure && !self.any_open() && origin.style == self.last_origin.style;
        if is_alone && frames::is_one_frame(bytes, origin.is_spelled()) {
            self.last_frame.clear();
            self.last_frame.extend_from_slice(bytes);
            self.last_origin = origin;
            return sink(chunk(bytes, origin));
        }
        self.search_cost = self.search_cost.saturating_sub(16 * bytes.len());
        let side = index(origin.direction);
        if !(matches!(trust, Trust::Sure | Trust::InsideFrame)
            && self.streams[1 - side].held.is_empty()
            && self.streams[side].lengthen(bytes))
        {
            self.join(bytes, origin, trust, sink);
        }
    }

    /// Hands on raw bytes in which no pack frame starts or goes on. Only those are ever repaired.
    pub(super) fn pass(&mut self, bytes: &[u8], origin: Origin, sink: Sink<'_>) {
        let stream = &mut self.streams[index(origin.direction)];
        stream.hand_out(0..stream.held.len(), &mut Cursor::default(), sink);
        stream.forget(stream.held.len());
        sink(chunk(bytes, origin));
    }

    pub(super) fn last_frame(&self) -> &[u8] {
        &self.last_frame
    }

    /// The bytes of the last row, if it gave them as numbers.
    pub(super) fn last_numbers(&self) -> &[u8] {
        if self.last_row.1.is_spelled() { &[] } else { &self.last_row.0 }
    }

    /// Whether a record only repeats the one before, once as numbers and once as characters.
    #[inline]
    fn is_duplicate(&mut self, bytes: &[u8], origin: Origin) -> bool {
        let (last, last_origin) = &mut self.last_row;
        let is_duplicate = origin.is_spelled() != last_origin.is_spelled()
            && origin.may_repeat
            && origin.direction == last_origin.direction
            && bytes.len() > 1
            && last == bytes;
        if is_duplicate {
            last.clear();
            self.repaired.duplicates += u64::from(frames::opens(bytes));
        } else if !bytes.is_empty() {
            bytes.clone_into(last);
            *last_origin = origin;
        }
        is_duplicate
    }

    fn join(&mut self, bytes: &[u8], origin: Origin, trust: Trust, sink: Sink<'_>) {
        let side = index(origin.direction);
        let open = !self.streams[side].held.is_empty();
        match (trust, open) {
            _ if bytes.is_empty() => return,
            (Trust::InsideFrame | Trust::Doubtful, false) => return,
            (Trust::BetweenFrames | Trust::Doubtful, true)
                if trust == Trust::Doubtful || !self.streams[side].is_counted() =>
            {
                let stream = &mut self.streams[side];
                if stream.candidates.len() == MOST_CANDIDATES {
                    stream.candidates.remove(0);
                }
                stream.candidates.push(Candidate { at: stream.held.len(), bytes: bytes.to_vec(), origin });
                if !self.choose_candidates(side, bytes) {
                    return;
                }
            }
            _ => {
                self.release(1 - side, sink);
                let stream = &mut self.streams[side];
                if open && stream.is_text() && stream.lacks_only_cr() && bytes[0] != CR {
                    self.add_cr(side, sink);
                }
                let stream = &mut self.streams[side];
                stream.held.extend_from_slice(bytes);
                stream.parts.push(Part { len: bytes.len(), origin, released: false });
                if !stream.candidates.is_empty() {
                    self.choose_candidates(side, bytes);
                }
            }
        }
        self.settle(side, false, sink);
        let stream = &self.streams[side];
        if stream.is_text() && stream.lacks_only_cr() && self.verifier.verifies_as_text(&stream.held) {
            self.add_cr(side, sink);
        }
    }

    pub(super) fn finish(&mut self, sink: Sink<'_>) {
        let first_row = |side: &usize| self.streams[*side].parts.first().map(|part| part.origin.row);
        let mut sides = [0, 1];
        sides.sort_by_key(first_row);
        for side in sides {
            self.settle(side, true, sink);
        }
    }

    fn add_cr(&mut self, side: usize, sink: Sink<'_>) {
        let stream = &mut self.streams[side];
        stream.insert(stream.held.len(), &[CR], None);
        self.repaired.carriage_returns += 1;
        self.settle(side, false, sink);
    }

    /// The other side speaks: what this one holds goes out first, to keep the order of the wire.
    fn release(&mut self, side: usize, sink: Sink<'_>) {
        let stream = &mut self.streams[side];
        if stream.parts.last().is_none_or(|part| part.released) {
            return;
        }
        if stream.lacks_only_cr() {
            return self.add_cr(side, sink);
        }
        let may_need_case = stream.is_text() && !stream.held.iter().any(u8::is_ascii_uppercase);
        if stream.candidates.is_empty() && !may_need_case {
            stream.hand_out(0..stream.held.len(), &mut Cursor::default(), sink);
            stream.parts.iter_mut().for_each(|part| part.released = true);
        }
    }

    /// Looks for a choice of doubtful rows with which the open frame verifies, and takes those in.
    fn choose_candidates(&mut self, side: usize, newest: &[u8]) -> bool {
        let stream = &mut self.streams[side];
        let as_text = stream.is_text();
        if !as_text && !stream.is_counted() && !newest.iter().any(|byte| matches!(*byte, CR | 0x16 | 0xFF)) {
            return false;
        }
        let count = stream.candidates.len();
        let (all, free) = ((1u64 << count) - 1, count.min(FREELY_CHOSEN));
        let choices = [0, all].into_iter().chain((0..count).map(|left_out| all ^ 1 << left_out));
        for choice in choices.chain((1..1 << free).map(|newest| newest << (count - free))) {
            if self.search_cost > MOST_SEARCH_COST {
                break;
            }
            let chosen = |(index, _): &(usize, &Candidate)| choice >> index & 1 == 1;
            self.joined.clear();
            let mut from = 0;
            for (_, candidate) in stream.candidates.iter().enumerate().filter(chosen) {
                self.joined.extend_from_slice(&stream.held[from..candidate.at]);
                self.joined.extend_from_slice(&candidate.bytes);
                from = candidate.at;
            }
            self.joined.extend_from_slice(&stream.held[from..]);
            self.search_cost += self.joined.len() + 64;
            let ends_there = |len: usize| self.joined.get(len).is_none_or(|next| !frames::is_hex(*next));
            let text_fits = as_text && frames::stated_len(&self.joined).is_some_and(ends_there);
            if self.verifier.starts_whole(&self.joined) || (text_fits && self.verifier.verifies_as_text(&self.joined)) {
                for (_, candidate) in std::mem::take(&mut stream.candidates).iter().enumerate().rev().filter(chosen) {
                    stream.insert(candidate.at, &candidate.bytes, Some(candidate.origin));
                }
                return true;
            }
        }
        false
    }

    /// Hands out all but the frame that is still open.
    fn settle(&mut self, side: usize, ended: bool, sink: Sink<'_>) {
        let Self { streams, verifier, request_verifier, repairs, last_frame, last_origin, repaired, .. } = self;
        let verifier = if side == 0 { &mut request_verifier.0 } else { verifier };
        let stream = &mut streams[side];
        let (mut undecided, mut cursor) = (None, Cursor::default());
        let decided = verifier.scan(&stream.held, ended, |at, piece| {
            let (Piece::Frame(frame), None) = (piece, undecided) else { return };
            let span = at..at + frame.bytes.len();
            let Some(first) = stream.part_at(at, &mut cursor) else { return };
            let (origin, rest) = (first.origin, &stream.held[span.end..]);
            if frame.family == Family::Ydt1363 {
                if origin.is_spelled() && !first.released && frames::is_lower_cased(frame.bytes) {
                    repairs.push(Repair::UpperCase(span.clone()));
                }
                match (frame.problem, rest) {
                    (Some(Problem::Tail { .. }), [next]) if !ended && frames::may_open(*next) => undecided = Some(at),
                    (Some(Problem::Tail { .. }), [first, second, ..]) if frames::opens(&[*first, *second]) => {
                        repairs.push(Repair::AddCr(span.end));
                    }
                    (Some(Problem::Cut { .. }), []) if frames::stated_len(frame.bytes) == Some(span.len()) => {
                        repairs.push(Repair::AddCr(span.end));
                    }
                    _ => {}
                }
            }
            let same_side = origin.direction.is_none() || origin.direction == last_origin.direction;
            let is_repeat = origin.may_repeat && same_side && origin.style != last_origin.style && !first.released;
            if is_repeat && last_frame == frame.bytes {
                repairs.push(Repair::DropDuplicate(span));
                last_frame.clear();
            } else if undecided.is_none() {
                last_frame.clear();
                last_frame.extend_from_slice(frame.bytes);
                *last_origin = origin;
            }
        });
        // Any byte may be a Modbus address. The decoder holds it, and here it opens no frame.
        let is_lone = matches!(stream.held[decided..], [only] if !frames::may_open(only));
        let end = undecided.unwrap_or(decided + usize::from(is_lone));
        let (mut from, mut cursor) = (0, Cursor::default());
        for repair in repairs.drain(..) {
            match repair {
                Repair::UpperCase(span) if span.end <= end && verifier.verifies_as_text(&stream.held[span.clone()]) => {
                    stream.held[span].make_ascii_uppercase();
                    repaired.cases += 1;
                }
                Repair::AddCr(at) => {
                    stream.hand_out(from..at, &mut cursor, sink);
                    if let Some(part) = stream.part_at(at - 1, &mut cursor) {
                        sink(chunk(&[CR], part.origin));
                    }
                    from = at;
                    repaired.carriage_returns += 1;
                }
                Repair::DropDuplicate(span) if span.start >= from => {
                    stream.hand_out(from..span.start, &mut cursor, sink);
                    from = span.end;
                    repaired.duplicates += 1;
                }
                _ => {}
            }
        }
        stream.hand_out(from..end, &mut cursor, sink);
        stream.forget(end);
    }
}
