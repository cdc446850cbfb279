//! The demo's fleet: made-up batteries, judged like real ones. It is never stored.

use cellwire_analysis::{Analysis, Limits};
use cellwire_capture::recording::Header;
use cellwire_model::{
    BlockReading, BlockVoltage, DAY, Description, Device, Event, Installation, Millis, Moment, Nameplate, PackDetails,
    PackReading, PackStatus, PackValues, Probe, ProbeGroup, Reading, Resistance, Role, Sink, SiteLoad, Traffic, Values,
    YEAR, Zone,
};
use cellwire_terms::Term;

use super::book::Sites;

const SITES: u32 = 24;
const VISITS: u32 = 4;
const POLLS: Millis = 4;
const NEW_UOHM: u32 = 4000;

/// One site, at an age of so many visits.
#[derive(Clone, Copy)]
struct Battery {
    site: u32,
    age: u32,
}

impl Battery {
    fn is_lithium(self) -> bool {
        self.site % 3 == 1
    }

    /// In thousandths. Most units wear slowly, a few fast, and at two sites all do.
    fn wear(self, unit: u8) -> u32 {
        let scatter = (self.site * 31 + u32::from(unit) * 17) % 11;
        let a_visit = match self.site % 12 {
            2 => 135 + scatter,
            4 | 5 | 9 if u32::from(unit) == self.site % 4 + 1 => 40 + self.site * 6,
            _ => 8 + scatter,
        };
        a_visit * self.age
    }

    fn description(self, installed: String) -> Description {
        let (key, model, reference_uohm, blocks) = match self.is_lithium() {
            true => ("bank", "LFP-48100", None, None),
            false => (
                "string",
                if self.site.is_multiple_of(2) { "AGM-12-100" } else { "GEL-12-100" },
                Some(NEW_UOHM as i32),
                Some(4),
            ),
        };
        let ma = if self.is_lithium() { 25_000 + self.site * 800 } else { 5000 + self.site * 150 };
        let wiring = Installation {
            blocks,
            load: Some(SiteLoad::Milliamps(ma as i32)),
            needed_min: Some(480),
            ..Installation::default()
        };
        let plate = Nameplate {
            model: model.into(),
            rated_mah: Some(100_000),
            installed,
            reference_uohm,
            ..Nameplate::default()
        };
        let (nameplates, installations) = ([(key.into(), plate)].into(), [(key.into(), wiring)].into());
        Description { name: format!("DEMO-{:02}", self.site + 1), nameplates, installations, ..Description::default() }
    }

    fn reading(self, unit: u8) -> (Device, Values) {
        let serial = 100_000 + self.site * 100 + u32::from(unit);
        if !self.is_lithium() {
            let block = BlockReading {
                voltage: Some(BlockVoltage { uv: 13_560_000 + serial % 5 * 8000, is_fine: false }),
                temp_deci_c: Some(240),
                resistance: Some(Resistance::Measured { uohm: NEW_UOHM + NEW_UOHM * self.wear(unit) / 1000 }),
                id: Some(serial),
                version: None,
            };
            return (Device::Sensor(unit), Values::Block(block));
        }
        let full_mah = Some(101_000 - self.wear(unit) * 40);
        let values = PackValues {
            cells_mv: (0..16).map(|cell| 3380 + (serial + cell) as u16 % 5).collect(),
            temperatures: vec![Probe { name: Term::CellTemperature.nth(0), deci_c: 240, group: ProbeGroup::Main }],
            current_ma: Some(0),
            voltage_mv: Some(54_110),
            remaining_mah: full_mah,
            full_mah,
            design_mah: Some(100_000),
            cycles: Some(self.age as u16 * 20),
            ..PackValues::default()
        };
        let status = PackStatus {
            is_complete: true,
            charge_mosfet: Some(true),
            discharge_mosfet: Some(true),
            ..PackStatus::default()
        };
        let details = PackDetails { serial: Some(format!("DEMO{serial}")), ..PackDetails::default() };
        (
            Device::Pack(unit),
            Values::Pack(Box::new(PackReading { values, status: Some(status), details, ..PackReading::default() })),
        )
    }

    fn poll(self, analysis: &mut Analysis, started: Millis) {
        for (poll, unit) in (0..POLLS).flat_map(|poll| (1..=4).map(move |unit| (poll, unit))) {
            let (time, (device, values)) = (Some(started + poll * 5000), self.reading(unit));
            let at = Moment { frame: analysis.site().frames, time };
            analysis.take(Event::Reading(Reading { at, address: device.on(0), values }));
            analysis.take(Event::Frame(Traffic {
                time,
                role: Role::Reply,
                device: Some(device),
                ..Traffic::default()
            }));
        }
        analysis.settle();
    }
}

impl Sites {
    pub(crate) fn fleet(now: Millis, zone: Zone) -> Self {
        let mut fleet = Self::default();
        for (site, age) in (0..SITES).flat_map(|site| (1..=VISITS).map(move |age| (site, age))) {
            let last = now - Millis::from(site * 37 % 200 + 1) * DAY;
            let (battery, started) = (Battery { site, age }, last - Millis::from(VISITS - age) * YEAR / 2);
            let (id, installed) = (format!("{started}-demo"), zone.date(last - 3 * YEAR).unwrap_or_default());
            let description = battery.description(installed);
            let mut analysis = Analysis::new(fleet.rules(&id, &Limits::default(), zone));
            analysis.set_description(&description);
            battery.poll(&mut analysis, started);
            fleet.sum_up_log(&id, &Header::new(started, zone.offset_minutes, false), &analysis, &description, started);
            fleet.set_paperwork(&id, "technician", &format!("T{}", site % 6 + 1), started);
        }
        fleet
    }
}
