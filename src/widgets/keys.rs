//! Moving through a list by keyboard.

/// So many rows of the frame list are in sight.
pub const PAGE: usize = 18;

/// The place that a key leads to from `place`, in a list that ends at `last`.
pub fn place_after_key(key: &str, place: Option<usize>, last: usize) -> Option<usize> {
    let step = match key {
        "ArrowDown" | "ArrowRight" => 1,
        "ArrowUp" | "ArrowLeft" => -1,
        "PageDown" => PAGE as isize,
        "PageUp" => -(PAGE as isize),
        "Home" => return Some(0),
        "End" => return Some(last),
        _ => return None,
    };
    Some(place.map_or(0, |place| place.saturating_add_signed(step).min(last)))
}
