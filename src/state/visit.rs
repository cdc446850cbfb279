//! The visit under way, on real lines or in the demo. All that it shows is derived from what it records.

use cellwire_capture::recording::{Decoders, Header, Record};
use cellwire_report::{Analysis, Zone};
use cellwire_site::{Log, Millis};

use super::recorder::Recorder;
use super::scene::{self, Slot};
use super::watched::{Watch, watched};
use super::{Detail, Paperwork, settings};
use crate::browser::clock;

/// The traffic view reaches back so far. The recording has all.
const FRAMES_KEPT: usize = 100_000;

pub struct Visit {
    pub header: Header,
    pub log: Log,
    pub analysis: Analysis,
    pub paperwork: Paperwork,
    pub(super) recorder: Recorder,
    decoders: Decoders,
}

watched!(pub VISIT: Option<Visit>);

impl Visit {
    fn take(&mut self, record: &Record<'_>) {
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
}

pub(super) fn begin(is_demo: bool) {
    end();
    let header = Header::new(clock::now(), clock::utc_offset_minutes(), is_demo);
    VISIT.assign(Some(Visit {
        header,
        log: Log::default(),
        analysis: Analysis::new(settings::rules(Zone::new(header.utc_offset_minutes))),
        paperwork: Paperwork::default(),
        recorder: Recorder::begin(header),
        decoders: Decoders::new(settings::choices(None)),
    }));
    let (site, technician) = settings::SETTINGS.view(|it| (it.site.clone(), it.technician.clone()));
    note(Detail::Site.key(), &site);
    note(Detail::Technician.key(), &technician);
    scene::renew(Slot::Visit);
}

/// The caller has closed its lines.
pub(super) fn end() {
    save();
    VISIT.assign(None);
}

pub fn is_demo() -> bool {
    VISIT.view(|visit| visit.as_ref().is_some_and(|visit| visit.header.is_demo))
}

/// Whether ending it would lose what the browser could not store.
pub fn has_unsaved() -> bool {
    VISIT.view(|visit| visit.as_ref().is_some_and(|visit| visit.recorder.is_failing() && !visit.header.is_demo))
}

fn with_visit(change: impl FnOnce(&mut Visit)) {
    VISIT.change_quietly(|visit| visit.as_mut().map(change));
}

pub(super) fn record(record: &Record<'_>) {
    with_visit(|visit| visit.take(record));
}

pub(super) fn note(key: &str, text: &str) {
    record(&Record::Note { time: clock::now(), key, text });
    save();
    VISIT.redraw();
}

/// About once a second while a line is open.
pub(super) fn tick(now: Millis) {
    with_visit(|visit| {
        visit.analysis.tick(now);
        visit.log.keep_last(FRAMES_KEPT);
    });
    save();
}

pub(super) fn save() {
    with_visit(|visit| visit.recorder.save(visit.analysis.site().devices().next().is_some()));
}

pub(super) fn apply_rules() {
    with_visit(|visit| {
        visit.analysis.set_rules(settings::rules(visit.analysis.assessment().rules().zone));
        visit.decoders.choose(settings::choices(None));
    });
    VISIT.redraw();
}
