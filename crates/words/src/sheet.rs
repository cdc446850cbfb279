//! Text in a spreadsheet's cell.

/// Tells Excel that a CSV file is UTF-8.
pub const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// `text` as one CSV field that a spreadsheet keeps as text.
pub fn quoted(text: &str) -> String {
    match text {
        "" => String::new(),
        _ => ["\"", if would_change(text) { "'" } else { "" }, &text.replace('"', "\"\""), "\""].concat(),
    }
}

/// Whether a spreadsheet would run `text` as a formula, or round it as a number or a date.
fn would_change(text: &str) -> bool {
    let start = text.trim_start_matches(|it: char| it.is_whitespace() || it.is_control());
    start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\t', '\r', '\n'])
        || text.trim().bytes().all(|byte| byte.is_ascii_digit() || b".,-/Ee".contains(&byte))
}
