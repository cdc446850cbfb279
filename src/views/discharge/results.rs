//! One test, while it runs and after.

use cellwire_analysis::discharge::{Table, TableRow, Test};
use cellwire_analysis::{Chart, Level};
use cellwire_app::Scene;
use cellwire_model::Millis;
use cellwire_report::export::voltages_csv;
use cellwire_report::{chart as drawing, voltage_table};
use cellwire_words::discharge::{CONDITIONS, VOLTAGE_BY_TIME};
use cellwire_words::{Phrase, Text, say};
use leptos::prelude::*;

use super::setup::{self, is_watched};
use crate::browser::page;
use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::widgets::{
    Fact, Row, Shown, Tone, Views, block, button, choice, fact, facts, figures, inline, live, note, subheading, t,
    table, tag, views, when,
};
use crate::words;

const REDRAW_MS: Millis = 500;
/// While it runs only the lowest matter, and they must fit beside the chart.
const ROWS_WHILE_ON_LOAD: usize = 10;

/// A test as the choice among them knows it.
#[derive(Clone, PartialEq)]
pub(super) struct Listed {
    pub line: u8,
    pub is_open: bool,
    start: Millis,
    level: Option<Level>,
    title: Phrase,
}

pub(super) fn listed(scene: &Scene<'_>) -> Vec<Listed> {
    let list = |test: &Test<'_>| Listed {
        line: test.line,
        is_open: test.is_open(),
        start: test.start(),
        level: test.summary().0,
        title: test.title(),
    };
    scene.analysis.discharges().tests().iter().map(list).collect()
}

/// The one to show first: one that is being watched, else the worst, else the last.
pub(super) fn foremost(tests: &[Listed]) -> Option<&Listed> {
    tests.iter().max_by_key(|test| (test.is_open && is_watched(test.line), test.level, test.start))
}

/// All that is drawn of a test, taken in one reading.
#[derive(Clone, Default, PartialEq)]
struct Sheet {
    title: Phrase,
    is_on_load: bool,
    summary: (Option<Level>, Phrase),
    figures: Vec<(Text, Phrase)>,
    conditions: Vec<(Text, Phrase)>,
    doubts: Vec<Phrase>,
    results: Table,
    chart: Option<Chart>,
}

#[component]
pub(super) fn Results(line: u8, tests: Memo<Vec<Listed>>) -> impl IntoView {
    let app = use_app();
    let (pace, chosen, is_unfolded) = (app.paced(REDRAW_MS), RwSignal::new(None::<Millis>), RwSignal::new(false));
    let plan = Memo::new(move |_| (setup::plan(line), setup::rating(line)));
    let start = Memo::new(move |_| {
        let tests = tests.read();
        tests.iter().find(|test| Some(test.start) == chosen.get()).or(foremost(&tests)).map(|test| test.start)
    });
    let with_test = move |read: &mut dyn FnMut(&Test<'_>)| {
        let start = start.get();
        let _redrawn_by = (pace.get(), plan.read());
        let tests = |scene: &Scene<'_>| {
            scene
                .analysis
                .discharges()
                .tests_on(line)
                .iter()
                .filter(|it| Some(it.start()) == start)
                .take(1)
                .for_each(read);
        };
        untrack(|| app.scene(tests));
    };
    let is_live = Memo::new(move |_| is_watched(line));
    let sheet = Memo::new(move |_| {
        let (mut sheet, is_live) = (Sheet::default(), is_live.get());
        with_test(&mut |test| {
            sheet = Sheet {
                title: test.title(),
                is_on_load: is_live && test.is_open(),
                summary: test.summary(),
                figures: test.figures(is_live),
                conditions: test.conditions(),
                doubts: test.doubts(),
                results: test.results(),
                chart: Some(test.chart(300)),
            };
        });
        sheet
    });
    let choices = move |options: Vec<(Option<Millis>, Phrase)>| {
        let label = say!(words::WHICH_TEST, options.len());
        views![(options.len() > 1).then(|| choice(label, options, &start.get(), move |start| chosen.set(start)))]
    };
    let export = move || {
        let mut csv = Vec::new();
        untrack(|| with_test(&mut |test| csv = voltages_csv(test, app.language())));
        app.download("discharge-voltages", "csv", &csv);
    };
    let voltages = live(move || {
        let mut voltages = None;
        if is_unfolded.get() {
            with_test(&mut |test| voltages = Some(voltage_table(test)));
        }
        views![voltages.map(|it| draw_table(it.heads, &it.rows))]
    });
    let head = views![
        live(move || heading(&sheet.read())),
        when(move || tests.read().iter().map(|test| (Some(test.start), test.title.clone())).collect(), choices),
        block("end", views![button(words::EXPORT_TABLE, export)]),
    ];
    let chart = view! { <Curves chart=Signal::derive(move || sheet.read().chart.clone()) /> }.into_any();
    let conditions = move || views![subheading(CONDITIONS), facts(as_facts(&sheet.read().conditions))];
    let halves = views![
        block("stack", views![chart, live(conditions)]),
        block("stack", views![live(move || ranking(&sheet.read()))])
    ];
    view! {
        <section class="panel test">
            {block("panel-head", head)}
            {live(move || standing(&sheet.read()))}
            {block("halves", halves)}
            <details class="folded" on:toggle=move |_| is_unfolded.update(|it| *it = !*it)>
                <summary>{t(VOLTAGE_BY_TIME)}</summary>
                {voltages}
            </details>
        </section>
    }
}

