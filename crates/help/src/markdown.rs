//! The guide's small part of Markdown, as HTML.

use cellwire_words::Lang;

use crate::{HASH, drawing};

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// Bold text, and links to other parts.
pub(crate) fn inline(text: &str) -> String {
    let bold = |(place, piece): (usize, &str)| if place % 2 == 1 { format!("<b>{piece}</b>") } else { piece.into() };
    let mut out: String = escaped(text).split("**").enumerate().map(bold).collect();
    while let Some((before, after)) = out.split_once("](#")
        && let Some(((before, label), (id, after))) = before.rsplit_once('[').zip(after.split_once(')'))
    {
        out = format!(r#"{before}<a href="{HASH}/{id}">{label}</a>{after}"#);
    }
    out
}

/// Paragraphs, lists and tables, with an empty line between each two.
pub(crate) fn blocks(text: &str, lang: Lang) -> String {
    let (mut out, mut plug) = (String::new(), None);
    for block in text.split("\n\n").map(str::trim).filter(|block| !block.is_empty()) {
        if let Some(comment) = block.strip_prefix("<!-- plug:") {
            plug = Some(comment.trim_end_matches("-->"));
        } else if block.starts_with('|') {
            let lines = block.lines().filter(|line| !line.starts_with("|-"));
            let rows: Vec<Vec<&str>> =
                lines.map(|line| line.trim_matches('|').split('|').map(str::trim).collect()).collect();
            out += &match plug.take().and_then(|plug| drawing::figure(plug, rows.get(1..)?, lang)) {
                Some(figure) => format!(r#"<div class="cable-drawing">{figure}{}</div>"#, table(&rows)),
                None => table(&rows),
            };
        } else if block.starts_with("- ") || block.starts_with("1. ") {
            out += &list(block);
        } else {
            out += &format!("<p>{}</p>", inline(block));
        }
    }
    out
}

fn list(block: &str) -> String {
    let (tag, items) = (if block.starts_with('-') { "ul" } else { "ol" }, block.replace("\n ", " "));
    let item = |line: &str| format!("<li>{}</li>", inline(line.split_once(' ').map_or("", |(_mark, text)| text)));
    format!("<{tag}>{}</{tag}>", items.lines().map(item).collect::<String>())
}

fn table(rows: &[Vec<&str>]) -> String {
    let row = |(place, cells): (usize, &Vec<&str>)| {
        let tag = if place == 0 { "th" } else { "td" };
        format!("<tr>{}</tr>", cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", inline(cell))).collect::<String>())
    };
    format!("<table>{}</table>", rows.iter().enumerate().map(row).collect::<String>())
}
