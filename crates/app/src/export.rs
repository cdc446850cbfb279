//! Export JSON and Export CSV of the visit under way. They come from its recording, as its log keeps only the last frames.

use cellwire_capture::export::{Export, Format};
use cellwire_capture::recording::Header;
use cellwire_capture::{Clock, Ingest, IngestError};
use cellwire_decode::{Choices, Log, Output};

use crate::moves::{self, Move};

/// Takes the segments of a recording in their order, and holds only the frames of one.
#[derive(Debug)]
pub struct RecordingExport {
    ingest: Ingest,
    /// A correction is recorded after the frames that it is for, so the export must know it before.
    moves: Vec<Move>,
    export: Export,
}

impl RecordingExport {
    pub(crate) fn new(format: Format, header: Header, choices: Choices, moves: Vec<Move>) -> Self {
        Self { ingest: Ingest::new(choices), moves, export: Export::new(format, Clock::Utc, header.utc_offset_minutes) }
    }

    /// Gives the next bytes of the file.
    pub fn push(&mut self, segment: &[u8]) -> Result<Vec<u8>, IngestError> {
        self.ingest.push(segment)?;
        Ok(write(&self.ingest.take_log(), &self.moves, &mut self.export))
    }

    /// Gives the last bytes of the file.
    pub fn finish(mut self) -> Result<Vec<u8>, IngestError> {
        let mut out = write(&self.ingest.finish()?.0, &self.moves, &mut self.export);
        self.export.finish(&mut out);
        Ok(out)
    }
}

fn write(log: &Log, moves: &[Move], export: &mut Export) -> Vec<u8> {
    let mut out = Vec::new();
    moves::replay(log, 0, moves, &mut |output| {
        if let Output::Frame(seen) = output {
            export.push(&seen, &mut out);
        }
    });
    out
}
