//! Bars as markup that takes any width: a stretched SVG for the shapes, and HTML for the words.

use std::cmp::Reverse;
use std::fmt::Write;

use cellwire_analysis::Level;
use cellwire_terms::Term;
use cellwire_words::{Lang, Phrase};

use super::{Bar, Bars};
use crate::html::Html;

/// With more bars there is no room for a figure under each.
const MOST_LABELLED: usize = 32;
/// Fewer bars than this do not grow wider.
const FEWEST_SLOTS: usize = 8;
/// In thousandths of the height: the least that a bar shows of itself, and the room that a label takes.
const STUB: i64 = 12;
const LABEL_HEIGHT: i64 = 135;
/// Of so many parts of the width, each has room for one flag.
const FLAGS_ACROSS: usize = 9;

fn tone(level: Option<Level>) -> &'static str {
    level.map_or("plain", Level::id)
}

impl Bars {
    /// The plot's width holds so many bars, from its left edge on.
    pub fn slots(&self) -> usize {
        self.bars.len().max(FEWEST_SLOTS)
    }

    /// One `<figure class="bars">`, with all text escaped.
    pub fn html(&self, lang: Lang) -> String {
        let mut html = Html::new(lang);
        let size = if self.slots() > 16 { "many" } else { "few" };
        let _ = write!(html.out, r#"<figure class="bars {size}" style="--slots:{}"><figcaption>"#, self.slots());
        html.element("strong", &self.title.into());
        for (class, words) in &self.key {
            let _ = write!(html.out, r#" <span class="key key-{class}">"#);
            html.text(words).raw("</span>");
        }
        html.raw(r#"</figcaption><div class="bars-plot">"#);
        self.shapes(&mut html.out);
        self.axis(&mut html);
        if self.bars.len() > MOST_LABELLED {
            self.flags(&mut html);
        }
        html.raw(r#"</div><div class="bars-foot">"#);
        self.foot_labels(&mut html);
        html.out + "</div></figure>"
    }

    /// From its top to its bottom.
    fn extent(&self, bar: &Bar) -> Option<(i64, i64)> {
        let (foot, tip) = (self.scale.y(self.foot), if bar.is_over_range { 0 } else { self.scale.y(bar.value?) });
        Some(((foot - STUB).min(tip), (foot + STUB).max(tip).min(1000)))
    }

    fn shapes(&self, out: &mut String) {
        let width = self.slots() * 10;
        let _ = write!(out, r#"<svg viewBox="0 0 {width} 1000" preserveAspectRatio="none" aria-hidden="true">"#);
        let mut path = |class: &str, shape: &dyn Fn(usize, &Bar) -> Option<String>| {
            let shapes: String = (0..).step_by(10).zip(&self.bars).filter_map(|(x, bar)| shape(x, bar)).collect();
            let _ = write!(out, r#"<path class="{class}" d="{shapes}"/>"#);
        };
        path("gap", &|x, bar| self.extent(bar).is_none().then(|| format!("M{} 0h6v1000h-6z", x + 2)));
        for level in [None, Some(Level::Watch), Some(Level::Act)] {
            path(&format!("fill is-{}", tone(level)), &|x, bar| {
                let (top, bottom) = self.extent(bar).filter(|_| bar.level == level)?;
                Some(format!("M{} {top}h6V{bottom}h-6z", x + 2))
            });
        }
        path("rule key-baseline", &|x, bar| Some(format!("M{} {}h8", x + 1, self.scale.y(bar.baseline?))));
        for (class, value) in self.rules() {
            let _ = write!(out, r#"<path class="rule key-{class}" d="M0 {}h{width}"/>"#, self.scale.y(value));
        }
        out.push_str("</svg>");
    }

    /// The level lines, the most telling first.
    fn rules(&self) -> impl Iterator<Item = (&'static str, i32)> {
        let limits = self.limits.iter().rev().map(|(level, value)| (level.id(), *value));
        let reference = self.reference.map(|reference| ("reference", reference));
        self.median.map(|median| ("median", median)).into_iter().chain(reference).chain(limits)
    }

    fn axis(&self, html: &mut Html) {
        let mut taken: Vec<i64> = Vec::new();
        for (class, value) in self.rules() {
            let y = self.scale.y(value);
            if taken.iter().all(|other| (other - y).abs() >= LABEL_HEIGHT) {
                taken.push(y);
                let _ = write!(html.out, r#"<span class="tick key-{class}" style="top:{}%">"#, y / 10);
                html.text(&self.unit.show(value).into()).raw(" </span>");
            }
        }
    }

    fn arrow(&self, place: usize, bar: &Bar) -> &'static str {
        match self.extremes {
            _ if bar.is_over_range => "▲",
            _ if bar.level.is_some() && bar.value.is_some() => {
                if bar.value < self.median {
                    "▼"
                } else {
                    "▲"
                }
            }
            Some([low, _]) if low == place => "▼",
            Some([_, high]) if high == place => "▲",
            _ => "",
        }
    }

    /// Names the bars that have findings, the worst first, for as long as there is room.
    fn flags(&self, html: &mut Html) {
        let (slots, mut taken) = (self.slots(), Vec::<usize>::new());
        let length = |bar: &Bar| self.extent(bar).map(|(top, bottom)| bottom - top);
        loop {
            let has_room = |place: usize| taken.iter().all(|other| other.abs_diff(place) * FLAGS_ACROSS > slots);
            let odd = self.bars.iter().enumerate().filter(|(place, bar)| bar.level.is_some() && has_room(*place));
            let Some((place, bar)) = odd.min_by_key(|(_, bar)| Reverse((bar.level, length(bar)))) else { return };
            taken.push(place);
            let (side, slot) = if place * 10 > slots * 8 { ("right", slots - place) } else { ("left", place + 1) };
            let edge = if self.arrow(place, bar) == "▼" { "bottom" } else { "top" };
            let (tone, share) = (tone(bar.level), slot * 1000 / slots);
            let _ = write!(
                html.out,
                r#"<span class="flag is-{tone}" style="{edge}:0;{side}:{}.{}%">"#,
                share / 10,
                share % 10
            );
            let figure = bar.value.map_or(self.instead(bar), |value| self.unit.show(value).into());
            html.raw(self.arrow(place, bar))
                .element("b", &format!("#{}", bar.number).into())
                .raw(" ")
                .element("span", &figure);
            html.raw(" </span>");
        }
    }

    fn instead(&self, bar: &Bar) -> Phrase {
        if bar.is_over_range { Term::OverRange.into() } else { "–".into() }
    }

    fn foot_labels(&self, html: &mut Html) {
        let every = [(MOST_LABELLED, 1), (60, 5), (120, 10)].into_iter().find(|(most, _)| self.bars.len() <= *most);
        let every = every.map_or(20, |(_, every)| every);
        for (place, bar) in self.bars.iter().enumerate().filter(|(place, _)| *place == 0 || (place + 1) % every == 0) {
            let tone = tone(bar.level.filter(|_| every == 1));
            let _ = write!(html.out, r#"<div class="bar is-{tone}" style="--place:{place}">"#);
            if every == 1 {
                let marks = [self.arrow(place, bar), if bar.is_balancing { "B" } else { "" }].concat();
                html.element("i", &marks.into()).raw(" ").element("small", &bar.number.into()).raw(" ");
                html.element("span", &bar.value.map_or(self.instead(bar), |value| self.unit.number(value).into()));
            } else {
                html.element("small", &bar.number.into());
            }
            html.raw(" </div>");
        }
    }
}
