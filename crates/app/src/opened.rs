//! The capture or recording that is open: its frames, and the site replayed from them.

use cellwire_analysis::discharge::Plans;
use cellwire_analysis::{Assessment, Rules};
use cellwire_capture::{Clock, DateOrder, DateQuestion, RecordingInfo, Summary};
use cellwire_decode::Log;
use cellwire_model::Description;
use cellwire_report::Source;
use cellwire_words::Phrase;

use crate::moves::{self, Move};
use crate::paperwork::Paperwork;
use crate::replay::Replay;
use crate::scene::Scene;

const FRAMES_A_STEP: usize = 256;
/// A text area takes seconds to lay out more than this, so a longer paste is not shown there.
pub const MOST_BYTES_IN_BOX: usize = 1 << 20;

#[derive(Clone, Debug)]
pub(crate) enum Input {
    /// It is decoded between two key presses, with no worker.
    Short(String),
    /// The driver holds these bytes.
    Long(u64),
    Refused(Phrase),
}

#[derive(Debug)]
pub enum Stage {
    Decoding {
        done: u64,
        total: u64,
    },
    Decoded(Box<Summary>),
    /// Refused, cancelled or broken off. It keeps no frames, so that a part cannot pass for the whole.
    Failed(Phrase),
}

#[derive(Debug)]
pub struct Opened {
    /// `None` for a paste.
    pub name: Option<String>,
    /// The stored visit that it is.
    pub visit: Option<String>,
    pub stage: Stage,
    /// The command that the user takes a reply with no request to answer.
    pub lone_reply: Option<u8>,
    pub(crate) date_answer: Option<(DateQuestion, DateOrder)>,
    pub(crate) input: Input,
    pub(crate) paperwork: Paperwork,
    /// What was typed of its site, where no record keeps it.
    pub(crate) description: Option<Description>,
    pub(crate) has_no_baseline: bool,
    /// The visit that a log has been filed as.
    pub(crate) filed: Option<String>,
    log: Log,
    replay: Replay,
    is_judged: bool,
    /// The frame that the views stand at, and the site as of then once the replay has come so far.
    position: Option<(usize, Option<Assessment>)>,
}

impl Opened {
    pub(crate) fn new(name: Option<String>, visit: Option<String>, input: Input) -> Self {
        let (stage, replay) = (Stage::Failed(Phrase::default()), Replay::new(Rules::default()));
        let (log, paperwork) = Default::default();
        Self {
            name,
            visit,
            stage,
            lone_reply: None,
            date_answer: None,
            input,
            paperwork,
            description: None,
            has_no_baseline: false,
            filed: None,
            log,
            replay,
            is_judged: false,
            position: None,
        }
    }

    /// Whether it has anything that the Capture box does not show.
    pub fn is_beyond_the_box(&self) -> bool {
        let is_long = matches!(self.input, Input::Long(size) if size > MOST_BYTES_IN_BOX as u64);
        (self.name.is_some() || is_long) && !matches!(self.stage, Stage::Failed(_))
    }

    pub fn summary(&self) -> Option<&Summary> {
        if let Stage::Decoded(summary) = &self.stage { Some(summary) } else { None }
    }

    /// A date that can be read in more than one way, and the way that the user has chosen.
    pub fn date_question(&self) -> Option<(&DateQuestion, Option<DateOrder>)> {
        let answered = self.date_answer.as_ref().map(|(question, order)| (question, Some(*order)));
        answered.or(self.summary()?.date_question().map(|question| (question, None)))
    }

    /// Whether it is a log that has been judged, and can be filed as a visit.
    pub fn can_be_filed(&self) -> bool {
        self.is_judged && self.recording().is_none() && self.replay.analysis().site().devices().next().is_some()
    }

    pub(crate) fn recording(&self) -> Option<&RecordingInfo> {
        self.summary()?.recording.as_ref()
    }

    /// How many of its frames the verdict has taken in.
    pub fn frames_judged(&self) -> usize {
        self.replay.position()
    }

