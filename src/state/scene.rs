//! What the views show: the visit under way, or a capture or recording that was opened. Both may exist at once.

use cellwire_report::{Analysis, Assessment, Source, Zone};
use cellwire_site::{Log, Millis, Site};
use leptos::prelude::Memo;

use super::lines::LINKS;
use super::opened::OPENED;
use super::visit::{self, VISIT};
use super::watched::{Watch, watched};
use super::{Detail, Paperwork, settings};
use crate::browser::clock;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Slot {
    #[default]
    Visit,
    Opened,
}

watched!(pub SHOWN: Slot);
watched!(EDITIONS: [u32; 2]);

pub struct Scene<'a> {
    pub source: Source,
    pub log: &'a Log,
    /// Of the whole visit or capture.
    pub analysis: &'a Analysis,
    /// As of the selected frame, where a capture has one.
    pub assessment: &'a Assessment,
    pub paperwork: &'a Paperwork,
}

impl Scene<'_> {
    pub fn site(&self) -> &Site {
        self.assessment.site()
    }

    pub fn now(&self) -> Option<Millis> {
        self.assessment.now()
    }

    pub fn zone(&self) -> Zone {
        self.assessment.rules().zone
    }
}

impl Slot {
    /// Gives the default where the slot is empty.
    pub fn scene<R: Default>(self, read: impl FnOnce(&Scene<'_>) -> R) -> R {
        let (mut read, mut result) = (Some(read), None);
        self.lend(&mut |scene| result = read.take().map(|read| read(scene)));
        result.unwrap_or_default()
    }

    /// Not generic, so that its code is in the file once.
    fn lend(self, read: &mut dyn FnMut(&Scene<'_>)) {
        match self {
            Self::Visit => VISIT.view(|visit| {
                let Some(visit) = visit else { return };
                let (log, analysis, paperwork) = (&visit.log, &visit.analysis, &visit.paperwork);
                let source = if visit.header.is_demo { Source::Demo } else { Source::Live };
                read(&Scene { source, log, analysis, assessment: analysis.assessment(), paperwork });
            }),
            Self::Opened => OPENED.view(|opened| opened.iter().for_each(|opened| read(&opened.scene()))),
        }
    }

    pub fn is_filled(self) -> bool {
        self.scene(|_| true)
    }

    /// Changes whenever the slot's frames are replaced by others.
    pub fn edition(self) -> u32 {
        EDITIONS.view(|editions| editions[self as usize])
    }
}

pub fn scene<R: Default>(read: impl FnOnce(&Scene<'_>) -> R) -> R {
    SHOWN.value().scene(read)
}

/// Changes with the scene, but while a line feeds it only once in `ms`: for what is costly to draw.
pub fn paced(ms: Millis) -> Memo<i64> {
    Memo::new(move |last| {
        let is_fed = scene(|_| SHOWN.value() == Slot::Visit && LINKS.view(|links| !links.is_empty()));
        if is_fed { clock::now() / ms } else { last.map_or(0, |last| last - 1) }
    })
}

/// The slot holds something new, which is now shown.
pub(super) fn renew(slot: Slot) {
    next_edition(slot);
    SHOWN.assign(slot);
}

pub(super) fn next_edition(slot: Slot) {
    EDITIONS.change(|editions| editions[slot as usize] += 1);
}

/// A visit records it. The site and the technician are also kept for the next visit.
pub fn set_detail(detail: Detail, text: &str) {
    if SHOWN.value() == Slot::Opened {
        return OPENED.change(|opened| opened.iter_mut().for_each(|it| it.paperwork.take_note(detail.key(), text)));
    }
    visit::note(detail.key(), text);
    settings::edit(|settings| match detail {
        Detail::Site => settings.site = text.into(),
        Detail::Technician => settings.technician = text.into(),
        Detail::Notes => {}
    });
}
