//! Opening a paste, a file or a stored visit: decoding it, and judging its frames in short steps as they come.

use cellwire_capture::table::TableChoices;
use cellwire_capture::{DateOrder, FILE_LIMIT, Ingest, Learnt, PASTE_LIMIT, ReadOptions, Summary};
use cellwire_decode::Choices;
use cellwire_model::Millis;
use cellwire_words::{Phrase, Text, say};

use super::Core;
use crate::effect::Effect;
use crate::event::Decoded;
use crate::notices::Topic;
use crate::opened::{Input, Opened, Stage};
use crate::scene::Slot;
use crate::words;

/// A paste up to this size needs no worker.
const SHORT_BYTES: usize = 128 << 10;
const PROGRESS_MS: Millis = 250;

fn long_input(size: u64, limit: u64, too_large: Text) -> Input {
    match size > limit {
        true => Input::Refused(say!(too_large, size.div_ceil(1 << 20), limit.div_ceil(1 << 20))),
        false => Input::Long(size),
    }
}

fn has_frames(text: &str) -> bool {
    let read = Ingest::read(text.as_bytes(), Choices::default(), &ReadOptions::default());
    read.is_ok_and(|(_, summary)| summary.frames > 0 || summary.table.is_some())
}

impl Core {
    /// Whether [`Event::Work`](crate::Event) would get anything done.
    pub fn has_work(&self) -> bool {
        self.opened().is_some_and(Opened::has_work) || self.archive.has_work()
    }

    pub(super) fn paste(&mut self, text: String) {
        // A stray key must not close a file, and lose what was typed on it.
        if self.opened().is_some_and(Opened::is_beyond_the_box) && text.len() <= SHORT_BYTES && !has_frames(&text) {
            return;
        }
        if text.trim().is_empty() {
            return self.close_opened();
        }
        if text.len() <= SHORT_BYTES {
            self.effects.push_back(Effect::DropFile);
            return self.open(Opened::new(None, None, Input::Short(text)));
        }
        let input = long_input(text.len() as u64, PASTE_LIMIT, words::PASTE_TOO_LARGE);
        self.effects.push_back(if let Input::Long(_) = input { Effect::HoldText(text) } else { Effect::DropFile });
        self.open(Opened::new(None, None, input));
    }

    pub(super) fn open_file(&mut self, name: String, size: u64, visit: Option<String>) {
        self.open(Opened::new(Some(name), visit, long_input(size, FILE_LIMIT, words::FILE_TOO_LARGE)));
    }

    fn open(&mut self, opened: Opened) {
        self.notices.dismiss_all(&[Topic::Port, Topic::File]);
        (self.opened, self.shown, self.openings) = (Some(opened), Slot::Opened, self.openings + 1);
        self.decode();
    }

    pub(super) fn close_opened(&mut self) {
        (self.opened, self.shown, self.openings) = (None, Slot::Visit, self.openings + 1);
        self.effects.extend([Effect::StopDecoding, Effect::DropFile]);
        if self.chosen_baseline.take().is_some() {
            self.apply_visit_rules();
        }
        self.renew(Slot::Opened);
    }

    pub(super) fn cancel_decoding(&mut self) {
        if self.opened().is_some_and(|opened| matches!(opened.stage, Stage::Decoding { .. })) {
            self.finish_decoding(Err(words::CANCELLED.into()));
        }
    }

    pub(super) fn choose_lone_reply(&mut self, code: Option<u8>) {
        self.opened.iter_mut().for_each(|opened| opened.lone_reply = code);
        self.decode();
    }

    pub(super) fn choose_date_order(&mut self, order: Option<DateOrder>) {
        if let Some(opened) = &mut self.opened {
            let question = opened.date_question().map(|(question, _)| question.clone());
            opened.date_answer = question.zip(order);
        }
        self.decode();
    }

    pub(super) fn choose_columns(&mut self, choices: TableChoices) {
        let Some(key) = self.opened().and_then(|it| Some(it.summary()?.table.as_ref()?.key.clone())) else { return };
        let mut settings = self.settings.clone();
        settings.tables.insert(key, choices);
        settings.tables.retain(|_, choices| *choices != TableChoices::default());
        self.set_settings(settings);
    }

    pub(super) fn stand_at(&mut self, frame: Option<usize>) {
        self.opened.iter_mut().for_each(|opened| opened.stand_at(frame));
        self.redraw(Slot::Opened);
    }

    /// Decodes what is open from its first byte.
    pub(super) fn decode(&mut self) {
        self.decode_with(Learnt::default());
    }

    fn decode_with(&mut self, learnt: Learnt) {
        self.renew(Slot::Opened);
        let number = self.edition(Slot::Opened);
        let Some(opened) = &mut self.opened else { return };
        let choices = Choices::new(self.settings.dialect, opened.lone_reply);
        let date_order = opened.date_answer.as_ref().map(|(_, order)| *order);
        let options =
            ReadOptions { now: Some(self.clock.wall()), date_order, tables: self.settings.tables.clone(), learnt };
        match opened.input.clone() {
            Input::Refused(why) => self.finish_decoding(Err(why)),
            Input::Short(text) => {
                let outcome = Ingest::read(text.as_bytes(), choices, &options).map_err(|error| error.phrase()).map(
                    |(log, summary)| {
                        opened.take_log(log);
                        Box::new(summary)
                    },
                );
                self.finish_decoding(outcome);
            }
            Input::Long(size) => {
                opened.begin_decoding(size);
                self.effects.push_back(Effect::Decode { number, choices, options });
                self.apply_opened_rules();
            }
        }
    }

    pub(super) fn take_decoded(&mut self, number: u32, decoded: Decoded) {
        let is_current = number == self.edition(Slot::Opened);
        let Some(opened) = self.opened.as_mut().filter(|it| is_current && matches!(it.stage, Stage::Decoding { .. }))
        else {
            return;
        };
        match decoded {
            Decoded::Done(outcome) => match outcome.as_ref().ok().and_then(|summary| summary.again) {
                Some(learnt) => self.decode_with(learnt),
                None => self.finish_decoding(outcome),
            },
            Decoded::Frames(batch, read) => {
                opened.take_batch(&batch, read);
                self.ask_for_work();
                self.draw_progress();
            }
        }
    }

    fn finish_decoding(&mut self, outcome: Result<Box<Summary>, Phrase>) {
        self.effects.push_back(Effect::StopDecoding);
        if let Some(opened) = &mut self.opened {
            opened.finish_decoding(outcome);
        }
        self.apply_opened_rules();
    }

    pub(super) fn ask_for_work(&mut self) {
        self.effects.extend(self.has_work().then_some(Effect::Work));
    }

    /// What the user waits for comes first.
    pub(super) fn work(&mut self) {
        let Some(opened) = self.opened.as_mut().filter(|opened| opened.has_work()) else {
            return self.work_on_filing();
        };
        opened.work();
        if opened.scene().is_partial {
            return self.draw_progress();
        }
        self.sum_up_opened();
        self.redraw(Slot::Opened);
    }

    fn draw_progress(&mut self) {
        if self.now() >= self.timers.progress {
            self.timers.progress = self.now() + PROGRESS_MS;
            self.redraw(Slot::Opened);
        }
    }
}
