//! Any input, in pieces, to a log of frames.

use cellwire_codec::Family;
use cellwire_decode::{Choices, Chunk, Decoder, Fit, Log, Output};

use crate::bare_info::is_bare_info;
use crate::diagnosis::{Diagnosis, SAMPLE_LEN};
use crate::passwords::ChunkFilter;
use crate::reader::Reader;
use crate::recording::Player;
use crate::{Clock, FILE_LIMIT, FRAME_LIMIT, IngestError, Summary};

/// Decodes a paste, a capture file or a recording. The result does not depend on how the input is cut into
/// pieces, and beside the frames that were not yet taken it holds a bounded amount of memory.
#[derive(Debug)]
pub struct Ingest {
    choices: Choices,
    /// The first bytes, which tell what the input is.
    start: Vec<u8>,
    source: Option<Source>,
    len: u64,
    refusal: Option<IngestError>,
    tally: Tally,
}

#[derive(Debug)]
enum Source {
    Capture(Box<(Reader, ChunkFilter, Decoder)>),
    Recording(Box<Player>),
}

#[derive(Debug, Default)]
struct Tally {
    log: Log,
    summary: Summary,
    first_skipped: Vec<u8>,
    /// Whole Modbus frames that no map has given values of.
    unmapped: u64,
    has_reply: bool,
}

const START_LEN: usize = 4096;

impl Ingest {
    pub fn new(choices: Choices) -> Self {
        Self { choices, start: Vec::new(), source: None, len: 0, refusal: None, tally: Tally::default() }
    }

    /// Takes the next piece. After a refusal it takes no more.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), IngestError> {
        self.len += bytes.len() as u64;
        if self.refusal.is_none() {
            self.refusal = if self.len > FILE_LIMIT { Some(IngestError::TooLarge) } else { self.take(bytes).err() };
        }
        self.refusal.map_or(Ok(()), Err)
    }

    /// The frames since the last call.
    pub fn take_log(&mut self) -> Log {
        std::mem::take(&mut self.tally.log)
    }

    /// Gives the frames that were not yet taken, and the summary of all.
    pub fn finish(mut self) -> Result<(Log, Summary), IngestError> {
        self.refusal.map_or(Ok(()), Err)?;
        let source = self.source.take().map_or_else(|| self.open(), Ok)?;
        let mut tally = self.tally;
        match source {
            Source::Capture(capture) => {
                let (reader, mut filter, mut decoder) = *capture;
                let mut decode = |chunk: Chunk<'_>| decoder.push(chunk, |output| tally.record(output));
                let found = reader.finish(&mut |chunk| filter.push(chunk, &mut decode));
                filter.flush(decode);
                decoder.flush(|output| tally.record(output));
                (tally.summary.format, tally.summary.clock) = found;
            }
            Source::Recording(player) => {
                let info = player.finish(&mut |output| tally.record(output))?;
                (tally.summary.recording, tally.summary.clock) = (Some(info), Clock::Utc);
            }
        }
        let Tally { log, mut summary, first_skipped, unmapped, has_reply } = tally;
        if !has_reply && (summary.format.has_bare_info || is_bare_info(&first_skipped)) {
            summary.skipped_bytes += summary.format.unmarked_info_len;
            summary.diagnosis = Some(Diagnosis::BareInfo);
            return Ok((log, summary));
        }
        // Noise holds a frame's header now and then, so a few damaged frames do not make it traffic.
        let is_unread = summary.frames == summary.damaged + unmapped;
        if is_unread && unmapped * 100 > summary.skipped_bytes {
            summary.diagnosis = Some(Diagnosis::Modbus);
        } else if is_unread && summary.frames * 100 <= summary.skipped_bytes {
            let is_silent = summary.recording.is_some() && first_skipped.is_empty();
            let diagnosis =
                if is_silent { Diagnosis::EmptyRecording } else { Diagnosis::of(&self.start, &first_skipped) };
            summary.diagnosis = Some(diagnosis);
        }
        Ok((log, summary))
    }

    fn take(&mut self, bytes: &[u8]) -> Result<(), IngestError> {
        let (start, rest) = bytes.split_at(bytes.len().min(START_LEN - self.start.len()));
        self.start.extend_from_slice(start);
        if self.source.is_none() && self.start.len() == START_LEN {
            self.source = Some(self.open()?);
        }
        self.source.as_mut().map_or(Ok(()), |source| source.push(rest, &mut self.tally))
    }

    fn open(&mut self) -> Result<Source, IngestError> {
        let mut source = if Player::recognises(&self.start)? {
            Source::Recording(Box::new(Player::new(self.choices)))
        } else {
            let mut decoder = Decoder::new(0);
            decoder.choose(self.choices);
            Source::Capture(Box::new((Reader::new(&self.start), ChunkFilter::default(), decoder)))
        };
        source.push(&self.start, &mut self.tally)?;
        Ok(source)
    }
}

impl Source {
    fn push(&mut self, bytes: &[u8], tally: &mut Tally) -> Result<(), IngestError> {
        // In steps, so that the buffers behind this stay small whatever the caller hands in.
        for bytes in bytes.chunks(256 << 10) {
            match self {
                Self::Capture(capture) => {
                    let (reader, filter, decoder) = &mut **capture;
                    let mut decode = |chunk: Chunk<'_>| decoder.push(chunk, |output| tally.record(output));
                    reader.push(bytes, &mut |chunk| filter.push(chunk, &mut decode));
                }
                Self::Recording(player) => player.push(bytes, &mut |output| tally.record(output))?,
            }
            if tally.summary.frames > FRAME_LIMIT {
                return Err(IngestError::TooManyFrames);
            }
        }
        Ok(())
    }
}

impl Tally {
    fn record(&mut self, output: Output<'_>) {
        let summary = &mut self.summary;
        match output {
            Output::Frame(seen) => {
                if seen.entry.problem.is_some() {
                    summary.damaged += 1;
                    summary.problems.damaged(seen, summary.frames);
                }
                let (entry, context) = (seen.entry, seen.entry.context);
                let is_mapped = || context.protocol.is_some() && context.fit == Fit::Verified;
                if entry.family == Family::Modbus && entry.problem.is_none() && !is_mapped() {
                    self.unmapped += 1;
                }
                self.has_reply |= seen.entry.problem.is_none() && seen.entry.context.role.is_from_device();
                summary.frames += 1;
            }
            Output::Skipped { chunk, .. } => {
                summary.skipped_bytes += chunk.bytes.len() as u64;
                summary.problems.skipped(chunk.bytes.len(), chunk.row, summary.frames);
                self.first_skipped.extend(chunk.bytes.iter().take(SAMPLE_LEN - self.first_skipped.len()));
            }
            _ => {}
        }
        if summary.frames <= FRAME_LIMIT {
            self.log.record(&output);
        }
    }
}
