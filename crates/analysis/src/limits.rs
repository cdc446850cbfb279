//! The limits that findings are judged by, as a table that a form can be drawn from.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cellwire_model::Measure::*;
use cellwire_model::Measure::{self};
use cellwire_model::{BlockSize, Chemistry, Description, Device, permille};
use cellwire_words::causes::*;
use cellwire_words::findings::*;
use cellwire_words::outlook::{AT_MOST, DAYS_AFTER_ACT, GROUP_VISITS, MONTHS_AFTER_CLEAR, MONTHS_AFTER_WATCH};
use cellwire_words::wear::*;
use cellwire_words::{Phrase, Text, say};

use crate::Level;

/// Which way a figure goes when things get worse, and whether it is the first or the second step.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    WatchOver,
    ActOver,
    WatchUnder,
    ActUnder,
    From,
    Within,
}
use Step::*;

struct Row {
    key: &'static str,
    group: LimitGroup,
    subject: Text,
    step: Step,
    unit: Measure,
    default: i32,
    range: RangeInclusive<i32>,
}

/// A heading of the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitGroup {
    Cells(Chemistry),
    Packs,
    Blocks,
    Line,
    Visits,
}
use LimitGroup::*;

const LFP: LimitGroup = Cells(Chemistry::LiFePo4);
const NMC: LimitGroup = Cells(Chemistry::Nmc);
const LTO: LimitGroup = Cells(Chemistry::Lto);

impl LimitGroup {
    pub const ALL: &[Self] = &[LFP, NMC, LTO, Packs, Blocks, Line, Visits];

    pub fn label(self) -> Phrase {
        match self {
            Cells(chemistry) => say!(GROUP_CELLS, chemistry.name()),
            Packs => GROUP_PACKS.into(),
            Blocks => GROUP_BLOCKS.into(),
            Line => GROUP_LINE.into(),
            Visits => GROUP_VISITS.into(),
        }
    }

    pub fn limits(self) -> impl Iterator<Item = Limit> {
        Limit::ALL.iter().copied().filter(move |limit| limit.row().group == self)
    }
}

macro_rules! limits {
    ($($name:ident $key:literal $group:ident $subject:ident $step:ident $unit:ident $default:literal, $range:expr;)*) => {
        /// One editable figure.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Limit { $($name),* }

        impl Limit {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }

        static ROWS: [Row; Limit::ALL.len()] = [$(Row {
            key: $key, group: $group, subject: $subject, step: $step, unit: $unit, default: $default, range: $range,
        }),*];
    };
}

