//! The chunks of one line in, its frames out: in wire order, each with its context.

use std::collections::VecDeque;

use cellwire_codec::{Family, Frame, Framer, Piece, Problem};
use cellwire_model::Millis;

use crate::debug_text::DebugText;
use crate::pairing::{Conversation, Sighting};
use crate::registry::dissector;
use crate::{Choices, Chunk, Direction, Entry, Seen};

/// So many frames wait for an unfinished one that began before them; then it counts as cut.
const MOST_WAITING: usize = 32;

/// What a [`Decoder`] hands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output<'a> {
    Frame(Seen<'a>),
    /// Bytes that belong to no frame.
    Skipped {
        line: u8,
        chunk: Chunk<'a>,
    },
    /// A line of text among those bytes, or inside a board's frame.
    Text {
        line: u8,
        time: Option<Millis>,
        text: &'a str,
    },
}

/// Where a piece of the stream began.
#[derive(Clone, Copy, Debug, Default)]
struct Origin {
    order: u64,
    time: Option<Millis>,
    direction: Option<Direction>,
    row: u32,
}

/// One direction of the line. The other may speak in the middle of its frames.
#[derive(Clone, Debug, Default)]
struct Stream {
    framer: Framer,
    /// For the bytes that the framer holds: how many came in each chunk, and its origin.
    origins: VecDeque<(usize, Origin)>,
}

impl Stream {
    fn unfinished_since(&self) -> u64 {
        self.origins.front().map_or(u64::MAX, |(_, origin)| origin.order)
    }

    /// Pushes a chunk, or flushes where there is none.
    fn advance(&mut self, chunk: Option<(&[u8], Origin)>, mut sink: impl FnMut(Piece<'_>, Origin)) {
        let origins = &mut self.origins;
        if let Some((bytes, origin)) = chunk {
            origins.push_back((bytes.len(), origin));
        }
        let place = |piece: Piece<'_>| {
            let origin = origins.front().map(|(_, origin)| *origin).unwrap_or_default();
            let (Piece::Frame(Frame { bytes, .. }) | Piece::Skipped(bytes)) = piece;
            let mut left = bytes.len();
            while let Some((len, _)) = origins.front_mut() {
                if *len > left {
                    *len -= left;
                    break;
                }
                left -= *len;
                origins.pop_front();
            }
            sink(piece, origin);
        };
        match chunk {
            Some((bytes, _)) => self.framer.push(bytes, place),
            None => self.framer.flush(place),
        }
    }
}

#[derive(Clone, Debug)]
struct Waiting {
    origin: Origin,
    family: Family,
    problem: Option<Problem>,
    bytes: Vec<u8>,
}

/// Decodes one line, live or not.
///
/// ```
/// use cellwire_decode::{Chunk, Decoder, Output};
///
/// let bytes = &[0xEB, 0x90, 0x04, 0x60, 0x45, 0x30, 0x00, 0x00, 0xD9, 0x16];
/// let mut readings = Vec::new();
/// Decoder::new(0).push(Chunk { bytes, time: None, direction: None, row: 1 }, |output| {
///     if let Output::Frame(seen) = output {
///         readings.extend(seen.exported());
///     }
/// });
/// assert_eq!((readings[0].device.as_str(), readings[0].voltage_v), ("sensor:4", Some(12.357)));
/// ```
#[derive(Clone, Debug)]
pub struct Decoder {
    /// What was sent, and all else.
    streams: [Stream; 2],
    chunks: u64,
    waiting: VecDeque<Waiting>,
    reader: Reader,
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Decoder {
    pub fn new(line: u8) -> Self {
        let streams = [Stream { framer: Framer::of_requests(), ..Stream::default() }, Stream::default()];
        Self { streams, chunks: 0, waiting: VecDeque::new(), reader: Reader { line, ..Reader::default() } }
    }

    /// Applies to the frames that follow.
    pub fn choose(&mut self, choices: Choices) {
        self.reader.conversation.choose(choices);
    }

    /// Whether the adapter hears its own requests; `None` until an exchange has shown it.
    pub fn echoes(&self) -> Option<bool> {
        self.reader.conversation.echoes()
    }

    /// The start of a frame that is still coming in, if any.
    pub fn unfinished(&self) -> &[u8] {
        // One byte that could be a Modbus address is more likely a driver letting go of the bus.
        let framer = &self.streams[1].framer;
        if framer.is_guessing() && framer.held().len() == 1 { &[] } else { framer.held() }
    }

    pub fn push(&mut self, chunk: Chunk<'_>, mut sink: impl FnMut(Output<'_>)) {
        if chunk.bytes.is_empty() {
            return;
        }
        self.chunks += 1;
        let origin = Origin { order: self.chunks, time: chunk.time, direction: chunk.direction, row: chunk.row };
        let side = usize::from(chunk.direction != Some(Direction::Sent));
        // The protocols with no header take turns, so what they have begun ends when the other side speaks.
        if self.streams[1 - side].framer.is_guessing() {
            self.advance(1 - side, None, &mut sink);
        }
        self.advance(side, Some((chunk.bytes, origin)), &mut sink);
        if self.waiting.len() > MOST_WAITING {
            self.advance(1 - side, None, &mut sink);
        }
    }

