//! What a pack tells by any protocol but YD/T 1363, in the same units whichever it is.

use alloc::string::String;
use alloc::vec::Vec;

use crate::ydt1363::{Condition, Severity};
use crate::{Bounds, Counter, LoggedEvent, Module, Name, Term};

/// No lithium cell is above this.
pub(crate) const HIGHEST_CELL_MV: u16 = 5_000;
/// Half the cells of a pack that still answers are above this.
const LOWEST_MEDIAN_MV: u16 = 1_500;

/// A pack's figures. One that it did not send, or that no pack could have, is absent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Telemetry {
    /// From cell 1 up.
    pub cells_mv: Vec<u16>,
    /// The lowest and the highest cell.
    pub cell_range_mv: Option<Bounds<u16>>,
    /// In 0.1 °C.
    pub temperatures: Vec<(Name, i32)>,
    /// The same, of those that only some firmware sends.
    pub more_temperatures: Vec<(Name, i32)>,
    /// Charge is positive.
    pub current_ma: Option<i32>,
    /// Whether some packs with this map count their current in another unit.
    pub is_current_assumed: bool,
    /// Its own measurement, not the sum of its cells.
    pub voltage_mv: Option<u32>,
    /// At the terminals, or on the bus behind its converter.
    pub port_mv: Option<u32>,
    /// What is left.
    pub remaining_mah: Option<u32>,
    /// What it holds when full.
    pub full_mah: Option<u32>,
    /// What it was built to hold.
    pub design_mah: Option<u32>,
    /// Charge cycles.
    pub cycles: Option<u16>,
    /// The state of charge, in 0.01 %.
    pub soc_centi_pct: Option<u16>,
    /// The state of health, in 0.01 %.
    pub soh_centi_pct: Option<u16>,
    /// What it reports of itself.
    pub status: Option<Status>,
    /// Texts, by what they are: [`Term::Maker`], [`Term::DeviceName`], [`Term::Version`],
    /// [`Term::HardwareVersion`], [`Term::SerialNumber`] and [`Term::PackProduct`].
    pub texts: Vec<(Term, String)>,
    /// How often it has tripped, by cause, and how often it has flagged each cell.
    pub counters: Vec<Counter>,
    /// From its own log.
    pub events: Vec<LoggedEvent>,
    /// Those of a high-voltage stack, from the first cell on.
    pub modules: Vec<Module>,
    /// A figure that rules this reading out.
    pub(crate) flaw: Option<Term>,
    /// A lesser figure that was left out.
    pub(crate) oddity: Option<Term>,
    /// Whether it sent the code for "no value" as its voltage.
    pub(crate) is_unmeasured: bool,
    pub(crate) cell_count: Option<usize>,
    pub(crate) probe_count: Option<usize>,
    /// A code that says how its current is to be read.
    pub(crate) current_mode: Option<i64>,
}

/// A pack's alarms and switches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Status {
    /// All that it reports as true, states too.
    pub conditions: Vec<Condition>,
    /// Whether it is on.
    pub charge_mosfet: Option<bool>,
    /// Whether it is on.
    pub discharge_mosfet: Option<bool>,
    /// The cells being balanced, from 1.
    pub balancing: Option<Vec<u16>>,
    /// Whether all of its alarms were read, and every bit that is set has a known meaning.
    pub is_complete: bool,
}

impl Status {
    pub(crate) fn report(&mut self, severity: Severity, name: Name) {
        let condition = Condition { severity, name };
        if !self.conditions.contains(&condition) {
            self.conditions.push(condition);
        }
    }
}

/// Why figures are not to be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Misfit {
    /// No pack has such a figure.
    #[error("{} is out of range", .0.english())]
    OutOfRange(Term),
    /// The cells do not add up to the pack voltage.
    #[error("the pack voltage of {pack_mv} mV is far from the cell sum of {sum_mv} mV")]
    #[allow(missing_docs)]
    CellSum { pack_mv: u32, sum_mv: u32 },
}

/// How far the cells' sum may lie from the pack voltage. The load may step between two reads.
pub(crate) const fn allowance_mv(pack_mv: u32) -> u32 {
    100 + pack_mv / 80
}

