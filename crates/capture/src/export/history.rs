//! A pack's stored records as CSV.

use cellwire_model::{Pack, PackValues};
use cellwire_words::figure::hex;
use cellwire_words::sheet::Sheet;

use super::readings::numbered;

/// The records that were read from a pack, the newest first. Their times are by the pack's own clock.
pub fn history_csv(pack: &Pack) -> Vec<u8> {
    let widest =
        |len: fn(&PackValues) -> usize| pack.history.values().map(|record| len(&record.values)).max().unwrap_or(0);
    let (temps, cells) = (widest(|it| it.temperatures.len()), widest(|it| it.cells_mv.len()));
    let heads = ["record", "clock", "voltage_v", "current_a", "remaining_ah", "full_ah"].map(String::from).into_iter();
    let series = numbered("temp", temps, "_c").chain(numbered("cell", cells, "_mv"));
    let mut sheet = Sheet::new(heads.chain(series).chain(["status_hex".into()]));
    for (index, record) in pack.history.iter() {
        let values = &record.values;
        sheet.plain(index).plain(&record.time.text);
        let [voltage, remaining, full] =
            [values.voltage_mv, values.remaining_mah, values.full_mah].map(|it| it.map(f64::from));
        let thousandths = [voltage, values.current_ma.map(f64::from), remaining, full];
        thousandths.iter().fold(&mut sheet, |row, value| row.optional(value.map(|value| value / 1000.0)));
        let celsius = |place: usize| values.temperatures.get(place).map(|probe| f64::from(probe.deci_c) / 10.0);
        (0..temps).fold(&mut sheet, |row, place| row.optional(celsius(place)));
        (0..cells).fold(&mut sheet, |row, place| row.optional(values.cells_mv.get(place)));
        sheet.text(&hex(&values.unexplained, " ")).end_row();
    }
    sheet.take()
}
