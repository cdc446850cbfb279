//! A test's voltages by time: as a chart, as a table, and as CSV.

use cellwire_model::{Device, DeviceId, Millis};
use cellwire_terms::Term;
use cellwire_words::discharge::*;
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::report::DEVICE;
use cellwire_words::sheet::Sheet;
use cellwire_words::{Lang, Phrase, say};

use super::channel::{Channel, whole};
use super::wording::{or_dash, remark};
use super::{Discharge, Outcome, Table, TableRow, Test, lead};
use crate::{Chart, Point, Unit};

const STEPS_MIN: [Millis; 9] = [1, 2, 5, 10, 15, 30, 60, 120, 360];
/// How many times fit across a printed page, and how many a sheet gets.
const MOST_TIMES: [Millis; 2] = [10, 48];

/// A block, or one cell of a pack.
struct Trace<'a> {
    discharge: &'a Discharge<'a>,
    device: DeviceId,
    cell: Option<u16>,
    voltage: &'a Channel,
}

#[derive(Clone, Copy)]
enum Column {
    Before,
    After(Millis),
    End,
}

impl Trace<'_> {
    fn outcome(&self) -> Option<&Outcome> {
        self.discharge.outcomes.iter().find(|it| it.device == self.device && it.cell == self.cell)
    }

    fn at(&self, start: Millis, column: Column) -> Option<i32> {
        let span = &self.discharge.span;
        match column {
            // The reading before the last one off load, as the load may have come on within that round.
            Column::Before => self.voltage.at(span.before? - (span.start - span.before?).min(120_000)),
            Column::After(ms) => self.voltage.at(Some(start + ms).filter(|at| (span.start..=span.end).contains(at))?),
            Column::End => span.last_on_load(self.voltage).filter(|(until, _)| *until == span.end).map(|(_, mv)| mv),
        }
    }
}

