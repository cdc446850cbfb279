//! The telemetry of any pack that does not speak YD/T 1363, as a reading.

use cellwire_codec::{Name, Protocol, Status, Telemetry, Term};
use cellwire_model::{PackDetails, PackReading, PackStatus, PackValues, Probe, ProbeGroup};
use cellwire_words::frames;

pub(crate) fn reading(protocol: Protocol, pack: Telemetry) -> PackReading {
    let text = |term| pack.text(term).map(String::from);
    let details = PackDetails {
        maker: text(Term::Maker),
        model: text(Term::DeviceName),
        hardware: text(Term::HardwareVersion),
        product: None,
        version: text(Term::Version),
        serial: text(Term::SerialNumber),
        pack_serial: text(Term::PackProduct),
    };
    let may_be_totals = matches!(protocol, Protocol::Modbus(map) if map.may_be_totals());
    let assumptions = [
        pack.is_current_assumed.then_some((Term::Current, frames::ASSUMED_10_MA_BY_MAP)),
        may_be_totals.then_some((Term::Capacity, frames::MAYBE_TOTALS)),
    ];
    let probe = |group| move |&(name, deci_c): &(Name, i32)| Probe { name, deci_c, group };
    let main = pack.temperatures.iter().map(probe(ProbeGroup::Main));
    let values = PackValues {
        cell_range_mv: pack.cell_range_mv,
        temperatures: main.chain(pack.more_temperatures.iter().map(probe(ProbeGroup::Extra))).collect(),
        current_ma: pack.current_ma,
        voltage_mv: pack.voltage_mv,
        port_mv: pack.port_mv,
        remaining_mah: pack.remaining_mah,
        full_mah: pack.full_mah,
        design_mah: pack.design_mah,
        cycles: pack.cycles,
        stated_soc_centi_pct: pack.soc_centi_pct,
        stated_soh_permille: pack.soh_centi_pct.map(|centi_pct| centi_pct.saturating_add(5) / 10),
        assumptions: assumptions.into_iter().flatten().filter(|_| pack.has_values()).collect(),
        is_bank: may_be_totals && pack.cells_mv.is_empty(),
        cells_mv: pack.cells_mv,
        modules: pack.modules,
        ..PackValues::default()
    };
    let (counters, events) = (pack.counters, pack.events);
    PackReading { values, status: pack.status.map(status), details, counters, events, ..PackReading::default() }
}

pub(crate) fn status(
    Status { conditions, charge_mosfet, discharge_mosfet, balancing, is_complete, .. }: Status,
) -> PackStatus {
    PackStatus { conditions, charge_mosfet, discharge_mosfet, balancing, is_complete, ..PackStatus::default() }
}
