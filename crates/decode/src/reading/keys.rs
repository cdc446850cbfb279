//! The keys of the exports, and the forms of their values.

use std::collections::BTreeMap;

use cellwire_words::{Lang, Phrase, Text};
use serde::Serialize;

macro_rules! reading {
    ($($(#[$doc:meta])* $key:ident: $kind:ty,)*) => {
        /// What one frame says of one device. A value that the frame does not have is absent, never 0.
        #[derive(Clone, Debug, Default, PartialEq, Serialize)]
        #[non_exhaustive]
        pub struct Reading {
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
    history: Box<Reading>,
    dialect: &'static str,
    /// What was assumed to get these values, in English.
    assumed: &'static str,
}

pub(super) fn scaled(value: impl Into<f64>, per_unit: u32) -> Option<f64> {
    Some(value.into() / f64::from(per_unit))
}

pub(super) fn english(name: impl Into<Phrase>) -> String {
    name.into().render(Lang::English)
}

pub(super) fn assumed(text: Text) -> &'static str {
    text.get(Lang::English)
}
