//! A test in words, the same on the page and in the report.

use cellwire_model::{Device, Measure};
use cellwire_terms::Term;
use cellwire_words::discharge::*;
use cellwire_words::figure::{fixed, span, volts};
use cellwire_words::findings::{SENTENCES, THE_STRING, WITH_LABEL};
use cellwire_words::report::{DEVICE, REMARK};
use cellwire_words::{Phrase, Text, frames, say};

use super::channel::whole;

use super::{Discharge, Doubt, Outcome, Rate, Stop, Test, lead};
use crate::Level;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub heads: Vec<Phrase>,
    pub rows: Vec<TableRow>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableRow {
    pub level: Option<Level>,
    /// The first heads the row.
    pub cells: Vec<Phrase>,
}

pub(super) fn or_dash(text: Option<impl Into<Phrase>>) -> Phrase {
    text.map_or("–".into(), Into::into)
}

pub(super) fn amp_hours(mah: i32) -> String {
    fixed(mah, 3, if mah < 10_000 { 2 } else { 1 }, "Ah")
}

impl Outcome {
    pub fn remark(&self) -> Phrase {
        let what = match self.level {
            Some(Level::Act) => REPLACE,
            Some(_) if self.is_laggard => LAGS,
            Some(_) => DEGRADED,
            None if self.capacity().is_some() || self.permille >= Some(900) => return SOUND.into(),
            None => return Phrase::default(),
        };
        say!(frames::LABELLED, self.level.map_or(what, Level::text), what)
    }

    /// What the last test gave.
    pub(super) fn previous(&self) -> Option<Phrase> {
        let figure = Measure::Percent.show(self.previous_permille?);
        Some(if self.was_at_least { say!(AT_LEAST, figure) } else { figure.into() })
    }

    /// "72.0 %", "about 72.0 %" or "at least 82.0 %". In Ah where no rating is known.
    pub(super) fn result(&self) -> Option<Phrase> {
        let figure = self.permille.map(|permille| Measure::Percent.show(permille)).or(self.mah.map(amp_hours))?;
        Some(match (self.at_least, self.is_estimate) {
            (true, _) => say!(AT_LEAST, figure),
            (false, true) => say!(ABOUT, figure),
            (false, false) => figure.into(),
        })
    }
}

