//! The log gives back what it was given, also across a batch.

use cellwire_codec::eb90::{Answer, Query};
use cellwire_codec::ydt1363::Command;
use cellwire_decode::{Chunk, Decoder, Direction, Entry, Log, Output};
use proptest::prelude::*;

use crate::support::{Line, ask, read, tell, values};

fn contents(log: &Log) -> Vec<(Entry, Vec<u8>)> {
    log.frames(log.range()).map(|(_, seen)| (seen.entry, seen.bytes.to_vec())).collect()
}

/// Frames of each family, whole or with one byte changed, and text.
fn piece() -> impl Strategy<Value = Vec<u8>> {
    let whole = prop::sample::select(vec![
        ask(1, Command::Analog { pack: 0xFF }),
        values(1, 2, &[101, 102]),
        read(4, Query::Voltage),
        tell(4, Answer::Voltage { mv: 13_600 }),
        vec![0x55, 0xAA, 0x06, 0x2E, 0x20, 0xFF],
        b"[SOC] 62%\r\n".to_vec(),
    ]);
    (whole, prop::option::weighted(0.3, any::<(prop::sample::Index, u8)>())).prop_map(|(mut bytes, damage)| {
        damage.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        bytes
    })
}

proptest! {
    #[test]
    fn frames_and_text_come_back_equal_from_any_split_into_batches(
        chunks in prop::collection::vec((piece(), any::<(Option<i64>, Option<bool>, u32, bool)>()), 0..40),
    ) {
        let (mut decoder, mut expected) = (Decoder::new(3), Vec::new());
        let [mut whole, mut part, mut joined]: [Log; 3] = Default::default();
        for (bytes, (time, is_sent, row, ends_batch)) in &chunks {
            // The log keeps 48 bits of a time, which reach past the year 6000.
            let direction = is_sent.map(|is_sent| if is_sent { Direction::Sent } else { Direction::Received });
            decoder.push(Chunk { bytes, time: time.map(|time| time >> 17), direction, row: *row }, |output| {
                whole.record(&output);
                part.record(&output);
                if let Output::Frame(seen) = output {
                    expected.push((seen.entry, seen.bytes.to_vec()));
                }
            });
            if *ends_batch {
                joined.append_batch(&std::mem::take(&mut part).to_batch());
            }
        }
        joined.append_batch(&part.to_batch());
        prop_assert_eq!(&contents(&whole), &expected);
        prop_assert_eq!(&contents(&joined), &expected);
        prop_assert!(joined.debug_lines().eq(whole.debug_lines()));
    }
}

fn long_log(frames: u32) -> Log {
    let mut line = Line::live();
    for mv in 0..frames {
        line.hear(&tell(4, Answer::Voltage { mv: mv + 1 }));
    }
    line.log
}

#[test]
fn a_cut_batch_gives_only_whole_frames() {
    let log = long_log(5000);
    let (batch, mut cut) = (log.to_batch(), Log::default());
    cut.append_batch(&batch[..batch.len() - 1]);
    assert!(!cut.range().is_empty() && cut.range().end < 5000);
    assert!(contents(&log).starts_with(&contents(&cut)));
}

#[test]
fn frames_keep_their_indices_when_older_ones_are_dropped() {
    let mut log = long_log(10_000);
    log.keep_last(100);
    assert!((1..=9900).contains(&log.range().start));
    assert_eq!((log.get(0), log.range().end), (None, 10_000));
    assert_eq!(log.get(9900).unwrap().exported()[0].voltage_v, Some(9.901));
}
