//! Frames that verify can carry any figure, at any time.

use cellwire_analysis::{Baseline, Rules};
use cellwire_codec::board::{Firmware, Gauge, GaugeStatus, Message};
use cellwire_codec::eb90::{MONITOR, Query};
use cellwire_model::Zone;
use cellwire_report::Report;
use cellwire_words::Lang;
use proptest::prelude::*;

use crate::support::Bench;

fn word() -> impl Strategy<Value = u16> {
    prop_oneof![any::<u16>(), prop::sample::select(vec![0, 1, 0x7FFF, 0x8000, 0xFFFE])]
}

fn hear(bench: &mut Bench, kind: usize, address: u8, [a, b, c, d]: [u16; 4]) {
    if let Some(&query) = Query::ALL.get(kind) {
        let address = if query.is_for_monitor() { MONITOR } else { address };
        let body = [[address, query as u8], a.to_le_bytes(), (b & 0x0103 | c & 0xFF).to_le_bytes()].concat();
        let sum = body.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
        bench.read(address, query).hear(&[&[0xEB, 0x90], &body[..], &[sum, 0x16]].concat());
    } else if kind == Query::ALL.len() {
        let mut gauge = Gauge::default();
        [gauge.full, gauge.design, gauge.remaining, gauge.voltage_mv] = [a, b, c, d].map(|it| Some(it.min(0xFFFE)));
        gauge.status = Some(GaugeStatus(d.min(0xFFFE)));
        bench.hear(&Message::Gauge { firmware: Firmware::Later, gauge }.emit().unwrap());
    } else {
        bench.pack(address, |pack| {
            (pack.cells_mv, pack.temps_deci_c) = (vec![a / 2, b / 2], vec![i32::from(d) - 2730]);
            (pack.current_ma, pack.full_mah) = (i32::from(c.cast_signed()) * 10, u32::from(d) * 10);
            pack.design_mah = Some(u32::from(a) * 10);
        });
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn any_figures_give_a_whole_report(
        frames in prop::collection::vec((0..14usize, 1..5u8, [word(), word(), word(), word()]), 0..200),
        leap in prop_oneof![0..3000i64, any::<i64>()],
        offset_minutes: i32,
    ) {
        let mut bench = Bench::default();
        for (index, (kind, address, words)) in frames.into_iter().enumerate() {
            hear(&mut bench, kind, address, words);
            bench.now = bench.now.wrapping_add(leap);
            bench.analysis.tick(bench.now);
            if index == 40 {
                let baseline = Some(Baseline::of("", bench.analysis.assessment()));
                bench.analysis.set_rules(Rules { baseline, zone: Zone::new(offset_minutes), ..Rules::default() });
            }
        }
        prop_assert!(Report::new(&bench.analysis).body(Lang::English).ends_with("</article>"));
    }
}