// Within one subject the rows stand in rising order, which `Limits::set` keeps.
limits! {
    LfpLowAct "lifepo4_low_act_mv" LFP CELL_VOLTAGE ActUnder Volts 2500, 1000..=5000;
    LfpLowWatch "lifepo4_low_watch_mv" LFP CELL_VOLTAGE WatchUnder Volts 2800, 1000..=5000;
    LfpHighWatch "lifepo4_high_watch_mv" LFP CELL_VOLTAGE WatchOver Volts 3650, 1000..=5000;
    LfpHighAct "lifepo4_high_act_mv" LFP CELL_VOLTAGE ActOver Volts 3800, 1000..=5000;
    LfpSpreadWatch "lifepo4_spread_watch_mv" LFP CELL_SPREAD WatchOver Millivolts 50, 5..=2000;
    LfpSpreadAct "lifepo4_spread_act_mv" LFP CELL_SPREAD ActOver Millivolts 100, 5..=2000;
    NmcLowAct "nmc_low_act_mv" NMC CELL_VOLTAGE ActUnder Volts 3000, 1000..=5000;
    NmcLowWatch "nmc_low_watch_mv" NMC CELL_VOLTAGE WatchUnder Volts 3200, 1000..=5000;
    NmcHighWatch "nmc_high_watch_mv" NMC CELL_VOLTAGE WatchOver Volts 4200, 1000..=5000;
    NmcHighAct "nmc_high_act_mv" NMC CELL_VOLTAGE ActOver Volts 4250, 1000..=5000;
    NmcSpreadWatch "nmc_spread_watch_mv" NMC CELL_SPREAD WatchOver Millivolts 50, 5..=2000;
    NmcSpreadAct "nmc_spread_act_mv" NMC CELL_SPREAD ActOver Millivolts 100, 5..=2000;
    LtoLowAct "lto_low_act_mv" LTO CELL_VOLTAGE ActUnder Volts 1800, 1000..=5000;
    LtoLowWatch "lto_low_watch_mv" LTO CELL_VOLTAGE WatchUnder Volts 2000, 1000..=5000;
    LtoHighWatch "lto_high_watch_mv" LTO CELL_VOLTAGE WatchOver Volts 2800, 1000..=5000;
    LtoHighAct "lto_high_act_mv" LTO CELL_VOLTAGE ActOver Volts 2850, 1000..=5000;
    LtoSpreadWatch "lto_spread_watch_mv" LTO CELL_SPREAD WatchOver Millivolts 80, 5..=2000;
    LtoSpreadAct "lto_spread_act_mv" LTO CELL_SPREAD ActOver Millivolts 150, 5..=2000;
    CellColdWatch "cell_cold_watch_deci_c" Packs CELL_TEMPERATURE WatchUnder Celsius 0, -400..=1000;
    CellHotWatch "cell_hot_watch_deci_c" Packs CELL_TEMPERATURE WatchOver Celsius 450, -400..=1000;
    CellHotAct "cell_hot_act_deci_c" Packs CELL_TEMPERATURE ActOver Celsius 550, -400..=1000;
    CapacityAct "capacity_act_permille" Packs FULL_OVER_DESIGN ActUnder Percent 800, 0..=1000;
    CapacityWatch "capacity_watch_permille" Packs FULL_OVER_DESIGN WatchUnder Percent 900, 0..=1000;
    CapacityLossWatch "capacity_loss_watch_permille" Packs LOSS_SINCE_BASELINE WatchOver Percent 100, 10..=1000;
    CapacityLossAct "capacity_loss_act_permille" Packs LOSS_SINCE_BASELINE ActOver Percent 200, 10..=1000;
    ShareWatch "share_watch_permille" Packs OFF_ITS_SHARE WatchOver Percent 300, 10..=5000;
    ShareFrom "share_from_ma" Packs SHARE_JUDGED From Amps 5000, 100..=200_000;
    CellSumWatch "cell_sum_watch_mv" Packs OFF_THE_CELL_SUM WatchOver Millivolts 500, 50..=20_000;
    ClockWatch "clock_watch_s" Packs CLOCK_OFF WatchOver Seconds 300, 5..=1_000_000;
    ResistanceWatch "resistance_watch_permille" Blocks RESISTANCE_RISE WatchOver Percent 200, 10..=10_000;
    ResistanceAct "resistance_act_permille" Blocks RESISTANCE_RISE ActOver Percent 500, 10..=10_000;
    FloatLow "float_low_mv" Blocks FLOAT_A_CELL WatchUnder Volts 2220, 2000..=2500;
    FloatHigh "float_high_mv" Blocks FLOAT_A_CELL WatchOver Volts 2300, 2000..=2500;
    FloodedFloatLow "flooded_float_low_mv" Blocks FLOODED_FLOAT WatchUnder Volts 2200, 2000..=2500;
    BlockCapacityAct "block_capacity_act_permille" Blocks BLOCK_CAPACITY ActUnder Percent 800, 0..=1000;
    BlockCapacityWatch "block_capacity_watch_permille" Blocks BLOCK_CAPACITY WatchUnder Percent 900, 0..=1000;
    Block2Watch "block_2v_watch_mv" Blocks OFF_MEDIAN_2V WatchOver Millivolts 100, 5..=5000;
    Block4Watch "block_4v_watch_mv" Blocks OFF_MEDIAN_4V WatchOver Millivolts 140, 5..=5000;
    Block6Watch "block_6v_watch_mv" Blocks OFF_MEDIAN_6V WatchOver Millivolts 175, 5..=5000;
    Block8Watch "block_8v_watch_mv" Blocks OFF_MEDIAN_8V WatchOver Millivolts 220, 5..=5000;
    Block12Watch "block_12v_watch_mv" Blocks OFF_MEDIAN_12V WatchOver Millivolts 300, 5..=5000;
    BlockWarmWatch "block_warm_watch_deci_c" Blocks OVER_MEDIAN_TEMPERATURE WatchOver Celsius 30, 15..=500;
    BlockHotWatch "block_hot_watch_deci_c" Blocks BLOCK_TEMPERATURE WatchOver Celsius 400, 0..=1000;
    BlockHotAct "block_hot_act_deci_c" Blocks BLOCK_TEMPERATURE ActOver Celsius 500, 0..=1000;
    StringSumWatch "string_sum_watch_permille" Blocks OFF_THE_BLOCK_SUM WatchOver Percent 20, 1..=1000;
    DamagedWatch "damaged_watch_permille" Line DAMAGED_FRAMES WatchOver Percent 50, 1..=1000;
    DamagedAct "damaged_act_permille" Line DAMAGED_FRAMES ActOver Percent 200, 1..=1000;
    EndWatch "cell_end_watch_mv" Packs ALONE_AT_AN_END WatchOver Millivolts 100, 20..=2000;
    SunkAct "cell_sunk_act_mv" Packs UNDER_A_RESTING_MEDIAN ActOver Millivolts 350, 50..=2000;
    LagWatch "cell_lag_watch_permille" Packs CELL_LAG WatchOver Percent 60, 10..=1000;
    LagAct "cell_lag_act_permille" Packs CELL_LAG ActOver Percent 200, 10..=1000;
    JointWatch "cell_resistance_watch_permille" Packs CELL_RESISTANCE_RISE WatchOver Percent 1000, 100..=100_000;
    JointAct "cell_resistance_act_permille" Packs CELL_RESISTANCE_RISE ActOver Percent 4000, 100..=100_000;
    ImbalanceWatch "imbalance_watch_mv" Packs SPREAD_NEAR_FULL WatchOver Millivolts 150, 20..=2000;
    BoardChargeAct "board_charge_act_permille" Packs BOARD_CHARGE ActUnder Percent 100, 0..=1000;
    BoardChargeWatch "board_charge_watch_permille" Packs BOARD_CHARGE WatchUnder Percent 300, 0..=1000;
    FlatOnLoadAct "flat_on_load_act_mv" Blocks A_CELL_ON_LOAD ActUnder Volts 1800, 1000..=2100;
    FlatAct "flat_act_mv" Blocks A_CELL_AT_REST ActUnder Volts 1900, 1000..=2200;
    UnchargedWatch "uncharged_watch_mv" Blocks A_CELL_AT_REST WatchUnder Volts 2150, 1000..=2200;
    BoostHighWatch "boost_high_watch_mv" Blocks BOOST_A_CELL WatchOver Volts 2400, 2200..=2800;
    OverchargeAct "overcharge_act_mv" Blocks BOOST_A_CELL ActOver Volts 2450, 2200..=2800;
    BoostWatch "boost_watch_s" Blocks TIME_ON_BOOST WatchOver Seconds 14_400, 60..=1_000_000;
    FloatCurrentWatch "float_current_watch_ma" Blocks FLOAT_CURRENT WatchOver Amps 5000, 100..=200_000;
    Block2Act "block_2v_act_mv" Blocks FAILED_2V ActOver Millivolts 300, 5..=5000;
    Block4Act "block_4v_act_mv" Blocks FAILED_4V ActOver Millivolts 700, 5..=5000;
    Block6Act "block_6v_act_mv" Blocks FAILED_6V ActOver Millivolts 1000, 5..=5000;
    Block8Act "block_8v_act_mv" Blocks FAILED_8V ActOver Millivolts 1100, 5..=5000;
    Block12Act "block_12v_act_mv" Blocks FAILED_12V ActOver Millivolts 1300, 5..=5000;
    RunawayAct "runaway_act_deci_c" Blocks RUNAWAY ActOver Celsius 100, 15..=500;
    DaysAfterAct "days_after_act" Visits DAYS_AFTER_ACT Within Count 7, 0..=365;
    MonthsAfterWatch "months_after_watch" Visits MONTHS_AFTER_WATCH Within Count 3, 1..=60;
    MonthsAfterClear "months_after_clear" Visits MONTHS_AFTER_CLEAR Within Count 6, 1..=60;
}

