//! The time, and waking up on time in a hidden tab, where the page's own timers fire once a second at best.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use js_sys::{Array, Date, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MessageChannel, Worker};

use super::js;

const WORK_SLICE_MS: f64 = 12.0;
const PROGRESS_MS: f64 = 150.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn uptime_ms() -> f64;

    #[wasm_bindgen(js_namespace = cellwire, js_name = startAlarmWorker, catch)]
    fn start_alarm_worker() -> Result<Worker, JsValue>;
}

/// Milliseconds since 1970, as the laptop has it.
pub fn now() -> i64 {
    Date::now() as i64
}

/// Milliseconds since the page was opened.
pub fn uptime() -> i64 {
    uptime_ms() as i64
}

/// What to add to UTC for the local time: 480 in China.
pub fn utc_offset_minutes() -> i32 {
    -Date::new_0().get_timezone_offset() as i32
}

/// Waits until the next frame begins, unless the tab is hidden and draws none. To measure the page costs least then,
/// as it is about to be laid out anyway.
pub async fn before_drawing() {
    if js::document().is_ok_and(|document| document.hidden()) {
        return yield_now().await;
    }
    let mut ask = |resolve, _| drop(js::window().and_then(|it| it.request_animation_frame(&resolve)));
    let _ = JsFuture::from(Promise::new(&mut ask)).await;
}

/// Lets the browser paint and handle input. A message, unlike a timer, is never throttled.
pub async fn yield_now() {
    let Ok(channel) = MessageChannel::new() else { return };
    let received = Promise::new(&mut |resolve, _| channel.port1().set_onmessage(Some(&resolve)));
    if channel.port2().post_message(&JsValue::NULL).is_ok() {
        let _ = JsFuture::from(received).await;
    }
    channel.port1().close();
}

/// Keeps long work from holding the page.
pub struct Pace {
    yielded_at: f64,
    drawn_at: f64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { yielded_at: uptime_ms(), drawn_at: uptime_ms() }
    }
}

impl Pace {
    /// Call between small steps. It yields when it is time to, and tells when progress is worth drawing.
    pub async fn breathe(&mut self) -> bool {
        if uptime_ms() - self.yielded_at < WORK_SLICE_MS {
            return false;
        }
        yield_now().await;
        self.yielded_at = uptime_ms();
        let should_draw = self.yielded_at - self.drawn_at > PROGRESS_MS;
        if should_draw {
            self.drawn_at = self.yielded_at;
        }
        should_draw
    }
}

/// A one-shot timer that runs in a worker, or in the page where no worker starts. Dropping it cancels it.
pub struct Alarm {
    timer: Rc<Timer>,
    _listeners: Option<[EventListener; 2]>,
}

impl Alarm {
    /// The callback may set the alarm again.
    pub fn new(callback: impl Fn() + 'static) -> Self {
        let worker = start_alarm_worker().ok();
        let timer = Rc::new(Timer {
            callback: Box::new(callback),
            worker: RefCell::new(worker.clone()),
            fallback: RefCell::default(),
            turn: Cell::default(),
            due_at: Cell::default(),
        });
        let listeners = worker.map(|worker| {
            let (ringing, failing) = (timer.clone(), timer.clone());
            [
                EventListener::new(&worker, "message", move |event| {
                    // The message of an earlier setting may have been on its way already.
                    if js::property(event, "data") == ringing.turn.get() {
                        ringing.ring();
                    }
                }),
                EventListener::new(&worker, "error", move |_| {
                    failing.worker.take();
                    failing.start();
                }),
            ]
        });
        Self { timer, _listeners: listeners }
    }

    /// Rings after `delay_ms` at the latest. An earlier setting stands, as each new one has to wake the worker.
    pub fn ring_within(&self, delay_ms: u32) {
        // Timers take a signed 32-bit delay, and fire at once on more.
        let due_at = uptime() + i64::from(delay_ms.min(i32::MAX.unsigned_abs()));
        if self.timer.due_at.get().is_none_or(|earlier| due_at < earlier) {
            self.timer.due_at.set(Some(due_at));
            self.timer.start();
        }
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        if let Some(worker) = self.timer.worker.take() {
            worker.terminate();
        }
    }
}

struct Timer {
    callback: Box<dyn Fn()>,
    worker: RefCell<Option<Worker>>,
    fallback: RefCell<Option<Timeout>>,
    turn: Cell<u32>,
    /// As uptime. `None` while the alarm is not set.
    due_at: Cell<Option<i64>>,
}

impl Timer {
    fn start(self: &Rc<Self>) {
        let Some(delay_ms) = self.due_at.get().map(|at| (at - uptime()).max(0) as u32) else { return };
        self.turn.set(self.turn.get().wrapping_add(1));
        if let Some(worker) = &*self.worker.borrow() {
            let _ = worker.post_message(&Array::of2(&self.turn.get().into(), &delay_ms.into()));
            return;
        }
        let timer = Rc::downgrade(self);
        self.fallback.replace(Some(Timeout::new(delay_ms, move || {
            if let Some(timer) = timer.upgrade() {
                timer.ring();
            }
        })));
    }

    fn ring(&self) {
        if self.due_at.take().is_some() {
            (self.callback)();
        }
    }
}
