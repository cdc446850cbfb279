//! Asynchronous jobs that must not overtake each other.

use futures::StreamExt;
use futures::channel::mpsc;
use futures::future::LocalBoxFuture;
use leptos::task::spawn_local;

pub struct JobQueue(mpsc::UnboundedSender<LocalBoxFuture<'static, ()>>);

impl Default for JobQueue {
    fn default() -> Self {
        let (sender, jobs) = mpsc::unbounded();
        spawn_local(jobs.for_each(|job| job));
        Self(sender)
    }
}

impl JobQueue {
    pub fn push(&self, job: impl Future<Output = ()> + 'static) {
        let _ = self.0.unbounded_send(Box::pin(job));
    }
}