    pub fn scene(&self) -> Scene<'_> {
        let source = match self.recording() {
            Some(recording) if recording.header.is_demo => Source::Demo,
            Some(_) => Source::Recording,
            None => Source::Capture,
        };
        let (analysis, frame) = (self.replay.analysis(), self.frame());
        let assessment = self.position.as_ref().and_then(|(_, then)| then.as_ref()).unwrap_or(analysis.assessment());
        Scene {
            source,
            log: &self.log,
            analysis,
            assessment,
            paperwork: &self.paperwork,
            is_partial: !self.is_judged,
            frame,
        }
    }

    fn frame(&self) -> Option<usize> {
        self.position.as_ref().map(|(frame, _)| *frame)
    }

    /// How far local time is ahead of its times, once it is decoded. `laptops` is this laptop's offset.
    pub(crate) fn utc_offset_minutes(&self, laptops: i32) -> Option<i32> {
        self.summary().map(|summary| match (&summary.recording, summary.clock) {
            (Some(recording), _) => recording.header.utc_offset_minutes,
            (None, Clock::Utc) => summary.utc_offset_minutes.unwrap_or(laptops),
            _ => 0,
        })
    }

    pub(crate) fn begin_decoding(&mut self, total: u64) {
        self.stage = Stage::Decoding { done: 0, total };
        self.take_log(Log::default());
    }

    pub(crate) fn take_batch(&mut self, batch: &[u8], read: u64) {
        if let Stage::Decoding { done, total } = &mut self.stage {
            self.log.append_batch(batch);
            *done = (*done + read).min(*total);
        }
    }

    pub(crate) fn take_log(&mut self, log: Log) {
        self.log = log;
        self.start_over(self.replay.analysis().assessment().rules().clone());
    }

    pub(crate) fn finish_decoding(&mut self, outcome: Result<Box<Summary>, Phrase>) {
        match outcome {
            Ok(mut summary) => {
                let moves = summary.recording.as_ref().map(Move::all_in).unwrap_or_default();
                if !moves.is_empty() {
                    let mut corrected = Log::default();
                    moves::replay(&self.log, 0, &moves, &mut |output| corrected.record(&output));
                    self.take_log(corrected);
                    summary.frames = self.log.range().len() as u64;
                }
                // What the user has typed since an earlier decoding stands.
                let recorded = summary.recording.as_ref().map(Paperwork::of).unwrap_or_default();
                let typed = std::mem::replace(&mut self.paperwork, recorded);
                typed.notes().for_each(|(key, text)| self.paperwork.take_note(key, text));
                self.stage = Stage::Decoded(summary);
            }
            Err(why) => {
                (self.stage, self.position) = (Stage::Failed(why), None);
                self.take_log(Log::default());
            }
        }
    }

    fn start_over(&mut self, rules: Rules) {
        (self.replay, self.is_judged) = (Replay::new(rules), false);
        self.stand_at(self.frame());
    }

    /// Other limits, another baseline or another zone start the replay over. A short input is done at once.
    pub(crate) fn judge_by(&mut self, rules: Rules, plans: Plans) {
        let is_overturned = self.replay.analysis().assessment().rules().is_overturned_by(&rules);
        self.replay.describe(&rules.description, plans.clone());
        if is_overturned || *self.replay.analysis().assessment().rules() != rules {
            self.start_over(rules.clone());
            self.replay.describe(&rules.description, plans);
        }
        self.stand_at(self.frame());
        self.work();
    }

    /// Frames are judged as they come from the worker. The last waits for the end, as judging it settles the verdict.
    fn frames_ready(&self) -> usize {
        let waiting = self.log.range().end.saturating_sub(self.replay.position());
        if self.summary().is_some() { usize::MAX } else { waiting.saturating_sub(1) }
    }

    pub(crate) fn has_work(&self) -> bool {
        !self.is_judged && self.frames_ready() > 0
    }

    /// One short step of the replay.
    pub(crate) fn work(&mut self) {
        if self.has_work() && self.replay.step(&self.log, self.frames_ready().min(FRAMES_A_STEP)) {
            if self.recording().is_some() {
                self.replay.close_lost_lines();
                self.paperwork.unfinished_searches().for_each(|line| self.replay.leave_search_unfinished(line));
            }
            self.is_judged = true;
            self.stand_at(self.frame());
        }
    }

    pub(crate) fn stand_at(&mut self, frame: Option<usize>) {
        self.position = frame.map(|frame| (frame, self.replay.at(&self.log, frame)));
    }
}
