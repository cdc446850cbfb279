//! The readings behind charts, for a spreadsheet.

use cellwire_analysis::Chart;
use cellwire_model::Zone;
use cellwire_words::sheet::Sheet;
use cellwire_words::{Lang, Phrase};

/// A row for each reading within the charts' ranges. `thinned` is 1 where only peaks are left of a long stretch.
pub fn charts_csv(charts: &[(Phrase, Chart)], zone: Zone, lang: Lang) -> Vec<u8> {
    let mut csv = Sheet::new(["time", "chart", "series", "value", "unit", "thinned"]);
    for (title, chart) in charts {
        let (title, unit) = (title.render(lang), chart.unit());
        for line in chart.lines() {
            let name = line.name.render(lang);
            for point in line.points.iter().filter(|point| (chart.range.start..=chart.range.end).contains(&point.at)) {
                csv.plain(format_args!("{}.{:03}", zone.date_time(point.at), point.at.rem_euclid(1000)));
                csv.text(&title).text(&name).plain(unit.number(point.value)).plain(unit.symbol());
                csv.plain(u8::from(chart.grain > 0)).end_row();
            }
        }
    }
    csv.take()
}
