//! The way of a write: the lock, the confirmation, and then the line's queue.

use cellwire_model::Millis;
use cellwire_session::{Line, Refusal, Write};

use super::Core;
use super::parts::{Controls, Pending};
use crate::composed::{Composed, Exchange};
use crate::notices::Topic;
use crate::scene::Slot;

impl Core {
    pub fn is_unlocked(&self) -> bool {
        self.controls.lock.is_unlocked(self.now())
    }

    /// When the controls lock by themselves, unless they are used before.
    pub fn locks_at(&self) -> Option<Millis> {
        self.controls.lock.locks_at()
    }

    pub fn pending(&self) -> Option<&Pending> {
        self.controls.pending.as_ref()
    }

    pub(super) fn unlock(&mut self) {
        self.notices.dismiss(Topic::Control);
        self.controls.lock.unlock(self.clock.now());
    }

    pub(super) fn lock(&mut self) {
        self.controls = Controls::default();
        for link in &mut self.links {
            link.line.stop_commissioning();
            link.line.stop_balancing();
        }
    }

    pub(super) fn lock_if_idle(&mut self) {
        if self.locks_at().is_some() && !self.is_unlocked() {
            self.lock();
        }
    }

    pub(super) fn propose(&mut self, line: u8, write: &Write) {
        self.controls.lock.touch(self.clock.now());
        let review = self.line(line).map_or(Err(Refusal::NotConnected), |line| line.review(write));
        let repeats = matches!(write, Write::Balance { .. } | Write::Commission { .. });
        let outcome = review.map(|review| self.controls.pending = Some(Pending { line, review, repeats }));
        self.tell(outcome);
    }

    pub(super) fn withdraw(&mut self) {
        self.controls.pending = None;
    }

    pub(super) fn confirm(&mut self, typed: &str) {
        let Some(Pending { line, review, .. }) = self.controls.pending.take() else { return };
        let now = self.now();
        let wall = self.clock.wall();
        let write = review.write().clone();
        let permit = self.controls.lock.permit(review, typed, now);
        self.link_mut(line).into_iter().for_each(|link| link.last_write = Some((write.clone(), None)));
        if let Write::Composed(bytes) = &write {
            self.note_composed(line, bytes);
        }
        self.ask_of(line, |line| {
            line.set_wall_clock(wall, now);
            line.write(permit?, now)
        });
    }

    pub(super) fn note_composed(&mut self, line: u8, bytes: &[u8]) {
        let since = self.scene(Slot::Visit).map_or(0, |scene| scene.log.range().end);
        self.composed = Some(Composed { line, bytes: bytes.into(), since });
    }

    /// What became of these bytes, if they are the last that the composer sent.
    pub fn exchange(&self, bytes: &[u8]) -> Option<Exchange> {
        self.composed.as_ref().filter(|it| it.bytes == bytes)?.exchange(self.scene(Slot::Visit)?.log)
    }

    /// Says why, where the line refuses.
    pub(super) fn ask_of(&mut self, line: u8, ask: impl FnOnce(&mut Line) -> Result<(), Refusal>) {
        let outcome = self
            .link_mut(line)
            .filter(|link| !link.is_checking())
            .map_or(Err(Refusal::NotConnected), |link| ask(&mut link.line));
        self.tell(outcome);
    }

    fn tell(&mut self, outcome: Result<(), Refusal>) {
        match outcome {
            Ok(()) => self.notices.dismiss(Topic::Control),
            Err(refusal) => self.notices.show(Topic::Control, refusal.phrase()),
        }
    }
}
