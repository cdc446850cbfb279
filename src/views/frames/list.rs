//! The frame list. Only the rows in sight exist, in a window that stays put while a spacer scrolls behind it.

use cellwire_app::{Scene, Slot};
use cellwire_decode::{Direction, Seen};
use cellwire_words::Phrase;
use leptos::ev::KeyboardEvent;
use leptos::html::Div;
use leptos::prelude::*;

use super::rows::use_rows;
use super::selection::Selection;
use crate::state::use_app;
use crate::widgets::{PAGE, Views, block, inline, live, place_after_key, t, views};
use crate::words;

/// As in `style/frames.css`.
const ROW_PX: usize = 24;
const ROWS_IN_SIGHT: usize = PAGE;
/// Browsers cap an element's height, so beyond this a pixel of scrolling stands for more.
const MOST_SCROLL_PX: usize = 8_000_000;

fn last_first_row() -> usize {
    use_rows().view(|listing| listing.rows()).saturating_sub(ROWS_IN_SIGHT)
}

fn scroll_px(last_first: usize) -> usize {
    last_first.saturating_mul(ROW_PX).min(MOST_SCROLL_PX)
}

/// `value` of `from`, as a share of `to`.
fn rescale(value: usize, from: usize, to: usize) -> usize {
    (value as u64 * to as u64 + from as u64 / 2).checked_div(from as u64).unwrap_or(0) as usize
}

#[component]
pub fn FrameList(selection: Selection) -> impl IntoView {
    let (element, wanted_first) = (NodeRef::<Div>::new(), RwSignal::new(0usize));
    let last_first = Memo::new(|_| last_first_row());
    let is_following =
        Memo::new(move |_| selection.slot == Slot::Visit && !use_rows().view(|listing| listing.is_paused));
    let first = Memo::new(
        move |_| if is_following.get() { last_first.get() } else { wanted_first.get().min(last_first.get()) },
    );
    let selected = Memo::new(move |_| selection.get());
    let row_at_scroll = move |list: &web_sys::HtmlDivElement| {
        let last_first = last_first.get_untracked();
        rescale(list.scroll_top().max(0) as usize, scroll_px(last_first), last_first)
    };
    let scroll = move || {
        if let Some(list) =
            element.try_get_untracked().flatten().filter(|it| row_at_scroll(it) != first.get_untracked())
        {
            let last_first = last_first.get_untracked();
            list.set_scroll_top(rescale(first.get_untracked(), last_first, scroll_px(last_first)) as i32);
        }
    };
    Effect::new(move |scrolled_to: Option<usize>| {
        let (first, _moved_by) = (first.get(), last_first.get());
        if is_following.get() {
            wanted_first.set(first);
        }
        // Asking for the scroll lays the page out, so it waits for the frame that does so anyway.
        if first > 0 || scrolled_to.is_some_and(|row| row > 0) {
            request_animation_frame(scroll);
        }
        first
    });
    // Another filter moves the chosen frame to another row.
    let selected_row = Memo::new(move |_| selected.get().map(|frame| use_rows().view(|listing| listing.row_of(frame))));
    Effect::new(move || {
        if let Some(row) = selected_row.get() {
            wanted_first.update(|first| *first = (*first).clamp((row + 1).saturating_sub(ROWS_IN_SIGHT), row));
        }
    });
    let on_scroll = move |_| {
        if let (Some(list), false) = (element.get_untracked(), is_following.get_untracked()) {
            wanted_first.set(row_at_scroll(&list));
        }
    };
    let take_hold = move || {
        if is_following.get_untracked() {
            use_rows().set_paused(true);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let frame = use_rows().view(|listing| {
            let row = selected.get_untracked().map(|frame| listing.row_of(frame));
            let next = place_after_key(&event.key(), row, listing.rows().checked_sub(1)?)?;
            listing.frame_at(if row.is_none() && event.key() != "Home" {
                next.max(first.get_untracked())
            } else {
                next
            })
        });
        if let Some(frame) = frame {
            event.prevent_default();
            selection.set(frame);
        }
    };
    let frames_in_sight = move || -> Vec<usize> {
        use_rows().view(|listing| (first.get()..).take(ROWS_IN_SIGHT).map_while(|row| listing.frame_at(row)).collect())
    };

    let rows = move || {
        use_app().scene_of(selection.slot, |scene| {
            let draw = |frame| Some(row(scene, frame, &scene.log.get(frame)?, selection));
            frames_in_sight().into_iter().filter_map(draw).collect()
        })
    };
    let head = [words::NO, words::TIME, words::DIRECTION, words::DEVICE, words::MEANING, words::STATUS]
        .map(|name| inline("", name));
    let list = view! {
        <div
            class="frame-list"
            node_ref=element
            role="listbox"
            tabindex="0"
            aria-label=t(words::FRAMES)
            aria-activedescendant=move || selected.get().filter(|it| frames_in_sight().contains(it)).map(|it| format!("frame-{it}"))
            on:scroll=on_scroll
            on:keydown=on_key
            on:wheel=move |_| take_hold()
            on:pointerdown=move |_| take_hold()
        >
            <div style=move || format!("height:{}px", scroll_px(last_first.get()) + ROWS_IN_SIGHT * ROW_PX)>
                <div class="frame-window">{live(rows)}</div>
            </div>
        </div>
    };
    views![block("frame frame-head", head.into()), list.into_any()]
}

fn row(scene: &Scene<'_>, frame: usize, seen: &Seen<'_>, selection: Selection) -> AnyView {
    let (entry, role) = (seen.entry, seen.entry.context.role);
    let time = entry.time.map(|time| format!("{}.{:03}", scene.zone().time_of_day(time), time.rem_euclid(1000)));
    let is_inbound = entry.direction.map_or(role.is_from_device(), |direction| direction == Direction::Received);
    let site = scene.analysis.site();
    let device: Phrase = match seen.devices().collect::<Vec<_>>()[..] {
        [] => "–".into(),
        [device] => site.name(device.on(entry.line)),
        ref packs => cellwire_words::say!(cellwire_words::frames::PACKS, packs.len()),
    };
    let (class, status) = match entry.problem {
        Some(_) => ("act", words::DAMAGED),
        None if seen.is_problem() => ("watch", words::NO_VALUE),
        None if seen.reports_an_alarm() => ("watch", words::ALARM),
        None => ("muted", words::OK),
    };
    let cells: Views = views![
        inline("muted", frame + 1),
        inline("", time.unwrap_or("–".into())),
        inline("", Phrase::join([if is_inbound { "←" } else { "→" }.into(), role.text().into()], " ")),
        inline("", device),
        inline("", seen.meaning()),
        inline(class, status),
    ];
    let is_selected = if selection.get() == Some(frame) { "true" } else { "false" };
    view! {
        <div class="frame" id=format!("frame-{frame}") role="option" aria-selected=is_selected on:click=move |_| selection.set(frame)>
            {cells}
        </div>
    }
    .into_any()
}