/// Version 1 of the settings lists every limit, chosen or not. These are its defaults that no longer hold.
const FIRST_DEFAULTS: [(Limit, i32); 4] =
    [(Limit::LfpHighWatch, 3550), (Limit::FloatLow, 2250), (Limit::Block2Watch, 50), (Limit::Block6Watch, 150)];

/// A string's tests went by the packs' limits until it had its own. So what lists only the first of a pair means both.
const ONCE_SHARED: [(Limit, Limit); 2] =
    [(Limit::CapacityAct, Limit::BlockCapacityAct), (Limit::CapacityWatch, Limit::BlockCapacityWatch)];

impl Limit {
    /// The watch limit and the act limit of a tested capacity.
    pub(crate) const fn of_capacity(device: Device) -> [Self; 2] {
        match device {
            Device::Sensor(_) | Device::Monitor => [Self::BlockCapacityWatch, Self::BlockCapacityAct],
            _ => [Self::CapacityWatch, Self::CapacityAct],
        }
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// Its key in a settings file, which also makes an `id` for its input.
    pub fn key(self) -> &'static str {
        self.row().key
    }

    /// "Cell voltage, watch under".
    pub fn label(self) -> Phrase {
        say!(LIMIT_LABEL, self.subject(), self.step())
    }

    pub(crate) fn subject(self) -> Text {
        self.row().subject
    }

