//! The lead-acid blocks and their string monitors.

use cellwire_model::{Device, DeviceId, Resistance, Sensor};
use cellwire_terms::Term;
use cellwire_words::figure::{amps, celsius, fixed, milliohms, volts};
use cellwire_words::findings::{DOUBTFUL_VALUE, GROUP_BLOCKS};
use cellwire_words::report::*;
use cellwire_words::wear::BLOCKS_OF;
use cellwire_words::{Phrase, frames, say};

use super::sheet::{Sheet, listed, or_dash, when};
use crate::html::phrases;

type Show = fn(i32) -> String;

/// The figure, and what must be said with it.
fn resistance(sensor: &Sensor) -> (Phrase, Phrase) {
    let doubt = when(sensor.resistance_may_be_error_mark(), frames::MAYBE_ERROR_MARK);
    match sensor.resistance.map(|last| last.value) {
        None => (or_dash(None), Phrase::default()),
        Some(Resistance::OverRange) => (Term::OverRange.into(), Phrase::default()),
        Some(Resistance::Measured { uohm: uohm @ 1.. }) => (milliohms(uohm).into(), doubt),
        Some(Resistance::Cached { uohm: uohm @ 1.. }) => {
            (milliohms(uohm).into(), listed([say!(frames::LABELLED, Term::Resistance, Term::Cached), doubt]))
        }
        Some(_) => (or_dash(None), say!(frames::LABELLED, Term::Resistance, DOUBTFUL_VALUE)),
    }
}

impl Sheet<'_> {
    pub(super) fn blocks(&mut self) {
        if self.state.site().sensors.is_empty() {
            return;
        }
        self.heading(GROUP_BLOCKS);
        let heads = phrases![
            DEVICE,
            Term::Id,
            Term::Version,
            Term::Voltage,
            READ_AT,
            Term::Temperature,
            READ_AT,
            Term::Resistance,
            READ_AT,
            REMARK
        ];
        self.start_table("numeric dense", &heads);
        self.state.site().sensors.iter().for_each(|(id, sensor)| self.block(*id, sensor));
        self.end_table();
    }

    pub(super) fn commissioned(&mut self, sensors: &[DeviceId]) {
        if sensors.is_empty() {
            return;
        }
        self.heading(COMMISSIONED_SENSORS);
        self.start_table("numeric", &phrases![DEVICE, Term::Address, Term::Id]);
        for id in sensors {
            let Device::Sensor(address) = id.device else { continue };
            let cells = phrases![self.state.name(*id), address, or_dash(self.state.site().serial(*id))];
            self.row("", &cells);
        }
        self.end_table();
    }

    pub(super) fn string_totals(&self, line: u8, index: u8) -> Phrase {
        let string = self.state.strings(line).get(usize::from(index)).copied().unwrap_or_default();
        let expected = self.state.layout(line).blocks.map(usize::from).filter(|all| *all > string.blocks);
        listed([
            expected.map(|all| say!(BLOCKS_OF, string.blocks, all)).unwrap_or_default(),
            when(string.blocks > 1, say!(STRING_TOTALS, string.blocks, volts(string.sum_mv, 2))),
            when(string.left_out > 0, say!(LEFT_OUT, string.left_out)),
        ])
    }

    fn block(&mut self, id: DeviceId, sensor: &Sensor) {
        let ((class, standing), (resistance, caveat)) = (self.standing(id, &sensor.contact), resistance(sensor));
        let is_negative = sensor.temp_deci_c.is_some_and(|last| last.value < 0);
        let cells = [
            self.state.name(id),
            or_dash(sensor.id.map(|id| id.to_string())),
            or_dash(sensor.version.map(|version| version.to_string())),
            or_dash(sensor.voltage.map(|last| fixed(last.value.uv, 6, last.value.decimals(), "V"))),
            self.time(sensor.voltage.and_then(|last| last.at)),
            or_dash(sensor.temp_deci_c.map(|last| celsius(last.value))),
            self.time(sensor.temp_deci_c.and_then(|last| last.at)),
            resistance,
            self.time(sensor.resistance.and_then(|last| last.at)),
            listed([standing, when(is_negative, frames::ASSUMED_SIGN), caveat]),
        ];
        self.row(class, &cells);
    }

    pub(super) fn monitors(&mut self) {
        for (id, monitor) in &self.state.site().monitors {
            self.raw("<section>");
            self.device_heading("h3", *id, &monitor.contact);
            self.start_values();
            let values: [(Term, _, Show); 4] = [
                (Term::StringVoltage, monitor.voltage_mv, |mv| volts(mv, 2)),
                (Term::StringCurrent, monitor.current_ma, amps),
                (Term::Ripple, monitor.ripple_centi_pct, |centi_pct| fixed(centi_pct, 2, 2, "%")),
                (Term::Temperature, monitor.temp_deci_c, celsius),
            ];
            for (term, last, show) in values {
                let Some(last) = last else { continue };
                let remarks = [
                    when(term == Term::StringCurrent, SIGN_UNKNOWN),
                    when(last.value < 0, frames::ASSUMED_SIGN),
                    last.other.map(|other| say!(frames::OR_ELSE, show(other))).unwrap_or_default(),
                    when(last.odd_spare, frames::ODD_SPARE),
                ];
                self.value(term.into(), show(last.value).into(), last.at, listed(remarks));
            }
            self.end_table();
            self.raw("</section>");
        }
    }
}
