//! Reads a capture, whatever wrote it, as timed chunks of bytes.
//!
//! The input is cut into rows. [`text`] finds the bytes of each row and says how sure it is of them, and [`assembler`]
//! joins those into frames, where the checksums settle what was in doubt. What no single row can show, [`detect`]
//! finds by reading the start of the input in every way.

mod assembler;
mod charset;
mod detect;
mod frames;
mod pipeline;
mod raw;
mod rows;
mod text;
mod wrap;

use self::assembler::Sink;
use self::pipeline::Pipeline;
pub(crate) use self::text::Timeline;
use crate::Clock;
use crate::calendar::Calendar;
use crate::format::Format;

const SAMPLE_LEN: usize = 16 << 10;
/// While no frame has been found, the next stretch is tried too: a log may start with pages of other things.
const MOST_SAMPLES: usize = 32;

pub(crate) struct Reader {
    utf16: Option<encoding_rs::Decoder>,
    narrow: NarrowReader,
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.narrow.fmt(out)
    }
}

/// Reads text in which ASCII is ASCII.
#[derive(Debug, Default)]
struct NarrowReader {
    sample: Vec<u8>,
    samples_left: usize,
    pipeline: Pipeline,
}

/// Whether a file that starts so has frames in it.
pub(crate) fn has_frames(start: &[u8]) -> bool {
    let start = &start[..start.len().min(SAMPLE_LEN)];
    match cellwire_files::utf16(start) {
        Some(encoding) => detect::best_plan(encoding.decode(start).0.as_bytes()).1,
        None => detect::best_plan(start).1,
    }
}

impl Reader {
    /// `start` is only looked at, and must be pushed like the rest.
    pub(crate) fn new(start: &[u8], calendar: Calendar) -> Self {
        let mut narrow = NarrowReader { samples_left: MOST_SAMPLES, ..Default::default() };
        narrow.pipeline.text.timeline.calendar = calendar;
        Self { utf16: cellwire_files::utf16(start).map(encoding_rs::Encoding::new_decoder_with_bom_removal), narrow }
    }

    pub(crate) fn push(&mut self, bytes: &[u8], sink: Sink<'_>) {
        let Some(decoder) = &mut self.utf16 else { return self.narrow.push(bytes, sink) };
        let mut text = vec![0; decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default()];
        let (_, _, len, _) = decoder.decode_to_utf8(bytes, &mut text, false);
        self.narrow.push(&text[..len], sink);
    }

    pub(crate) fn finish(mut self, sink: Sink<'_>) -> (Format, Clock) {
        if !self.narrow.sample.is_empty() {
            self.narrow.detect_format(sink);
        }
        let (mut format, clock) = self.narrow.pipeline.finish(sink);
        if self.utf16.is_some() {
            format.encoding = Some("UTF-16".into());
        }
        (format, clock)
    }
}

impl NarrowReader {
    fn push(&mut self, mut bytes: &[u8], sink: Sink<'_>) {
        while self.samples_left > 0 && !bytes.is_empty() {
            let more;
            (more, bytes) = bytes.split_at(bytes.len().min(SAMPLE_LEN - self.sample.len()));
            self.sample.extend_from_slice(more);
            if self.sample.len() == SAMPLE_LEN {
                self.detect_format(sink);
            }
        }
        self.pipeline.push(bytes, sink);
    }

    fn detect_format(&mut self, sink: Sink<'_>) {
        let (plan, has_frames) = detect::best_plan(&self.sample);
        // Noise may be all that has come so far, and text may follow: only a reading with frames ends the detection.
        self.samples_left = if has_frames { 0 } else { self.samples_left - 1 };
        self.pipeline.follow(plan);
        self.pipeline.push(&self.sample, sink);
        self.sample.clear();
    }
}
