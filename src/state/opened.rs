//! The capture or recording that is open: its frames, and the site replayed from them.

use std::cell::Cell;

use cellwire_capture::{Clock, FILE_LIMIT, Ingest, PASTE_LIMIT, Summary};
use cellwire_report::{Assessment, Replay, Source, Zone};
use cellwire_site::Log;
use cellwire_words::{Phrase, say};
use leptos::task::spawn_local;
use web_sys::Blob;

use super::decoding::{self, Step};
use super::scene::{self, SHOWN, Scene, Slot};
use super::watched::{Watch, watched};
use super::{Paperwork, settings};
use crate::browser::clock::{self, Pace};
use crate::browser::files::{self, FileError};
use crate::browser::worker::Worker;
use crate::words;

/// A paste up to this size is decoded between two key presses, with no worker.
const INLINE_BYTES: usize = 128 << 10;
const FRAMES_A_STEP: usize = 256;

#[derive(Clone)]
enum Input {
    Short(String),
    Long(Blob),
    Refused(Phrase),
}

pub enum Stage {
    Decoding {
        done: u64,
        total: u64,
        _worker: Worker,
    },
    Decoded(Box<Summary>),
    /// Refused, cancelled or broken off. It keeps no frames, so that a part cannot pass for the whole.
    Failed(Phrase),
}

pub struct Opened {
    /// `None` for a paste.
    pub name: Option<String>,
    pub stage: Stage,
    pub log: Log,
    pub replay: Replay,
    /// The frame that the views stand at, and the site as of then once the replay has come so far.
    pub position: Option<(usize, Option<Assessment>)>,
    pub paperwork: Paperwork,
    input: Input,
}

watched!(pub OPENED: Option<Opened>);
watched!(
    /// The command that the user takes a reply with no request to answer.
    pub LONE_REPLY: Option<u8>
);
watched!(
    /// What the text area holds.
    pub TYPED: String
);
thread_local!(static ANALYSIS_TURN: Cell<u32> = const { Cell::new(0) });

impl Opened {
    pub fn summary(&self) -> Option<&Summary> {
        if let Stage::Decoded(summary) = &self.stage { Some(summary) } else { None }
    }

    /// The frame that the user has made the views stand at.
    pub fn frame(&self) -> Option<usize> {
        self.position.as_ref().map(|(frame, _)| *frame)
    }

    pub fn utc_offset_minutes(&self) -> i32 {
        match self.summary().map(|summary| (&summary.recording, summary.clock)) {
            Some((Some(recording), _)) => recording.header.utc_offset_minutes,
            Some((None, Clock::Utc)) => clock::utc_offset_minutes(),
            _ => 0,
        }
    }

    pub(super) fn scene(&self) -> Scene<'_> {
        let source = match self.summary().and_then(|summary| summary.recording.as_ref()) {
            Some(recording) if recording.header.is_demo => Source::Demo,
            Some(_) => Source::Recording,
            None => Source::Capture,
        };
        let analysis = self.replay.analysis();
        let assessment = self.position.as_ref().and_then(|(_, then)| then.as_ref()).unwrap_or(analysis.assessment());
        Scene { source, log: &self.log, analysis, assessment, paperwork: &self.paperwork }
    }

    fn stand_at(&mut self, frame: Option<usize>) {
        self.position = frame.map(|frame| (frame, self.replay.at(&self.log, frame)));
    }
}

fn with_opened<R>(change: impl FnOnce(&mut Opened) -> R) -> Option<R> {
    OPENED.change_quietly(|opened| opened.as_mut().map(change))
}

fn too_large(size: u64, limit: u64) -> [u64; 2] {
    [size.div_ceil(1 << 20), limit.div_ceil(1 << 20)]
}

pub fn paste(text: String) {
    decode_text(text.clone());
    TYPED.change_quietly(|typed| *typed = text);
}

/// For a text that is too long to show.
pub fn paste_unseen(text: String) {
    TYPED.assign(String::new());
    decode_text(text);
}

fn decode_text(text: String) {
    let input = match text.len() {
        _ if text.trim().is_empty() => return close(),
        ..=INLINE_BYTES => Input::Short(text),
        size if size as u64 > PASTE_LIMIT => {
            let [size, limit] = too_large(size as u64, PASTE_LIMIT);
            Input::Refused(say!(words::PASTE_TOO_LARGE, size, limit))
        }
        _ => files::blob("", [text]).map_or_else(|FileError(why)| Input::Refused(decoding::failure(why)), Input::Long),
    };
    open(None, input);
}

