//! What the targets share: all that the page may do with a frame.

mod reader;

use cellwire_analysis::{Analysis, Rules};
use cellwire_decode::{Chunk, Decoder, Feed, Output, Seen};
use cellwire_words::Lang;

pub use self::reader::open_file;

pub fn new_analysis() -> Feed<Analysis> {
    Feed::new(Analysis::new(Rules::default()))
}

pub fn show_frame(seen: &Seen<'_>, analysis: &mut Feed<Analysis>) {
    seen.meaning().render(Lang::English);
    seen.candidates();
    assert!(seen.fields().iter().all(|field| seen.bytes.get(field.range.clone()).is_some()));
    assert!(seen.entry.problem.is_none() || seen.exported().is_empty());
    seen.exported();
    analysis.push(seen);
}

/// These chunks as the traffic of one line.
pub fn follow(chunks: &[Vec<u8>]) {
    let (mut decoder, mut analysis) = (Decoder::new(0), new_analysis());
    let mut show = |output: Output<'_>| {
        if let Output::Frame(seen) = output {
            show_frame(&seen, &mut analysis);
        }
    };
    for (bytes, index) in chunks.iter().zip(0..) {
        decoder.push(Chunk { bytes, time: Some(1_800_000_000_000 + 200 * index), direction: None, row: 0 }, &mut show);
    }
    decoder.flush(&mut show);
    show_verdict(analysis);
}

pub fn show_verdict(mut analysis: Feed<Analysis>) {
    analysis.settle();
    analysis.assessment().verdict().headline.render(Lang::Chinese);
}
