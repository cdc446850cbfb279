//! A test's voltages by time: as a chart, and as a table.

use cellwire_model::{Device, DeviceId, Measure, Millis};
use cellwire_words::Phrase;
use cellwire_words::discharge::*;

use super::channel::{Channel, whole};

use super::{Discharge, Outcome, Test, lead};
use crate::{Chart, Point};

const STEPS_MIN: [Millis; 9] = [1, 2, 5, 10, 15, 30, 60, 120, 360];

/// A block, or one cell of a pack.
struct Trace<'a> {
    discharge: &'a Discharge<'a>,
    device: DeviceId,
    cell: Option<u16>,
    voltage: &'a Channel,
}

/// A column of the table.
#[derive(Clone, Copy, Debug)]
pub enum Instant {
    Before,
    After(Millis),
    End,
}

/// Each list has a figure for each of the `columns`.
pub struct Voltages {
    pub columns: Vec<Instant>,
    pub current_ma: Vec<Option<i32>>,
    pub drawn_mah: Vec<Option<i32>>,
    pub rows: Vec<VoltageRow>,
}

/// A block, or one cell of a pack. Of a pack's cells, the lowest at the end has the result.
pub struct VoltageRow {
    pub device: Device,
    pub cell: Option<u16>,
    pub name: Phrase,
    pub outcome: Option<Outcome>,
    pub mv: Vec<Option<i32>>,
}

impl Trace<'_> {
    fn outcome(&self) -> Option<&Outcome> {
        self.discharge.outcomes.iter().find(|it| it.device == self.device && it.cell == self.cell)
    }

    fn at(&self, start: Millis, column: Instant) -> Option<i32> {
        let span = &self.discharge.span;
        match column {
            // The reading before the last one off load, as the load may have come on within that round.
            Instant::Before => self.voltage.at(span.before? - (span.start - span.before?).min(120_000)),
            Instant::After(ms) => self.voltage.at(Some(start + ms).filter(|at| (span.start..=span.end).contains(at))?),
            Instant::End => span.last_on_load(self.voltage).filter(|(until, _)| *until == span.end).map(|(_, mv)| mv),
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
        let mut chart = Chart::new(CURVES.into(), Measure::Volts, start - ahead..end - ahead + 1, columns).tall();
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

    /// The current and the charge drawn, of all its discharges together.
    fn totals(&self, column: Instant) -> (Option<i32>, Option<i32>) {
        let at = match column {
            Instant::Before => return (None, None),
            Instant::After(ms) => self.ends().0 + ms,
            Instant::End => self.ends().1,
        };
        let spans = || self.discharges.iter().map(|it| &it.span);
        let mut flowing = spans().filter(|span| (span.start..=span.end).contains(&at));
        let ma = flowing.try_fold(0i32, |sum, span| Some(sum.saturating_add(span.ma_at(at)?)));
        (ma, spans().map(|span| span.mah_by(at)).sum::<Option<f64>>().map(whole))
    }

    /// At round times from the start, at `most` of them.
    pub fn voltages(&self, most: Millis) -> Voltages {
        let (columns, start) = (self.columns(most), self.ends().0);
        let row = |trace: &Trace<'_>| VoltageRow {
            device: trace.device.device,
            cell: trace.cell,
            name: self.trace_name(trace),
            outcome: trace.outcome().copied(),
            mv: columns.iter().map(|column| trace.at(start, *column)).collect(),
        };
        let (current_ma, drawn_mah) = columns.iter().map(|column| self.totals(*column)).unzip();
        Voltages { rows: self.traces().iter().map(row).collect(), columns, current_ma, drawn_mah }
    }

    fn columns(&self, most: Millis) -> Vec<Instant> {
        let (start, end) = self.ends();
        let mut steps = STEPS_MIN.iter().map(|minutes| minutes * 60_000);
        let step = steps.find(|step| (end - start - 1) / step <= most).unwrap_or((end - start) / most + 1);
        let between = (1..).map(|count| count * step).take_while(|ms| *ms < end - start).map(Instant::After);
        [Instant::Before].into_iter().chain(between).chain([Instant::End]).collect()
    }
}