    pub(crate) fn step(self) -> Text {
        match self.row().step {
            WatchOver => WATCH_OVER,
            ActOver => ACT_OVER,
            WatchUnder => WATCH_UNDER,
            ActUnder => ACT_UNDER,
            From => JUDGED_FROM,
            Within => AT_MOST,
        }
    }

    pub(crate) fn level(self) -> Level {
        if matches!(self.row().step, ActOver | ActUnder) { Level::Act } else { Level::Watch }
    }

    pub(crate) fn group(self) -> LimitGroup {
        self.row().group
    }

    pub fn unit(self) -> Measure {
        self.row().unit
    }

    pub fn default_value(self) -> i32 {
        self.row().default
    }

    /// How far `value` is beyond `limit` on the bad side.
    pub(crate) fn excess(self, value: i32, limit: i32) -> i32 {
        let over = value.saturating_sub(limit);
        if matches!(self.row().step, WatchUnder | ActUnder) { over.saturating_neg() } else { over }
    }

    /// How bad `value` is, so that unlike figures can be ranked: 1000 at `limit`, 2000 at twice a distance that is
    /// limited, or 100 mV, 10 °C or 20 points of capacity beyond a level.
    pub(crate) fn past_permille(self, value: i32, limit: i32) -> i32 {
        let span = match (self, self.unit()) {
            (Self::CapacityWatch | Self::CapacityAct, _) => 200,
            (Self::BlockWarmWatch | Self::RunawayAct, _) => limit,
            (_, Volts | Celsius) => 100,
            _ => limit,
        };
        permille(self.excess(value, limit), span).unwrap_or(0).saturating_add(1000)
    }

