//! Starts a demo, and plays those that run faster than the clock.

use cellwire_capture::recording::Record;
use cellwire_decode::Direction;
use cellwire_model::{Description, Installation, Millis, Nameplate, SiteLoad, YEAR};
use cellwire_session::{Options, Task};
use cellwire_sim::{Rehearsal, SensorString};

use super::Core;
use crate::demo::Demo;
use crate::link::Link;

use crate::scene::Slot;
use crate::sites::Sites;
use crate::visit::Visit;

/// A demo's test has one battery, of either kind.
pub(super) fn rate_demo(description: &mut Description, mah: Option<i32>) {
    ["bank", "string"].into_iter().for_each(|key| description.nameplate_mut(key).rated_mah = mah);
}

/// What a technician would have typed at the first visit.
fn describe_demo(description: &mut Description, installed: String) {
    let (rated_mah, reference_uohm) = (Some(100_000), Some(SensorString::NEW_UOHM));
    *description.nameplate_mut("string") = Nameplate { rated_mah, reference_uohm, installed, ..Nameplate::default() };
    for (key, load, needed_min) in
        [("bank", SiteLoad::Milliamps(30_000), 480), ("string", SiteLoad::Milliwatts(8_000_000), 60)]
    {
        let installation = Installation { load: Some(load), needed_min: Some(needed_min), ..Installation::default() };
        description.installations.insert(key.into(), installation);
    }
}

impl Core {
    /// The demo that is running, or that was last.
    pub fn demo(&self) -> Demo {
        self.demo
    }

    pub fn fleet(&self) -> Option<&Sites> {
        self.fleet.as_ref()
    }

    pub(super) fn show_fleet(&mut self, is_on: bool) {
        self.fleet = is_on.then(|| Sites::fleet(self.clock.wall(), self.zone()));
    }

    /// A port that is open is not closed for it.
    pub(super) fn start_demo(&mut self, demo: Demo) {
        if self.has_ports() {
            return;
        }

        (self.demo, self.fleet) = (demo, None);
        self.begin_visit(true, if demo.is_discharge() { Rehearsal::LENGTH_MS } else { 0 });
        let now = self.now();
        let local = now + i64::from(self.clock.utc_offset_minutes()) * 60_000;
        let lines = match demo {
            Demo::Faulty => cellwire_sim::demo(now, local),
            Demo::Sound => cellwire_sim::healthy(now, local),
            Demo::Worn => cellwire_sim::worn(now, local),
            Demo::Causes => cellwire_sim::causes(now, local),
            Demo::StringTest => return self.rehearse(Rehearsal::string(now - Rehearsal::LENGTH_MS)),
            Demo::BankTest => return self.rehearse(Rehearsal::bank(now - Rehearsal::LENGTH_MS)),
        };
        for line in lines {
            let mut options = Options::default();
            (options.family, options.baud, options.dialect) =
                (Some(line.family), Some(line.baud), self.settings.dialect);
            self.add_link(|number| Link::simulated(number, options, line.wire, now));
        }
        let years = if demo == Demo::Worn { 7 } else { 2 };
        let installed = self.zone().date(self.clock.wall() - years * YEAR).unwrap_or_default();
        self.describe(|description| describe_demo(description, installed));
    }

    /// A string is Clear only once its resistances are read, so these two demos test them by themselves.
    pub(super) fn survey_sound_demo(&mut self) {
        let is_untested = |visit: &&Visit| {
            let mut sensors = visit.scene().site().sensors.values();
            visit.header.is_demo && sensors.all(|sensor| sensor.resistance.is_none())
        };
        if matches!(self.demo, Demo::Sound | Demo::Worn) && self.visit.as_ref().filter(is_untested).is_some() {
            let now = self.now();
            let searched = self.links.iter_mut().filter(|link| link.port().is_none() && !link.line.is_incomplete());
            // Only the string's line takes it.
            searched.for_each(|link| _ = link.line.start(Task::Survey, now));
        }
    }

    fn rehearse(&mut self, rehearsal: Rehearsal) {
        let rated_mah = Some(rehearsal.rated_mah());
        self.rehearsal = Some((Box::new(rehearsal), self.clock.uptime()));
        self.describe(|description| rate_demo(description, rated_mah));
    }

    /// Records all that is due of the scripted discharge.
    pub(super) fn play_rehearsal(&mut self) {
        let (Some((rehearsal, began)), Some(visit)) = (&mut self.rehearsal, &mut self.visit) else { return };
        rehearsal.advance(self.clock.uptime() - *began, |time: Millis, is_sent, bytes| {
            let direction = if is_sent { Direction::Sent } else { Direction::Received };
            visit.record(&Record::Bytes { line: 0, time, direction, bytes });
        });
        visit.tick(rehearsal.now());
        if rehearsal.is_over() {
            visit.record(&Record::Closed { line: 0, time: rehearsal.now() });
            self.rehearsal = None;
            self.observe();
            self.save();
            self.redraw(Slot::Visit);
        }
    }
}
