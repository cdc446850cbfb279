//! What the views show: the visit under way, or a capture or recording that was opened. Both may exist at once.

use cellwire_analysis::{Analysis, Assessment};
use cellwire_analysis::{ChartEvent, ChartEventKind};
use cellwire_decode::Log;
use cellwire_model::{Description, Device, DeviceId, Millis, Site, Zone};
use cellwire_report::Source;
use cellwire_session::{Names, WriteRecord};
use cellwire_words::Phrase;
use cellwire_words::findings::FRAME_NUMBER;
use cellwire_words::say;

use crate::paperwork::Paperwork;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Slot {
    #[default]
    Visit,
    Opened,
}

#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    pub source: Source,
    pub log: &'a Log,
    /// Of the whole visit or capture.
    pub analysis: &'a Analysis,
    /// As of the selected frame, where a capture has one.
    pub assessment: &'a Assessment,
    pub paperwork: &'a Paperwork,
    /// Its frames are still being judged, so its verdict is not the last word.
    pub is_partial: bool,
    pub(crate) frame: Option<usize>,
}

impl<'a> Scene<'a> {
    pub fn site(&self) -> &'a Site {
        self.assessment.site()
    }

    pub fn description(&self) -> &'a Description {
        &self.analysis.assessment().rules().description
    }

    /// What the user calls a device on a line, and its rails.
    pub fn names(&self, line: u8, device: Option<Device>) -> Names<'a> {
        let label = device.and_then(|device| self.description().label(self.site(), device.on(line)));
        Names { label, rails: &self.description().rail_names }
    }

    /// The device and what was done to it, by the user's names.
    pub fn action(&self, write: &WriteRecord) -> Phrase {
        write.action(self.names(write.line, write.device))
    }

    /// The addresses that were commissioned in this visit and still have a sensor, rising.
    pub fn commissioned(&self) -> Vec<DeviceId> {
        let given = self.paperwork.writes.iter().filter_map(|it| Some(Device::Sensor(it.given_address()?).on(it.line)));
        let given: Vec<DeviceId> = given.collect();
        self.site().sensors.keys().copied().filter(|id| given.contains(id)).collect()
    }

    pub fn now(&self) -> Option<Millis> {
        self.assessment.now()
    }

    /// Where the chosen frame stands on a chart.
    pub fn chosen_frame_mark(&self) -> Option<ChartEvent> {
        let (frame, time) = (self.frame?, self.log.get(self.frame?)?.entry.time?);
        Some(ChartEvent::new(time, ChartEventKind::ChosenFrame, say!(FRAME_NUMBER, frame + 1)))
    }

    pub fn zone(&self) -> Zone {
        self.assessment.rules().zone
    }

    /// What a clock on the wall showed at a recorded time, counted from 1970.
    pub fn local_time(&self, time: Millis) -> Millis {
        let offset_minutes = self.zone().offset_minutes.saturating_sub(self.paperwork.zone(0).offset_minutes);
        time.saturating_sub(self.paperwork.lag()).saturating_add(Millis::from(offset_minutes) * 60_000)
    }

    /// A time on the laptop's clock, as it would be recorded here.
    pub fn recorded_time(&self, wall: Millis) -> Millis {
        wall.saturating_add(self.paperwork.lag())
    }

    /// The frame that the user has made the views stand at.
    pub fn frame(&self) -> Option<usize> {
        self.frame
    }
}
