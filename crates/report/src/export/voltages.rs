//! Export the table: a test's voltages by time, for every block or cell, with each result behind them.

use cellwire_analysis::discharge::{Instant, Test};
use cellwire_model::{Measure, Millis};
use cellwire_terms::Term;
use cellwire_words::discharge::DRAWN;
use cellwire_words::sheet::Sheet;
use cellwire_words::{Lang, Text};

const MOST_TIMES: Millis = 48;

pub fn voltages_csv(test: &Test<'_>, lang: Lang) -> Vec<u8> {
    let (all, line) = (test.voltages(MOST_TIMES), u16::from(test.line) + 1);
    let times = all.columns.iter().map(|column| match column {
        Instant::Before => "before".into(),
        Instant::After(ms) => format!("at_{}_min", ms / 60_000),
        Instant::End => "end".into(),
    });
    let subject = ["line", "device", "cell", "name", "unit"].map(String::from);
    let result = ["ah", "capacity_pct", "at_least", "estimate", "ended_after_s", "remark"].map(String::from);
    let mut csv = Sheet::new(subject.into_iter().chain(times).chain(result));
    let totals =
        [(Text::from(Term::Current), Measure::Amps, all.current_ma), (DRAWN, Measure::AmpHours, all.drawn_mah)];
    for (name, measure, figures) in totals {
        csv.plain(line).skip(2).text(name.get(lang)).plain(measure.symbol());
        figures.into_iter().fold(&mut csv, |csv, figure| csv.plain(measure.cell(figure))).end_row();
    }
    for row in all.rows {
        csv.plain(line).plain(row.device).optional(row.cell).text(&row.name.render(lang)).plain("V");
        row.mv.into_iter().fold(&mut csv, |csv, mv| csv.plain(Measure::Volts.cell(mv)));
        if let Some(it) = row.outcome {
            csv.plain(Measure::AmpHours.cell(it.mah)).plain(Measure::Percent.cell(it.permille));
            csv.plain(it.at_least).plain(it.is_estimate).optional(it.ended_after.map(|ms| ms / 1000));
            csv.text(&it.remark().render(lang));
        }
        csv.end_row();
    }
    csv.take()
}