pub fn open_file(name: String, file: Blob) {
    let input = match files::size(&file) {
        ..=FILE_LIMIT => Input::Long(file),
        size => {
            let [size, limit] = too_large(size, FILE_LIMIT);
            Input::Refused(say!(words::FILE_TOO_LARGE, size, limit))
        }
    };
    TYPED.assign(String::new());
    open(Some(name), input);
}

fn open(name: Option<String>, input: Input) {
    let (stage, replay) = (Stage::Failed(Phrase::default()), Replay::new(settings::rules(Zone::default())));
    let (log, paperwork) = Default::default();
    LONE_REPLY.assign(None);
    OPENED.assign(Some(Opened { name, stage, log, replay, position: None, paperwork, input }));
    SHOWN.assign(Slot::Opened);
    decode_again();
}

pub fn close() {
    TYPED.assign(String::new());
    OPENED.assign(None);
    scene::next_edition(Slot::Opened);
    SHOWN.assign(Slot::Visit);
}

pub fn cancel() {
    finish(Err(words::CANCELLED.into()));
}

pub fn choose_lone_reply(code: Option<u8>) {
    LONE_REPLY.assign(code);
    decode_again();
}

pub(super) fn decode_again() {
    let Some(input) = with_opened(|opened| {
        opened.log = Log::default();
        opened.input.clone()
    }) else {
        return;
    };
    scene::next_edition(Slot::Opened);
    let choices = settings::choices(LONE_REPLY.value());
    match input {
        Input::Refused(why) => finish(Err(why)),
        Input::Short(text) => {
            let mut ingest = Ingest::new(choices);
            let outcome = ingest.push(text.as_bytes()).and_then(|()| ingest.finish());
            finish(outcome.map_err(|error| error.phrase()).map(|(log, summary)| {
                with_opened(|opened| opened.log = log);
                summary
            }));
        }
        Input::Long(file) => match decoding::start(&file, choices, take_step) {
            Ok(_worker) => {
                with_opened(|opened| opened.stage = Stage::Decoding { done: 0, total: files::size(&file), _worker });
                analyse();
            }
            Err(why) => finish(Err(why)),
        },
    }
}

fn take_step(step: Step<'_>) {
    thread_local!(static DRAWN_AT: Cell<i64> = const { Cell::new(0) });
    match step {
        Step::Done(outcome) => finish(outcome),
        Step::Frames(batch, read) => {
            with_opened(|opened| {
                opened.log.append_batch(batch);
                if let Stage::Decoding { done, total, .. } = &mut opened.stage {
                    *done = (*done + read).min(*total);
                }
            });
            if clock::now() - DRAWN_AT.get() > 100 {
                DRAWN_AT.set(clock::now());
                OPENED.redraw();
            }
        }
    }
}

fn finish(outcome: Result<Summary, Phrase>) {
    with_opened(|opened| match outcome {
        Ok(summary) => {
            let notes = summary.recording.iter().flat_map(|recording| &recording.notes);
            notes.for_each(|note| opened.paperwork.take_note(&note.key, &note.text));
            opened.stage = Stage::Decoded(Box::new(summary));
        }
        Err(why) => (opened.stage, opened.log, opened.position) = (Stage::Failed(why), Log::default(), None),
    });
    analyse();
}

/// Replays the frames under today's rules, in steps that leave the page alive.
pub(super) fn analyse() {
    let turn = ANALYSIS_TURN.get() + 1;
    ANALYSIS_TURN.set(turn);
    with_opened(|opened| {
        opened.replay = Replay::new(settings::rules(Zone::new(opened.utc_offset_minutes())));
        opened.stand_at(opened.frame());
    });
    OPENED.redraw();
    spawn_local(async move {
        let is_done =
            |opened: &mut Opened| opened.summary().is_none() || opened.replay.step(&opened.log, FRAMES_A_STEP);
        let mut pace = Pace::default();
        while ANALYSIS_TURN.get() == turn && with_opened(is_done) == Some(false) {
            if pace.breathe().await {
                OPENED.redraw();
            }
        }
        stand_at(with_opened(|opened| opened.frame()).flatten());
    });
}

/// Makes the views show the site as of one frame, or as of the last.
pub fn stand_at(frame: Option<usize>) {
    with_opened(|opened| opened.stand_at(frame));
    OPENED.redraw();
}
