//! One chart. The pointer and the keys name a line, read its value, and lead to its frame.

use cellwire_analysis::{Chart, ChartEvent, ChartEventKind, Pick, Topic};
use cellwire_app::{Command, Proof, Scene, Topic as Notice};
use cellwire_report::chart as drawing;
use cellwire_words::{frames, say};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;

use super::window::Window;
use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::widgets::{block, button_as, inline, live, t, views};
use crate::words;

fn marks(scene: &Scene<'_>) -> Vec<ChartEvent> {
    let writes =
        scene.paperwork.writes.iter().map(|it| ChartEvent::new(it.time, ChartEventKind::Write, scene.action(it)));
    scene.analysis.assessment().alarm_events().into_iter().chain(writes).chain(scene.chosen_frame_mark()).collect()
}

#[component]
pub fn Plot(topic: Topic, picks: Memo<Vec<Pick>>, window: Window) -> impl IntoView {
    let (app, focus, language) = (use_app(), use_focus(), use_app().language_untracked());
    let (chart, svg) = (RwSignal::new(None::<Chart>), RwSignal::new(String::new()));
    let own = Memo::new(move |_| picks.read().iter().copied().find(|pick| pick.topic == topic));
    let wanted = Memo::new(move |_| {
        let is_settled = window.pace.get() >= 0 && !window.reaches_the_end();
        (own.get(), window.range(), window.width.get(), (!is_settled).then(|| window.pace.get()))
    });
    Effect::new(move || {
        let (Some(pick), _, width, _) = wanted.get() else { return };
        let draw = |scene: &Scene<'_>| {
            let drawn = window.chart(scene, pick, focus.zoom.with(Option::is_some));
            svg.set(drawing::svg(&drawn, width, &marks(scene), scene.zone(), language));
            chart.set(Some(drawn));
        };
        untrack(|| app.scene(draw));
    });
    let cursor = move || focus.cursor.get().filter(|at| (window.range().start..=window.range().end).contains(at));
    let pointed = RwSignal::new(None::<usize>);
    let line = move || {
        let only = chart.read().as_ref().and_then(|chart| (chart.lines().len() == 1).then_some(0));
        pointed.get().or(own.get().and_then(|pick| pick.line)).or(only)
    };
    let show_frame = move || {
        let Some((line, at)) = line().zip(cursor()) else { return };
        let (point, proof) = chart.with(|chart| {
            let chart = chart.as_ref();
            (
                chart.and_then(|it| it.point_at(line, at)),
                app.scene(|scene| Proof::of_point(chart?, scene.log, line, at)),
            )
        });
        match proof {
            Some(proof) => focus.show_frame(proof),
            None if point.is_some() => app.send(Command::Notify(Notice::Control, words::FRAME_NOT_HELD.into())),
            None => {}
        }
    };
    let point = move |event: &PointerEvent| {
        let at = window.time_at(event.offset_x());
        focus.cursor.set(Some(at));
        pointed.set(chart.read().as_ref().and_then(|chart| drawing::line_near(chart, at, event.offset_y())));
    };
    let take_key = move |event: KeyboardEvent| {
        let (range, count) = (window.range(), chart.read().as_ref().map_or(1, |chart| chart.lines().len().max(1)));
        let (at, odd) = (cursor().unwrap_or(range.end), chart.read().as_ref().and_then(Chart::odd_line));
        let turn = |step: usize| Some(line().map_or(odd.unwrap_or(0), |line| (line + step) % count));
        let (at, line) = match event.key().as_str() {
            "ArrowLeft" => (at - window.step(), line()),
            "ArrowRight" => (at + window.step(), line()),
            "ArrowDown" => (at, turn(1)),
            "ArrowUp" => (at, turn(count - 1)),
            "Enter" => return show_frame(),
            _ => return,
        };
        event.prevent_default();
        focus.cursor.set(Some(at.min(range.end).max(range.start)));
        pointed.set(line);
    };
    let cursor_style = move || {
        let Some(at) = cursor() else { return "display:none".into() };
        let (from, to) = (window.x_of(window.dragged_from.get().unwrap_or(at)), window.x_of(at));
        format!("left:{}px;width:{}px", from.min(to), (to - from).abs().max(1))
    };
    let overlay = move || {
        let draw =
            |(line, at)| Some(drawing::svg_of_line(chart.read().as_ref()?, window.width.get(), line, at, language));
        line().zip(cursor()).and_then(draw).unwrap_or_default()
    };
    let readout = live(move || {
        let chart = chart.read();
        let Some((chart, at)) = chart.as_ref().zip(cursor()) else { return Vec::new() };
        let time = untrack(|| app.scene(|scene| scene.zone().time_within(scene.analysis.trends().span().as_ref(), at)));
        let named = line().and_then(|line| Some((chart.lines().get(line)?.name.clone(), chart.point_at(line, at)?)));
        views![
            inline("", say!(frames::LABELLED, time, chart.values_at(at, language))),
            named.clone().filter(|_| chart.lines().len() > 1).map(|(name, point)| {
                inline("strong", say!(frames::LABELLED, name, chart.unit().show(point.value)))
            }),
            named.map(|_| button_as("link", true, words::SHOW_ITS_FRAME, show_frame)),
        ]
    });
    let title = Memo::new(move |_| app.scene(|scene| t(topic.title(scene.analysis.assessment()))));
    view! {
        <div class="panel" tabindex="-1">
            <div class="panel-head">
                <h2>{move || title.get()}</h2>
                {button_as("end", true, words::REMOVE, move || focus.remove_chart(topic))}
            </div>
            <div
                class="plot"
                role="group"
                tabindex="0"
                aria-label=move || title.get()
                on:keydown=take_key
                on:pointermove=move |event| point(&event)
                on:pointerdown=move |event| {
                    point(&event);
                    window.dragged_from.set(focus.cursor.get());
                }
                on:pointerup=move |event| {
                    // A finger has no other way to point.
                    if window.end_drag() && event.pointer_type() != "touch" && event.button() == 0 {
                        show_frame();
                    }
                }
                on:pointerleave=move |_| { window.end_drag(); }
            >
                // The report crate escapes all text in both.
                <div inner_html=move || svg.get()></div>
                <div class="overlay" inner_html=overlay></div>
                <div class="cursor" style=cursor_style></div>
            </div>
            {block("readout", views![readout])}
        </div>
    }
}
