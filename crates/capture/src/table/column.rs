//! What a column can hold, and in which unit. Their names are stored with the settings.

use std::ops::RangeInclusive;

use cellwire_codec::Term;
use cellwire_words::{Phrase, table};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Content {
    #[default]
    Unused,
    Time,
    Date,
    Millisecond,
    /// Rows with different texts in it are of different strings or banks.
    Battery,
    /// `pack:1`, `sensor:4`.
    Device,
    PackNumber,
    BlockNumber,
    CellNumber,
    /// That of the block, cell or pack that the row is about.
    Voltage,
    TotalVoltage,
    /// One of several columns, or a list in one.
    CellVoltage,
    BlockVoltage,
    LowestCell,
    HighestCell,
    Current,
    Temperature,
    BoardTemperature,
    Resistance,
    ResistanceState,
    Soc,
    Soh,
    Remaining,
    Full,
    Design,
    Cycles,
    Serial,
    Model,
    State,
    Alarms,
}

/// A unit: its symbol, its other spellings in lower case, and how many V, A, °C, mΩ, Ah, % or seconds it is.
#[derive(Debug, PartialEq)]
pub(super) struct Unit(pub &'static str, &'static [&'static str], f64);

const VOLTS: &[Unit] =
    &[Unit("V", &["vdc", "volt", "volts", "伏"], 1.0), Unit("mV", &["毫伏"], 1e-3), Unit("10 mV", &["0.01v"], 1e-2)];
const AMPS: &[Unit] = &[
    Unit("A", &["adc", "amp", "amps", "安"], 1.0),
    Unit("mA", &["毫安"], 1e-3),
    Unit("10 mA", &["0.01a"], 1e-2),
    Unit("0.1 A", &["100ma"], 0.1),
];
const DEGREES: &[Unit] = &[
    Unit("°C", &["c", "℃", "ºc", "degc", "oc", "度"], 1.0),
    Unit("°F", &["f", "℉", "degf"], 1.0),
    Unit("0.1 °C", &["0.1c", "0.1℃"], 0.1),
    Unit("0.01 °C", &["0.01c", "0.01℃"], 1e-2),
    Unit("0.001 °C", &["mc", "m°c"], 1e-3),
];
const OHMS: &[Unit] = &[
    Unit("mΩ", &["mohm", "mohms", "milliohm", "milliohms", "m?", "毫欧"], 1.0),
    Unit("µΩ", &["μω", "uω", "uohm", "uohms", "µohm", "μohm", "microohm", "microohms", "µ?", "微欧"], 1e-3),
    Unit("Ω", &["ohm", "ohms", "欧"], 1e3),
    Unit("S", &["siemens", "mho", "mhos", "西门子"], 1.0),
];
const AMP_HOURS: &[Unit] = &[Unit("Ah", &["安时"], 1.0), Unit("mAh", &[], 1e-3)];
const SECONDS: &[Unit] = &[
    Unit("s", &["sec", "secs", "seconds", "秒"], 1.0),
    Unit("min", &["mins", "minutes", "分", "分钟"], 60.0),
    Unit("h", &["hr", "hrs", "hours", "小时"], 3600.0),
    Unit("ms", &["毫秒"], 1e-3),
];

impl Unit {
    pub fn is_spelled(&self, text: &str) -> bool {
        let letters =
            |text: &str| text.chars().filter(|it| !it.is_whitespace()).flat_map(char::to_lowercase).collect::<String>();
        let text = letters(text);
        letters(self.0) == text || self.1.contains(&text.as_str())
    }

    /// Whether its figures are whole numbers of some thousands, so that `3,312` is no fraction.
    pub fn is_small(&self) -> bool {
        self.2 <= 1e-3 || self.0 == "S"
    }

    #[inline]
    pub fn convert(&self, figure: f64) -> f64 {
        match self.0 {
            "°F" => (figure - 32.0) / 1.8,
            "S" => 1000.0 / figure,
            _ => figure * self.2,
        }
    }
}

impl Content {
    /// Those that a user can give a column.
    const OFFERED: [Self; 26] = {
        use Content::*;
        [
            Unused,
            Time,
            Date,
            Battery,
            PackNumber,
            BlockNumber,
            CellNumber,
            Voltage,
            TotalVoltage,
            CellVoltage,
            BlockVoltage,
            LowestCell,
            HighestCell,
            Current,
            Temperature,
            BoardTemperature,
            Resistance,
            Soc,
            Soh,
            Remaining,
            Full,
            Design,
            Cycles,
            Serial,
            State,
            Alarms,
        ]
    };

    pub(super) fn units(self) -> &'static [Unit] {
        use Content::*;
        match self {
            Voltage | TotalVoltage | CellVoltage | BlockVoltage | LowestCell | HighestCell => VOLTS,
            Current => AMPS,
            Temperature | BoardTemperature => DEGREES,
            Resistance => OHMS,
            Remaining | Full | Design => AMP_HOURS,
            Soc | Soh => &[Unit("%", &["pct", "percent"], 1.0)],
            Cycles => &[Unit("", &[], 1.0)],
            Time => SECONDS,
            _ => &[],
        }
    }

    pub(super) fn unit(self, spelling: &str) -> Option<&'static Unit> {
        self.units().iter().find(|unit| unit.is_spelled(spelling))
    }

    pub(super) fn is_measured(self) -> bool {
        self != Self::Time && !self.units().is_empty()
    }

    /// What any battery can have, in the unit that [`Unit::convert`] gives.
    pub(super) fn range(self) -> RangeInclusive<f64> {
        use Content::*;
        match self {
            CellVoltage | LowestCell | HighestCell => 0.0..=6.0,
            BlockVoltage => 0.0..=20.0,
            Voltage | TotalVoltage => 0.0..=1600.0,
            Current => -5000.0..=5000.0,
            Temperature | BoardTemperature => -60.0..=150.0,
            Resistance => 0.001..=1e5,
            Soc | Soh => 0.0..=150.0,
            _ => 0.0..=60_000.0,
        }
    }

    pub fn name(self) -> Phrase {
        match self {
            Self::Unused => table::UNUSED.into(),
            Self::Time | Self::Millisecond => table::TIME.into(),
            Self::Date => table::DATE.into(),
            Self::Battery => table::BATTERY.into(),
            Self::Device => Term::Address.into(),
            Self::PackNumber => table::PACK_NUMBER.into(),
            Self::BlockNumber => table::BLOCK_NUMBER.into(),
            Self::CellNumber => table::CELL_NUMBER.into(),
            Self::Voltage => Term::Voltage.into(),
            Self::TotalVoltage => table::TOTAL_VOLTAGE.into(),
            Self::CellVoltage => table::CELL_VOLTAGE.into(),
            Self::BlockVoltage => table::BLOCK_VOLTAGE.into(),
            Self::LowestCell => Term::LowestCell.into(),
            Self::HighestCell => Term::HighestCell.into(),
            Self::Current => Term::Current.into(),
            Self::Temperature => Term::Temperature.into(),
            Self::BoardTemperature => Term::BmsTemperature.into(),
            Self::Resistance => table::RESISTANCE.into(),
            Self::ResistanceState => Term::Flag.into(),
            Self::Soc => Term::Soc.into(),
            Self::Soh => Term::Soh.into(),
            Self::Remaining => Term::Remaining.into(),
            Self::Full => Term::Full.into(),
            Self::Design => Term::Design.into(),
            Self::Cycles => Term::Cycles.into(),
            Self::Serial => Term::SerialNumber.into(),
            Self::Model => Term::Model.into(),
            Self::State => Term::SystemState.into(),
            Self::Alarms => Term::Alarms.into(),
        }
    }
}

/// How a column is read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Column {
    pub content: Content,
    /// Its symbol. A column of dates and times has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
}

impl Column {
    /// All that a user can choose from.
    pub fn offered() -> impl Iterator<Item = Self> {
        Content::OFFERED.into_iter().flat_map(|content| {
            let units = content.units().iter().map(|unit| Some(unit.0.into()));
            (!content.is_measured()).then_some(None).into_iter().chain(units).map(move |unit| Self { content, unit })
        })
    }

    pub fn name(&self) -> Phrase {
        match self.unit.as_deref().or(self.content.is_measured().then_some("?")).filter(|unit| !unit.is_empty()) {
            Some(unit) => Phrase::join([self.content.name(), format!("({unit})").into()], " "),
            None => self.content.name(),
        }
    }
}
