//! The visit under way, on real lines or in the demo. All that it shows is derived from what it records.

use cellwire_capture::recording::{Decoders, Header, Record};
use cellwire_report::{Analysis, Rules, Source};
use cellwire_site::{Choices, Log, Millis};

use crate::paperwork::Paperwork;
use crate::recorder::Recorder;
use crate::scene::Scene;

/// The traffic view reaches back so far. The recording has all.
const FRAMES_KEPT: usize = 100_000;

#[derive(Debug)]
pub struct Visit {
    pub header: Header,
    pub(crate) recorder: Recorder,
    log: Log,
    analysis: Analysis,
    paperwork: Paperwork,
    decoders: Decoders,
}

impl Visit {
    pub(crate) fn new(id: String, header: Header, rules: Rules) -> Self {
        Self {
            header,
            recorder: Recorder::new(id, header),
            log: Log::default(),
            decoders: Decoders::new(Choices::new(rules.settings.dialect, None)),
            analysis: Analysis::new(rules),
            paperwork: Paperwork::default(),
        }
    }

    /// What it is stored under, once it is.
    pub fn id(&self) -> &str {
        &self.recorder.row().id
    }

    pub fn scene(&self) -> Scene<'_> {
        let Self { log, analysis, paperwork, .. } = self;
        let source = if self.header.is_demo { Source::Demo } else { Source::Live };
        Scene { source, log, analysis, assessment: analysis.assessment(), paperwork, frame: None }
    }

    pub(crate) fn record(&mut self, record: &Record<'_>) {
        self.recorder.push(record);
        self.decoders.push(record, |output| {
            self.log.record(&output);
            self.analysis.record(&output);
        });
        match *record {
            Record::Note { key, text, .. } => self.paperwork.take_note(key, text),
            Record::Closed { line, .. } => self.analysis.cut_off(line),
            _ => {}
        }
    }

    /// About once a second while a line is open.
    pub(crate) fn tick(&mut self, now: Millis) {
        self.analysis.tick(now);
        self.log.keep_last(FRAMES_KEPT);
    }

    /// Makes all that was recorded ready for storing.
    pub(crate) fn cut(&mut self, now: Millis) {
        self.recorder.cut(now, self.analysis.site().devices().next().is_some());
    }

    pub(crate) fn set_rules(&mut self, rules: Rules) {
        self.decoders.choose(Choices::new(rules.settings.dialect, None));
        self.analysis.set_rules(rules);
    }
}
