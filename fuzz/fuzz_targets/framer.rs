//! Any stream, in any chunking: the same frames, no byte lost, bounded memory.
#![no_main]

use cellwire_codec::{Framer, Piece, Problem};

fn frames(stream: &[u8], chunk_len: usize) -> Vec<(Vec<u8>, Option<Problem>)> {
    let (mut framer, mut frames, mut all) = (Framer::default(), Vec::new(), Vec::new());
    let mut take = |piece: Piece<'_>| match piece {
        Piece::Frame(frame) => {
            all.extend_from_slice(frame.bytes);
            frames.push((frame.bytes.to_vec(), frame.problem));
        }
        Piece::Skipped(bytes) => all.extend_from_slice(bytes),
    };
    for chunk in stream.chunks(chunk_len) {
        framer.push(chunk, &mut take);
        assert!(framer.held().len() <= Framer::MOST_HELD);
    }
    framer.flush(&mut take);
    assert_eq!(all, stream);
    frames
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assert_eq!(frames(bytes, usize::MAX), frames(bytes, bytes.len() % 13 + 1));
    cellwire_fuzz::follow(&[bytes.into()]);
});
