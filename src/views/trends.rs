//! `#/trends`: values over time, under one zoom and one cursor.

use std::ops::Range;

use cellwire_core::Scene;
use cellwire_report::{Chart, Mark, MarkKind, Topic};
use cellwire_site::Millis;
use cellwire_words::{Phrase, frames, say};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;

use super::device::nothing_here;
use crate::browser::page;
use crate::state::use_app;
use crate::widgets::{Views, block, button, button_as, choice, inline, live, note, panel, t, views, when};
use crate::words;

const REDRAW_MS: Millis = 1000;
const SHORTEST_RANGE_MS: Millis = 2000;
/// A key moves the cursor by one such part of the range, and a shorter drag is a click.
const STEPS: Millis = 100;

#[derive(Clone, Copy)]
struct Window {
    span: Memo<Range<Millis>>,
    /// `None` shows all, and follows a live line.
    zoom: RwSignal<Option<Range<Millis>>>,
    cursor: RwSignal<Option<Millis>>,
    dragged_from: RwSignal<Option<Millis>>,
    width: Memo<u32>,
    pace: Memo<i64>,
}

impl Window {
    fn range(self) -> Range<Millis> {
        self.zoom.get().unwrap_or(self.span.get())
    }

    fn length(self) -> Millis {
        (self.range().end - self.range().start).max(1)
    }

    fn show(self, middle: Millis, length: Millis) {
        let (span, length) = (self.span.get(), length.max(SHORTEST_RANGE_MS));
        let start = (middle - length / 2).min(span.end - length).max(span.start);
        self.zoom.set((length < span.end - span.start).then_some(start..start + length));
    }

    fn middle(self) -> Millis {
        self.range().start + self.length() / 2
    }

    fn plot_px(self) -> i64 {
        (i64::from(self.width.get()) - Chart::LEFT as i64 - Chart::RIGHT as i64).max(1)
    }

    fn time_at(self, x: i32) -> Millis {
        self.range().start
            + (i64::from(x) - Chart::LEFT as i64).clamp(0, self.plot_px()) * self.length() / self.plot_px()
    }

    fn x_of(self, time: Millis) -> i64 {
        Chart::LEFT as i64 + (time - self.range().start) * self.plot_px() / self.length()
    }

    fn end_drag(self) {
        let dragged = self.dragged_from.get().zip(self.cursor.get());
        self.dragged_from.set(None);
        if let Some((from, to)) = dragged.filter(|(from, to)| (to - from).abs() > self.length() / STEPS) {
            self.show(from.midpoint(to), (to - from).abs());
        }
    }

    fn take_key(self, event: &KeyboardEvent) {
        let (range, step) = (self.range(), (self.length() / STEPS).max(1));
        let at = self.cursor.get().unwrap_or(range.end);
        let next = match event.key().as_str() {
            "ArrowLeft" => at - step,
            "ArrowRight" => at + step,
            _ => return,
        };
        event.prevent_default();
        self.cursor.set(Some(next.min(range.end).max(range.start)));
    }
}

pub fn view() -> Views {
    let nothing = || views![nothing_here(words::NO_TRENDS_YET, words::TRENDS_HINT)];
    let shown = || {
        use_app()
            .scene(|scene| scene.analysis.trends().span())
            .map(|_| (use_app().shown(), use_app().edition(use_app().shown())))
    };
    views![when(shown, move |shown| if shown.is_some() { charts() } else { views![live(nothing)] })]
}

fn charts() -> Views {
    let (pace, resized) = (use_app().paced(REDRAW_MS), Trigger::new());
    let listener = window_event_listener(leptos::ev::resize, move |_| resized.notify());
    on_cleanup(move || listener.remove());
    let window = Window {
        span: Memo::new(move |_| {
            let _redrawn_by = pace.get();
            untrack(|| use_app().scene(|scene| scene.analysis.trends().span())).unwrap_or(0..1)
        }),
        zoom: RwSignal::new(None),
        cursor: RwSignal::new(None),
        dragged_from: RwSignal::new(None),
        width: Memo::new(move |_| {
            resized.track();
            // Less the padding of the page and of a panel.
            (page::element("main").map_or(0, |main| main.client_width()) - 50).max(280) as u32
        }),
        pace,
    };
    let chosen = RwSignal::new(None::<Vec<Topic>>);
    let topics = move || {
        chosen
            .get()
            .unwrap_or_else(|| use_app().scene(|it| it.analysis.trends().default_topics(it.analysis.assessment())))
    };
    let edit = move |topic: Topic, is_wanted: bool| {
        let others = topics().into_iter().filter(|other| *other != topic);
        chosen.set(Some(is_wanted.then_some(topic).into_iter().chain(others).collect()));
    };
    let offered = || {
        use_app().scene(|scene| {
            let named = |topic: Topic| (Some(topic), name(scene, topic));
            scene.analysis.trends().topics().into_iter().map(named).collect::<Vec<_>>()
        })
    };
    let adding = move |mut options: Vec<(Option<Topic>, Phrase)>| {
        options.insert(0, (None, "–".into()));
        views![choice(words::ADD_A_CHART, options, &None, move |topic| topic.into_iter().for_each(|it| edit(it, true)))]
    };
    let draw =
        move |topics: Vec<Topic>| topics.into_iter().map(|it| chart(window, it, move || edit(it, false))).collect();
    views![
        block(
            "panel",
            views![
                block("row fields", views![when(offered, adding), live(move || zoom_buttons(window))]),
                note(words::CHART_HINT),
            ]
        ),
        when(topics, draw),
    ]
}

