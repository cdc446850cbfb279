//! Recordings, whole and otherwise.

use cellwire_capture::recording::{Decoders, Header, Record, Repack, Writer, end_mark};
use cellwire_capture::{Clock, FILE_LIMIT, Ingest, IngestError};
use cellwire_decode::{Choices, Direction, Log};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::conversation::{Dice, conversation};
use crate::support::{Decoded, decode, decode_in_pieces, english, seeded};

/// 2026-03-14 06:07:10 UTC.
const STARTED: i64 = 1_773_468_430_000;
pub const HEADER: Header = Header::new(STARTED, 480, true);

/// The segments of a visit on two lines, and the frames that were shown live.
fn visit(exchanges: usize) -> (Vec<Vec<u8>>, Log) {
    let (mut writer, mut decoders, mut live) = (Writer::new(HEADER), Decoders::new(Choices::default()), Log::default());
    let mut segments = Vec::new();
    writer.push(&Record::Note { time: STARTED, key: "site", text: "机房 B" });
    for (index, message) in conversation(exchanges, &mut Dice::new(7)).iter().enumerate() {
        let (line, time) = (u8::from(message.bytes[0] == 0xEB), STARTED + 250 * index as i64);
        let direction = if message.is_sent { Direction::Sent } else { Direction::Received };
        for (part, bytes) in message.bytes.chunks(64).enumerate() {
            let record = Record::Bytes { line, time, direction, bytes };
            writer.push(&record);
            decoders.push(&record, |output| live.record(&output));
            // Some segments end in the middle of a frame.
            segments.extend((index % 4 == 1 && part == 0).then(|| writer.take_segment()).flatten());
        }
    }
    segments.extend(writer.take_segment());
    assert_eq!(writer.take_segment(), None);
    (segments, live)
}

pub fn repack(segments: &[Vec<u8>]) -> Vec<u8> {
    let mut repack = Repack::default();
    let file: Vec<u8> = segments.iter().flat_map(|segment| repack.push(segment)).collect();
    [file, repack.finish()].concat()
}

fn stored(segments: &[Vec<u8>]) -> Vec<u8> {
    [segments.concat(), end_mark()].concat()
}

fn missing(decoded: &Decoded) -> Option<String> {
    decoded.summary.recording.as_ref().unwrap().missing_phrase().map(english)
}

/// How many whole frames there are, each of which was seen live with the same bytes, line and time.
fn true_frames(decoded: &Decoded, live: &Log) -> usize {
    let mut live = live.frames(live.range()).map(|(_, seen)| (seen.bytes, seen.entry.line, seen.entry.time));
    let whole: Vec<_> = decoded.seen().into_iter().filter(|seen| seen.entry.problem.is_none()).collect();
    assert!(whole.iter().all(|seen| live.any(|it| it == (seen.bytes, seen.entry.line, seen.entry.time))));
    whole.len()
}

#[test]
fn a_visit_replays_as_it_was_shown() {
    let (segments, live) = visit(300);
    let (stored, exported) = (stored(&segments), repack(&segments));
    assert!(exported.len() * 3 < stored.len() * 2);
    for (file, piece_len) in [(&stored, 7), (&exported, 1), (&exported, 1 << 20)] {
        let decoded = decode_in_pieces(file, piece_len).unwrap();
        assert!(decoded.seen().into_iter().eq(live.frames(live.range()).map(|(_, seen)| seen)));
        let info = decoded.summary.recording.as_ref().unwrap();
        assert_eq!((info.header, decoded.summary.clock, missing(&decoded)), (HEADER, Clock::Utc, None));
        assert_eq!(info.notes.iter().map(|note| (&*note.key, &*note.text)).collect::<Vec<_>>(), [("site", "机房 B")]);
    }
}

#[test]
fn a_visit_with_no_traffic_keeps_its_header() {
    let decoded = decode(repack(&[Writer::new(HEADER).take_segment().unwrap()]));
    assert_eq!((decoded.summary.recording.as_ref().unwrap().header, missing(&decoded)), (HEADER, None));
    assert!(english(decoded.summary.diagnosis().unwrap()).starts_with("Nothing was sent"));
}

#[test]
fn a_cut_file_gives_all_up_to_the_cut_and_says_so() {
    let (segments, live) = visit(20);
    for file in [stored(&segments), repack(&segments)] {
        let mut before = 0;
        for len in (4..file.len()).step_by(5).chain([file.len() - 1]) {
            let Ok(decoded) = decode_in_pieces(&file[..len], 100) else {
                assert!(len < 48, "only a file with no whole head is refused");
                continue;
            };
            assert!(missing(&decoded).unwrap().starts_with("The recording is cut short"), "at {len}");
            let frames = true_frames(&decoded, &live);
            assert!((before..before + 4).contains(&frames), "at {len}");
            before = frames;
        }
        assert_eq!(before, live.range().len());
    }
}

#[test]
fn a_damaged_byte_costs_one_block_and_is_reported() {
    let (segments, live) = visit(60);
    let file = repack(&segments);
    // The version's two bytes are left alone: a higher one is refused.
    for at in (0..10).chain((12..file.len()).step_by(13)) {
        let mut file = file.clone();
        file[at] ^= 0x20;
        let decoded = decode(&file);
        assert!(missing(&decoded).is_some(), "at {at}");
        assert!(true_frames(&decoded, &live) * 4 > live.range().len() * 3, "at {at}");
        assert_eq!(decoded.summary.recording.unwrap().header, HEADER);
    }
}

