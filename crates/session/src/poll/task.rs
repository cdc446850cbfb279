//! Work of many steps that runs between the polls.

use std::collections::VecDeque;

use cellwire_codec::ydt1363::{Command, Reply};
use cellwire_decode::Message;
use cellwire_words::{Phrase, line as words, say};

use crate::channel::Response;
use crate::request::Request;

/// About so many records are stored. No pack says how many it has.
const USUAL_HISTORY: u32 = 400;
const LONGEST_HISTORY: u16 = 2_000;
const TRIES: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Asks every address. It starts by itself after the first find.
    Scan,
    /// Tests the resistance of every block, one at a time.
    Survey,
    /// Tests the block at this address.
    Resistance(u8),
    /// Reads the settings of every PACE pack that is not behind a master.
    Settings,
    /// Reads this pack's stored history.
    History(u8),
}

/// How far a task has come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progress {
    pub task: Task,
    pub done: u32,
    /// For a history, an estimate.
    pub total: u32,
    pub text: Phrase,
}

#[derive(Clone, Debug)]
pub(super) struct Job {
    pub task: Task,
    /// The one under way first.
    pub steps: VecDeque<Request>,
    /// A scan goes ahead of the polls for as long as it finds.
    pub is_finding: bool,
    pub done: u32,
    failures: u8,
}

impl Job {
    pub fn new(task: Task, steps: Vec<Request>) -> Self {
        Self { task, steps: steps.into(), is_finding: task == Task::Scan, done: 0, failures: 0 }
    }

    /// Counts on from steps that were done earlier.
    pub fn after(self, done: u32) -> Self {
        Self { done, ..self }
    }

    pub fn take(&mut self, response: &Response) {
        let answer = response.message();
        self.is_finding = self.task == Task::Scan && (answer.is_some() || self.done == 0);
        self.failures = if answer.is_some() { 0 } else { self.failures + 1 };
        // A resistance test loads the block, and an empty address stays empty.
        let is_worth_repeating = matches!(self.task, Task::Settings | Task::History(_));
        if is_worth_repeating && (1..TRIES).contains(&self.failures) {
            return;
        }
        (self.done, self.failures) = (self.done + 1, 0);
        if let Some(Request::Pack(mut request)) = self.steps.pop_front()
            && let Command::History { index: index @ ..LONGEST_HISTORY } = request.command
            // A record in a layout that is not known does not end the list.
            && matches!(answer, Some(Message::PackReply(_, Reply::History(_)) | Message::Envelope(_)))
        {
            request.command = Command::History { index: index + 1 };
            self.steps.push_back(Request::Pack(request));
        }
    }

    pub fn progress(&self) -> Progress {
        let (task, done, mut total) = (self.task, self.done, self.done + self.steps.len() as u32);
        let text = match task {
            Task::Scan => say!(words::SCANNING, done, total),
            Task::Survey => say!(words::SURVEYING, done, total),
            Task::Resistance(address) => say!(words::TESTING, address),
            Task::Settings => say!(words::READING_SETTINGS, done, total),
            Task::History(pack) => {
                total = total.max(USUAL_HISTORY);
                say!(words::READING_HISTORY, pack, done)
            }
        };
        Progress { task, done, total, text }
    }
}
