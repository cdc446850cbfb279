//! A pack's stored records as CSV.

use cellwire_codec::ydt1363::Analog;
use cellwire_decode::Pack;
use cellwire_words::figure::hex;
use cellwire_words::sheet::Sheet;

use super::numbered;

/// The records that were read from a pack, the newest first. Their times are by the pack's own clock.
pub fn history_csv(pack: &Pack) -> Vec<u8> {
    let widest = |len: fn(&Analog) -> usize| pack.history.values().map(|record| len(&record.analog)).max().unwrap_or(0);
    let (temps, cells) = (widest(|analog| analog.temps_deci_c.len()), widest(|analog| analog.cells_mv.len()));
    let heads = ["record", "clock", "voltage_v", "current_a", "remaining_ah", "full_ah"].map(String::from).into_iter();
    let series = numbered("temp", temps, "_c").chain(numbered("cell", cells, "_mv"));
    let mut sheet = Sheet::new(heads.chain(series).chain(["status_hex".into()]));
    for (index, record) in pack.history.iter() {
        let analog = &record.analog;
        sheet.plain(index).plain(record.time);
        if analog.is_blank() {
            sheet.skip(4 + temps + cells);
        } else {
            let thousandths: [f64; 4] = [
                analog.voltage_mv.into(),
                analog.current_ma.into(),
                analog.remaining_mah.into(),
                analog.full_mah.into(),
            ];
            thousandths.iter().fold(&mut sheet, |row, value| row.plain(value / 1000.0));
            let celsius = |place: usize| analog.temps_deci_c.get(place).map(|deci_c| f64::from(*deci_c) / 10.0);
            (0..temps).fold(&mut sheet, |row, place| row.optional(celsius(place)));
            (0..cells).fold(&mut sheet, |row, place| row.optional(analog.cells_mv.get(place)));
        }
        sheet.text(&hex(&analog.extra, " ")).end_row();
    }
    sheet.take()
}
