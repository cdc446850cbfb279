//! The visit under way, on real lines or in the demo. All that it shows is derived from what it records.

use cellwire_analysis::discharge::Plans;
use cellwire_analysis::{Analysis, Rules};
use cellwire_capture::RecordingInfo;
use cellwire_capture::export::Format;
use cellwire_capture::recording::{Decoders, Header, Record};
use cellwire_decode::{Choices, Direction, Feed, Log};
use cellwire_model::{Millis, Site};
use cellwire_report::Source;

use crate::export::RecordingExport;
use crate::moves::{self, MOVE_KEY, Move};
use crate::paperwork::{Paperwork, SEARCH_KEY, WRITE_KEY};
use crate::recorder::Recorder;
use crate::scene::Scene;
use crate::store::{Recorded, StoredVisit};

/// The traffic view reaches back so far. The recording has all.
pub(crate) const FRAMES_KEPT: usize = 100_000;

#[derive(Debug)]
pub struct Visit {
    pub header: Header,
    pub(crate) recorder: Recorder,
    log: Log,
    analysis: Feed<Analysis>,
    paperwork: Paperwork,
    choices: Choices,
    decoders: Decoders,
    /// The visit as it was before the first equipment that is still in question answered.
    turning_point: Option<Box<(Log, Feed<Analysis>)>>,
}

impl Visit {
    pub(crate) fn new(id: String, header: Header, rules: Rules, choices: Choices) -> Self {
        Self {
            header,
            recorder: Recorder::new(id, header),
            log: Log::default(),
            choices,
            decoders: Decoders::new(choices),
            analysis: Feed::new(Analysis::new(rules)),
            paperwork: Paperwork::default(),
            turning_point: None,
        }
    }

    /// `log` and `analysis` have taken all of the recording.
    pub(crate) fn resume(row: StoredVisit, recording: &RecordingInfo, log: Log, analysis: Feed<Analysis>) -> Self {
        let mut visit =
            Self::new(row.id.clone(), recording.header, analysis.assessment().rules().clone(), Choices::default());
        visit.paperwork = Paperwork::of(recording);
        Self { recorder: Recorder::resume(row, recording), log, analysis, ..visit }
    }

    /// Records the frames of another visit from `start` on, and its writes: those that `line_of` gives a line here.
    pub(crate) fn carry(&mut self, from: &Self, start: usize, line_of: &dyn Fn(u8, Millis) -> Option<u8>, now: Millis) {
        for (_, seen) in from.log.frames(start..from.log.range().end) {
            let (time, direction) =
                (seen.entry.time.unwrap_or(now), seen.entry.direction.unwrap_or(Direction::Received));
            if let Some(line) = line_of(seen.entry.line, time) {
                self.record(&Record::Bytes { line, time, direction, bytes: seen.bytes });
            }
        }
        for mut write in from.paperwork.writes.iter().cloned() {
            if let Some(line) = line_of(write.line, write.time) {
                write.line = line;
                self.record(&Record::Note { time: now, key: WRITE_KEY, text: &write.to_string() });
            }
        }
    }

    /// What it is stored under, once it is.
    pub fn id(&self) -> &str {
        &self.recorder.row().id
    }

    /// Its recording until now, and the export that takes it.
    pub fn export(&self, format: Format) -> (Recorded, RecordingExport) {
        (self.recorder.recorded(), RecordingExport::new(format, self.header, self.choices, self.recorder.moves.clone()))
    }

