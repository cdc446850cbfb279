//! A reading under the keys of the exports.

use std::collections::BTreeMap;

use cellwire_codec::ydt1363::{Dialect, Severity};
use cellwire_codec::{Protocol, Term, Value};
use cellwire_model::{
    BlockReading, BoardReading, CapacityUnit, MonitorReading, PackReading, PackStatus, PackValues, ProbeGroup, Reading,
    Resistance, Setting, Values,
};
use cellwire_words::{Lang, Phrase, Text, frames};
use serde::Serialize;

use crate::{Gatherer, Pairing, Seen};

macro_rules! reading {
    ($($(#[$doc:meta])* $key:ident: $kind:ty,)*) => {
        /// What one frame says of one device. A value that the frame does not have is absent, never 0.
        #[derive(Clone, Debug, Default, PartialEq, Serialize)]
        pub struct ExportedReading {
            #[serde(skip_serializing_if = "String::is_empty")]
            pub device: String,
            $($(#[$doc])* #[serde(skip_serializing_if = "Option::is_none")] pub $key: Option<$kind>,)*
        }
    };
}

reading! {
    cells_mv: Vec<u16>,
    /// Where a pack or a bank sends these two in place of each cell.
    lowest_cell_mv: u16,
    highest_cell_mv: u16,
    /// In wire order.
    temps_c: Vec<f64>,
    /// The three that the Daren type sends ahead of its cell temperatures.
    board_temps_c: Vec<f64>,
    /// Those that only some firmware sends: JK's third and fourth; a console's lowest, highest and MOSFET.
    more_temps_c: Vec<f64>,
    /// Charge is positive.
    current_a: f64,
    voltage_v: f64,
    remaining_ah: f64,
    full_ah: f64,
    design_ah: f64,
    /// In place of the three above, where the board's gauge counts energy.
    remaining_wh: f64,
    full_wh: f64,
    design_wh: f64,
    cycles: u16,
    soc_pct: f64,
    soh_pct: f64,
    time_to_full_min: u16,
    resistance_uohm: u32,
    /// `measured`, `cached` or `over-range`.
    resistance_state: &'static str,
    ripple_pct: f64,
    adc: Vec<u16>,
    /// Cell numbers from 1.
    balancing: Vec<u16>,
    /// Alarms, protections and faults, in English.
    alarms: Vec<String>,
    /// Switches and modes that are on, in English.
    states: Vec<String>,
    /// Present where a pack flags an alarm that nobody has read yet.
    unread_alarm: bool,
    rail: u8,
    rail_on: bool,
    id: u32,
    version: String,
    model: String,
    hardware: String,
    product: String,
    maker: String,
    serial: String,
    pack_serial: String,
    clock: String,
    /// Settings and limits: each figure with its unit, by its English name.
    settings: BTreeMap<String, String>,
    /// A stored record: the values of the time in its `clock`, not of now.
    history: Box<ExportedReading>,
    dialect: &'static str,
    /// What was assumed to get these values, in English.
    assumed: &'static str,
}

impl Seen<'_> {
    /// Its [`readings`](Self::readings) as the exports have them.
    pub fn exported(&self) -> Vec<ExportedReading> {
        Gatherer::default().exported(self)
    }
}

impl Gatherer {
    /// The [`readings`](Self::readings) that a frame completes, as the exports have them.
    pub fn exported(&mut self, seen: &Seen<'_>) -> Vec<ExportedReading> {
        let context = seen.entry.context;
        let dialect = context.protocol.map(Protocol::id).or(context.dialect.map(Dialect::id));
        let unchecked = assumed((context.pairing == Pairing::InfoAlone).then_some(frames::NO_CHECKSUM));
        let export = |reading| {
            ExportedReading::of(reading).map(|it| ExportedReading { dialect, assumed: unchecked.or(it.assumed), ..it })
        };
        let readings = self.readings(seen);
        let modules: Vec<ExportedReading> = readings.iter().flat_map(modules).collect();
        readings.into_iter().filter_map(export).chain(modules).collect()
    }
}

impl ExportedReading {
    /// `None` where it has nothing that is exported.
    pub fn of(reading: Reading) -> Option<Self> {
        let values = match reading.values {
            Values::Pack(reading) => pack(*reading),
            Values::Block(reading) => block(reading),
            Values::Monitor(reading) => monitor(reading),
            Values::Board(reading) => board(*reading),
        };
        (values != Self::default()).then(|| Self { device: reading.address.device.to_string(), ..values })
    }
}

/// The modules of a high-voltage stack have readings of their own.
fn modules(reading: &Reading) -> impl Iterator<Item = ExportedReading> {
    let modules = if let Values::Pack(pack) = &reading.values { &pack.values.modules[..] } else { &[] };
    (1..).zip(modules).map(|(number, module)| ExportedReading {
        device: format!("module:{number}"),
        voltage_v: scaled(module.voltage_mv, 1000),
        current_a: scaled(module.current_ma, 1000),
        soc_pct: scaled(module.soc_centi_pct, 100),
        remaining_ah: scaled(module.remaining_mah, 1000),
        ..ExportedReading::default()
    })
}

fn scaled(value: Option<impl Into<f64>>, per_unit: u32) -> Option<f64> {
    Some(value?.into() / f64::from(per_unit))
}

fn english(name: impl Into<Phrase>) -> String {
    name.into().render(Lang::English)
}

fn assumed(text: Option<Text>) -> Option<&'static str> {
    text.map(|text| text.get(Lang::English))
}

fn pack(reading: PackReading) -> ExportedReading {
    let PackReading { values, status, has_unread_alarm, details, clock, settings, record, .. } = reading;
    let figure = |Setting { name, value }: Setting| match value {
        Value::Quantity(quantity) => Some((english(name), quantity.to_string())),
        Value::Bit(_, true) => Some((english(name), "1".into())),
        _ => None,
    };
    let history = record.map(|record| ExportedReading {
        clock: Some(record.time.text),
        cycles: None,
        ..pack_values(record.values)
    });
    ExportedReading {
        alarms: status.as_ref().and_then(|status| conditions(status, |severity| severity > Severity::State)),
        states: status.as_ref().and_then(|status| conditions(status, |severity| severity == Severity::State)),
        balancing: status.and_then(|status| status.balancing),
        unread_alarm: has_unread_alarm.then_some(true),
        maker: details.maker,
        model: details.model,
        hardware: details.hardware,
        product: details.product,
        version: details.version,
        serial: details.serial,
        pack_serial: details.pack_serial,
        clock: clock.map(|clock| clock.text),
        settings: settings.map(|group| group.settings.into_iter().filter_map(figure).collect()),
        history: history.map(Box::new),
        ..pack_values(values)
    }
}

/// An empty list is given only where it proves that there are none.
fn conditions(status: &PackStatus, is_wanted: fn(Severity) -> bool) -> Option<Vec<String>> {
    let wanted = status.conditions.iter().filter(|condition| is_wanted(condition.severity));
    let names: Vec<String> = wanted.map(|condition| english(condition.name)).collect();
    Some(names).filter(|names| !names.is_empty() || status.is_complete)
}

fn pack_values(values: PackValues) -> ExportedReading {
    let temperatures = |group| {
        let probes = values.temperatures.iter().filter(|probe| probe.group == group);
        Some(probes.map(|probe| f64::from(probe.deci_c) / 10.0).collect::<Vec<_>>()).filter(|all| !all.is_empty())
    };
    // Capacities that come apart from a poll give no state of charge or of health.
    let poll = Some(&values).filter(|values| values.is_poll());
    let stated_soc = scaled(values.stated_soc_centi_pct.filter(|soc| *soc <= 10_000), 100);
    let stated_soc = stated_soc.or(scaled(values.impossible_soc_permille(), 10));
    ExportedReading {
        lowest_cell_mv: values.cell_range_mv.map(|range| range.low),
        highest_cell_mv: values.cell_range_mv.map(|range| range.high),
        temps_c: temperatures(ProbeGroup::Main).or(values.voltage_mv.map(|_| Vec::new())),
        board_temps_c: temperatures(ProbeGroup::Board),
        more_temps_c: temperatures(ProbeGroup::Extra),
        current_a: scaled(values.current_ma, 1000),
        voltage_v: scaled(values.voltage_mv, 1000),
        remaining_ah: scaled(values.remaining_mah, 1000),
        full_ah: scaled(values.full_mah, 1000),
        design_ah: scaled(values.design_mah, 1000),
        cycles: values.cycles,
        soc_pct: stated_soc.or(scaled(poll.and_then(PackValues::soc_permille), 10)),
        soh_pct: scaled(values.stated_soh_permille, 10).or(scaled(poll.and_then(PackValues::soh_permille), 10)),
        assumed: assumed(values.assumption(Term::Current).or(values.assumption(Term::Capacity))),
        cells_mv: Some(values.cells_mv).filter(|cells| !cells.is_empty()),
        ..ExportedReading::default()
    }
}

fn block(reading: BlockReading) -> ExportedReading {
    let (resistance_uohm, resistance_state) = match reading.resistance {
        Some(Resistance::Measured { uohm }) => (Some(uohm), Some("measured")),
        Some(Resistance::Cached { uohm }) => (Some(uohm), Some("cached")),
        Some(Resistance::OverRange) => (None, Some("over-range")),
        Some(Resistance::UnknownFlag(_)) | None => (None, None),
    };
    let sign = reading.temp_deci_c.filter(|deci_c| *deci_c < 0).map(|_| frames::ASSUMED_SIGN);
    ExportedReading {
        voltage_v: scaled(reading.voltage.map(|voltage| voltage.uv), 1_000_000),
        temps_c: scaled(reading.temp_deci_c, 10).map(|celsius| vec![celsius]),
        resistance_uohm,
        resistance_state,
        id: reading.id,
        version: reading.version.map(|version| version.to_string()),
        assumed: assumed(sign.or((resistance_uohm == Some(999)).then_some(frames::MAYBE_ERROR_MARK))),
        ..ExportedReading::default()
    }
}

fn monitor(
    MonitorReading { voltage_mv, current_ma, ripple_centi_pct, temp_deci_c }: MonitorReading,
) -> ExportedReading {
    let caveat =
        [voltage_mv, current_ma, ripple_centi_pct, temp_deci_c].into_iter().flatten().find_map(|it| match it {
            _ if it.other.is_some() => Some(frames::AMBIGUOUS),
            _ if it.odd_spare => Some(frames::ODD_SPARE),
            _ => (it.value < 0).then_some(frames::ASSUMED_SIGN),
        });
    ExportedReading {
        voltage_v: scaled(voltage_mv.map(|it| it.value), 1000),
        current_a: scaled(current_ma.map(|it| it.value), 1000),
        ripple_pct: scaled(ripple_centi_pct.map(|it| it.value), 100),
        temps_c: scaled(temp_deci_c.map(|it| it.value), 10).map(|celsius| vec![celsius]),
        assumed: assumed(caveat),
        ..ExportedReading::default()
    }
}

fn board(reading: BoardReading) -> ExportedReading {
    let gauge = reading.gauge.unwrap_or_default();
    let amp_hours = |raw: Option<u16>| scaled(raw.filter(|_| !gauge.counts_energy()), 1000);
    let watt_hours = |raw: Option<u16>| scaled(raw.filter(|_| gauge.counts_energy()), 100);
    let is_assumed = gauge.unit == CapacityUnit::AssumedMah && gauge.full.is_some();
    ExportedReading {
        voltage_v: scaled(reading.voltage_mv.flatten(), 1000),
        current_a: scaled(gauge.current_ma, 1000),
        temps_c: scaled(reading.temp_centi_c.flatten(), 100).map(|celsius| vec![celsius]),
        remaining_ah: amp_hours(gauge.remaining),
        full_ah: amp_hours(gauge.full),
        design_ah: amp_hours(gauge.design),
        remaining_wh: watt_hours(gauge.remaining),
        full_wh: watt_hours(gauge.full),
        design_wh: watt_hours(gauge.design),
        soc_pct: scaled(reading.soc_permille.flatten(), 10),
        soh_pct: scaled(gauge.soh_permille(), 10),
        cycles: gauge.cycles,
        time_to_full_min: gauge.minutes_to_full,
        alarms: gauge.status.as_ref().map(|it| it.alarms.iter().copied().chain(it.error).map(english).collect()),
        states: gauge.status.as_ref().map(|it| it.states.iter().copied().map(english).collect()),
        rail: reading.rail.map(|rail| rail.number),
        rail_on: reading.rail.map(|rail| rail.is_on),
        adc: reading.adc.map(|adc| adc.counts.to_vec()),
        assumed: assumed(is_assumed.then_some(frames::ASSUMED_MAH)),
        ..ExportedReading::default()
    }
}