    /// How far back inside `limit` a figure must come for its finding to end.
    pub(crate) fn hysteresis(self, limit: i32) -> i32 {
        match (self, self.unit()) {
            (Self::DamagedWatch | Self::DamagedAct, _) => limit * 3 / 4,
            (Self::CapacityWatch | Self::CapacityAct, _) | (_, Volts | Celsius) => 10,
            _ => limit / 10,
        }
    }

    /// The other limits of its subject.
    fn siblings(self) -> impl Iterator<Item = Limit> {
        self.row().group.limits().filter(move |other| *other != self && other.subject() == self.subject())
    }
}

/// Why a limit was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LimitError {
    #[error("not a number")]
    NotANumber,
    #[error("{} is out of range", .0.key())]
    OutOfRange(Limit),
    /// It would pass this other limit.
    #[error("it would pass {}", .0.key())]
    Crosses(Limit),
}

impl LimitError {
    pub fn phrase(self) -> Phrase {
        match self {
            Self::NotANumber => NOT_A_NUMBER.into(),
            Self::OutOfRange(limit) => {
                let Row { unit, range, .. } = limit.row();
                say!(OUT_OF_RANGE, unit.show(*range.start()), unit.show(*range.end()))
            }
            Self::Crosses(other) => say!(CROSSES_LIMIT, other.label()),
        }
    }
}

/// A value for every [`Limit`], always in range and in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    values: [i32; Limit::ALL.len()],
    /// `None` tells it from each pack's cells.
    pub chemistry: Option<Chemistry>,
    /// `None` tells it from the string's median.
    pub block_size: Option<BlockSize>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { values: std::array::from_fn(|index| ROWS[index].default), chemistry: None, block_size: None }
    }
}

fn listed(by_key: &BTreeMap<String, i32>) -> Vec<(Limit, i32)> {
    let shared = |limit: Limit| by_key.get(ONCE_SHARED.iter().find(|(_, own)| *own == limit)?.0.key());
    Limit::ALL.iter().filter_map(|limit| Some((*limit, *by_key.get(limit.key()).or(shared(*limit))?))).collect()
}

impl Limits {
    /// In the steps of its [`Measure`].
    pub fn get(&self, limit: Limit) -> i32 {
        self.values[limit as usize]
    }

    /// What its input shows, with no unit.
    pub fn text(&self, limit: Limit) -> String {
        limit.unit().number(self.get(limit))
    }

    /// Takes what was typed into its input.
    pub fn set_text(&mut self, limit: Limit, text: &str) -> Result<(), LimitError> {
        self.set(limit, limit.unit().parse(text).ok_or(LimitError::NotANumber)?)
    }

    pub fn set(&mut self, limit: Limit, value: i32) -> Result<(), LimitError> {
        self.set_all(&[(limit, value)]).map_err(|(_, error)| error)
    }

    /// Those that must be stored.
    pub fn chosen(&self) -> impl Iterator<Item = (Limit, i32)> {
        let all = Limit::ALL.iter().map(|limit| (*limit, self.get(*limit)));
        let is_chosen = |limit: Limit| self.get(limit) != limit.default_value();
        all.filter(move |(limit, _)| {
            is_chosen(*limit) || ONCE_SHARED.iter().any(|(of, own)| own == limit && is_chosen(*of))
        })
    }

    /// What a settings file of `version` lists. Unknown keys are passed over.
    pub fn from_stored(stored: &BTreeMap<String, i32>, version: u32) -> Result<Self, (Limit, LimitError)> {
        let mut limits = Self::default();
        let first_defaults = || FIRST_DEFAULTS.into_iter().filter(|_| version == 1);
        first_defaults().for_each(|(limit, value)| limits.values[limit as usize] = value);
        limits.set_all(&listed(stored))?;
        for (limit, old) in first_defaults() {
            // Where the new default would pass a limit that the user chose, the old one stays.
            if limits.get(limit) == old {
                limits.set(limit, limit.default_value()).ok();
            }
        }
        Ok(limits)
    }