fn heading(sheet: &Sheet) -> Views {
    views![
        view! { <h2>{t(sheet.title.clone())}</h2> }.into_any(),
        sheet.is_on_load.then(|| tag(Tone::Plain, words::ON_LOAD))
    ]
}

fn as_facts(pairs: &[(Text, Phrase)]) -> Vec<Fact> {
    pairs.iter().map(|(label, value)| fact(*label, Shown::new(value.clone()))).collect()
}

fn standing(sheet: &Sheet) -> Views {
    let (level, summary) = sheet.summary.clone();
    let doubts = sheet.doubts.iter().cloned().map(note).collect::<Views>();
    let summary = block("test-summary", views![inline(Tone::from(level).class(), summary)]);
    views![block("panel-head", views![summary, figures(as_facts(&sheet.figures))]), doubts]
}

fn ranking(sheet: &Sheet) -> Views {
    let Table { heads, rows, .. } = &sheet.results;
    let (shown, rest) = rows.split_at(if sheet.is_on_load { rows.len().min(ROWS_WHILE_ON_LOAD) } else { rows.len() });
    let rest = (!rest.is_empty()).then(|| note(say!(words::MORE_BELOW, rest.len())));
    views![draw_table(heads.clone(), shown), rest]
}

fn draw_table(heads: Vec<Phrase>, rows: &[TableRow]) -> AnyView {
    let row = |row: &TableRow| {
        let class = |column| if column == 0 { Tone::from(row.level).class() } else { "" };
        Row::from(
            row.cells.iter().enumerate().map(|(column, cell)| inline(class(column), cell.clone())).collect::<Views>(),
        )
    };
    table(heads, rows.iter().map(row).collect())
}

/// The line under the pointer is named.
#[component]
fn Curves(chart: Signal<Option<Chart>>) -> impl IntoView {
    let (app, pointer, page_width) = (use_app(), RwSignal::new(None::<(i32, i32)>), use_focus().page_width);
    let width = RwSignal::new(600);
    Effect::new(move || {
        page_width.track();
        request_animation_frame(move || {
            width.try_set(page::element(".curves").map_or(600, |it| it.client_width().max(280) as u32));
        });
    });
    let svg = move || {
        let (zone, mark) = untrack(|| app.scene(|scene| (scene.zone(), scene.chosen_frame_mark())));
        chart
            .get()
            .map(|chart| drawing::svg(&chart, width.get(), mark.as_slice(), zone, app.language()))
            .unwrap_or_default()
    };
    let named = move || {
        let ((x, y), chart, width) = (pointer.get()?, chart.get()?, width.get());
        let (range, plot) = (chart.range(), i64::from(width - drawing::LEFT - drawing::RIGHT));
        let time =
            range.start + (i64::from(x) - i64::from(drawing::LEFT)).clamp(0, plot) * (range.end - range.start) / plot;
        Some(drawing::svg_of_line(&chart, width, drawing::line_near(&chart, time, y)?, time, app.language()))
    };
    // The report crate escapes all text in them.
    view! {
        <div
            class="curves"
            on:pointermove=move |event| pointer.set(Some((event.offset_x(), event.offset_y())))
            on:pointerleave=move |_| pointer.set(None)
        >
            <div inner_html=svg></div>
            <div inner_html=move || named().unwrap_or_default()></div>
        </div>
    }
}