    /// Takes a frame that has been cut out already, and gives it its context anew.
    pub fn push_frame(
        &mut self,
        family: Family,
        problem: Option<Problem>,
        chunk: Chunk<'_>,
        mut sink: impl FnMut(Output<'_>),
    ) {
        let origin = Origin { order: self.chunks, time: chunk.time, direction: chunk.direction, row: chunk.row };
        self.reader.frame(Frame::new(family, chunk.bytes, problem), origin, &mut sink);
    }

    /// Gives up on unfinished frames: at the end of the input, after a time-out, or when the port closes.
    pub fn flush(&mut self, mut sink: impl FnMut(Output<'_>)) {
        self.advance(0, None, &mut sink);
        self.advance(1, None, &mut sink);
    }

    fn advance(&mut self, side: usize, chunk: Option<(&[u8], Origin)>, sink: &mut dyn FnMut(Output<'_>)) {
        let Self { streams, waiting, reader, .. } = self;
        let [sent, received] = streams;
        let (stream, other) = if side == 0 { (sent, received) } else { (received, sent) };
        let other_since = other.unfinished_since();
        stream.advance(chunk, |piece, origin| {
            if let Piece::Frame(frame @ Frame { family: Family::Modbus, .. }) = piece {
                other.framer.await_reply_to(frame);
            }
            reader.release(waiting, origin.order.min(other_since), sink);
            match piece {
                Piece::Skipped(bytes) => reader.skipped(bytes, origin, sink),
                Piece::Frame(frame) if origin.order < other_since => reader.frame(frame, origin, sink),
                Piece::Frame(Frame { family, problem, bytes, .. }) => {
                    waiting.push_back(Waiting { origin, family, problem, bytes: bytes.to_vec() });
                }
            }
        });
        reader.release(waiting, stream.unfinished_since().min(other_since), sink);
    }
}

/// Takes the pieces once they are in order.
#[derive(Clone, Debug, Default)]
struct Reader {
    line: u8,
    conversation: Conversation,
    text: DebugText,
}

impl Reader {
    /// It is called twice a frame, and seldom finds one waiting.
    #[inline(always)]
    fn release(&mut self, waiting: &mut VecDeque<Waiting>, before: u64, sink: &mut dyn FnMut(Output<'_>)) {
        if !waiting.is_empty() {
            self.release_some(waiting, before, sink);
        }
    }

    #[cold]
    fn release_some(&mut self, waiting: &mut VecDeque<Waiting>, before: u64, sink: &mut dyn FnMut(Output<'_>)) {
        while let Some(next) = waiting.pop_front_if(|next| next.origin.order < before) {
            self.frame(Frame::new(next.family, &next.bytes, next.problem), next.origin, sink);
        }
    }

    fn frame(&mut self, frame: Frame<'_>, origin: Origin, sink: &mut dyn FnMut(Output<'_>)) {
        let (Origin { time, direction, row, .. }, Frame { family, problem, bytes, .. }) = (origin, frame);
        let context = (dissector(family).place)(&mut self.conversation, frame, Sighting { time, direction });
        sink(Output::Frame(Seen {
            entry: Entry { line: self.line, time, direction, row, family, problem, context },
            bytes,
        }));
        if family == Family::Board && problem.is_some() {
            self.find_text(bytes, time, sink);
        }
    }

    fn skipped(&mut self, bytes: &[u8], origin: Origin, sink: &mut dyn FnMut(Output<'_>)) {
        let Origin { time, direction, row, .. } = origin;
        sink(Output::Skipped { line: self.line, chunk: Chunk { bytes, time, direction, row } });
        self.find_text(bytes, time, sink);
    }

    fn find_text(&mut self, bytes: &[u8], time: Option<Millis>, sink: &mut dyn FnMut(Output<'_>)) {
        self.text.push(bytes, |text| sink(Output::Text { line: self.line, time, text }));
    }
}
