//! A file, read as the page reads it.

use cellwire_capture::Ingest;
use cellwire_capture::export::{CsvExport, JsonExport};
use cellwire_decode::Choices;
use cellwire_words::Lang;

use crate::{new_analysis, show_frame, show_verdict};

pub fn open_file(file: &[u8]) {
    let mut ingest = Ingest::new(Choices::default());
    let pushed = file.chunks(file.len() % 509 + 1).try_for_each(|piece| ingest.push(piece));
    let Ok((log, summary)) = pushed.and_then(|()| ingest.finish()) else { return };
    assert_eq!(summary.frames, log.range().len() as u64);
    for phrase in summary
        .problems()
        .into_iter()
        .chain(summary.diagnosis())
        .chain(summary.questions())
        .chain(summary.remarks())
        .chain([summary.format()])
    {
        phrase.render(Lang::English);
    }
    let (mut analysis, mut out) = (new_analysis(), Vec::new());
    let (mut json, mut csv) = (JsonExport::new(0), CsvExport::new(summary.clock, 0));
    for (_, seen) in log.frames(log.range()) {
        show_frame(&seen, &mut analysis);
        json.push(&seen, &mut out);
        csv.push(&seen, &mut out);
    }
    show_verdict(analysis);
}