impl Test<'_> {
    /// "String · 2026-03-01 08:00:00".
    pub fn title(&self) -> Phrase {
        let battery = Phrase::from(if self.is_bank() { THE_BANK } else { THE_STRING });
        let has_other_lines = self.state.site().lines.len() > 1;
        let battery = if has_other_lines { say!(frames::ON_LINE, battery, u16::from(self.line) + 1) } else { battery };
        Phrase::join([battery, self.state.rules().zone.date_time(self.start()).into()], " · ")
    }

    /// "Block 17", or "Pack 3, cell 11".
    pub(super) fn name(&self, outcome: &Outcome) -> Phrase {
        let is_whole_string = outcome.device.device == Device::Monitor;
        let name = if is_whole_string { THE_STRING.into() } else { self.state.unit_name(outcome.subject) };
        outcome.cell.map_or(name.clone(), |cell| say!(WITH_CELL, name, cell))
    }

    fn is_part(&self) -> bool {
        self.discharges.iter().all(Discharge::is_part)
    }

    /// The worst result in a sentence, and its level.
    pub fn summary(&self) -> (Option<Level>, Phrase) {
        let outcomes = self.outcomes();
        let level = outcomes.iter().filter_map(|(_, it)| it.level).max();
        let worst = outcomes.iter().find(|(_, it)| it.level == level);
        let Some((discharge, worst)) = worst else { return (None, NO_VOLTAGES.into()) };
        let (name, lag) = (self.name(worst), Measure::Millivolts.show(worst.lag_mv));
        let has_others = outcomes.len() > 1 || worst.cell.is_some();
        let lowest = if has_others { say!(LOWEST_IS, name.clone(), lag) } else { Phrase::default() };
        let text = match worst.result() {
            _ if worst.ended_after.is_none() && self.is_open() => say!(SENTENCES, NONE_ENDED_YET, lowest),
            _ if self.is_part() && worst.permille.is_some() => say!(SENTENCES, PART_TEST, lowest),
            None => NEEDS_CURRENT.into(),
            Some(result) if worst.ended_after.is_none() => say!(NONE_ENDED, result),
            Some(result) if worst.permille.is_none() => say!(GAVE_AH, name, result),
            Some(result) if self.is_bank() => {
                let ender = worst.cell.map(|cell| say!(ENDED_BY_CELL, cell)).unwrap_or_default();
                say!(SENTENCES, say!(GAVE, self.state.unit_name(worst.subject), result), ender)
            }
            Some(result) => say!(GAVE, name, result),
        };
        let needs_rating = discharge.rated_mah.is_none() && discharge.mah.is_some();
        (level, if needs_rating { say!(SENTENCES, text, NEEDS_RATING) } else { text })
    }

    /// The few that matter at a glance. The time left is told only for a test that `is_live`.
    pub fn figures(&self, is_live: bool) -> Vec<(Text, Phrase)> {
        let ((start, end), all) = (self.ends(), || self.discharges.iter());
        let sum = |figure: &dyn Fn(&Discharge<'_>) -> Option<f64>| all().map(figure).sum::<Option<f64>>().map(whole);
        let mah = sum(&|it| it.mah.map(f64::from));
        let energy = |wh: i32| if wh < 10_000 { format!("{wh} Wh") } else { fixed(wh, 3, 2, "kWh") };
        let mut figures = vec![
            (DRAWN, or_dash(mah.map(amp_hours))),
            (ENERGY, or_dash(sum(&|it| Some(it.mwh()? / 1000.0)).map(energy))),
            (DURATION, span(end - start)),
        ];
        if is_live && self.is_open() {
            let now = sum(&|it| if it.span.is_open { it.span.ma_at(it.span.end).map(f64::from) } else { Some(0.0) });
            figures.push((Term::Current.into(), or_dash(now.map(|ma| Measure::Amps.show(ma)))));
            let left = self.left_ms();
            figures.push((TIME_LEFT, or_dash(left.map(|ms| say!(ABOUT, span((ms / 60_000 + 1) * 60_000))))));
        } else {
            let paused = all().map(|it| it.span.end - it.span.start - it.span.loaded_ms(it.span.end)).min();
            let mean = match &self.discharges[..] {
                [one] => one.mean_ma,
                _ => mah.map(|mah| whole(f64::from(mah) * 3.6e6 / (end - start - paused.unwrap_or(0)).max(1) as f64)),
            };
            figures.push((MEAN_CURRENT, or_dash(mean.map(|ma| Measure::Amps.show(ma)))));
        }
        figures
    }

    /// What it ran under, and why it stopped.
    pub fn conditions(&self) -> Vec<(Text, Phrase)> {
        let Some(last) = self.discharges.iter().max_by_key(|it| it.span.end) else { return Vec::new() };
        let (zone, (start, end), its) = (self.state.rules().zone, self.ends(), &last.span);
        let time = |time| Phrase::from(zone.date_time(self.clock.stamp(time)));
        let cell_end = say!(A_CELL, Measure::Volts.show(last.end_mv));
        let block_end = say!(WITH_LABEL, cell_end.clone(), volts(last.end_mv * its.meter.cells, 2));
        let is_of_all = |mah: &i32| self.discharges.iter().all(|it| it.rated_mah == Some(*mah));
        let rated = self.state.rated_mah(self.line).filter(is_of_all).map(|mah| Phrase::from(amp_hours(mah)));
        let paused = its.end - its.start - its.loaded_ms(its.end);
        let is_empty = !self.is_open() && self.discharges.iter().any(|it| it.stop == Stop::Empty);
        let conditions = [
            (STARTED, Some(time(start))),
            (if self.is_open() { LAST_READ } else { STOPPED }, Some(time(end))),
            (STOP_REASON, Some(if is_empty { Stop::Empty } else { last.stop }.text().into())),
            (RATED_CAPACITY, Some(or_dash(rated.or(self.is_bank().then(|| EACH_PACKS_OWN.into()))))),
            (RATE, self.rate(last).filter(|_| !self.is_bank())),
            (END_VOLTAGE, Some(if its.meter.cells > 1 { block_end } else { cell_end })),
            (START_TEMPERATURE, last.deci_c.map(|deci_c| Measure::Celsius.show(deci_c).into())),
            (PAUSED, (paused > 0).then(|| span(paused))),
            (LINKS, lead::links_uohm(its).filter(|_| !self.is_bank()).map(|it| say!(ABOUT, fixed(it, 3, 1, "mΩ")))),
            (LAST_TEST, self.plan.previous.as_ref().and_then(|it| zone.date(it.time)).map(Phrase::from)),
        ];
        conditions.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
    }

    fn rate(&self, discharge: &Discharge<'_>) -> Option<Phrase> {
        let load = f64::from(discharge.mean_ma?) / f64::from(discharge.counted_mah?.max(1));
        let cells = discharge.span.meter.cells;
        let used = lead::rate(self.plan, Some(load), cells);
        let named = Rate::ALL.iter().find(|rate| rate.yields(cells) == used);
        let name =
            named.map_or_else(|| say!(HOUR_RATE, fixed(whole(used.share / load * 10.0), 1, 1, "")), |it| it.name());
        Some(say!(RATE_GIVES, name, fixed(whole(used.share * 100.0), 0, 0, "%")))
    }

    /// What must be said with the results, each once.
    pub fn doubts(&self) -> Vec<Phrase> {
        let mut said: Vec<Doubt> = Vec::new();
        for doubt in self.discharges.iter().flat_map(|it| &it.doubts) {
            if !said.iter().any(|other| std::mem::discriminant(other) == std::mem::discriminant(doubt)) {
                said.push(*doubt);
            }
        }
        said.into_iter().map(Doubt::phrase).collect()
    }

    /// A row for each block or pack, the worst first. A part test has no column of capacities.
    pub fn results(&self) -> Table {
        let (outcomes, is_bank) = (self.outcomes(), self.is_bank());
        let has_capacity = !self.is_part() && outcomes.iter().any(|(_, it)| it.permille.is_some());
        let has_previous = outcomes.iter().any(|(_, it)| it.previous_permille.is_some());
        let has_ended = outcomes.iter().any(|(_, it)| it.ended_after.is_some());
        let columns = [
            (DEVICE, true),
            (CAPACITY, has_capacity),
            (LAST_TEST, has_previous),
            (DRAWN, true),
            (PACKS_OWN, is_bank),
            (ENDED_AFTER, has_ended),
            (LOWEST_CELL, is_bank),
            (DOWN_TO, true),
            (UNDER_MEDIAN, true),
            (REMARK, true),
        ];
        let shown =
            |cells: [Phrase; 10]| cells.into_iter().zip(columns).filter(|(_, it)| it.1).map(|it| it.0).collect();
        let row = |(discharge, it): &(&Discharge<'_>, &Outcome)| TableRow {
            level: it.level,
            cells: shown([
                self.name(&Outcome { cell: None, ..**it }),
                or_dash(it.permille.and(it.result())),
                or_dash(it.previous()),
                or_dash(it.mah.map(amp_hours)),
                or_dash(discharge.own_mah.map(amp_hours)),
                or_dash(it.ended_after.map(span)),
                or_dash(it.cell),
                or_dash((it.lowest_mv > 0).then(|| Measure::Volts.show(it.lowest_mv))),
                Measure::Millivolts.show(it.lag_mv).into(),
                it.remark(),
            ]),
        };
        Table { heads: shown(columns.map(|(head, _)| head.into())), rows: outcomes.iter().map(row).collect() }
    }
}
