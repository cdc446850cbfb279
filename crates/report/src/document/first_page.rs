//! What the site's owner reads: the verdict, what to do, and the batteries in one picture.

use crate::Bars;
use crate::BlockRow;
use cellwire_analysis::{Comparison, Finding, Level, Matched};
use cellwire_model::{DeviceId, Measure};
use cellwire_terms::Term;
use cellwire_words::findings::*;
use cellwire_words::overview::{MAP_KEY, MOSFETS_HEAD, STATE_HEAD};
use cellwire_words::report::*;
use cellwire_words::{Phrase, Text, frames, say};

use super::sheet::{Sheet, listed, when};
use crate::PackRow;
use crate::html::phrases;

/// The others are under Findings.
const MOST_ACTIONS: usize = 5;
const MOST_UNCHECKED: usize = 3;

impl Sheet<'_> {
    pub(super) fn outcome(&mut self) {
        let (verdict, findings) = (self.state.verdict(), self.state.findings());
        self.raw(r#"<div class="outcome "#).raw(verdict.judgement.id()).raw(r#"">"#);
        self.element("b", &verdict.judgement.text().into()).raw("<div>");
        self.element("strong", &verdict.headline).element("p", &verdict.counts).raw("</div></div>");
        self.heading(WHAT_TO_DO);
        let active: Vec<&Finding> = findings.iter().filter(|finding| finding.is_active).collect();
        self.actions(&active);
        match verdict.next_step {
            Some(step) => self.element("p", &step),
            None if verdict.is_clear => self.element("p", &NOTHING_TO_DO.into()),
            None => self,
        };
        self.changes();
        let unchecked = self.state.coverage().not_checked;
        if !unchecked.is_empty() {
            let more = unchecked.len().checked_sub(MOST_UNCHECKED).filter(|more| *more > 0);
            let first = unchecked.into_iter().take(MOST_UNCHECKED).chain(more.map(|more| say!(MORE_IN_DETAIL, more)));
            self.paragraph(COULD_NOT_CHECK.into(), listed(first));
        }
    }

    fn paragraph(&mut self, title: Phrase, text: Phrase) {
        self.raw(r#"<p class="brief">"#).element("strong", &say!(frames::LABELLED, title, "")).text(&text).raw("</p>");
    }

    /// Findings with the same advice, such as three blocks to replace, are one job.
    fn actions(&mut self, active: &[&Finding]) {
        let mut jobs: Vec<Vec<&Finding>> = Vec::new();
        for finding in active {
            match jobs.iter_mut().find(|job| job[0].level == finding.level && job[0].advice == finding.advice) {
                Some(job) => job.push(finding),
                None => jobs.push(vec![finding]),
            }
        }
        for job in jobs.iter().take(MOST_ACTIONS) {
            let more = (job.len() > MOST_ACTIONS).then(|| say!(MORE_IN_DETAIL, job.len() - MOST_ACTIONS));
            let headlines = job.iter().take(MOST_ACTIONS).map(|finding| finding.headline.clone()).chain(more);
            self.raw(r#"<div class="job "#)
                .raw(job[0].level.id())
                .raw(r#"">"#)
                .element("b", &job[0].level.text().into());
            self.raw("<div>").element("strong", &listed(headlines)).element("p", &job[0].advice).raw("</div></div>");
        }
        if jobs.len() > MOST_ACTIONS {
            self.note(&say!(MORE_IN_DETAIL, jobs[MOST_ACTIONS..].iter().map(Vec::len).sum::<usize>()));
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
        let Some(first) = rows.first() else { return };
        self.raw("<section>");
        self.picture_heading(first.id, self.bank_name(line), self.bank_totals(line));
        self.raw(r#"<div class="wide" tabindex="0"><table class="map"><thead><tr>"#);
        self.element(r#"th scope="col""#, &Term::Pack.into()).raw(r#"<th scope="col"><div class="squares">"#);
        for number in 1..=rows.iter().map(|row| row.squares.len()).max().unwrap_or(0) {
            self.element("span", &number.into());
        }
        self.raw("</div></th>");
        for head in PackRow::HEADS.into_iter().chain([MOSFETS_HEAD, STATE_HEAD]) {
            self.element(r#"th scope="col""#, &head.into());
        }
        self.raw("</tr></thead><tbody>");
        rows.into_iter().for_each(|row| self.map_row(row));
        self.end_table();
        self.note(&MAP_KEY.into());
        self.raw("</section>");
    }

    fn map_row(&mut self, row: PackRow) {
        let mosfets = Phrase::join(row.mosfet_marks().map(|(mark, _)| mark), " ");
        self.raw(r#"<tr class=""#).raw(row.level.map_or("", Level::id)).raw(r#"">"#);
        let sign = row.level.map_or("", |level| if level == Level::Act { "✕ " } else { "△ " });
        self.raw(r#"<th scope="row">"#).raw(sign).text(&row.name).raw("</th>").raw(r#"<td><div class="squares">"#);
        for square in row.squares {
            self.raw(r#"<span class=""#).text(&square.class().into()).raw(r#"">"#);
            self.raw(square.mark().map_or("", |(arrow, _)| arrow)).raw("</span>");
        }
        self.text(&row.instead_of_cells.unwrap_or_default()).raw("</div></td>");
        for figure in row.figures {
            self.element(r#"td class="figure""#, &figure.into());
        }
        let state = [when(row.is_stale, STALE)].into_iter().chain(row.state).chain(row.caveats);
        self.element(r#"td class="figure""#, &mosfets).element("td", &listed(state)).raw("</tr>");
    }

    pub(super) fn string_bars(&mut self, line: u8) {
        let rows = BlockRow::all(self.state, line);
        let Some(first) = rows.first() else { return };
        let state = self.state.string_state(line).map(|state| state.text().into());
        self.raw("<section>");
        self.picture_heading(
            first.id,
            self.string_name(line),
            listed([self.string_totals(line)].into_iter().chain(state)),
        );
        for bars in Bars::of_string(self.state, line, &rows).into_iter().flatten() {
            let markup = bars.html(self.lang);
            self.out.push_str(&markup);
        }
        self.raw("</section>");
    }

    fn picture_heading(&mut self, first: DeviceId, name: Phrase, totals: Phrase) {
        let plate = self.state.rules().description.line_nameplate(self.state.site(), first.line);
        let plate = phrases![plate.maker, plate.model].into_iter();
        self.raw("<h3>").text(&name).raw(" ").element("small", &listed(plate.chain([totals]))).raw("</h3>");
    }
}
