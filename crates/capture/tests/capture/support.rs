use cellwire_capture::{Ingest, IngestError, Summary};
use cellwire_decode::{Choices, Log, Seen};
pub use cellwire_words::figure::hex;
use cellwire_words::{Lang, Phrase};
use proptest::test_runner::{Config, RngSeed};

use crate::conversation::Message;

/// The same cases on every run, unless `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1363),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

pub struct Decoded {
    pub log: Log,
    pub summary: Summary,
}

/// Decodes as the page's worker does: a piece at a time, with the frames carried over in batches.
pub fn decode_in_pieces(input: &[u8], piece_len: usize) -> Result<Decoded, IngestError> {
    let (mut ingest, mut log) = (Ingest::new(Choices::default()), Log::default());
    for piece in input.chunks(piece_len) {
        ingest.push(piece)?;
        log.append_batch(&ingest.take_log().to_batch());
    }
    let (rest, summary) = ingest.finish()?;
    log.append_batch(&rest.to_batch());
    Ok(Decoded { log, summary: serde_json::from_slice(&serde_json::to_vec(&summary).unwrap()).unwrap() })
}

pub fn decode(input: impl AsRef<[u8]>) -> Decoded {
    decode_in_pieces(input.as_ref(), usize::MAX).unwrap()
}

impl Decoded {
    pub fn seen(&self) -> Vec<Seen<'_>> {
        self.log.frames(self.log.range()).map(|(_, seen)| seen).collect()
    }

    /// The first frame that is not as sent, with the lines of `text` around it.
    pub fn difference(&self, messages: &[Message], text: &str) -> Option<String> {
        let (found, expected) = (self.frames(), messages.iter().map(|it| hex(&it.bytes, "")).collect::<Vec<_>>());
        let at = (0..found.len().max(expected.len())).find(|at| found.get(*at) != expected.get(*at))?;
        let row = self.log.get(at.saturating_sub(1)).map_or(0, |seen| seen.entry.row as usize);
        let text = text.replace("\r\n", "\n");
        let lines: Vec<_> = text.split(['\r', '\n']).skip(row.saturating_sub(1)).take(30).collect();
        Some(format!("frame {at}\nfound    {:?}\nexpected {:?}\n{}", found.get(at), expected.get(at), lines.join("\n")))
    }

    /// Each frame in hex, a damaged one behind a `!`.
    pub fn frames(&self) -> Vec<String> {
        let mark = |seen: &Seen<'_>| if seen.entry.problem.is_some() { "!" } else { "" };
        self.seen().iter().map(|seen| format!("{}{}", mark(seen), hex(seen.bytes, ""))).collect()
    }
}

pub fn english(phrase: Phrase) -> String {
    phrase.render(Lang::English)
}
