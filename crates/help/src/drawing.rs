//! A cable as SVG, from its table of pins: the socket, the plug, the wires and the adapter. `style/help.css` colours it.

use std::cmp::Reverse;

use cellwire_words::{Lang, Text, catalogue, say};

use crate::markdown::escaped;

catalogue! {
    SOCKET = "Socket: {0}", "接口：{0}";
    SEEN_FROM_THE_CONTACTS = "The plug is seen from the side of its gold contacts. Its latch is at the back, and its cable points down.", "插头的金属触点朝向自己，卡扣在背面，线缆朝下。";
    ORDER_ONLY = "This shows the signals only. The sources do not say how the pins lie when you look at the socket.", "此图只表示信号的连接关系。资料没有说明正对接口时各针的位置。";
    CABLE_FROM_TO = "Cable from {0} to a {1} adapter", "{0} 至 {1} 适配器的接线";
}

/// In the drawing's own units.
const WIDTH: usize = 460;
const PLUG_X: usize = 14;
const PINS_END_Y: usize = 112;
const FIRST_WIRE_Y: usize = 152;
const WIRE_GAP: usize = 28;
const ADAPTER_X: usize = 336;
/// What a table says of a pin that stays open.
const OPEN: &str = "—";

/// One row of the table.
struct Wire<'a> {
    /// From 0, rising.
    places: Vec<usize>,
    signal: &'a str,
    terminal: &'a str,
}

/// The places that a wire is drawn from: all of "1 + 4" and of "1, 2", and the first of "2 or 7".
fn places(pins: &str) -> Vec<usize> {
    let first = |choice: &str| choice.split_whitespace().next()?.parse::<usize>().ok()?.checked_sub(1);
    pins.split(['+', ',']).filter_map(first).collect()
}

fn text(class: &str, x: usize, y: usize, text: &str) -> String {
    format!(r#"<text class="{class}" x="{x}" y="{y}">{}</text>"#, escaped(text))
}

fn rect(class: &str, [x, y, width, height]: [usize; 4]) -> String {
    format!(r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}" rx="3"/>"#)
}

/// `plug` is "kind; socket; adapter". The kind `row` has one pin for each row of the table, under the name given there.
pub(crate) fn figure(plug: &str, rows: &[Vec<&str>], lang: Lang) -> Option<String> {
    let [kind, socket, adapter] = plug.split(';').map(str::trim).collect::<Vec<_>>()[..] else { return None };
    let numbered = |count: usize| (1..=count).map(|pin| pin.to_string()).collect();
    let (pins, pitch, caption): (Vec<String>, usize, Text) = match kind {
        "rj45" => (numbered(8), 24, SEEN_FROM_THE_CONTACTS),
        "rj11" => (numbered(6), 24, SEEN_FROM_THE_CONTACTS),
        "rj10" => (numbered(4), 24, SEEN_FROM_THE_CONTACTS),
        "row" => (rows.iter().filter_map(|row| Some((*row.first()?).into())).collect(), 42, ORDER_ONLY),
        _ => return None,
    };
    let mut wires = Vec::new();
    for (place, row) in rows.iter().enumerate() {
        let [own, signal, terminal] = row[..] else { return None };
        wires.push(Wire { places: if kind == "row" { vec![place] } else { places(own) }, signal, terminal });
    }
    // In this order the wires cross least.
    wires.sort_unstable_by_key(|wire| Reverse(wire.places.last().copied()));
    let (x, width) = (|place| PLUG_X + 6 + pitch / 2 + place * pitch, pins.len() * pitch + 12);
    let height = FIRST_WIRE_Y + wires.len() * WIRE_GAP;

    let mut svg = text("title", PLUG_X - 8, 14, &say!(SOCKET, socket).render(lang));
    svg += &format!(r#"<path class="socket" d="M{} 56V22h{}V56h-5V30H{}V56z"/>"#, PLUG_X - 8, width + 16, PLUG_X - 3);
    svg += &rect("body", [PLUG_X, 42, width, PINS_END_Y - 42]);
    for (place, pin) in pins.iter().enumerate() {
        let class = match wires.iter().find(|wire| wire.places.contains(&place)) {
            Some(Wire { terminal: OPEN, .. }) => "live",
            Some(_) => "used",
            None => "unused",
        };
        svg += &(rect(class, [x(place) - 5, 47, 10, 34]) + &text("pin", x(place), 102, pin));
    }
    svg += &rect("body", [ADAPTER_X, FIRST_WIRE_Y - 42, WIDTH - ADAPTER_X - 2, height - FIRST_WIRE_Y + 34]);
    svg += &text("title", ADAPTER_X + 8, FIRST_WIRE_Y - 22, adapter);
    for (row, wire) in wires.iter().enumerate() {
        let (y, last) = (FIRST_WIRE_Y + row * WIRE_GAP, x(*wire.places.last()?));
        for place in &wire.places {
            let (class, end) = if wire.terminal == OPEN { ("open", x(*place)) } else { ("wire", ADAPTER_X) };
            svg += &format!(r#"<path class="{class}" d="M{} {PINS_END_Y}V{y}H{end}"/>"#, x(*place));
        }
        if wire.terminal == OPEN {
            svg += &text("danger", last + 8, y + 2, wire.signal);
            continue;
        }
        if wire.places.len() > 1 {
            svg += &format!(r#"<circle cx="{last}" cy="{y}" r="4"/>"#);
        }
        svg +=
            &(text("signal", ADAPTER_X - 8, y - 5, wire.signal) + &text("title", ADAPTER_X + 8, y + 5, wire.terminal));
    }
    let (name, caption) = (escaped(&say!(CABLE_FROM_TO, socket, adapter).render(lang)), caption.get(lang));
    Some(format!(
        r#"<figure><svg role="img" aria-label="{name}" viewBox="0 0 {WIDTH} {height}">{svg}</svg><figcaption>{caption}</figcaption></figure>"#
    ))
}
