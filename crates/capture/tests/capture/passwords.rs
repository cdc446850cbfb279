//! No password of a JK pack is shown, stored or exported.

use cellwire_capture::recording::{Record, Writer, end_mark};
use cellwire_codec::{Term, Value};
use cellwire_decode::Direction;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::recordings::{HEADER, one_block, repack};
use crate::support::{decode, decode_in_pieces, hex, seeded};

/// Only the passwords have this letter.
const SECRET: u8 = b'z';
const SENSOR: &[u8] = b"\xEB\x90\x04\x60\x45\x30\0\0\xD9\x16";

fn with_crc(bytes: &[u8]) -> Vec<u8> {
    [bytes, &crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(bytes).to_le_bytes()].concat()
}

/// The identity frame, with passwords of this letter in their full lengths.
fn identity(letter: u8) -> Vec<u8> {
    let mut frame = b"\x55\xAA\xEB\x90\x03\x05JK_PB2A16S20P\0\0\x0015A\0\0\0\0\x0015.38".to_vec();
    frame.resize(46, 0);
    frame.resize(150, b'n');
    [62..=77, 97..=101, 118..=133].into_iter().for_each(|place| frame[place].fill(letter));
    frame.resize(299, 0);
    frame.push(frame.iter().fold(0, |sum, byte| byte.wrapping_add(sum)));
    [frame, with_crc(&[1, 0x10, 0x16, 0x1C, 0, 1])].concat()
}

/// What is stored of `bytes` that come in pieces, with a time-out after one of them.
fn stored(bytes: &[u8], piece_len: usize, time_out_after: Option<usize>) -> Vec<u8> {
    let (mut writer, mut file) = (Writer::new(HEADER), Vec::new());
    for (index, bytes) in bytes.chunks(piece_len).enumerate() {
        writer.push(&Record::Bytes { line: 0, time: 0, direction: Direction::Received, bytes });
        if time_out_after == Some(index) {
            writer.push(&Record::Flush { line: 0, time: 0 });
        }
        file.extend(writer.take_segment().unwrap_or_default());
    }
    writer.push(&Record::Closed { line: 0, time: 0 });
    [file, writer.take_segment().unwrap(), end_mark()].concat()
}

/// The records of a file, read as `docs/recordings.md` says.
fn records(file: &[u8]) -> Vec<u8> {
    let (mut rest, mut records) = (&file[12..], Vec::new());
    while let Some((head, after)) = rest.split_first_chunk::<36>() {
        let body;
        (body, rest) = after.split_at(u32::from_le_bytes(head[24..28].try_into().unwrap()) as usize);
        records.extend(if head[4] == 1 { miniz_oxide::inflate::decompress_to_vec(body).unwrap() } else { body.into() });
    }
    records
}

/// A record's length may be that letter by chance, but two lengths never stand side by side.
fn leaks(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| pair == [SECRET; 2])
}

#[test]
fn a_log_gives_the_frame_blanked_and_whole_and_its_fields_say_so() {
    let frame = identity(SECRET);
    let rows: Vec<String> = frame.chunks(20).map(|row| format!("RX {}\n", hex(row, " "))).collect();
    for input in [frame.clone(), hex(&frame, " ").into(), rows.concat().into()] {
        let decoded = decode_in_pieces(&input, 7).unwrap();
        assert_eq!(decoded.frames(), [hex(&identity(0), "")]);
        let seen = decoded.seen()[0];
        assert_eq!(seen.exported()[0].model.as_deref(), Some("JK_PB2A16S20P"));
        let blanked = seen.fields().into_iter().filter(|it| it.value == Value::Code(0, Some(Term::Blanked)));
        assert_eq!(blanked.map(|it| it.range).collect::<Vec<_>>(), [62..78, 97..102, 118..134]);
    }
}

#[test]
fn a_frame_in_pieces_is_stored_blanked_and_whole() {
    for piece_len in [1, 2, 3, 32, 64, 299, 400] {
        let file = stored(&[SENSOR, &identity(SECRET), &identity(SECRET), SENSOR].concat(), piece_len, None);
        assert!(!records(&file).contains(&SECRET), "{piece_len}");
        assert_eq!(decode(file).frames(), [SENSOR, &identity(0), &identity(0), SENSOR].map(|it| hex(it, "")));
    }
}

#[test]
fn the_rest_of_a_frame_that_comes_after_a_time_out_is_blanked() {
    for piece in 0..40 {
        assert!(!leaks(&records(&stored(&identity(SECRET), 4, Some(piece)))), "{piece}");
    }
}

#[test]
fn a_damaged_frame_stays_damaged_and_the_frames_after_it_stay_whole() {
    for at in 0..299 {
        let [mut changed, mut shorter, mut longer, mut cut] = [(); 4].map(|()| identity(SECRET));
        changed[at] ^= 0x41;
        shorter.drain(at..at + if at < 9 { 1 } else { 8 });
        longer.insert(at.max(1), 0x47);
        cut.truncate(at);
        for damaged in [changed, shorter, longer, cut] {
            let bytes = [&damaged, SENSOR, &identity(SECRET)].concat();
            let (file, log) = (stored(&bytes, 32, None), decode(hex(&bytes, " ")));
            assert!(
                !leaks(&records(&file)) && !log.seen().iter().any(|seen| leaks(seen.bytes)),
                "{}",
                hex(&damaged, "")
            );
            let whole = log.seen().into_iter().filter(|it| it.entry.problem.is_none() && it.bytes.len() > 8);
            assert!(whole.map(|it| it.bytes).eq([SENSOR, &identity(0)]), "{}", hex(&damaged, ""));
        }
    }
}

#[test]
fn an_older_recording_is_blanked_when_it_is_opened_or_exported() {
    // Received on line 0, in records of 100 bytes.
    let frame = identity(SECRET);
    let old =
        one_block(0, &frame.chunks(100).flat_map(|it| [&[2, 0, 0, it.len() as u8], it].concat()).collect::<Vec<_>>());
    let exported = repack(std::slice::from_ref(&old));
    assert!(leaks(&records(&old)) && !leaks(&records(&exported)));
    assert_eq!([old, exported].map(|file| decode(file).frames().concat()), [(); 2].map(|()| hex(&identity(0), "")));
}

#[test]
fn a_reply_with_the_same_bytes_as_registers_is_blanked_as_far_as_it_goes() {
    for len in [32, 60, 160] {
        let reply = |letter| with_crc(&[&[1, 3, len], &identity(letter)[6..6 + usize::from(len)]].concat());
        let request = with_crc(&[1, 3, 0x14, 0, 0, len / 2]);
        let decoded = decode(format!("TX {}\nRX {}", hex(&request, " "), hex(&reply(SECRET), " ")));
        assert_eq!(decoded.frames(), [hex(&request, ""), hex(&reply(0), "")]);
        assert_eq!(decoded.seen()[1].fields().iter().any(|it| it.name.term == Term::Password), len > 32);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_byte_is_lost_or_added(parts in vec((0..300usize, 0..309usize), 0..6), piece_len in 1..400usize) {
        let frame = identity(SECRET);
        let bytes: Vec<u8> = parts.iter().flat_map(|(from, len)| frame.iter().cycle().skip(from / 100 * from).take(*len)).copied().collect();
        let mut filter = cellwire_codec::PasswordFilter::default();
        let passed: usize = bytes.chunks(piece_len).map(|piece| filter.push(piece).len()).sum();
        prop_assert_eq!(passed + filter.flush().len(), bytes.len());
    }
}