    /// Gives a site a limit of its own in place of this one. An empty text takes it away.
    pub fn set_own_text(&self, site: &mut Description, limit: Limit, text: &str) -> Result<(), LimitError> {
        let mut limits = self.at_site(site);
        if text.trim().is_empty() {
            site.limits.remove(limit.key());
        } else {
            limits.set_text(limit, text)?;
            let twin = ONCE_SHARED.iter().filter(|(of, _)| *of == limit).map(|(_, own)| *own);
            site.limits.extend(twin.chain([limit]).map(|limit| (limit.key().into(), limits.get(limit))));
        }
        Ok(())
    }

    /// With a site's own in their place.
    pub fn at_site(&self, site: &Description) -> Self {
        let (chemistry, block_size) = (site.chemistry.or(self.chemistry), site.block_size.or(self.block_size));
        let (mut limits, mut own) = (Self { chemistry, block_size, ..self.clone() }, listed(&site.limits));
        // A limit of the laptop's that stands in the way of the site's moves along with it.
        while let Err((limit, LimitError::Crosses(other))) = limits.set_all(&own) {
            let value_of = |wanted| own.iter().find(|(listed, _)| *listed == wanted).map(|(_, value)| *value);
            let (Some(value), None) = (value_of(limit), value_of(other)) else { break };
            own.push((other, value));
        }
        limits
    }

    /// All or none, as limits that move together may pass each other's old values.
    fn set_all(&mut self, changes: &[(Limit, i32)]) -> Result<(), (Limit, LimitError)> {
        let mut values = self.values;
        changes.iter().for_each(|(limit, value)| values[*limit as usize] = *value);
        for &(limit, value) in changes {
            if !limit.row().range.contains(&value) {
                return Err((limit, LimitError::OutOfRange(limit)));
            }
            let crosses = |other: &Limit| match values[*other as usize] {
                theirs if (*other as usize) < limit as usize => theirs > value,
                theirs => theirs < value,
            };
            if let Some(other) = limit.siblings().find(crosses) {
                return Err((limit, LimitError::Crosses(other)));
            }
        }
        self.values = values;
        Ok(())
    }
}

/// The limits of a cell that differ by its chemistry. Each pair is the watch limit and the act limit.
pub(crate) struct CellLimits {
    pub low: [Limit; 2],
    pub high: [Limit; 2],
    pub spread: [Limit; 2],
}

impl CellLimits {
    pub const fn of(chemistry: Chemistry) -> Self {
        use Limit::*;
        let (low, high, spread) = match chemistry {
            Chemistry::LiFePo4 => {
                ([LfpLowWatch, LfpLowAct], [LfpHighWatch, LfpHighAct], [LfpSpreadWatch, LfpSpreadAct])
            }
            Chemistry::Nmc => ([NmcLowWatch, NmcLowAct], [NmcHighWatch, NmcHighAct], [NmcSpreadWatch, NmcSpreadAct]),
            Chemistry::Lto => ([LtoLowWatch, LtoLowAct], [LtoHighWatch, LtoHighAct], [LtoSpreadWatch, LtoSpreadAct]),
        };
        Self { low, high, spread }
    }
}

/// The watch limit and the act limit.
pub(crate) const fn off_median(size: BlockSize) -> [Limit; 2] {
    match size {
        BlockSize::Two => [Limit::Block2Watch, Limit::Block2Act],
        BlockSize::Four => [Limit::Block4Watch, Limit::Block4Act],
        BlockSize::Eight => [Limit::Block8Watch, Limit::Block8Act],
        BlockSize::Six => [Limit::Block6Watch, Limit::Block6Act],
        BlockSize::Twelve => [Limit::Block12Watch, Limit::Block12Act],
    }
}
