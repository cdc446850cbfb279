//! Draws a chart.

use std::fmt::Write;

use cellwire_analysis::{Chart, ChartEvent, ChartEventKind};
use cellwire_model::{Millis, Zone, clamped};
use cellwire_words::report::*;
use cellwire_words::{Lang, Phrase, Text, frames, say};

use super::axis;
use crate::html::Html;

const LEFT: i64 = super::LEFT as i64;
const TOP: i64 = 12;
const TEXT_ROW: i64 = 18;
const TIME_TICK_WIDTH: i64 = 80;
/// Each has a colour and a dash pattern of its own.
const STYLES: [&str; Chart::MOST_LINES_NAMED] = ["s0", "s1", "s2", "s3", "s4", "s5", "s6"];
/// Of more lines than this, the others are drawn as one band.
const MOST_LINES_DRAWN: usize = 32;
const CROWD: &str = "crowd";
const BAND_COLUMNS: usize = 128;
const RING: &str = "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0";

/// A mark's class, its sign as a path from the top of its line, and its name.
const fn look(kind: ChartEventKind) -> (&'static str, &'static str, Text) {
    match kind {
        ChartEventKind::Alarm => ("mark alarm", "l-5-9h10z", ALARM_MARK),
        ChartEventKind::Write => ("mark write", "h4v-8h-8v8z", WRITE_MARK),
        ChartEventKind::ChosenFrame => ("mark write", "l-5-4 5-5 5 5z", cellwire_words::frames::CHOSEN_FRAME),
    }
}

struct Drawing<'a> {
    chart: &'a Chart,
    html: Html,
    plot_width: i64,
    /// Round values from the bottom of the plot to its top.
    ticks: Vec<i64>,
    /// Where the legend's next entry goes.
    pen: (i64, i64),
}

