//! Cells or blocks against their median, and a filled share.

use cellwire_words::Phrase;
use leptos::prelude::*;

use super::{Tone, Views, block, inline, t, views};

/// With more bars there is no room for a figure under each.
const MOST_LABELLED: usize = 24;

pub struct Bar {
    pub number: u16,
    /// `None` where there is no fresh value.
    pub mv: Option<i32>,
    pub text: String,
    pub tone: Tone,
    pub marks: String,
}

/// The scale reaches at least `least_reach_mv` from the median, so that noise does not look like a fault.
pub fn bars(label: impl Into<Phrase>, bars: Vec<Bar>, median_mv: i32, least_reach_mv: i32) -> AnyView {
    let offsets = bars.iter().filter_map(|bar| Some((bar.mv? - median_mv).abs()));
    let reach = offsets.fold(least_reach_mv.max(1), i32::max);
    let (is_dense, numbered_every) = (bars.len() > MOST_LABELLED, bars.len().div_ceil(MOST_LABELLED).max(1));
    let bar = |(index, bar): (usize, Bar)| {
        let height = bar.mv.map_or(0, |mv| 52 + i64::from(mv - median_mv) * 44 / i64::from(reach));
        let is_numbered = index % numbered_every == 0 || matches!(bar.tone, Tone::Watch | Tone::Act);
        let title = format!("{}: {}", bar.number, bar.text);
        let under = views![
            inline("bar-number", if is_numbered { bar.number.to_string() } else { String::new() }),
            (!is_dense).then(|| inline("bar-figure", bar.text)),
        ];
        view! {
            <div class=format!("bar is-{}", bar.tone.class()) title=title>
                {inline("bar-marks", bar.marks)}
                <div class="bar-track">
                    <div style=format!("height:{height}%")></div>
                </div>
                {under}
            </div>
        }
        .into_any()
    };
    let bars: Views = bars.into_iter().enumerate().map(bar).collect();
    view! { <div class=if is_dense { "bars dense" } else { "bars" } role="group" aria-label=t(label)>{bars}</div> }
        .into_any()
}

/// Beside a figure that says the same.
pub fn meter(permille: u32) -> AnyView {
    block("meter", views![view! { <div style=format!("width:{}%", permille.min(1000) / 10)></div> }.into_any()])
}
