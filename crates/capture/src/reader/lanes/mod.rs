//! Joins the bytes of many rows into one stream a direction. A frame that is still open is held, so that
//! its checksum can say which doubtful rows belong to it, and so that a lost CR or case can be restored.

mod lane;
mod place;

use std::ops::Range;

use cellwire_codec::{Family, Piece, Problem};
use cellwire_decode::Direction;

pub(super) use self::lane::Sink;
use self::lane::{Doubt, Lane, Part, chunk};
pub(super) use self::place::{Place, Style};
use super::frames::{self, CR, Judge};
use crate::format::Mended;

/// How sure the reader is that some bytes were on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trust {
    Sure,
    /// Sure inside a frame, and nothing outside one.
    Sequel,
    /// Sure between frames, and doubtful inside one.
    Stray,
    /// Counts only where a frame verifies with it.
    Doubtful,
}

#[derive(Debug)]
enum Mend {
    AddCr(usize),
    UpperCase(Range<usize>),
    DropTwin(Range<usize>),
}

#[derive(Debug, Default)]
pub(super) struct Lanes {
    /// Sent, and all else.
    lanes: [Lane; 2],
    judge: Judge,
    sent_judge: SentJudge,
    mends: Vec<Mend>,
    trial: Vec<u8>,
    /// The bytes of the last row that was sure, and its place.
    last_row: (Vec<u8>, Place),
    last_frame: Vec<u8>,

    last_place: Place,
    /// Bytes that searches have looked at, less what the input has paid for. Keeps them linear.
    debt: usize,
    pub mended: Mended,
}

#[derive(Debug)]
struct SentJudge(Judge);

impl Default for SentJudge {
    fn default() -> Self {
        Self(Judge::of_requests())
    }
}

const MOST_DOUBTS: usize = 63;
/// Every choice among this many of the newest doubts is tried.
const FREELY_CHOSEN: usize = 6;
const MOST_DEBT: usize = 4 << 20;

fn index(direction: Option<Direction>) -> usize {
    usize::from(direction != Some(Direction::Sent))
}

impl Lanes {
    pub(super) fn is_open(&self, direction: Option<Direction>) -> bool {
        !self.lanes[index(direction)].held.is_empty()
    }

    pub(super) fn any_open(&self) -> bool {
        self.lanes.iter().any(|lane| !lane.held.is_empty())
    }

    /// Whether a pack frame that began as text waits for more digits.
    pub(super) fn awaits_text(&self) -> bool {
        self.lanes.iter().any(Lane::is_text)
    }

    /// Whether a console's reply is open.
    pub(super) fn holds_text(&self) -> bool {
        self.lanes.iter().any(|lane| lane.held.len() > 8 && lane.held[0].is_ascii_lowercase())
    }

    #[inline]
    pub(super) fn push(&mut self, bytes: &[u8], place: Place, trust: Trust, sink: Sink<'_>) {
        if trust != Trust::Doubtful && self.is_retold(bytes, place) {
            return;
        }
        // Most rows are one frame with nothing to mend, and need not be framed twice.
        let is_alone = trust == Trust::Sure && !self.any_open() && place.style == self.last_place.style;
        if is_alone && frames::is_one_frame(bytes, place.is_spelled()) {
            self.last_frame.clear();
            self.last_frame.extend_from_slice(bytes);
            self.last_place = place;
            return sink(chunk(bytes, place));
        }
        self.debt = self.debt.saturating_sub(16 * bytes.len());
        let side = index(place.direction);
        if !(matches!(trust, Trust::Sure | Trust::Sequel)
            && self.lanes[1 - side].held.is_empty()
            && self.lanes[side].lengthen(bytes))
        {
            self.join(bytes, place, trust, sink);
        }
    }

    /// Hands on raw bytes in which no pack frame starts or goes on. Only those are ever mended.
    pub(super) fn pass(&mut self, bytes: &[u8], place: Place, sink: Sink<'_>) {
        let lane = &mut self.lanes[index(place.direction)];
        lane.hand_out(0..lane.held.len(), &mut (0, 0), sink);
        lane.forget(lane.held.len());
        sink(chunk(bytes, place));
    }

    /// The bytes of the last row, if it gave them as numbers.
    pub(super) fn last_numbers(&self) -> &[u8] {
        if self.last_row.1.is_spelled() { &[] } else { &self.last_row.0 }
    }

