//! The framer on streams that are chunked, cut and noisy.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::strategies::{frame, noise};
use crate::support::{cut_up, frames, hex, seeded};

fn ends_whole(before: &[u8], next: &[u8]) -> bool {
    frames(&[before, next].concat()).last() == Some(&(next.to_vec(), None))
}

fn messy_stream() -> impl Strategy<Value = Vec<u8>> {
    let cut = (frame(), any::<Index>()).prop_map(|(bytes, at)| bytes[..at.index(bytes.len())].to_vec());
    vec(prop_oneof![frame(), cut, noise()], 0..8).prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn whole_frames_come_out_as_they_went_in(sent in vec(frame(), 0..8)) {
        prop_assert_eq!(frames(&sent.concat()), sent.into_iter().map(|bytes| (bytes, None)).collect::<Vec<_>>());
    }

    #[test]
    fn every_chunking_gives_the_same_frames_and_all_bytes(stream in messy_stream(), size in 2..400usize, at: Index) {
        let expected = (frames(&stream), stream.clone());
        let (head, rest) = stream.split_at(at.index(stream.len() + 1));
        prop_assert_eq!(&cut_up([head, rest]), &expected);
        prop_assert_eq!(&cut_up(stream.chunks(size)), &expected);
        prop_assert_eq!(&cut_up(stream.chunks(1)), &expected);
    }

    #[test]
    fn a_cut_frame_never_takes_the_next(first in frame(), next in frame()) {
        for len in (0..first.len()).filter(|len| *len < 50 || first.len() - len < 8) {
            prop_assert!(ends_whole(&first[..len], &next), "cut to {len}");
        }
    }

    #[test]
    fn noise_never_takes_the_next_frame(noise in noise(), next in frame()) {
        prop_assert!(ends_whole(&noise, &next));
    }
}

#[test]
fn a_cut_frame_that_the_next_one_happens_to_complete_gives_way() {
    for (cut, next) in [
        ("AA 55 02", "55 AA FF FF FF FF"),
        ("55 AA 07", "55 AA FF FF FF FF"),
        ("55 AA 06", "55 AA FF FF FF FF"),
        ("55 AA 07", "EB 90 FF C0 08 07 00 00 CE 16"),
        ("EB 90 04 60 11 30 00", "EB 90 16 60 00 00 00 00 76 16"),
        ("EB 90 04 60 7C", "EB 90 05 60 16 30 00 00 AB 16"),
    ] {
        assert!(ends_whole(&hex(cut), &hex(next)), "{cut}");
    }
}

#[test]
fn endless_starts_hold_bounded_memory_and_give_no_frame() {
    let digits = [&b"~"[..], &[b'0'; 9000]].concat();
    for pattern in [&b"~"[..], b"\xAA", b"\xEB\x90", b"\x55\xAA\x03", &digits] {
        let stream: Vec<u8> = pattern.iter().copied().cycle().take(60_000).collect();
        let (found, joined) = cut_up(stream.chunks(61));
        assert!(found.iter().all(|(_, problem)| problem.is_some()));
        assert_eq!(joined, stream);
    }
}