fn name(scene: &Scene<'_>, topic: Topic) -> Phrase {
    topic.name(scene.analysis.site())
}

fn zoom_buttons(window: Window) -> Views {
    let is_zoomed = window.zoom.with(Option::is_some);
    let focus = move || window.cursor.get().filter(|at| window.range().contains(at)).unwrap_or(window.middle());
    views![
        button(words::ZOOM_IN, move || window.show(focus(), window.length() / 2)),
        button_as("", is_zoomed, words::ZOOM_OUT, move || window.show(window.middle(), window.length() * 2)),
        button_as("", is_zoomed, words::EARLIER, move || window.show(window.range().start, window.length())),
        button_as("", is_zoomed, words::LATER, move || window.show(window.range().end, window.length())),
        button_as("", is_zoomed, words::SHOW_ALL, move || window.zoom.set(None)),
    ]
}

fn marks(scene: &Scene<'_>) -> Vec<Mark> {
    let writes = scene.paperwork.writes.iter().map(|write| Mark::new(write.time, MarkKind::Write, write.action()));
    scene.analysis.assessment().marks().into_iter().chain(writes).collect()
}

fn chart(window: Window, topic: Topic, remove: impl Fn() + 'static) -> AnyView {
    let drawn = Memo::new(move |_| {
        let (_redrawn_by, range, columns) = (window.pace.get(), window.range(), window.plot_px() as usize / 2);
        untrack(|| use_app().scene(|scene| Some(scene.analysis.trends().chart_from(scene.log, topic, range, columns))))
    });
    let svg = move || {
        let width = window.width.get();
        drawn.with(|chart| {
            untrack(|| {
                use_app().scene(|it| {
                    chart.as_ref().map(|chart| chart.svg(width, &marks(it), it.zone(), use_app().language()))
                })
            })
        })
    };
    let cursor = move || window.cursor.get().filter(|at| (window.range().start..=window.range().end).contains(at));
    let cursor_style = move || {
        let Some(at) = cursor() else { return "display:none".into() };
        let (from, to) = (window.x_of(window.dragged_from.get().unwrap_or(at)), window.x_of(at));
        format!("left:{}px;width:{}px", from.min(to), (to - from).abs().max(1))
    };
    let values = move || {
        let read = |at| drawn.with(|chart| chart.as_ref().map(|chart| (at, chart.values_at(at, use_app().language()))));
        let text = cursor().and_then(read).map(|(at, values)| {
            say!(frames::LABELLED, untrack(|| use_app().scene(|scene| scene.zone().time_of_day(at))), values)
        });
        views![inline("", text.unwrap_or_default())]
    };
    let title = use_app().scene(|scene| name(scene, topic));
    let point = move |event: PointerEvent| window.cursor.set(Some(window.time_at(event.offset_x())));
    let plot = view! {
        <div
            class="plot"
            role="group"
            tabindex="0"
            aria-label=t(title.clone())
            on:keydown=move |event| window.take_key(&event)
            on:pointermove=point
            on:pointerdown=move |event| {
                point(event);
                window.dragged_from.set(window.cursor.get());
            }
            on:pointerup=move |_| window.end_drag()
            on:pointerleave=move |_| window.end_drag()
        >
            <div inner_html=move || svg().unwrap_or_default()></div>
            <div class="cursor" style=cursor_style></div>
        </div>
    };
    panel(
        title,
        views![button_as("end", true, words::REMOVE, remove)],
        views![plot.into_any(), block("readout", views![live(values)])],
    )
}
