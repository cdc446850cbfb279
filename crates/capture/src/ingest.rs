//! Any input, in pieces, to a log of frames.

use cellwire_decode::{Choices, Decoder, Log};

use crate::calendar::{Calendar, Dates};
use crate::export::stated_utc_offset;
use crate::passwords::ChunkFilter;
use crate::reader::{self, Reader};
use crate::recording::Player;
use crate::table::TableReader;
use crate::tally::Tally;
use crate::{Clock, FILE_LIMIT, FRAME_LIMIT, IngestError, Learnt, ReadOptions, Summary};

/// So many bytes tell what an input is. A table may have a long title and a long header.
const START_LEN: usize = 32 << 10;
/// So many tell its encoding.
const SIGNATURE_LEN: usize = 4096;

/// Decodes a paste, a log, a table or a recording. The result does not depend on how the input is cut into pieces.
/// Beside the frames that were not yet taken, it holds a bounded amount of memory.
#[derive(Debug)]
pub struct Ingest {
    choices: Choices,
    options: ReadOptions,
    start: Vec<u8>,
    source: Option<Source>,
    len: u64,
    refusal: Option<IngestError>,
    tally: Tally,
    has_given_frames: bool,
}

#[derive(Debug)]
enum Source {
    Log(Box<(Reader, ChunkFilter, Decoder)>),
    Table(Box<TableReader>),
    Recording(Box<Player>),
}

impl Ingest {
    pub fn new(choices: Choices) -> Self {
        Self::with(choices, ReadOptions::default())
    }

    pub fn with(choices: Choices, options: ReadOptions) -> Self {
        let (start, source, len, refusal, tally, has_given_frames) = Default::default();
        Self { choices, options, start, source, len, refusal, tally, has_given_frames }
    }

    /// A whole input at once. It is read again where its summary asks for that.
    pub fn read(input: &[u8], choices: Choices, options: &ReadOptions) -> Result<(Log, Summary), IngestError> {
        let mut ingest = Self::with(choices, options.clone());
        ingest.push(input)?;
        match ingest.finish()? {
            (_, Summary { again: Some(learnt), .. }) => {
                Self::read(input, choices, &ReadOptions { learnt, ..options.clone() })
            }
            read => Ok(read),
        }
    }

    /// Takes the next piece. After a refusal it takes no more.
    pub fn push(&mut self, bytes: &[u8]) -> Result<(), IngestError> {
        self.len += bytes.len() as u64;
        if self.refusal.is_none() {
            self.refusal = if self.len > FILE_LIMIT { Some(IngestError::TooLarge) } else { self.take(bytes).err() };
        }
        self.refusal.map_or(Ok(()), Err)
    }

    /// The frames since the last call. Those of a log that is out of order wait for its end.
    pub fn take_log(&mut self) -> Log {
        if self.must_sort() && !self.has_given_frames {
            return Log::default();
        }
        self.has_given_frames |= !self.tally.log.range().is_empty();
        std::mem::take(&mut self.tally.log)
    }

    /// Gives the frames that were not yet taken, and the summary of all.
    pub fn finish(mut self) -> Result<(Log, Summary), IngestError> {
        self.refusal.map_or(Ok(()), Err)?;
        if self.source.is_none() {
            self.open()?;
        }
        let (tally, mut learnt, is_a_recording) =
            (&mut self.tally, self.options.learnt, matches!(self.source, Some(Source::Recording(_))));
        match self.source.take() {
            Some(Source::Log(log)) => {
                let (reader, mut filter, mut decoder) = *log;
                let found = reader.finish(&mut |chunk| filter.push(chunk, |chunk| tally.decode(&mut decoder, chunk)));
                filter.flush(|chunk| tally.decode(&mut decoder, chunk));
                decoder.flush(|output| tally.record(output));
                (tally.summary.format, tally.summary.clock) = found;
                tally.summary.utc_offset_minutes = stated_utc_offset(&self.start);
            }
            Some(Source::Table(table)) => table.finish(tally, &mut learnt)?,
            Some(Source::Recording(player)) => {
                let info = player.finish(&mut |output| tally.record(output))?;
                (tally.summary.recording, tally.summary.clock) = (Some(info), Clock::Utc);
            }
            None => {}
        }
        if let Dates::SettledLate(order) = tally.summary.format.dates {
            learnt.date_order = Some(order);
        }
        let must_sort = tally.is_out_of_order && !is_a_recording && !tally.summary.format.has_mixed_clocks;
        if learnt != self.options.learnt || must_sort && self.has_given_frames {
            tally.summary.again = Some(Learnt { is_out_of_order: must_sort || learnt.is_out_of_order, ..learnt });
        } else if must_sort {
            tally.put_in_order(self.choices);
        }
        if tally.summary.table.is_none() && tally.summary.diagnosis.is_none() {
            tally.diagnose(&self.start[..self.start.len().min(SIGNATURE_LEN)]);
        }
        Ok((self.tally.log, self.tally.summary))
    }

    /// A recording is in the order of the wire, whatever the laptop's clock did.
    fn must_sort(&self) -> bool {
        (self.tally.is_out_of_order || self.options.learnt.is_out_of_order)
            && !matches!(self.source, Some(Source::Recording(_)))
    }

    fn take(&mut self, bytes: &[u8]) -> Result<(), IngestError> {
        let (start, rest) = bytes.split_at(bytes.len().min(START_LEN - self.start.len()));
        self.start.extend_from_slice(start);
        if self.source.is_none() && self.start.len() == START_LEN {
            self.open()?;
        }
        self.source.as_mut().map_or(Ok(()), |source| source.push(rest, &mut self.tally))
    }

    fn open(&mut self) -> Result<(), IngestError> {
        let (options, signature) = (&self.options, &self.start[..self.start.len().min(SIGNATURE_LEN)]);
        let calendar = Calendar::new(options.date_order.or(options.learnt.date_order), options.now);
        let source = if Player::recognises(signature)? {
            Source::Recording(Box::new(Player::new(self.choices)))
        } else if cellwire_files::is_zip(signature)
            || TableReader::recognises(&self.start) && !reader::has_frames(&self.start)
        {
            Source::Table(Box::new(TableReader::new(&self.start, options.clone(), calendar)))
        } else {
            let mut decoder = Decoder::new(0);
            decoder.choose(self.choices);
            Source::Log(Box::new((Reader::new(signature, calendar), ChunkFilter::default(), decoder)))
        };
        self.source.insert(source).push(&self.start, &mut self.tally)
    }
}

impl Source {
    fn push(&mut self, bytes: &[u8], tally: &mut Tally) -> Result<(), IngestError> {
        // In steps, so that the buffers behind this stay small whatever the caller hands in.
        for bytes in bytes.chunks(256 << 10) {
            match self {
                Self::Log(log) => {
                    let (reader, filter, decoder) = &mut **log;
                    reader.push(bytes, &mut |chunk| filter.push(chunk, |chunk| tally.decode(decoder, chunk)));
                }
                Self::Table(table) => table.push(bytes, tally)?,
                Self::Recording(player) => player.push(bytes, &mut |output| tally.record(output))?,
            }
            if tally.summary.frames > FRAME_LIMIT {
                return Err(IngestError::TooManyFrames);
            }
        }
        Ok(())
    }
}