#[test]
fn a_lost_segment_is_named_by_its_times_even_after_export() {
    let (mut segments, live) = visit(20);
    segments.remove(3);
    for decoded in [decode(stored(&segments)), decode(repack(&segments))] {
        assert!(missing(&decoded).unwrap().contains("the part from 2 s to 4 s after its start is missing"));
        assert!(true_frames(&decoded, &live) >= live.range().len() - 5);
    }
}

#[test]
fn a_segment_stored_twice_counts_once() {
    let (mut segments, live) = visit(20);
    segments.insert(3, segments[3].clone());
    assert_eq!(true_frames(&decode(stored(&segments)), &live), live.range().len());
}

#[test]
fn a_newer_version_is_refused() {
    let mut file = repack(&visit(1).0);
    file[10] = 2;
    let error = decode_in_pieces(&file, 5).err().unwrap();
    assert_eq!(error, IngestError::NewerRecording(2));
    assert!(error.to_string().contains("newer version of Cellwire (format 2; this one reads format 1)"));
}

/// A file of one deflated block, laid out as `docs/recordings.md` says.
pub fn one_block(position: u64, records: &[u8]) -> Vec<u8> {
    let crc = |bytes: &[u8]| crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(bytes).to_le_bytes();
    let body = miniz_oxide::deflate::compress_to_vec(records, 1);
    let len = (body.len() as u32).to_le_bytes();
    let head =
        [&b"\xC3\x1ACW\x01\0\0\0"[..], &STARTED.to_le_bytes(), &position.to_le_bytes(), &len, &crc(&body)].concat();
    [&b"\x89CELLWIRE\n\x01\0"[..], &head, &crc(&head), &body, &end_mark()].concat()
}

#[test]
fn a_file_that_unpacks_past_the_limit_is_refused() {
    let outcome = |file: Vec<u8>| decode_in_pieces(&file, 4096).err();
    assert_eq!(outcome(one_block(FILE_LIMIT - 8, &[0; 8])), None);
    assert_eq!(outcome(one_block(FILE_LIMIT - 7, &[0; 8])), Some(IngestError::UnpacksTooLarge));
    assert_eq!(outcome(one_block(0, &vec![0; (1 << 20) + 4])), Some(IngestError::UnpacksTooLarge));
}

#[test]
fn a_file_past_the_limit_is_refused_and_stays_so() {
    let mut ingest = Ingest::new(Choices::default());
    assert_eq!(ingest.push(&vec![0; FILE_LIMIT as usize + 1]), Err(IngestError::TooLarge));
    assert_eq!(ingest.finish().err(), Some(IngestError::TooLarge));
}

#[test]
fn a_record_of_an_unknown_kind_is_passed_over() {
    let decoded = decode(one_block(0, b"\0\0\0\0\x63\0\x14\x02ab\x02\0\x02\x06\x55\xAA\x04\0\x14\xFF"));
    assert_eq!((decoded.frames(), decoded.seen()[0].entry.time), (vec!["55AA040014FF".into()], Some(11)));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_block_that_verifies_may_hold_anything(records in vec(prop_oneof![0..8u8, 0..8u8, any::<u8>()], 0..200)) {
        let decoded = decode(one_block(0, &records));
        prop_assert!(decoded.summary.skipped_bytes <= records.len() as u64);
        prop_assert_eq!(missing(&decoded), None);
    }
}

/// The file was written by the first release. It must never be written again.
#[test]
fn version_1_still_opens() {
    let decoded = decode(include_bytes!("../recordings/version-1.cellwire"));
    let info = decoded.summary.recording.as_ref().unwrap();
    assert_eq!((info.header, missing(&decoded)), (Header::new(STARTED, 480, false), None));
    assert_eq!(info.notes.iter().map(|note| &*note.text).collect::<Vec<_>>(), ["机房 B", "A. Tester"]);
    assert_eq!((decoded.summary.frames, decoded.summary.damaged), (61, 1));
    let values = decoded.seen().into_iter().flat_map(|seen| {
        let place = (seen.entry.line, seen.entry.time.unwrap() - STARTED);
        seen.exported().into_iter().map(move |it| (place, it.device, it.voltage_v.or(it.soc_pct).unwrap()))
    });
    let expected = [((0, 9050), "pack:1", 52.8), ((1, 9220), "sensor:4", 12.357), ((2, 9410), "board", 20.0)];
    assert_eq!(
        values.skip(27).collect::<Vec<_>>(),
        expected.map(|(place, device, value)| (place, device.into(), value))
    );
}

#[test]
fn the_time_of_a_cut_has_no_english_unit_in_chinese() {
    let file = include_bytes!("../recordings/version-1.cellwire");
    let info = decode(&file[..file.len() - 10]).summary.recording.unwrap();
    let text = info.missing_phrase().unwrap().render(cellwire_words::Lang::Chinese);
    assert!(text.contains('秒') && !text.contains(" s"), "{text}");
}
