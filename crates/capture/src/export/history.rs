//! A pack's stored records as CSV.

use cellwire_codec::ydt1363::Analog;
use cellwire_decode::Pack;
use cellwire_words::figure::hex;

use super::sheet::{BYTE_ORDER_MARK, Row};

/// The records that were read from a pack, the newest first. Their times are by the pack's own clock.
pub fn history_csv(pack: &Pack) -> Vec<u8> {
    let widest = |len: fn(&Analog) -> usize| pack.history.values().map(|record| len(&record.analog)).max().unwrap_or(0);
    let (temps, cells) = (widest(|analog| analog.temps_deci_c.len()), widest(|analog| analog.cells_mv.len()));
    let mut out = BYTE_ORDER_MARK.to_vec();
    let mut names = Row(&mut out);
    names.plain(&"record,clock,voltage_v,current_a,remaining_ah,full_ah");
    names.numbered_names("temp", temps, "_c");
    names.numbered_names("cell", cells, "_mv");
    names.plain(&"status_hex");
    names.end();
    for (index, record) in pack.history.iter() {
        let (mut row, analog) = (Row(&mut out), &record.analog);
        row.plain(index);
        row.plain(&record.time);
        let thousandths: [f64; 4] =
            [analog.voltage_mv.into(), analog.current_ma.into(), analog.remaining_mah.into(), analog.full_mah.into()];
        thousandths.iter().for_each(|value| row.number((!analog.is_blank()).then_some(value / 1000.0)));
        let known = if analog.is_blank() { 0 } else { usize::MAX };
        row.numbers(temps, &mut analog.temps_deci_c.iter().take(known).map(|deci_c| f64::from(*deci_c) / 10.0));
        row.numbers(cells, &mut analog.cells_mv.iter().take(known).map(|mv| f64::from(*mv)));
        row.text(&hex(&analog.extra, " "));
        row.end();
    }
    out
}
