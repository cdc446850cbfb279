//! The report as it will print. While a line feeds it, it is drawn a few parts at a time.

use cellwire_app::{Detail, Scene};
use cellwire_decode::Millis;
use cellwire_report::{Part, Report, WriteRow};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::clock;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{each, showing};

const REDRAW_MS: Millis = 3000;
/// So much markup is made, and laid out, between two frames.
const BYTES_A_FRAME: usize = 4_500;

pub fn report<'a>(scene: &Scene<'a>) -> Report<'a> {
    let mut report = Report::new(scene.analysis);
    let writes = scene.paperwork.writes.iter();
    report.writes =
        writes.map(|it| WriteRow::new(it.time, it.action(), it.bytes.clone(), it.outcome_phrase())).collect();
    [report.site, report.technician, report.notes] = Detail::ALL.map(|detail| scene.paperwork.detail(detail).into());
    let made_at = scene.recorded_time(clock::now());
    (report.source, report.version, report.made_at) = (scene.source, env!("CARGO_PKG_VERSION"), Some(made_at));
    report
}

/// `is_drawn` is told whether every part is there.
#[component]
pub fn Sheet(is_drawn: RwSignal<bool>) -> impl IntoView {
    let (app, language) = (use_app(), use_app().language_untracked());
    let typed = Memo::new(move |_| {
        app.scene(|scene| (Detail::ALL.map(|it| scene.paperwork.detail(it).to_owned()), scene.settings().clone()))
    });
    let (pace, turn, head) = (app.paced(REDRAW_MS), StoredValue::new(0u32), RwSignal::new(String::new()));
    let parts = RwSignal::new(Vec::<(Part, ArcRwSignal<Option<String>>)>::new());
    // A slow laptop skips a beat, or it would never come to the last parts.
    let is_drawing = StoredValue::new(false);
    // A large part first comes without its squares and further bars, which follow a frame later.
    let outlined = RwSignal::new(None::<Part>);
    let beat = Memo::new(move |last: Option<&i64>| {
        let pace = pace.get();
        last.copied().filter(|_| pace > 0 && is_drawing.get_value()).unwrap_or(pace)
    });
    Effect::new(move || {
        typed.with(|_| ());
        let is_live = beat.get() > 0;
        is_drawing.set_value(true);
        let wanted = untrack(|| {
            app.scene(|scene| {
                head.set(report(scene).running_head(language));
                report(scene).parts()
            })
        });
        let kept = |part: &Part| parts.read_untracked().iter().find(|(old, _)| old == part).map(|(_, it)| it.clone());
        let wanted: Vec<_> = wanted.into_iter().map(|part| (part.clone(), kept(&part).unwrap_or_default())).collect();
        parts.set(wanted.clone());
        is_drawn.set(wanted.iter().all(|(_, markup)| markup.read_untracked().is_some()));
        let own_turn = turn.get_value().wrapping_add(1);
        turn.set_value(own_turn);
        spawn_local(async move {
            let mut bytes = 0;
            for (place, (part, markup)) in wanted.into_iter().enumerate() {
                // The outcome is shown before anything else is even worked out, and then the form above it.
                if is_live && place == 1 {
                    clock::after_drawing().await;
                    clock::after_drawing().await;
                    bytes = 0;
                }
                // A sheet that is about to be taken down leaves the time to the next view.
                while is_live && turn.try_get_value().is_some() && untrack(|| app.route()) != Route::Report {
                    clock::after_drawing().await;
                }
                let drawn = app.scene(|scene| report(scene).part(&part, language));
                if is_live && bytes > 0 && bytes + drawn.len() > BYTES_A_FRAME {
                    clock::after_drawing().await;
                    bytes = 0;
                }
                if turn.try_get_value() != Some(own_turn) {
                    return;
                }
                bytes += drawn.len();
                let comes_in_outline = is_live && drawn.len() > BYTES_A_FRAME && markup.read_untracked().is_none();
                if markup.read_untracked().as_ref() != Some(&drawn) {
                    markup.set(Some(drawn));
                }
                if comes_in_outline {
                    outlined.set(Some(part));
                    clock::after_drawing().await;
                    outlined.try_set(None);
                    if turn.try_get_value() != Some(own_turn) {
                        return;
                    }
                }
            }
            is_drawing.try_set_value(false);
            is_drawn.try_set(true);
        });
    });
    let part = move |part: Part| {
        let markup = parts.read_untracked().iter().find(|(own, _)| *own == part).map(|(_, markup)| markup.clone());
        let markup = markup.unwrap_or_default();
        let node = showing(move || markup.get().unwrap_or_default());
        let is_outlined = move || outlined.read().as_ref() == Some(&part);
        view! { <div class:is-outlined=is_outlined node_ref=node></div> }.into_any()
    };
    let drawn = move || parts.read().iter().filter(|it| it.1.read().is_some()).map(|it| it.0.clone()).collect();
    // The browser then lays out only the parts in sight.
    let is_busy = move || pace.get() > 0 && app.has_full_cabinet();
    // As `Report::body` has it. The report crate escapes all text.
    view! {
        <div class="sheet" class:is-busy=is_busy>
            <article class="report">
                <table class="pages" role="presentation">
                    <thead><tr><td inner_html=move || head.get()></td></tr></thead>
                    <tbody><tr><td>{each(drawn, part)}</td></tr></tbody>
                </table>
            </article>
        </div>
    }
}
