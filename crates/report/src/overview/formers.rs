//! The units that were replaced during a visit, or have left their address.

use cellwire_analysis::{Assessment, Finding, Subject};
use cellwire_model::{Equipment, Former};
use cellwire_terms::Term;
use cellwire_words::figure::{amp_hours, milliohms, volts};
use cellwire_words::report::{DEVICE, FINDINGS, LAST_VALUES, READ_AT};
use cellwire_words::{Phrase, Text};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormerRow {
    /// Under [`FormerRow::HEADS`].
    pub cells: [Phrase; 4],
}

impl FormerRow {
    pub const HEADS: [Text; 4] = [DEVICE, LAST_VALUES, READ_AT, FINDINGS];

    /// `findings` are the assessment's own.
    pub fn of(state: &Assessment, former: &Former, findings: &[Finding]) -> Self {
        let values = match &former.equipment {
            Equipment::Pack(pack) => [
                pack.values().and_then(|values| values.voltage_mv).map(|mv| volts(mv, 2).into()),
                pack.values().and_then(|values| values.full_mah).map(|mah| amp_hours(mah).into()),
            ],
            Equipment::Sensor(sensor) => [
                sensor.voltage.map(|last| volts(last.value.mv(), 3).into()),
                sensor
                    .resistance_uohm()
                    .map(|uohm| milliohms(uohm).into())
                    .or(sensor.is_over_range().then(|| Term::OverRange.into())),
            ],
        };
        let subject = Subject::Former(former.address, former.equipment.unit());
        let own = findings.iter().filter(|finding| finding.subject == subject);
        let read_at = former.equipment.contact().last_heard().map(|time| state.rules().zone.date_time(time));
        Self {
            cells: [
                state.site().former_name(former),
                Phrase::join(values.into_iter().flatten(), " · "),
                read_at.unwrap_or_default().into(),
                Phrase::join(own.map(|finding| finding.headline.clone()), " · "),
            ],
        }
    }
}
