//! A chart as SVG, for the page and the report alike. `style/chart.css` has its classes.

use std::fmt::Write;

use cellwire_site::Millis;
use cellwire_words::report::*;
use cellwire_words::{Lang, Phrase, Text, say};

use super::series::thinned;
use super::{Chart, Mark, MarkKind, axis};
use crate::Zone;
use crate::figure::{clamped, extremes};
use crate::html::Html;

const LEFT: i64 = Chart::LEFT as i64;
const TOP: i64 = 12;
const PLOT_HEIGHT: i64 = 132;
const BOTTOM: i64 = TOP + PLOT_HEIGHT;
const TEXT_ROW: i64 = 18;
const TIME_TICK_WIDTH: i64 = 80;
/// Each has a colour and a dash pattern of its own. Of more lines than these, only two stand out.
const STYLES: [&str; 7] = ["s0", "s1", "s2", "s3", "s4", "s5", "s6"];
const CROWD: &str = "crowd";

/// A mark's class, its sign as a path from the top of its line, and its name.
const fn look(kind: MarkKind) -> (&'static str, &'static str, Text) {
    match kind {
        MarkKind::Alarm => ("mark alarm", "l-5-9h10z", ALARM_MARK),
        MarkKind::Write => ("mark write", "h4v-8h-8v8z", WRITE_MARK),
    }
}

struct Drawing<'a> {
    chart: &'a Chart,
    html: Html,
    plot_width: i64,
    /// Where the legend's next entry goes.
    pen: (i64, i64),
}

impl Chart {
    /// One `<svg class="chart">` of `width` px, with its legend below the plot. All text in it is escaped.
    pub fn svg(&self, width: u32, marks: &[Mark], zone: Zone, lang: Lang) -> String {
        let width = width.clamp(Self::LEFT + Self::RIGHT + 1, 1 << 14);
        let plot_width = (width - Self::LEFT - Self::RIGHT).into();
        let mut drawing =
            Drawing { chart: self, html: Html::new(lang), plot_width, pen: (LEFT, BOTTOM + 2 * TEXT_ROW) };
        let lines = self.lines().iter().enumerate();
        let peaks = extremes(lines.flat_map(|(index, line)| line.points.iter().map(move |point| (index, point.value))));
        drawing.time_axis(zone);
        let summary = match peaks {
            Some([low, high]) => {
                drawing.lines(low, high);
                say!(CHART_SUMMARY, self.topic.value_name(), self.unit().show(low.1), self.unit().show(high.1))
            }
            None => {
                drawing.label("middle", LEFT + plot_width / 2, TOP + PLOT_HEIGHT / 2, &NO_READINGS.into());
                NO_READINGS.into()
            }
        };
        drawing.marks(marks, zone);
        let height = drawing.pen.1 + if drawing.pen.0 > LEFT { 6 } else { 6 - TEXT_ROW };
        let mut svg = Html::new(lang);
        let _ =
            write!(svg.out, r#"<svg class="chart" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        svg.raw(r#" role="img" aria-label=""#).text(&summary).raw(r#"">"#);
        svg.out + &drawing.html.out + "</svg>"
    }
}

impl Drawing<'_> {
    /// From the plot's left edge. A point far outside is drawn nearer, where the plot cuts it off all the same.
    fn x(&self, time: Millis) -> i64 {
        let range = &self.chart.range;
        let share = time.saturating_sub(range.start) as f64 / (range.end - range.start) as f64;
        ((share * self.plot_width as f64).round() as i64).clamp(-1_000_000, 1_000_000)
    }

