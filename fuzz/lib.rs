//! What the targets share: all that the page may do with a frame.

mod reader;

use cellwire_report::{Analysis, Rules};
use cellwire_site::Seen;
use cellwire_words::Lang;

pub use self::reader::open_file;

pub fn new_analysis() -> Analysis {
    Analysis::new(Rules::default())
}

pub fn show_frame(seen: &Seen<'_>, analysis: &mut Analysis) {
    seen.meaning().render(Lang::English);
    seen.candidates();
    assert!(seen.fields().iter().all(|field| seen.bytes.get(field.range.clone()).is_some()));
    assert!(seen.entry.problem.is_none() || seen.readings().is_empty());
    seen.readings();
    analysis.apply(seen);
}

pub fn show_verdict(mut analysis: Analysis) {
    analysis.settle();
    analysis.assessment().verdict().headline.render(Lang::Chinese);
}
