//! The model of a pack under the keys of the exports, whatever protocol filled it.

use cellwire_codec::ydt1363::Severity;
use cellwire_codec::{Protocol, Telemetry, Term};

use super::keys::{Reading, assumed, english, scaled};
use crate::{PackStatus, PackValues, Probe};

/// An empty list of alarms is given only where it proves that there are none.
pub(super) fn status(status: PackStatus) -> Reading {
    let names = |states: bool| {
        let wanted = status.conditions.iter().filter(|condition| (condition.severity == Severity::State) == states);
        let names: Vec<String> = wanted.map(|condition| english(condition.name)).collect();
        Some(names).filter(|names| !names.is_empty() || status.is_complete)
    };
    Reading { alarms: names(false), states: names(true), balancing: status.balancing, ..Reading::default() }
}

/// The first `listed` temperatures are `temps_c`, and the rest `more_temps_c`.
pub(super) fn values(values: PackValues, listed: usize, rest: Reading) -> Reading {
    let celsius = |probes: &[Probe]| probes.iter().map(|probe| scaled(probe.deci_c, 10)).collect::<Option<Vec<f64>>>();
    let (temps, more) = values.temperatures.split_at(listed.min(values.temperatures.len()));
    let [remaining_ah, full_ah, design_ah, voltage_v] =
        [values.remaining_mah, values.full_mah, values.design_mah, values.voltage_mv].map(|milli| scaled(milli?, 1000));
    let soh_permille = values.stated_soh_permille.map(u32::from).or(values.soh_permille());
    Reading {
        lowest_cell_mv: values.cell_range_mv.map(|[lowest, _]| lowest),
        highest_cell_mv: values.cell_range_mv.map(|[_, highest]| highest),
        temps_c: celsius(temps).filter(|_| values.voltage_mv.is_some() || !temps.is_empty()),
        more_temps_c: celsius(more).filter(|more| !more.is_empty()),
        current_a: values.current_ma.and_then(|ma| scaled(ma, 1000)),
        voltage_v,
        remaining_ah,
        full_ah,
        design_ah,
        cycles: values.cycles,
        soc_pct: values.soc_permille().and_then(|permille| scaled(permille, 10)),
        soh_pct: soh_permille.and_then(|permille| scaled(permille, 10)),
        assumed: values.assumption(Term::Current).or(values.assumption(Term::Capacity)).map(assumed),
        cells_mv: Some(values.cells_mv).filter(|cells| !cells.is_empty()),
        ..rest
    }
}

pub(super) fn telemetry(protocol: Protocol, pack: &Telemetry) -> Reading {
    let reports = pack.status.as_ref().map(PackStatus::of_telemetry).map(status).unwrap_or_default();
    let reading = values(PackValues::of_telemetry(protocol, pack), pack.temperatures.len(), reports);
    let [maker, model, hardware, version, serial, pack_serial] =
        [Term::Maker, Term::DeviceName, Term::HardwareVersion, Term::Version, Term::SerialNumber, Term::PackProduct]
            .map(|term| pack.text(term).map(String::from));
    // Tian Power gives a decimal more than the model holds.
    let soc_pct = pack.soc_centi_pct.and_then(|centi_pct| scaled(centi_pct, 100)).or(reading.soc_pct);
    Reading { maker, model, hardware, version, serial, pack_serial, soc_pct, ..reading }
}
