//! What the site's owner reads: the verdict, what to do, and the batteries in one picture.

use crate::Bars;
use crate::BlockRow;
use crate::overview::swaps;
use cellwire_analysis::{Comparison, Finding, Level, Matched};
use cellwire_model::{Measure, Nameplate};
use cellwire_terms::Term;
use cellwire_words::discharge::AT_LEAST;
use cellwire_words::findings::*;
use cellwire_words::outlook::*;
use cellwire_words::overview::{HEALTH_HEAD, MAP_KEY, STATE_HEAD};
use cellwire_words::report::*;
use cellwire_words::wear::WORST_TESTED;
use cellwire_words::{Phrase, Text, frames, say};

use super::sheet::{Sheet, listed, when};
use crate::PackRow;
use crate::html::phrases;

/// Further units of one job are only named.
const MOST_IN_FULL: usize = 3;

impl Sheet<'_> {
    pub(super) fn outcome(&mut self) {
        let verdict = self.state.verdict();
        self.raw(r#"<div class="outcome "#).raw(verdict.judgement.id()).raw(r#"">"#);
        self.element("b", &verdict.judgement.text().into()).raw("<div>");
        self.element("strong", &verdict.headline).element("p", &verdict.counts).raw("</div></div>");
        self.backups();
        self.heading(WHAT_TO_DO);
        let order = self.state.order();
        for line in &order {
            self.raw(r#"<div class="job act">"#)
                .element("b", &TO_ORDER.into())
                .element("strong", &line.text)
                .raw("</div>");
        }
        let is_open =
            |finding: &Finding| finding.is_active && order.iter().all(|line| !line.settles.contains(&finding.key));
        self.actions(&self.state.findings().into_iter().filter(is_open).collect::<Vec<_>>());
        match verdict.next_step {
            Some(step) => self.element("p", &step),
            None if verdict.is_clear => self.element("p", &NOTHING_TO_DO.into()),
            None => self,
        };
        if order.is_empty() && !verdict.is_clear {
            self.paragraph(TO_ORDER.into(), NOTHING_TO_ORDER.into());
        }
        let dates = self.state.next_dates();
        self.raw(r#"<p class="brief">"#).element("strong", &dates).raw("</p>");
        self.changes();
        swaps(self.state).into_iter().for_each(|(_, swap)| _ = self.element(r#"p class="brief""#, &swap));
    }

    fn backups(&mut self) {
        let backups = self.state.backups();
        for backup in backups {
            let name = when(backups.len() > 1, self.state.battery_name(backup.line));
            self.raw(r#"<div class="job backup "#).raw(backup.level().map_or("", Level::id)).raw(r#"">"#);
            self.element("b", &BACKUP_TIME.into()).raw("<div>").element("strong", &listed([name, backup.headline()]));
            self.element("p", &backup.explanation());
            self.raw("</div></div>");
        }
    }

    pub(super) fn paragraph(&mut self, title: Phrase, text: Phrase) {
        self.raw(r#"<p class="brief">"#).element("strong", &say!(frames::LABELLED, title, "")).text(&text).raw("</p>");
    }

    /// Findings with the same advice, such as three joints to retorque, are one job.
    fn actions(&mut self, open: &[Finding]) {
        let mut jobs: Vec<Vec<&Finding>> = Vec::new();
        for finding in open {
            match jobs.iter_mut().find(|job| job[0].level == finding.level && job[0].advice == finding.advice) {
                Some(job) => job.push(finding),
                None => jobs.push(vec![finding]),
            }
        }
        for job in jobs {
            let said = |(place, finding): (usize, &&Finding)| match place {
                ..MOST_IN_FULL => finding.headline.clone(),
                _ => self.state.unit_name(finding.subject),
            };
            let headlines = listed(job.iter().enumerate().map(said));
            self.raw(r#"<div class="job "#)
                .raw(job[0].level.id())
                .raw(r#"">"#)
                .element("b", &job[0].level.text().into());
            self.raw("<div>").element("strong", &headlines).element("p", &job[0].advice).raw("</div></div>");
        }
    }

    /// The worst change of each kind, and what came and went.
    fn changes(&mut self) {
        let Some(baseline) = &self.state.rules().baseline else {
            return self.paragraph(SINCE_THE_LAST_VISIT.into(), NO_EARLIER_VISIT.into());
        };
        let rows = self.state.comparison();
        let worst = |quantity: Term, text: Text, sign: i32| {
            let change = |row: &Comparison| Some((row.change_permille()?, row.device));
            let changes = rows.iter().filter(|row| row.quantity() == quantity).filter_map(change);
            let (permille, id) = changes.max_by_key(|(permille, _)| permille * sign)?;
            Some(say!(text, Measure::Percent.signed(permille), self.state.name(id)))
        };
        let count = |(matched, text): (Matched, Text)| {
            Some(rows.iter().filter(|row| row.matched == matched).count()).filter(|it| *it > 0).map(|it| say!(text, it))
        };
        let came_and_went =
            [(Matched::Replaced, COUNT_REPLACED), (Matched::New, COUNT_NEW), (Matched::Gone, COUNT_GONE)];
        let changes = [worst(Term::Resistance, RESISTANCE_AT_WORST, 1), worst(Term::Full, CAPACITY_AT_WORST, -1)];
        let changes = listed(changes.into_iter().chain(came_and_went.map(count)).flatten());
        let date = baseline.time().and_then(|time| self.zone().date(time));
        let title = date.map_or(SINCE_THE_LAST_VISIT.into(), |date| say!(WITH_LABEL, SINCE_THE_LAST_VISIT, date));
        self.paragraph(title, if changes == Phrase::default() { NOTHING_TO_COMPARE.into() } else { changes });
    }

    pub(super) fn map(&mut self, line: u8) {
        let (state, findings) = (self.state, self.state.findings());
        let rows: Vec<PackRow> =
            state.site().packs_on(line).filter_map(|(id, _)| PackRow::of(state, id, &findings)).collect();
        if rows.is_empty() {
            return;
        }
        self.raw("<section>");
        let plate = state.rules().description.line_nameplate(state.site(), line);
        self.picture_heading(plate, self.bank_name(line), self.bank_totals(line));
        self.raw(r#"<div class="wide" tabindex="0"><table class="map"><thead><tr>"#);
        self.element(r#"th scope="col""#, &Term::Pack.into()).raw(r#"<th scope="col"><div class="squares">"#);
        for number in 1..=rows.iter().map(|row| row.squares.len().min(row.cells_a_module)).max().unwrap_or(0) {
            self.element("span", &number.into());
        }
        self.raw("</div></th>");
        for head in PackRow::HEADS.into_iter().chain([HEALTH_HEAD, STATE_HEAD]) {
            self.element(r#"th scope="col""#, &head.into());
        }
        self.raw("</tr></thead><tbody>");
        rows.into_iter().for_each(|row| self.map_row(row));
        self.end_table();
        self.note(&MAP_KEY.into());
        self.raw("</section>");
    }

    fn map_row(&mut self, row: PackRow) {
        self.raw(r#"<tr class=""#).raw(row.level.map_or("", Level::id)).raw(r#"">"#);
        let sign = row.level.map_or("", |level| if level == Level::Act { "✕ " } else { "△ " });
        self.raw(r#"<th scope="row">"#).raw(sign).text(&row.name).raw("</th>").raw(r#"<td><div class="squares">"#);
        for (index, square) in row.squares.into_iter().enumerate() {
            if index > 0 && index.is_multiple_of(row.cells_a_module) {
                self.raw(r#"</div><div class="squares">"#);
            }
            self.raw(r#"<span class=""#).text(&square.class().into()).raw(r#"">"#);
            self.raw(square.mark().map_or("", |(arrow, _)| arrow)).raw("</span>");
        }
        self.text(&row.instead_of_cells.unwrap_or_default()).raw("</div></td>");
        for figure in row.figures.into_iter().chain([row.health]) {
            self.element(r#"td class="figure""#, &figure.into());
        }
        let state = [when(row.is_stale, STALE)].into_iter().chain(row.state).chain(row.caveats);
        self.element("td", &listed(state)).raw("</tr>");
    }

    /// The owner's page has one chart of each string, and the annex the others.
    pub(super) fn string_bars(&mut self, line: u8, is_annex: bool) {
        let rows = BlockRow::all(self.state, line);
        for index in (0..self.state.layout(line).strings()).filter(|_| !rows.is_empty()) {
            let all = Bars::of_string(self.state, line, index, &rows).into_iter().flatten();
            let wanted: Vec<Bars> = if is_annex { all.skip(1).collect() } else { all.take(1).collect() };
            let state = self.state.state_of_string(line, index).map(|state| state.text().into());
            let worst = rows
                .iter()
                .filter(|row| row.string == index)
                .filter_map(|row| row.test)
                .min_by_key(|test| test.permille);
            let worst = worst.map(|test| {
                let figure = Measure::Percent.show(test.permille);
                say!(WORST_TESTED, if test.at_least { say!(AT_LEAST, figure) } else { figure.into() })
            });
            if !wanted.is_empty() {
                let totals = listed([self.string_totals(line, index)].into_iter().chain(state).chain(worst));
                self.raw("<section>");
                self.picture_heading(
                    self.state.string_nameplate(line, index),
                    self.state.string_title(line, index),
                    totals,
                );
                let markup: String = wanted.iter().map(|bars| bars.html(self.lang)).collect();
                self.out.push_str(&markup);
                self.raw("</section>");
            }
        }
    }

    fn picture_heading(&mut self, plate: Nameplate, name: Phrase, totals: Phrase) {
        let plate = phrases![plate.maker, plate.model].into_iter();
        self.raw("<h3>").text(&name).raw(" ").element("small", &listed(plate.chain([totals]))).raw("</h3>");
    }
}