/// One `<svg class="chart">` of `width` px, with its legend below the plot. All text in it is escaped.
pub fn svg(chart: &Chart, width: u32, marks: &[ChartEvent], zone: Zone, lang: Lang) -> String {
    let mut drawing = Drawing::new(chart, width, lang);
    let (width, plot_width) = (drawing.plot_width + LEFT + i64::from(super::RIGHT), drawing.plot_width);
    drawing.time_axis(zone);
    let summary = match chart.peaks() {
        Some([low, high]) => {
            drawing.value_axis();
            drawing.lines(low.0, high.0);
            say!(CHART_SUMMARY, chart.title.clone(), chart.unit().show(low.1), chart.unit().show(high.1))
        }
        None => {
            drawing.label("middle", LEFT + plot_width / 2, TOP + chart.plot_height / 2, &NO_READINGS.into());
            NO_READINGS.into()
        }
    };
    drawing.marks(marks, zone);
    let height = drawing.pen.1 + if drawing.pen.0 > LEFT { 6 } else { 6 - TEXT_ROW };
    let mut svg = Html::new(lang);
    let _ = write!(svg.out, r#"<svg class="chart" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
    svg.raw(r#" role="img" aria-label=""#).text(&summary).raw(r#"">"#);
    svg.out + &drawing.html.out + "</svg>"
}

/// To lay over [`svg`]: one line picked out, with its name and its reading at `time`.
pub fn svg_of_line(chart: &Chart, width: u32, line: usize, time: Millis, lang: Lang) -> String {
    let (Some(point), mut drawing) = (chart.point_at(line, time), Drawing::new(chart, width, lang)) else {
        return String::new();
    };
    let _ = write!(
        drawing.html.out,
        r#"<svg class="chart" width="{width}" height="{}" aria-hidden="true">"#,
        drawing.bottom() + 4
    );
    drawing.within_plot(|drawing| drawing.line(line, "pointed"));
    let (x, y) = (LEFT + drawing.x(point.at).clamp(0, drawing.plot_width), drawing.y(point.value.into()));
    drawing.path("pointed ring", x, y, RING);
    drawing.tag(x, y, &say!(frames::LABELLED, chart.lines()[line].name.clone(), chart.unit().show(point.value)));
    drawing.html.out + "</svg>"
}

/// The line that is nearest at `time` to a pointer `y` px below the top of [`svg`].
pub fn line_near(chart: &Chart, time: Millis, y: i32) -> Option<usize> {
    let drawing = Drawing::new(chart, 0, Lang::default());
    let distance = |line| Some((drawing.y(chart.point_at(line, time)?.value.into()).abs_diff(y.into()), line));
    (0..chart.lines().len()).filter_map(distance).min().map(|(_, line)| line)
}

impl<'a> Drawing<'a> {
    fn new(chart: &'a Chart, width: u32, lang: Lang) -> Self {
        let plot_width = width.clamp(super::LEFT + super::RIGHT + 1, 1 << 14) - super::LEFT - super::RIGHT;
        let values = || chart.peaks().into_iter().flatten().map(|it| it.1).chain(chart.limits.iter().map(|it| it.0));
        let ticks = axis::value_ticks(values().min().unwrap_or(0), values().max().unwrap_or(0), chart.unit());
        Self {
            chart,
            html: Html::new(lang),
            plot_width: plot_width.into(),
            ticks,
            pen: (LEFT, TOP + chart.plot_height + 2 * TEXT_ROW),
        }
    }

    fn bottom(&self) -> i64 {
        TOP + self.chart.plot_height
    }

    fn y(&self, value: i64) -> i64 {
        let [bottom, .., top] = self.ticks[..] else { return self.bottom() };
        self.bottom() - ((value - bottom) * self.chart.plot_height + (top - bottom) / 2) / (top - bottom)
    }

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
        self.path("axes", LEFT, TOP, &format!("v{}h{}", self.chart.plot_height, self.plot_width));
        for (time, label) in axis::time_ticks(&self.chart.range, self.plot_width / TIME_TICK_WIDTH, zone) {
            let x = self.x(time);
            self.path("grid", LEFT + x, TOP, &format!("v{}", self.chart.plot_height + 4));
            // Half a label would hang over the edge.
            if x + 18 <= self.plot_width {
                self.label("middle", LEFT + x, self.bottom() + TEXT_ROW - 2, &label.into());
            }
        }
    }

    /// Words beside a point, on the side that has room.
    fn tag(&mut self, x: i64, y: i64, text: &Phrase) {
        let (anchor, x) = if x > LEFT + self.plot_width / 2 { ("end", x - 6) } else { ("start", x + 6) };
        let y = if y > TOP + 16 { y - 7 } else { y + 16 };
        let _ = write!(self.html.out, r#"<text class="named" x="{x}" y="{y}" text-anchor="{anchor}">"#);
        self.html.text(text).raw("</text>");
    }

    fn value_axis(&mut self) {
        let across = format!("h{}", self.plot_width);
        for tick in self.ticks.clone() {
            self.path("grid", LEFT, self.y(tick), &across);
            self.label("end", LEFT - 6, self.y(tick) + 4, &self.chart.unit().show(clamped(tick)).into());
        }
        for (value, label) in &self.chart.limits {
            self.path("limit", LEFT, self.y((*value).into()), &across);
            self.tag(LEFT, self.y((*value).into()), label);
        }
    }

    /// A nested viewport cuts lines off at the plot's edges, and needs no id as a clip path would.
    fn within_plot(&mut self, draw: impl FnOnce(&mut Self)) {
        let _ = write!(
            self.html.out,
            r#"<svg x="{LEFT}" width="{}" height="{}">"#,
            self.plot_width,
            TOP + self.chart.plot_height + 4
        );
        draw(self);
        self.html.raw("</svg>");
    }

    /// `lowest` and `highest` are the lines that have the lowest and the highest value.
    fn lines(&mut self, lowest: usize, highest: usize) {
        let (lines, odd) = (self.chart.lines(), self.chart.odd_line());
        let is_crowd = lines.len() > STYLES.len();
        let style = |index: usize| match index {
            _ if !is_crowd => (STYLES[index], None),
            _ if index == lowest => (STYLES[0], Some(LOWEST)),
            _ if index == highest => (STYLES[1], Some(HIGHEST)),
            _ if Some(index) == odd => (STYLES[3], None),
            _ => (CROWD, None),
        };
        let (crowd, named): (Vec<usize>, Vec<usize>) = (0..lines.len()).partition(|index| style(*index).0 == CROWD);
        self.within_plot(|drawing| {
            match lines.len() > MOST_LINES_DRAWN {
                true => drawing.band(&crowd),
                false => crowd.iter().for_each(|index| drawing.line(*index, CROWD)),
            }
            named.iter().for_each(|index| drawing.line(*index, style(*index).0));
        });
        for index in named.into_iter().filter(|_| lines.len() > 1) {
            let ((class, role), name) = (style(index), lines[index].name.clone());
            self.legend(class, "m-11-4h22", &role.map_or(name.clone(), |role| say!(role, name)));
        }
        if is_crowd {
            self.legend(CROWD, "m-11-4h22", &say!(OTHERS, crowd.len()));
        }
        if let Some((line, last)) = odd.and_then(|odd| Some((&lines[odd], lines[odd].points.last()?))) {
            self.tag(LEFT + self.x(last.at).clamp(0, self.plot_width), self.y(last.value.into()), &line.name);
        }
    }

    /// All that these lines cover, as one shape: hundreds of paths would take too long to draw.
    fn band(&mut self, lines: &[usize]) {
        let range = &self.chart.range;
        let per_ms = BAND_COLUMNS as f64 / (range.end - range.start) as f64;
        let column = |time: Millis| ((time.saturating_sub(range.start) as f64 * per_ms) as usize).min(BAND_COLUMNS - 1);
        let mut covered = [(i32::MAX, i32::MIN); BAND_COLUMNS];
        for line in lines {
            let mut last = 0;
            for (place, point) in self.chart.lines()[*line].points.iter().enumerate() {
                let own = column(point.at);
                let from = if place == 0 || point.after_gap { own } else { own.min(last + 1) };
                for (low, high) in &mut covered[from..=own] {
                    (*low, *high) = (point.value.min(*low), point.value.max(*high));
                }
                last = own;
            }
        }
        let (edge, mut path) = (|column: usize| column as i64 * self.plot_width / BAND_COLUMNS as i64, String::new());
        for (column, (low, high)) in covered.into_iter().enumerate().filter(|(_, (low, high))| low <= high) {
            let (left, top, bottom) = (edge(column), self.y(high.into()) - 1, self.y(low.into()) + 1);
            let _ = write!(path, "M{left} {top}H{}V{bottom}H{left}z", edge(column + 1));
        }
        let _ = write!(self.html.out, r#"<path class="band" d="{path}"/>"#);
    }

    fn line(&mut self, index: usize, class: &str) {
        let (line, mut path) = (&self.chart.lines()[index], String::new());
        let column_ms = self.chart.column_ms * if class == CROWD { 4 } else { 1 };
        for run in line.thinned(column_ms).chunk_by(|_, next| !next.after_gap) {
            for (place, point) in run.iter().enumerate() {
                let (x, y) = (self.x(point.at), self.y(point.value.into()));
                let _ = write!(path, "{}{x} {y}", if place == 0 { "M" } else { " " });
            }
            // A reading on its own is a small ring.
            path.push_str(if run.len() == 1 { RING } else { "" });
        }
        let _ = write!(self.html.out, r#"<path class="trace {class}" d="{path}">"#);
        self.html.element("title", &line.name).raw("</path>");
    }

    fn marks(&mut self, marks: &[ChartEvent], zone: Zone) {
        let Chart { range, subject, .. } = self.chart;
        for kind in [ChartEventKind::Write, ChartEventKind::Alarm, ChartEventKind::ChosenFrame] {
            let ((class, sign, name), mut is_used) = (look(kind), false);
            let is_shown =
                |mark: &&ChartEvent| mark.kind == kind && range.contains(&mark.time) && mark.concerns(*subject);
            for mark in marks.iter().filter(is_shown) {
                let x = LEFT + self.x(mark.time);
                let _ = write!(
                    self.html.out,
                    r#"<path class="{class}" d="M{x} {}V{TOP}m0 0{sign}">"#,
                    TOP + self.chart.plot_height
                );
                let title = Phrase::join([zone.time_within(Some(range), mark.time).into(), mark.label.clone()], " · ");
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
