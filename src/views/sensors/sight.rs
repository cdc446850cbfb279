//! Which rows of a long table are in sight, or nearly.

use std::ops::Range;

use gloo_events::{EventListener, EventListenerOptions};
use leptos::html::Tbody;
use leptos::prelude::*;

/// As in `style/devices.css`. Rows with notes are higher, which the margin allows for.
const ROW_PX: f64 = 27.0;
const MARGIN_ROWS: usize = 3;

/// It follows scrolling and resizing, and whatever `moved_by` reads.
pub fn rows_in_sight(body: NodeRef<Tbody>, moved_by: impl Fn() + 'static) -> Signal<Range<usize>> {
    let rows = RwSignal::new(0..0);
    let measure = move || {
        let Some(body) = body.try_get_untracked().flatten() else { return };
        let (area, height) = (body.get_bounding_client_rect(), window().inner_height().ok().and_then(|it| it.as_f64()));
        let row_px = (area.height() / f64::from(body.child_element_count().max(1))).max(ROW_PX);
        let [first, last] = [0.0, height.unwrap_or(0.0)].map(|y| ((y - area.top()) / row_px) as usize);
        let wanted = first.saturating_sub(MARGIN_ROWS)..last + MARGIN_ROWS;
        if rows.get_untracked() != wanted {
            rows.set(wanted);
        }
    };
    // A narrow screen scrolls the table's own box, and that event does not bubble.
    let options = EventListenerOptions::run_in_capture_phase();
    let listen = |event| EventListener::new_with_options(&window(), event, options, move |_| measure());
    StoredValue::new_local(["scroll", "resize"].map(listen));
    Effect::new(move || {
        moved_by();
        request_animation_frame(measure);
    });
    rows.into()
}