    fn path(&mut self, class: &str, x: i64, y: i64, rest: &str) {
        let _ = write!(self.html.out, r#"<path class="{class}" d="M{x} {y}{rest}"/>"#);
    }

    fn label(&mut self, anchor: &str, x: i64, y: i64, text: &Phrase) {
        let _ = write!(self.html.out, r#"<text x="{x}" y="{y}" text-anchor="{anchor}">"#);
        self.html.text(text).raw("</text>");
    }

    fn time_axis(&mut self, zone: Zone) {
        self.path("axes", LEFT, TOP, &format!("v{PLOT_HEIGHT}h{}", self.plot_width));
        for (time, label) in axis::time_ticks(&self.chart.range, self.plot_width / TIME_TICK_WIDTH, zone) {
            let x = self.x(time);
            self.path("grid", LEFT + x, TOP, &format!("v{}", PLOT_HEIGHT + 4));
            // Half a label would hang over the edge.
            if x + 18 <= self.plot_width {
                self.label("middle", LEFT + x, BOTTOM + TEXT_ROW - 2, &label.into());
            }
        }
    }

    /// `low` and `high` are the lowest and the highest value, each with the index of its line.
    fn lines(&mut self, low: (usize, i32), high: (usize, i32)) {
        let (unit, lines, width) = (self.chart.unit(), self.chart.lines(), self.plot_width);
        let ticks = axis::value_ticks(low.1, high.1, unit);
        let [bottom, .., top] = ticks[..] else { return };
        let y = |value: i64| BOTTOM - ((value - bottom) * PLOT_HEIGHT + (top - bottom) / 2) / (top - bottom);
        for tick in ticks {
            self.path("grid", LEFT, y(tick), &format!("h{width}"));
            self.label("end", LEFT - 6, y(tick) + 4, &unit.show(clamped(tick)).into());
        }
        let is_crowd = lines.len() > STYLES.len();
        let style = |index: usize| match index {
            _ if !is_crowd => (STYLES[index], None),
            _ if index == low.0 => (STYLES[0], Some(LOWEST)),
            _ if index == high.0 => (STYLES[1], Some(HIGHEST)),
            _ => (CROWD, None),
        };
        // A nested viewport cuts the lines off at the plot's edges, and needs no id as a clip path would.
        let _ = write!(self.html.out, r#"<svg x="{LEFT}" width="{width}" height="{}">"#, BOTTOM + 4);
        for in_crowd in [true, false] {
            for index in (0..lines.len()).filter(|index| (style(*index).0 == CROWD) == in_crowd) {
                self.line(index, style(index).0, &y);
            }
        }
        self.html.raw("</svg>");
        for (index, line) in lines.iter().enumerate().filter(|(index, _)| lines.len() > 1 && style(*index).0 != CROWD) {
            let ((class, role), name) = (style(index), line.name.clone());
            self.legend(class, "m-11-4h22", &role.map_or(name.clone(), |role| say!(role, name)));
        }
        if is_crowd {
            self.legend(CROWD, "m-11-4h22", &say!(OTHERS, lines.len() - 1 - usize::from(low.0 != high.0)));
        }
    }

    fn line(&mut self, index: usize, class: &str, y: &dyn Fn(i64) -> i64) {
        let (line, mut path) = (&self.chart.lines()[index], String::new());
        for run in thinned(&line.points, self.chart.column_ms).chunk_by(|_, next| !next.after_gap) {
            for (place, point) in run.iter().enumerate() {
                let _ = write!(
                    path,
                    "{}{} {}",
                    if place == 0 { "M" } else { " " },
                    self.x(point.at),
                    y(point.value.into())
                );
            }
            // A reading on its own is a small ring.
            path.push_str(if run.len() == 1 { "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0" } else { "" });
        }
        let _ = write!(self.html.out, r#"<path class="trace {class}" d="{path}">"#);
        self.html.element("title", &line.name).raw("</path>");
    }

    fn marks(&mut self, marks: &[Mark], zone: Zone) {
        let Chart { range, topic, .. } = self.chart;
        for kind in [MarkKind::Write, MarkKind::Alarm] {
            let ((class, sign, name), mut is_used) = (look(kind), false);
            let is_shown =
                |mark: &&Mark| mark.kind == kind && range.contains(&mark.time) && mark.concerns(topic.subject);
            for mark in marks.iter().filter(is_shown) {
                let x = LEFT + self.x(mark.time);
                let _ = write!(self.html.out, r#"<path class="{class}" d="M{x} {BOTTOM}V{TOP}m0 0{sign}">"#);
                let title = Phrase::join([zone.time_of_day(mark.time).into(), mark.label.clone()], " · ");
                self.html.element("title", &title).raw("</path>");
                is_used = true;
            }
            if is_used {
                self.legend(class, sign, &name.into());
            }
        }
    }

    /// SVG does not wrap text, so an entry's width is estimated from its letters.
    fn legend(&mut self, class: &str, sign: &str, name: &Phrase) {
        let letters = name.render(self.html.lang).chars().map(|it| if it.is_ascii() { 7 } else { 12 }).sum::<i64>();
        if self.pen.0 > LEFT && self.pen.0 + 28 + letters > LEFT + self.plot_width {
            self.pen = (LEFT, self.pen.1 + TEXT_ROW);
        }
        let (x, y) = self.pen;
        self.path(class, x + 11, y, sign);
        self.label("start", x + 28, y, name);
        self.pen.0 += 40 + letters;
    }
}