impl Test<'_> {
    fn traces(&self) -> Vec<Trace<'_>> {
        let mut traces = Vec::new();
        for discharge in &self.discharges {
            let trace =
                |device: Device, cell, voltage| Trace { discharge, device: device.on(self.line), cell, voltage };
            match discharge.device.filter(|_| self.is_bank()) {
                Some(pack) => {
                    traces.extend(
                        discharge.span.meter.parts.iter().map(|cell| {
                            trace(pack, Some(cell.number.into()).filter(|number| *number > 0), &cell.voltage)
                        }),
                    )
                }
                None => traces
                    .extend(lead::blocks(discharge.span.meter).map(|(block, voltage)| trace(block, None, voltage))),
            }
        }
        traces
    }

    fn trace_name(&self, trace: &Trace<'_>) -> Phrase {
        let own = trace.discharge.outcomes.iter().find(|it| it.device == trace.device).copied();
        self.name(&Outcome { cell: trace.cell, ..own.unwrap_or(Outcome::new(trace.device, 0)) })
    }

    /// Every block's or cell's voltage while on load, with the laggard named and the end voltage marked.
    pub fn chart(&self, columns: usize) -> Chart {
        let ((start, end), traces) = (self.ends(), self.traces());
        let ahead = start - self.start();
        let mut chart = Chart::new(CURVES.into(), Unit::Volts, start - ahead..end - ahead + 1, columns).tall();
        for trace in &traces {
            let (span, voltage) = (&trace.discharge.span, trace.voltage);
            let (until, last_mv) = span.last_on_load(voltage).unwrap_or((Millis::MIN, 0));
            let first = voltage.curve.first().map_or(span.start, |(first, _)| first.max(span.start));
            let (mut points, mut previous) = (Vec::new(), first);
            for (at, mv) in voltage.curve.over(first, until).filter(|_| first <= until) {
                // The curve may pass a gap in one straight line.
                for gap in voltage.gaps.iter().filter(|gap| (previous..at).contains(&gap.start) && gap.end <= at) {
                    let edge = |at, after_gap| Point::new(at - ahead, voltage.curve.at(at).map_or(0, whole), after_gap);
                    points.extend([edge(gap.start, false), edge(gap.end, true)]);
                }
                points.push(Point::new(at - ahead, if at == until { last_mv } else { whole(mv) }, false));
                previous = at;
            }
            chart.add_line(self.trace_name(trace), points);
        }
        let Some((discharge, worst)) = self.outcomes().first().copied() else { return chart };
        let laggard = traces.iter().position(|trace| trace.outcome().is_some_and(|it| std::ptr::eq(it, worst)));
        chart.singling_out(laggard).with_limit(discharge.end_mv * discharge.span.meter.cells, END_VOLTAGE.into())
    }

    fn columns(&self, most: Millis) -> Vec<Column> {
        let (start, end) = self.ends();
        let mut steps = STEPS_MIN.iter().map(|minutes| minutes * 60_000);
        let step = steps.find(|step| (end - start - 1) / step <= most).unwrap_or((end - start) / most + 1);
        let between = (1..).map(|count| count * step).take_while(|ms| *ms < end - start).map(Column::After);
        [Column::Before].into_iter().chain(between).chain([Column::End]).collect()
    }

    fn head(&self, column: Column) -> Phrase {
        match column {
            Column::Before => BEFORE.into(),
            Column::After(ms) => format!("{}:{:02}", ms / 3_600_000, ms / 60_000 % 60).into(),
            Column::End => if self.is_open() { LAST_READ } else { AT_THE_END }.into(),
        }
    }

    /// The current and the charge drawn, each with its unit and its figure at a column.
    fn totals(&self, column: Column) -> [(Phrase, Unit, Option<i32>); 2] {
        let (start, end) = self.ends();
        let time = match column {
            Column::Before => None,
            Column::After(ms) => Some(start + ms),
            Column::End => Some(end),
        };
        let (mut ma, mut mah) = (time.and(Some(0i32)), time.and(Some(0.0)));
        for (span, at) in self.discharges.iter().filter_map(|it| Some((&it.span, time?))) {
            let flowing = if (span.start..=span.end).contains(&at) { span.ma_at(at) } else { Some(0) };
            ma = ma.zip(flowing).map(|(sum, ma)| sum.saturating_add(ma));
            mah = mah.zip(span.mah_by(at)).map(|(sum, mah)| sum + mah);
        }
        [(Term::Current.into(), Unit::Amps, ma), (DRAWN.into(), Unit::AmpHours, mah.map(whole))]
    }

    /// In V, by hours and minutes from the start. Of a pack it has the cell that was lowest at the end.
    pub fn voltages(&self) -> Table {
        let (columns, start) = (self.columns(MOST_TIMES[0]), self.ends().0);
        let row = |level, name, cell: &dyn Fn(Column) -> Phrase| TableRow {
            level,
            cells: [name].into_iter().chain(columns.iter().copied().map(cell)).collect(),
        };
        let mut rows = Vec::new();
        for (index, (name, unit, _)) in self.totals(Column::Before).into_iter().enumerate() {
            let cell = |column| or_dash(self.totals(column)[index].2.map(|value| unit.number(value)));
            rows.push(row(None, say!(WITH_LABEL, name, unit.symbol()), &cell));
        }
        for trace in self.traces().iter().filter(|trace| !self.is_bank() || trace.outcome().is_some()) {
            let cell = |column| or_dash(trace.at(start, column).map(|mv| Unit::Volts.number(mv)));
            rows.push(row(trace.outcome().and_then(|it| it.level), self.trace_name(trace), &cell));
        }
        Table { heads: row(None, DEVICE.into(), &|column| self.head(column)).cells, rows }
    }

    /// The same at finer steps and for every cell, with each result behind it.
    pub fn csv(&self, lang: Lang) -> Vec<u8> {
        let (columns, start, line) = (self.columns(MOST_TIMES[1]), self.ends().0, u16::from(self.line) + 1);
        let times = columns.iter().map(|column| match column {
            Column::Before => "before".into(),
            Column::After(ms) => format!("at_{}_min", ms / 60_000),
            Column::End => "end".into(),
        });
        let subject = ["line", "device", "cell", "name", "unit"].map(String::from);
        let result = ["ah", "capacity_pct", "at_least", "estimate", "ended_after_s", "remark"].map(String::from);
        let mut csv = Sheet::new(subject.into_iter().chain(times).chain(result));
        for (index, (name, unit, _)) in self.totals(Column::Before).into_iter().enumerate() {
            csv.plain(line).skip(2).text(&name.render(lang)).plain(unit.symbol());
            columns.iter().fold(&mut csv, |csv, column| csv.plain(unit.cell(self.totals(*column)[index].2))).end_row();
        }
        for trace in self.traces() {
            csv.plain(line).plain(trace.device.device).optional(trace.cell);
            csv.text(&self.trace_name(&trace).render(lang)).plain("V");
            columns.iter().fold(&mut csv, |csv, column| csv.plain(Unit::Volts.cell(trace.at(start, *column))));
            if let Some(it) = trace.outcome() {
                csv.plain(Unit::AmpHours.cell(it.mah)).plain(Unit::Percent.cell(it.permille));
                csv.plain(it.at_least).plain(it.is_estimate).optional(it.ended_after.map(|ms| ms / 1000));
                csv.text(&remark(it).render(lang));
            }
            csv.end_row();
        }
        csv.take()
    }
}
