//! A test's voltages by time, as a table for people.

use cellwire_analysis::discharge::{Instant, Table, TableRow, Test};
use cellwire_model::{Measure, Millis};
use cellwire_terms::Term;
use cellwire_words::discharge::{AT_THE_END, BEFORE, DRAWN, LAST_READ};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::report::DEVICE;
use cellwire_words::{Phrase, say};

/// So many times fit across a printed page.
const MOST_TIMES: Millis = 10;

/// In V, by hours and minutes from the start. Of a pack it has the cell that was lowest at the end.
pub fn voltage_table(test: &Test<'_>) -> Table {
    let all = test.voltages(MOST_TIMES);
    let head = |column| match column {
        Instant::Before => Phrase::from(BEFORE),
        Instant::After(ms) => format!("{}:{:02}", ms / 3_600_000, ms / 60_000 % 60).into(),
        Instant::End => if test.is_open() { LAST_READ } else { AT_THE_END }.into(),
    };
    let row = |level, name, measure: Measure, figures: Vec<Option<i32>>| {
        let figures = figures.into_iter().map(|figure| figure.map_or("–".into(), |it| measure.number(it).into()));
        TableRow { level, cells: [name].into_iter().chain(figures).collect() }
    };
    let mut rows = vec![
        row(None, say!(WITH_LABEL, Term::Current, "A"), Measure::Amps, all.current_ma),
        row(None, say!(WITH_LABEL, DRAWN, "Ah"), Measure::AmpHours, all.drawn_mah),
    ];
    let shown = all.rows.into_iter().filter(|it| !test.is_bank() || it.outcome.is_some());
    rows.extend(shown.map(|it| row(it.outcome.and_then(|it| it.level), it.name, Measure::Volts, it.mv)));
    Table { heads: [DEVICE.into()].into_iter().chain(all.columns.into_iter().map(head)).collect(), rows }
}