    /// Whether a record only repeats the one before, once as numbers and once as characters.
    #[inline]
    fn is_retold(&mut self, bytes: &[u8], place: Place) -> bool {
        let (last, last_place) = &mut self.last_row;
        let is_twin = place.is_spelled() != last_place.is_spelled()
            && place.retells
            && place.direction == last_place.direction
            && bytes.len() > 1
            && last == bytes;
        if is_twin {
            last.clear();
            self.mended.twins += u64::from(frames::opens(bytes));
        } else if !bytes.is_empty() {
            bytes.clone_into(last);
            *last_place = place;
        }
        is_twin
    }

    fn join(&mut self, bytes: &[u8], place: Place, trust: Trust, sink: Sink<'_>) {
        let side = index(place.direction);
        let open = !self.lanes[side].held.is_empty();
        match (trust, open) {
            _ if bytes.is_empty() => return,
            (Trust::Sequel | Trust::Doubtful, false) => return,
            (Trust::Stray | Trust::Doubtful, true) if trust == Trust::Doubtful || !self.lanes[side].is_counted() => {
                let lane = &mut self.lanes[side];
                if lane.doubts.len() == MOST_DOUBTS {
                    lane.doubts.remove(0);
                }
                lane.doubts.push(Doubt { at: lane.held.len(), bytes: bytes.to_vec(), place });
                if !self.resolve_doubts(side, bytes) {
                    return;
                }
            }
            _ => {
                self.release(1 - side, sink);
                let lane = &mut self.lanes[side];
                if open && lane.is_text() && lane.lacks_only_cr() && bytes[0] != CR {
                    self.add_cr(side, sink);
                }
                let lane = &mut self.lanes[side];
                lane.held.extend_from_slice(bytes);
                lane.parts.push(Part { len: bytes.len(), place, released: false });
                if !lane.doubts.is_empty() {
                    self.resolve_doubts(side, bytes);
                }
            }
        }
        self.settle(side, false, sink);
        let lane = &self.lanes[side];
        if lane.is_text() && lane.lacks_only_cr() && self.judge.verifies_as_text(&lane.held) {
            self.add_cr(side, sink);
        }
    }

    pub(super) fn finish(&mut self, sink: Sink<'_>) {
        let first_row = |side: &usize| self.lanes[*side].parts.first().map(|part| part.place.row);
        let mut sides = [0, 1];
        sides.sort_by_key(first_row);
        for side in sides {
            self.settle(side, true, sink);
        }
    }

    fn add_cr(&mut self, side: usize, sink: Sink<'_>) {
        let lane = &mut self.lanes[side];
        lane.insert(lane.held.len(), &[CR], None);
        self.mended.carriage_returns += 1;
        self.settle(side, false, sink);
    }

    /// The other side speaks: what this one holds goes out first, to keep the order of the wire.
    fn release(&mut self, side: usize, sink: Sink<'_>) {
        let lane = &mut self.lanes[side];
        if lane.parts.last().is_none_or(|part| part.released) {
            return;
        }
        if lane.lacks_only_cr() {
            return self.add_cr(side, sink);
        }
        let may_need_case = lane.is_text() && !lane.held.iter().any(u8::is_ascii_uppercase);
        if lane.doubts.is_empty() && !may_need_case {
            lane.hand_out(0..lane.held.len(), &mut (0, 0), sink);
            lane.parts.iter_mut().for_each(|part| part.released = true);
        }
    }

