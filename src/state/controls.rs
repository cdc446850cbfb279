//! The way of a write: the lock, the confirmation, and then the line's queue.

use cellwire_session::{Lock, Refusal, Review, Task, Write};
use cellwire_site::Millis;

use super::lines::{self, LINKS};
use super::notices::{self, Topic};
use super::watched::{Watch, watched};
use crate::browser::clock;

/// A write that waits for the user's word.
#[derive(Clone)]
pub struct Pending {
    pub line: u8,
    pub review: Review,
    pub repeats: bool,
}

watched!(LOCK: Lock);
watched!(pub PENDING: Option<Pending>);

pub fn is_unlocked() -> bool {
    LOCK.view(|lock| lock.is_unlocked(clock::now()))
}

pub fn unlock() {
    LOCK.change(|lock| lock.unlock(clock::now()));
}

/// Also withdraws a waiting confirmation, and an armed address.
pub fn lock() {
    LOCK.change(Lock::lock);
    PENDING.assign(None);
    LINKS.change(|links| links.iter_mut().for_each(|link| link.line.disarm()));
}

pub(super) fn lock_if_idle(now: Millis) {
    thread_local!(static WAS_UNLOCKED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    let is_unlocked = LOCK.view(|lock| lock.is_unlocked(now));
    if WAS_UNLOCKED.replace(is_unlocked) && !is_unlocked {
        lock();
    }
}

fn report(outcome: Option<Result<(), Refusal>>) {
    match outcome {
        Some(Err(refusal)) => notices::show(Topic::Control, refusal.phrase()),
        _ => notices::dismiss(Topic::Control),
    }
}

/// Opens the confirmation, or says why the write cannot be made.
pub fn propose(line: u8, write: &Write) {
    LOCK.change(|lock| lock.touch(clock::now()));
    let review = lines::view(line, |line| Some(line.review(write)));
    let repeats = matches!(write, Write::Balance { .. });
    report(review.map(|review| review.map(|review| PENDING.assign(Some(Pending { line, review, repeats })))));
}

pub fn confirm(typed: &str) {
    let Some(Pending { line, review, .. }) = PENDING.change(Option::take) else { return };
    let permit = LOCK.change(|lock| lock.permit(review, typed, clock::now()));
    report(lines::command(line, |line, now| line.write(permit?, now)));
}

pub fn start(line: u8, task: Task) {
    report(lines::command(line, |line, now| line.start(task, now)));
}

pub fn send_read(line: u8, bytes: Vec<u8>) {
    report(lines::command(line, |line, now| line.send_read(bytes, now)));
}
