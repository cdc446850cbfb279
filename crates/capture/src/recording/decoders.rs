//! Records to frames: the one road for live and for replayed bytes.

use cellwire_decode::{Choices, Chunk, Decoder, Output};

use super::Record;

/// A decoder for each line of a visit.
#[derive(Clone, Debug)]
pub struct Decoders {
    choices: Choices,
    lines: Vec<Decoder>,
}

impl Decoders {
    pub fn new(choices: Choices) -> Self {
        Self { choices, lines: Vec::new() }
    }

    /// Applies to the frames that follow.
    pub fn choose(&mut self, choices: Choices) {
        self.choices = choices;
        self.lines.iter_mut().for_each(|decoder| decoder.choose(choices));
    }

    pub fn push(&mut self, record: &Record<'_>, mut sink: impl FnMut(Output<'_>)) {
        let sink: &mut dyn FnMut(Output<'_>) = &mut sink;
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

    /// Ends every conversation, so that no frame and no pairing reaches across a missing part.
    pub(super) fn break_off(&mut self, sink: &mut dyn FnMut(Output<'_>)) {
        self.lines.drain(..).for_each(|mut decoder| decoder.flush(&mut *sink));
    }

    fn line(&mut self, line: u8) -> &mut Decoder {
        for next in self.lines.len()..=line.into() {
            self.lines.push_mut(Decoder::new(next as u8)).choose(self.choices);
        }
        &mut self.lines[usize::from(line)]
    }
}
