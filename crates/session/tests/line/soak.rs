//! Bad lines, briefly.

use cellwire_session::{Action, Line, Options, is_known_read};
use proptest::prelude::*;

use crate::ordeal;

#[test]
fn a_bad_line_gives_no_wrong_pack_finding_or_write_and_polling_recovers() {
    for (name, wire, devices) in ordeal::lines() {
        let tally = ordeal::endure(wire, devices, 7, 50, 840_000);
        assert!(tally.faults > 5 && tally.readings > 200 && tally.unplugs == 1, "{name}: {tally:?}");
        assert_eq!((tally.misfiled, tally.wrong_findings.len(), tally.writes), (0, 0, 0), "{name}: {tally:?}");
        assert!(tally.longest_outage_ms < 200_000, "{name}: {tally:?}");
        // A console's reply has no checksum, and still gives the rows that the damage has spared.
        let one_in = if name.contains("Console") { 25 } else { 200 };
        assert!(tally.forged * one_in < tally.readings, "{name}: {tally:?}");
    }
}

fn bytes() -> impl Strategy<Value = Vec<u8>> {
    let frames: [&[u8]; 6] = [
        b"~25014600E00202FD35\r",
        b"~250046900000FDA6\r",
        &[0xEB, 0x90, 0x04, 0x60, 0x45, 0x30, 0x00, 0x00, 0xD9, 0x16],
        &[0xEB, 0x90, 0x00, 0xA1, 0x04, 0x03, 0x02, 0x01, 0xAB, 0x16],
        &[0x55, 0xAA, 0x00, 0x00, 0x00, 0xFF],
        b"~2501",
    ];
    prop_oneof![prop::collection::vec(any::<u8>(), 0..40), prop::sample::select(frames.map(Vec::from).to_vec())]
}

proptest! {
    #[test]
    fn any_events_bring_only_reads_and_a_deadline_ahead(
        events in prop::collection::vec((0..40u8, 0..1_500i64, bytes()), 0..200),
    ) {
        let (mut line, mut now) = (Line::new(0, Options::default(), 0), 0);
        for (kind, wait_ms, bytes) in events {
            now += wait_ms;
            match kind {
                0 => line.handle_lost(now),
                1 => line.handle_line_error(now),
                2..=4 => line.handle_replugged(now),
                5..=8 => line.overrule_silence(now),
                9..=14 => line.handle_bytes(now, &bytes),
                _ => {
                    line.handle_timeout(now);
                    prop_assert!(line.next_deadline().is_none_or(|deadline| deadline > now));
                }
            }
            while let Some(action) = line.poll() {
                match action {
                    Action::Open { .. } => line.handle_opened(now),
                    Action::Transmit(bytes) => prop_assert!(is_known_read(&bytes)),
                    _ => {}
                }
            }
        }
    }
}
