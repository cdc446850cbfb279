//! Mends a row in which decimal commas stand, unquoted, between the commas that part its cells.

use super::column::Content;
use super::figure::{Figure, listed};
use super::layout::Slot;

/// The work grows with the square of the columns.
const MOST_COLUMNS: usize = 128;

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How unlikely it is that a column holds these pieces, with `above` in the row before. `None` where it cannot.
fn cost(slot: &Slot, pieces: &[&str], above: Option<&String>) -> Option<f64> {
    if !slot.content.is_measured() {
        return (pieces.len() == 1).then_some(0.0);
    }
    let (text, mut cost) = (pieces.join(","), 0.0);
    let mut before = above.into_iter().flat_map(|above| listed(above));
    for part in listed(&text).filter(|part| !part.is_empty()) {
        let (whole, fraction) = part.split_once(',').unwrap_or((part, ""));
        let figure =
            Figure::parse(part).filter(|_| !fraction.contains(',') && (whole.len() < 2 || !whole.starts_with('0')))?;
        let value = slot.unit.map_or(Some(figure.plain()), |unit| figure.measured(slot.content, Some(unit)))?;
        let is_coarse =
            matches!(slot.content, Content::Temperature | Content::BoardTemperature | Content::Soc | Content::Soh);
        let is_fine = slot.content.unit("V").or(slot.content.unit("mΩ")).is_some()
            && slot.unit.is_none_or(|unit| !unit.is_small());
        cost += match fraction.len() {
            0 => f64::from(is_fine),
            decimals => f64::from(is_coarse) * (decimals - 1) as f64,
        };
        let last = before.next().and_then(Figure::parse).and_then(|it| it.measured(slot.content, slot.unit));
        cost += last.map_or(0.0, |last| 10.0 * (value - last).abs() / (value.abs() + last.abs() + 1.0));
    }
    Some(cost)
}

/// Where the cell that begins with the piece at `start` may end.
fn ends(pieces: &[&str], start: usize) -> impl Iterator<Item = usize> {
    let is_in_a_list =
        |piece: &&&str| piece.contains('/') && piece.bytes().all(|byte| matches!(byte, b'-' | b'/' | b'0'..=b'9'));
    let list_end = start + 1 + pieces[start + 1..].iter().take_while(is_in_a_list).count();
    let with_fraction = |end: usize| pieces.get(end).is_some_and(|piece| is_digits(piece)).then_some(end + 1);
    [Some(start + 1), (list_end > start + 1).then_some(list_end), with_fraction(list_end)].into_iter().flatten()
}

/// The likeliest cells. `above` is the row before, as it was mended.
pub(super) fn mended(slots: &[Slot], pieces: &[&str], above: &[String]) -> Option<Vec<String>> {
    if slots.len() > MOST_COLUMNS || pieces.len() > 8 * MOST_COLUMNS {
        return None;
    }
    // For each column, and each piece that it may end before: the least cost so far, and the piece that it starts with.
    let mut best: Vec<Vec<Option<(f64, usize)>>> = vec![vec![None; pieces.len() + 1]; slots.len() + 1];
    best[0][0] = Some((0.0, 0));
    for (column, slot) in slots.iter().enumerate() {
        for start in 0..pieces.len() {
            let Some((so_far, _)) = best[column][start] else { continue };
            for end in ends(pieces, start) {
                let total = cost(slot, &pieces[start..end], above.get(column)).map(|cost| so_far + cost);
                if let Some(total) = total.filter(|total| best[column + 1][end].is_none_or(|(least, _)| *total < least))
                {
                    best[column + 1][end] = Some((total, start));
                }
            }
        }
    }
    let (mut cells, mut end) = (Vec::new(), pieces.len());
    for ends in best[1..].iter().rev() {
        let (_, start) = ends[end]?;
        cells.push(pieces[start..end].join(","));
        end = start;
    }
    cells.reverse();
    Some(cells)
}
