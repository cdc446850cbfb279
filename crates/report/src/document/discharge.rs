//! The pages of each discharge test.

use crate::chart::svg;
use crate::voltage_table;
use cellwire_analysis::Level;
use cellwire_analysis::discharge::{Discharges, Table, Test};
use cellwire_words::discharge::*;
use cellwire_words::{Phrase, Text, frames, say};

use super::sheet::Sheet;

/// In px: what the margins leave of A4.
const CHART_WIDTH: u32 = 680;
/// A log of many days would give a book. The longest are kept.
const MOST_TESTS: usize = 6;
/// A visit to a bank on load is no test, unless something came of it.
const SHORTEST_MS: i64 = 600_000;

impl Sheet<'_> {
    pub(super) fn discharges(&mut self, discharges: Discharges<'_>) {
        let mut tests = discharges.tests();
        tests.retain(|test| !test.is_bank() || test.length_ms() >= SHORTEST_MS || test.summary().0.is_some());
        let all = tests.len();
        let weight = |test: &Test<'_>| (test.summary().0, test.length_ms());
        while let Some(least) =
            (0..tests.len()).filter(|_| tests.len() > MOST_TESTS).min_by_key(|it| weight(&tests[*it]))
        {
            tests.remove(least);
        }
        tests.iter().for_each(|test| self.test(test));
        if all > tests.len() {
            self.note(&say!(SHORTER_LEFT_OUT, all - tests.len()));
        }
    }

    fn test(&mut self, test: &Test<'_>) {
        let (level, summary) = test.summary();
        self.element(r#"h3 class="test""#, &say!(frames::LABELLED, DISCHARGE_TEST, test.title()));
        self.raw(r#"<p class="outcome "#).raw(level.map_or("", Level::id)).raw(r#"">"#).text(&summary).raw("</p>");
        self.element("h4", &CONDITIONS.into());
        let facts = test.figures(false).into_iter().chain(test.conditions());
        self.facts(&facts.flat_map(|(label, value)| [label.into(), value]).collect::<Vec<Phrase>>());
        test.doubts().iter().for_each(|doubt| self.note(doubt));
        let svg = svg(&test.chart(300), CHART_WIDTH, &[], self.zone(), self.lang);
        self.raw("<figure>").element("figcaption", &CURVES.into()).out.push_str(&svg);
        self.raw("</figure>");
        self.test_table(RESULTS, "numeric", &test.results());
        self.test_table(VOLTAGE_BY_TIME, "numeric counts dense", &voltage_table(test));
        self.note(&if test.is_bank() { HOW_PACKS } else { HOW_BLOCKS }.into());
    }

    fn test_table(&mut self, title: Text, class: &'static str, table: &Table) {
        self.element("h4", &title.into()).start_table(class, &table.heads);
        table.rows.iter().for_each(|row| self.row(row.level.map_or("", Level::id), &row.cells));
        self.end_table();
    }
}
