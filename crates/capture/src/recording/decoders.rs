//! Records to frames: the one road for live and for replayed bytes.

use cellwire_decode::{Choices, Chunk, Decoder, Output};

use super::Record;
use super::filter::RecordFilter;

/// A decoder for each line of a visit. No password reaches them.
#[derive(Clone, Debug)]
pub struct Decoders {
    filter: RecordFilter,
    lines: Lines,
}

#[derive(Clone, Debug)]
struct Lines {
    choices: Choices,
    decoders: Vec<Decoder>,
}

impl Decoders {
    pub fn new(choices: Choices) -> Self {
        Self { filter: RecordFilter::default(), lines: Lines { choices, decoders: Vec::new() } }
    }

    /// Applies to the frames that follow.
    pub fn choose(&mut self, choices: Choices) {
        self.lines.choices = choices;
        self.lines.decoders.iter_mut().for_each(|decoder| decoder.choose(choices));
    }

    pub fn push(&mut self, record: &Record<'_>, mut sink: impl FnMut(Output<'_>)) {
        self.filter.push(record, &mut |record| self.lines.push(record, &mut sink));
    }

    /// Ends every conversation, so that no frame and no pairing reaches across a missing part.
    pub(super) fn break_off(&mut self, sink: &mut dyn FnMut(Output<'_>)) {
        self.filter.flush(&mut |record| self.lines.push(record, sink));
        self.lines.decoders.drain(..).for_each(|mut decoder| decoder.flush(&mut *sink));
    }
}

impl Lines {
    fn push(&mut self, record: &Record<'_>, sink: &mut dyn FnMut(Output<'_>)) {
        match *record {
            Record::Bytes { line, time, direction, bytes } => {
                self.line(line).push(Chunk { bytes, time: Some(time), direction: Some(direction), row: 0 }, sink);
            }
            Record::Flush { line, .. } | Record::Opened { line, .. } | Record::Closed { line, .. } => {
                self.line(line).flush(sink);
            }
            Record::Note { .. } => {}
        }
    }

    fn line(&mut self, line: u8) -> &mut Decoder {
        for next in self.decoders.len()..=line.into() {
            self.decoders.push_mut(Decoder::new(next as u8)).choose(self.choices);
        }
        &mut self.decoders[usize::from(line)]
    }
}