    pub fn scene(&self) -> Scene<'_> {
        let Self { log, analysis, paperwork, .. } = self;
        let source = if self.header.is_demo { Source::Demo } else { Source::Live };
        Scene { source, log, analysis, assessment: analysis.assessment(), paperwork, is_partial: false, frame: None }
    }

    pub(crate) fn site(&self) -> &Site {
        self.analysis.site()
    }

    /// Records it, unless it is so already.
    pub(crate) fn note(&mut self, key: &str, text: &str, time: Millis) {
        if self.paperwork.note(key) != Some(text) {
            self.record(&Record::Note { time, key, text });
        }
    }

    /// It is recorded too, so that a visit that ended in mid-search is never taken for a whole one.
    pub(crate) fn set_searching(&mut self, line: u8, is_searching: bool, time: Millis) {
        self.analysis.set_searching(line, is_searching);
        if self.paperwork.unfinished_searches().any(|it| it == line) != is_searching {
            self.note(&format!("{SEARCH_KEY}{line}"), if is_searching { "1" } else { "" }, time);
        }
    }

    /// A device that nobody asks is not silent. Its values stand as they were last read.
    pub(crate) fn stop_polling(&mut self, line: u8) {
        self.analysis.cut_off(line);
    }

    pub(crate) fn record(&mut self, record: &Record<'_>) {
        self.recorder.push(record);
        self.decoders.push(record, |output| {
            self.log.record(&output);
            self.analysis.record(&output);
        });
        match *record {
            Record::Note { key, text, .. } => self.paperwork.take_note(key, text),
            Record::Closed { line, .. } => self.analysis.cut_off(line),
            _ => {}
        }
    }

    /// About once a second while a line is open.
    pub(crate) fn tick(&mut self, now: Millis) {
        self.analysis.tick(now);
        self.log.keep_last(FRAMES_KEPT);
    }

    /// Makes all that was recorded ready for storing.
    pub(crate) fn cut(&mut self, now: Millis) {
        self.recorder.cut(now, self.analysis.site().devices().next().is_some());
    }

    pub(crate) fn choose(&mut self, choices: Choices) {
        self.choices = choices;
        self.decoders.choose(choices);
    }

    pub(crate) fn set_rules(&mut self, rules: Rules, plans: Plans) {
        let old = self.analysis.assessment().rules();
        if old.is_overturned_by(&rules) && self.log.range().start == 0 {
            self.judge_anew(rules);
        } else if *old != rules {
            self.analysis.set_rules(rules);
        }
        self.analysis.set_plans(plans);
    }

    /// So that no finding is left from limits that never held here, such as the laptop's before the site was known.
    fn judge_anew(&mut self, rules: Rules) {
        let old = std::mem::replace(&mut self.analysis, Feed::new(Analysis::new(rules)));
        self.log.frames(self.log.range()).for_each(|(_, seen)| self.analysis.push(&seen));
        for line in old.site().lines.keys().copied() {
            self.analysis.set_searching(line, self.paperwork.unfinished_searches().any(|it| it == line));
            if old.assessment().is_closed(line) {
                self.analysis.cut_off(line);
            }
        }
        old.assessment().now().into_iter().for_each(|now| self.analysis.tick(now));
    }

    /// From here on, frames can be moved to another line.
    pub(crate) fn keep_turning_point(&mut self) {
        self.turning_point.get_or_insert_with(|| Box::new((self.log.clone(), self.analysis.clone())));
    }

    pub(crate) fn drop_turning_point(&mut self) {
        self.turning_point = None;
    }

    /// The first frame that can be moved.
    pub(crate) fn turning_point(&self) -> usize {
        self.turning_point.as_ref().map_or(&self.log, |then| &then.0).range().end
    }

    pub(crate) fn can_turn_back(&self) -> bool {
        self.turning_point() >= self.log.range().start
    }

    /// Becomes what it would be had those frames gone to the right line. `open` are the lines that still are.
    pub(crate) fn correct(&mut self, moved: &Move, open: &[u8], now: Millis) {
        let Some((mut log, mut analysis)) = self.turning_point.as_deref().cloned() else { return };
        analysis.set_rules(self.analysis.assessment().rules().clone());
        let is_closed = |line: &u8| !open.contains(line);
        // Before the later frames, so that the time that they took is not held against the line that was left.
        [moved.from].into_iter().filter(is_closed).for_each(|line| analysis.cut_off(line));
        moves::replay(&self.log, self.turning_point(), std::slice::from_ref(moved), &mut |output| {
            log.record(&output);
            analysis.record(&output);
        });
        let lines: Vec<u8> = analysis.site().lines.keys().copied().filter(is_closed).collect();
        lines.into_iter().for_each(|line| analysis.cut_off(line));
        (self.log, self.analysis) = (log, analysis);
        self.set_searching(moved.from, false, now);
        self.record(&Record::Note { time: now, key: MOVE_KEY, text: &moved.to_string() });
    }
}