    /// Looks for a choice of doubtful rows with which the open frame verifies, and takes those in.
    fn resolve_doubts(&mut self, side: usize, newest: &[u8]) -> bool {
        let lane = &mut self.lanes[side];
        let as_text = lane.is_text();
        if !as_text && !lane.is_counted() && !newest.iter().any(|byte| matches!(*byte, CR | 0x16 | 0xFF)) {
            return false;
        }
        let count = lane.doubts.len();
        let (all, free) = ((1u64 << count) - 1, count.min(FREELY_CHOSEN));
        let choices = [0, all].into_iter().chain((0..count).map(|left_out| all ^ 1 << left_out));
        for choice in choices.chain((1..1 << free).map(|newest| newest << (count - free))) {
            if self.debt > MOST_DEBT {
                break;
            }
            let chosen = |(index, _): &(usize, &Doubt)| choice >> index & 1 == 1;
            self.trial.clear();
            let mut from = 0;
            for (_, doubt) in lane.doubts.iter().enumerate().filter(chosen) {
                self.trial.extend_from_slice(&lane.held[from..doubt.at]);
                self.trial.extend_from_slice(&doubt.bytes);
                from = doubt.at;
            }
            self.trial.extend_from_slice(&lane.held[from..]);
            self.debt += self.trial.len() + 64;
            let ends_there = |len: usize| self.trial.get(len).is_none_or(|next| !frames::is_hex(*next));
            let text_fits = as_text && frames::stated_len(&self.trial).is_some_and(ends_there);
            if self.judge.starts_whole(&self.trial) || (text_fits && self.judge.verifies_as_text(&self.trial)) {
                for (_, doubt) in std::mem::take(&mut lane.doubts).iter().enumerate().rev().filter(chosen) {
                    lane.insert(doubt.at, &doubt.bytes, Some(doubt.place));
                }
                return true;
            }
        }
        false
    }

    /// Hands out all but the frame that is still open.
    fn settle(&mut self, side: usize, ended: bool, sink: Sink<'_>) {
        let Self { lanes, judge, sent_judge, mends, last_frame, last_place, mended, .. } = self;
        let judge = if side == 0 { &mut sent_judge.0 } else { judge };
        let lane = &mut lanes[side];
        let (mut undecided, mut cursor) = (None, (0, 0));
        let decided = judge.scan(&lane.held, ended, |at, piece| {
            let (Piece::Frame(frame), None) = (piece, undecided) else { return };
            let span = at..at + frame.bytes.len();
            let Some(first) = lane.part_at(at, &mut cursor) else { return };
            let (place, rest) = (first.place, &lane.held[span.end..]);
            if frame.family == Family::Ydt1363 {
                if place.is_spelled() && !first.released && frames::is_lower_cased(frame.bytes) {
                    mends.push(Mend::UpperCase(span.clone()));
                }
                match (frame.problem, rest) {
                    (Some(Problem::Tail { .. }), [next]) if !ended && frames::may_open(*next) => undecided = Some(at),
                    (Some(Problem::Tail { .. }), [first, second, ..]) if frames::opens(&[*first, *second]) => {
                        mends.push(Mend::AddCr(span.end));
                    }
                    (Some(Problem::Cut { .. }), []) if frames::stated_len(frame.bytes) == Some(span.len()) => {
                        mends.push(Mend::AddCr(span.end));
                    }
                    _ => {}
                }
            }
            let same_side = place.direction.is_none() || place.direction == last_place.direction;
            let retold = place.retells && same_side && place.style != last_place.style && !first.released;
            if retold && last_frame == frame.bytes {
                mends.push(Mend::DropTwin(span));
                last_frame.clear();
            } else if undecided.is_none() {
                last_frame.clear();
                last_frame.extend_from_slice(frame.bytes);
                *last_place = place;
            }
        });
        // Any byte may be a Modbus address. The decoder holds it, and here it opens no frame.
        let is_lone = matches!(lane.held[decided..], [only] if !frames::may_open(only));
        let end = undecided.unwrap_or(decided + usize::from(is_lone));
        let (mut from, mut cursor) = (0, (0, 0));
        for mend in mends.drain(..) {
            match mend {
                Mend::UpperCase(span) if span.end <= end && judge.verifies_as_text(&lane.held[span.clone()]) => {
                    lane.held[span].make_ascii_uppercase();
                    mended.cases += 1;
                }
                Mend::AddCr(at) => {
                    lane.hand_out(from..at, &mut cursor, sink);
                    if let Some(part) = lane.part_at(at - 1, &mut cursor) {
                        sink(chunk(&[CR], part.place));
                    }
                    from = at;
                    mended.carriage_returns += 1;
                }
                Mend::DropTwin(span) if span.start >= from => {
                    lane.hand_out(from..span.start, &mut cursor, sink);
                    from = span.end;
                    mended.twins += 1;
                }
                _ => {}
            }
        }
        lane.hand_out(from..end, &mut cursor, sink);
        lane.forget(end);
    }
}
