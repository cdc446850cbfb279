//! The stretch of time that all charts show, and where a time stands in it.

use std::ops::Range;

use cellwire_analysis::{Chart, Pick};
use cellwire_app::{Scene, zoomed_chart};
use cellwire_model::Millis;
use cellwire_report::chart as drawing;
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::focus::{Focus, use_focus};

const REDRAW_MS: Millis = 1000;
const SHORTEST_RANGE_MS: Millis = 2000;
/// A key moves the cursor by one such part of the range, and a shorter drag is a click.
const STEPS: Millis = 100;

#[derive(Clone, Copy)]
pub struct Window {
    focus: Focus,
    span: Memo<Range<Millis>>,
    pub dragged_from: RwSignal<Option<Millis>>,
    pub width: Memo<u32>,
    pub pace: Memo<i64>,
}

impl Window {
    pub fn new() -> Self {
        let (app, focus) = (use_app(), use_focus());
        let pace = app.paced(REDRAW_MS);
        let span = Memo::new(move |_| {
            let _redrawn_by = pace.get();
            untrack(|| app.scene(|scene| scene.analysis.trends().span())).unwrap_or(0..1)
        });
        // Less the padding of the page and of a panel.
        let width = Memo::new(move |_| (focus.page_width.get() - 50).max(280) as u32);
        Self { focus, span, dragged_from: RwSignal::new(None), width, pace }
    }

    pub fn range(self) -> Range<Millis> {
        self.focus.zoom.get().unwrap_or_else(|| self.span.get())
    }

    /// Whether new readings may still fall into it.
    pub fn reaches_the_end(self) -> bool {
        self.range().end >= self.span.get().end - SHORTEST_RANGE_MS
    }

    pub fn length(self) -> Millis {
        (self.range().end - self.range().start).max(1)
    }

    pub fn middle(self) -> Millis {
        self.range().start + self.length() / 2
    }

    pub fn step(self) -> Millis {
        (self.length() / STEPS).max(1)
    }

    pub fn show(self, middle: Millis, length: Millis) {
        let (span, length) = (self.span.get(), length.max(SHORTEST_RANGE_MS));
        let start = (middle - length / 2).min(span.end - length).max(span.start);
        self.focus.zoom.set((length < span.end - span.start).then_some(start..start + length));
    }

    fn plot_px(self) -> i64 {
        (i64::from(self.width.get()) - drawing::LEFT as i64 - drawing::RIGHT as i64).max(1)
    }

    pub fn time_at(self, x: i32) -> Millis {
        let share = (i64::from(x) - drawing::LEFT as i64).clamp(0, self.plot_px());
        self.range().start + share * self.length() / self.plot_px()
    }

    pub fn x_of(self, time: Millis) -> i64 {
        drawing::LEFT as i64 + (time - self.range().start) * self.plot_px() / self.length()
    }

    /// Zooms to what was dragged over, and tells whether it was a mere click.
    pub fn end_drag(self) -> bool {
        let Some((from, to)) = self.dragged_from.write().take().zip(self.focus.cursor.get()) else { return false };
        let is_click = (to - from).abs() <= self.step();
        if !is_click {
            self.show(from.midpoint(to), (to - from).abs());
        }
        is_click
    }

    /// `is_exact` reads the frames again where thinning has dropped readings.
    pub fn chart(self, scene: &Scene<'_>, pick: Pick, is_exact: bool) -> Chart {
        let trends = scene.analysis.trends();
        let chart = match is_exact {
            true => zoomed_chart(trends, scene.log, pick.topic, self.range(), self.plot_px() as usize / 2),
            false => trends.chart(pick.topic, self.range(), self.plot_px() as usize / 2),
        };
        chart.named(scene.analysis.assessment()).singling_out(pick.line)
    }
}
