//! Keeps the frames of an input, and counts them for its summary.

use cellwire_codec::Family;
use cellwire_decode::{Choices, Chunk, Decoder, Fit, Log, Output, Pairing, Seen};
use cellwire_model::Millis;

use crate::bare_info::{self, is_bare_info};
use crate::diagnosis::{Diagnosis, SAMPLE_LEN};
use crate::order::{JITTER_MS, Order};
use crate::{FRAME_LIMIT, Summary};

#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub log: Log,
    pub summary: Summary,
    pub is_out_of_order: bool,
    latest: Option<Millis>,
    first_skipped: Vec<u8>,
    last_request: Vec<u8>,
    /// Whole Modbus frames that no map has given values of.
    unmapped: u64,
    has_reply: bool,
}

impl Tally {
    /// Takes what the reader of a log has found.
    #[inline]
    pub fn decode(&mut self, decoder: &mut Decoder, chunk: Chunk<'_>) {
        let Some(info) = chunk.bytes.strip_prefix(bare_info::MARK) else {
            return decoder.push(chunk, |it| self.record(it));
        };
        match bare_info::rebuilt(&self.last_request, info) {
            Some(bytes) => decoder.push_frame(Family::Ydt1363, None, Chunk { bytes: &bytes, ..chunk }, |mut output| {
                if let Output::Frame(seen) = &mut output {
                    seen.entry.context.pairing = Pairing::InfoAlone;
                }
                self.record(output);
            }),
            None => self.record(Output::Skipped { line: 0, chunk: Chunk { bytes: info, ..chunk } }),
        }
    }

    pub fn record(&mut self, output: Output<'_>) {
        match output {
            Output::Frame(seen) => self.count(seen),
            Output::Skipped { chunk, .. } => {
                self.summary.skipped_bytes += chunk.bytes.len() as u64;
                self.summary.problems.skipped(chunk.bytes.len(), chunk.row, self.summary.frames);
                self.first_skipped.extend(chunk.bytes.iter().take(SAMPLE_LEN - self.first_skipped.len()));
            }
            Output::Text { .. } => {}
        }
        if self.summary.frames <= FRAME_LIMIT {
            self.log.record(&output);
        }
    }

    fn count(&mut self, seen: Seen<'_>) {
        let (summary, entry, context) = (&mut self.summary, seen.entry, seen.entry.context);
        let is_dropped_table =
            entry.family == Family::Console && entry.problem.is_none() && !seen.is_refusal() && seen.is_problem();
        if entry.problem.is_some() || is_dropped_table {
            *if is_dropped_table { &mut summary.dropped_tables } else { &mut summary.damaged } += 1;
            summary.problems.damaged(seen, summary.frames);
        }
        let is_mapped = || context.protocol.is_some() && context.fit == Fit::Verified;
        if entry.family == Family::Modbus && entry.problem.is_none() && !is_mapped() {
            self.unmapped += 1;
        }
        if bare_info::is_request_for_values(seen.bytes) {
            seen.bytes.clone_into(&mut self.last_request);
        }
        self.has_reply |= entry.problem.is_none() && context.role.is_from_device();
        self.is_out_of_order |= entry.time.zip(self.latest).is_some_and(|(time, latest)| time < latest - JITTER_MS);
        self.latest = self.latest.max(entry.time);
        summary.frames += 1;
    }

    /// A reply is read by its request, so the frames are paired again in their new order.
    pub fn put_in_order(&mut self, choices: Choices) {
        let log = std::mem::take(&mut self.log);
        let (order, mut decoders, mut sorted) = (Order::of(&log), Vec::new(), Self::default());
        for Seen { entry, bytes } in order.frames() {
            for line in decoders.len()..=entry.line.into() {
                decoders.push_mut(Decoder::new(line as u8)).choose(choices);
            }
            let chunk = Chunk { bytes, time: entry.time, direction: entry.direction, row: entry.row };
            decoders[usize::from(entry.line)].push_frame(entry.family, entry.problem, chunk, |mut output| {
                if let (Output::Frame(seen), Pairing::InfoAlone) = (&mut output, entry.context.pairing) {
                    seen.entry.context.pairing = Pairing::InfoAlone;
                }
                sorted.record(output);
            });
        }
        (self.log, self.unmapped, self.summary.reordering) = (sorted.log, sorted.unmapped, order.done);
        (self.summary.frames, self.summary.damaged) = (sorted.summary.frames, sorted.summary.damaged);
    }

    /// What a log looks like, where it gave nothing. `start` is how it begins.
    pub fn diagnose(&mut self, start: &[u8]) {
        let summary = &mut self.summary;
        // Noise holds a frame's header now and then, so a few damaged frames do not make it traffic.
        let is_unread = summary.frames == summary.damaged + self.unmapped;
        summary.diagnosis = if !self.has_reply && (summary.format.has_bare_info || is_bare_info(&self.first_skipped)) {
            summary.skipped_bytes += summary.format.unmarked_info_len;
            Some(Diagnosis::BareInfo)
        } else if is_unread && self.unmapped * 100 > summary.skipped_bytes {
            Some(Diagnosis::Modbus)
        } else if is_unread && summary.frames * 100 <= summary.skipped_bytes {
            let is_silent = summary.recording.is_some() && self.first_skipped.is_empty();
            Some(if is_silent { Diagnosis::EmptyRecording } else { Diagnosis::of(start, &self.first_skipped) })
        } else {
            None
        };
    }
}