impl Telemetry {
    /// Whether the cells add up to the pack voltage: `false` where one of the two is absent.
    pub fn check(&self) -> Result<bool, Misfit> {
        let cells = &self.cells_mv;
        let is_pack = cells.iter().all(|mv| *mv <= HIGHEST_CELL_MV)
            && 2 * cells.iter().filter(|mv| **mv < LOWEST_MEDIAN_MV).count() <= cells.len();
        if let Some(term) = self.flaw.or((!is_pack).then_some(Term::Cell)) {
            return Err(Misfit::OutOfRange(term));
        }
        let Some(pack_mv) = self.voltage_mv.filter(|_| !cells.is_empty()) else { return Ok(false) };
        let sum_mv: u32 = cells.iter().map(|mv| u32::from(*mv)).sum();
        if sum_mv.abs_diff(pack_mv) > allowance_mv(pack_mv) {
            Err(Misfit::CellSum { pack_mv, sum_mv })
        } else {
            Ok(true)
        }
    }

    /// Whether it has the pack's voltage or its cells.
    pub fn has_values(&self) -> bool {
        self.voltage_mv.is_some() || !self.cells_mv.is_empty()
    }

    /// One of its [`texts`](Self::texts).
    pub fn text(&self, term: Term) -> Option<&str> {
        self.texts.iter().find(|(other, _)| *other == term).map(|(_, text)| text.as_str())
    }

    /// Takes a figure in mV, mA, mAh or 0.01 %, and says whether a pack could have it.
    pub(crate) fn set(&mut self, term: Term, value: i64) -> bool {
        let within = |low: i64, high: i64| (low..=high).contains(&value).then_some(value);
        let capacity = |low| within(low, 20_000_000).map(|mah| mah as u32);
        fn put<T>(place: &mut Option<T>, value: Option<T>) -> bool {
            *place = value;
            place.is_some()
        }
        match term {
            Term::PackVoltage => put(&mut self.voltage_mv, within(4_000, 120_000).map(|mv| mv as u32)),
            Term::PortVoltage => put(&mut self.port_mv, within(0, 120_000).map(|mv| mv as u32)),
            Term::Current => put(&mut self.current_ma, within(-2_000_000, 2_000_000).map(|ma| ma as i32)),
            Term::Remaining => put(&mut self.remaining_mah, capacity(0)),
            // A pack that does not know these sends 0.
            Term::Full => put(&mut self.full_mah, capacity(1)) || value == 0,
            Term::Design => put(&mut self.design_mah, capacity(1)) || value == 0,
            Term::Soh => put(&mut self.soh_centi_pct, within(1, 15_000).map(|pct| pct as u16)) || value == 0,
            Term::Soc => put(&mut self.soc_centi_pct, within(0, 10_000).map(|pct| pct as u16)),
            Term::Cycles => put(&mut self.cycles, within(0, 50_000).map(|count| count as u16)),
            _ => true,
        }
    }

    /// The figure that [`set`](Self::set) took.
    pub(crate) fn get(&self, term: Term) -> Option<i64> {
        match term {
            Term::PackVoltage => self.voltage_mv.map(i64::from),
            Term::PortVoltage => self.port_mv.or(self.voltage_mv).map(i64::from),
            Term::Current => self.current_ma.map(i64::from),
            Term::Remaining => self.remaining_mah.map(i64::from),
            Term::Full => self.full_mah.map(i64::from),
            Term::Design => self.design_mah.map(i64::from),
            Term::Soh => self.soh_centi_pct.map(i64::from),
            Term::Soc => self.soc_centi_pct.map(i64::from),
            Term::Cycles => self.cycles.map(i64::from),
            _ => None,
        }
    }

    /// Takes text that is padded with spaces, zeros or FFH, unless it holds anything but printable ASCII.
    pub(crate) fn set_text(&mut self, term: Term, bytes: &[u8]) {
        let len = bytes.iter().rposition(|byte| *byte != 0xFF).map_or(0, |last| last + 1);
        match printable(&bytes[..len]) {
            Some(text) if text.is_empty() => {}
            Some(text) => self.texts.push((term, text)),
            None => self.oddity = Some(term),
        }
    }
}

/// An open probe reads -30 to -50 °C, and must be seen to be open.
pub(crate) fn is_temperature(deci_c: i64) -> bool {
    (-600..=1_500).contains(&deci_c)
}

pub(crate) fn printable(bytes: &[u8]) -> Option<String> {
    let letter = |byte: &u8| matches!(byte, 0 | b' '..=b'~').then(|| char::from(*byte.max(&b' ')));
    Some(bytes.iter().map(letter).collect::<Option<String>>()?.trim().into())
}
