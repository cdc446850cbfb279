//! Long work on the page's own thread: it lets the page breathe, shows a bar, and can be cancelled.

use cellwire_words::Text;
use leptos::prelude::*;

use super::app::App;
use crate::browser::clock::Pace;

/// The user has pressed Cancel.
pub struct Cancelled;

/// Its bar goes when it is dropped.
pub struct Progress {
    app: App,
    label: Text,
    pace: Pace,
}

impl Progress {
    pub fn new(app: App, label: Text) -> Self {
        app.progress.set(Some((label, 0, 1)));
        Self { app, label, pace: Pace::default() }
    }

    pub async fn advance(&mut self, done: u64, total: u64) -> Result<(), Cancelled> {
        let should_draw = self.pace.breathe().await;
        self.app.progress.get_untracked().ok_or(Cancelled)?;
        if should_draw {
            self.app.progress.set(Some((self.label, done, total)));
        }
        Ok(())
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.app.progress.set(None);
    }
}
