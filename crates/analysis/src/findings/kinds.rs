//! Every kind of finding. A new kind is one row here, and the check that finds it.

use cellwire_model::Device;
use cellwire_model::Measure::*;
use cellwire_terms::{Severity, Term};
use cellwire_words::causes::*;
use cellwire_words::figure::{fixed, span};
use cellwire_words::findings::*;
use cellwire_words::say;
use cellwire_words::wear::*;

use super::row::{Row, row, words};
use super::{Basis, Cause, Diagnosis, Level, Root};
use crate::{Limit, Origin};

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident = $row:expr;)*) => {
        /// What kind of thing is wrong. Of two findings that are equally bad, the earlier kind leads.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind { $($(#[$doc])* $name),* }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }

        static ROWS: &[Row] = &[$($row),*];
    };
}

impl Kind {
    pub(crate) fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// Its usual `kind` in Export findings.
    pub fn id(self) -> &'static str {
        self.row().id
    }

    /// For a finding of a whole line: whether it is about the line, and not about its string.
    pub fn is_about_the_wire(self) -> bool {
        self.row().is_minor
    }
}

kinds! {
    Hot = row("hot", DO_HOT, |it, of| {
        words(it.figure_in(IS_HOT, Celsius), it.probe()).advice_if(matches!(of, Some(Device::Sensor(_))), DO_HOT_BLOCK)
    }).root(Root::Heat).field(Term::Temperature);

    CellHigh = row("cell-high", DO_OVERCHARGE, |it, _| it.cell_at(CELL_UP_TO, HIGHEST_UP_TO)).root(Root::HighCell);

    CellLow = row("cell-low", DO_LOW_CELL, |it, _| match it.basis {
        Basis::DeadInputs => words(say!(INPUTS_DEAD, it.cell().unwrap_or(0)), ""),
        _ => it.cell_at(CELL_DOWN_TO, LOWEST_DOWN_TO),
    }).root(Root::LowCell);

    CellSpread = row("cell-spread", DO_SPREAD, |it, _| {
        let Some(cell) = it.cell() else { return words(it.figure_in(CELLS_APART, Millivolts), NO_CELL_NUMBERS) };
        let figures = match it.basis {
            Basis::OwnDistance => it.against(OFF_MEDIAN_FIGURES, Volts),
            _ => say!(SPREAD_FIGURES, Volts.show(it.value), Volts.show(it.reference), Millivolts.show(it.figure)),
        };
        let headline = say!(it.by_sign(CELL_IS_LOW, CELL_IS_HIGH), cell, it.apart(Millivolts));
        words(headline, figures).id(it.by_sign("cell-low", "cell-high")).advice_if(true, DO_ODD_CELL)
    });

    /// An alarm, a protection or a fault that the device itself reports.
    Reported = row("alarm", DO_ALARM, |it, _| {
        let ends_a_charge = it.basis == Basis::EndOfCharge;
        let id = match it.severity {
            Severity::Protection => "protection",
            Severity::Fault => "fault",
            _ => "alarm",
        };
        let own = Root::of(it).advice_on_an_alarm();
        words(it.name(), if ends_a_charge { ENDS_A_CHARGE } else { REPORTED }).id(id)
            .advice_if(it.level == Level::Act || own.is_some(), own.unwrap_or(DO_FAULT))
            .advice_if(ends_a_charge, DO_END_OF_CHARGE)
    }).by_name();

    ResistanceOverRange = row("resistance-over-range", DO_RESISTANCE, |_, _| words(OVER_RANGE, OVER_RANGE_FIGURES))
        .root(Root::Block).field(Term::Resistance).condition();
    /// A whole string's resistance against its reference.
    Worn = row("worn", DO_WORN, |it, _| {
        words(it.figure_in(IS_WORN, Percent), it.against(it.reference_words(), Milliohms))
            .advice_if(it.level == Level::Watch, DO_WATCH_WORN)
    }).root(Root::Block).field(Term::Resistance).condition();
    Resistance = row("resistance", DO_RESISTANCE, |it, _| {
        let headline = match it.basis {
            Basis::Reference(Origin::Baseline) => RESISTANCE_OVER_BASELINE,
            Basis::Reference(_) => RESISTANCE_OVER_REFERENCE,
            _ => RESISTANCE_OVER_MEDIAN,
        };
        words(it.figure_in(headline, Percent), it.against(it.reference_words(), Milliohms))
            .advice_if(it.level == Level::Watch, DO_WATCH_RESISTANCE)
    }).root(Root::Block).field(Term::Resistance).condition();

    /// A block's voltage against the string's median.
    BlockVoltage = row("block-low", DO_BLOCK_VOLTAGE, |it, _| {
        let headline = it.by_sign(if it.level == Level::Act { DEAD_CELL } else { BLOCK_IS_LOW }, BLOCK_IS_HIGH);
        words(say!(headline, it.apart(Millivolts)), it.against(AGAINST_MEDIAN, Volts))
            .id(it.by_sign("block-low", "block-high")).advice_if(it.level == Level::Act, DO_DEAD_CELL)
    }).root(Root::Block).field(Term::Voltage).twice();

    /// A block's temperature against the string's median, or the string's against the room's.
    BlockWarm = row("warm", DO_HOT_BLOCK, |it, of| match of {
        Some(_) => words(it.figure_in(IS_WARMER, Celsius), it.against(AGAINST_MEDIAN, Celsius)),
        None => words(it.figure_in(OVER_AMBIENT, Celsius), it.against(AGAINST_MONITOR, Celsius)),
    }).root(Root::Heat).field(Term::Temperature);

    Cold = row("cold", DO_COLD, |it, _| words(it.figure_in(IS_COLD, Celsius), it.probe()))
        .root(Root::Cold).field(Term::Temperature);

    Capacity = row("capacity", DO_CAPACITY, |it, of| {
        words(it.figure_in(CAPACITY_IS, Percent), match it.basis {
            Basis::StatedHealth => STATED_HEALTH.into(),
            Basis::Nameplate => it.against(AGAINST_NAMEPLATE, AmpHours),
            Basis::Energy => it.against(GAUGE_CAPACITY_FIGURES, WattHours),
            _ if of == Some(Device::Board) => it.against(GAUGE_CAPACITY_FIGURES, AmpHours),
            _ => it.against(CAPACITY_FIGURES, AmpHours),
        })
    }).root(Root::Capacity).field(Term::Full);

    CapacityLoss = row("capacity-loss", DO_CAPACITY, |it, _| {
        words(it.figure_in(CAPACITY_LOST, Percent), it.against(AGAINST_BASELINE, AmpHours))
    }).root(Root::Capacity).field(Term::Full);

    Float = row("float", DO_FLOAT, |it, _| {
        it.string_at(if matches!(it.limit, Some((Limit::BoostHighWatch, _))) { BOOSTS_AT } else { FLOATS_AT })
    }).root(Root::Charger).field(Term::Voltage).twice();

    CurrentShare = row("current-share", DO_SHARE, |it, _| {
        words(it.against(SHARE_OFF, Amps), it.figure_in(SHARE_FIGURES, Percent))
    }).field(Term::Current).twice();

    CellSum = row("cell-sum", DO_CELL_SUM, |it, _| {
        words(say!(OFF_CELL_SUM, it.apart(Volts)), it.against(CELL_SUM_FIGURES, Volts))
    }).field(Term::PackVoltage).chart(Term::Voltage).twice();

    StringSum = row("string-sum", DO_STRING_SUM, |it, _| {
        let figures = say!(STRING_SUM_FIGURES, Volts.show(it.value), Volts.show(it.reference), Percent.show(it.figure));
        words(say!(it.by_sign(MONITOR_READS_LESS, MONITOR_READS_MORE), it.apart(Volts)), figures)
    }).field(Term::StringVoltage).chart(Term::Voltage).twice();

    SharedAddress = row("shared-address", DO_SHARED_ADDRESS, |_, _| words(SHARED_ADDRESS, SHARED_ADDRESS_FIGURES))
        .root(Root::NoAnswer).minor();

    Silent = row("silent", DO_SILENT, |it, of| match (of, it.basis) {
        (None, _) => words(LINE_SILENT, say!(LINE_SILENT_FIGURES, it.value)).advice_if(true, DO_LINE_SILENT),
        (_, Basis::LastAnswer) => words(SILENT, say!(SILENT_FOR, span(i64::from(it.value) * 1000))),
        _ => words(SILENT, UNANSWERED),
    }).root(Root::NoAnswer).chart(Term::Voltage).minor();

    GaugeFailed = row("gauge-failed", DO_GAUGE, |_, _| words(GAUGE_FAILED, GAUGE_FAILED_FIGURES)).twice().minor();

    BadLine = row("bad-line", DO_BAD_LINE, |it, _| {
        words(it.figure_in(BAD_LINE, Percent), say!(BAD_LINE_FIGURES, it.value, it.reference))
            .advice_if(it.basis == Basis::Text, DO_BAD_COPY)
    }).minor();

    Clock = row("clock", DO_CLOCK, |it, _| {
        words(say!(it.by_sign(CLOCK_SLOW, CLOCK_FAST), span(i64::from(it.figure) * 1000)), CLOCK_FIGURES)
    }).chart(Term::Voltage).minor();

    /// A cell that this visit has shown to be weak or out of step, though it may stand level now.
    OddCell = row("cell-low", DO_ODD_CELL, |it, _| it.diagnosed().id(it.by_sign("cell-low", "cell-high")))
        .by_name().condition();
    /// A cell that was low at some charge, and has not been seen level there since.
    WeakCell = row("cell-low", DO_ODD_CELL, |it, _| match it.diagnosis.map(Diagnosis::cause) {
        None | Some(Cause::Undecided) => words(say!(CELL_WAS_LOW, it.cell().unwrap_or(0), Millivolts.show(it.figure)), HIDES),
        _ => it.diagnosed(),
    }).by_name().condition();

    /// A cell's resistance, busbar included, against the pack's median.
    CellResistance = row("cell-resistance", DO_JOINT, |it, _| it.diagnosed()).by_name().condition();

    ProbeFault = row("probe-fault", DO_PROBE, |it, _| {
        words(say!(PROBE_FAULT, it.name()), it.against(PROBE_READS, Celsius))
    }).root(Root::Probe).chart(Term::Temperature).by_name();

    DischargeOff = row("discharge-mosfet-off", DO_DISCHARGE_OFF, |_, _| words(DISCHARGE_OFF, DISCHARGE_OFF_FIGURES))
        .field(Term::DischargeMosfet).chart(Term::Current);

    /// The charge MOSFET, on a pack that is not full.
    ChargeOff = row("charge-mosfet-off", DO_CHARGE_OFF, |_, _| words(CHARGE_OFF, CHARGE_OFF_FIGURES))
        .field(Term::ChargeMosfet).chart(Term::Current);

    NearEmpty = row("near-empty", DO_EMPTY, |it, _| {
        words(IS_NEARLY_EMPTY, say!(NEARLY_EMPTY_FIGURES, Volts.show(it.value)))
    }).root(Root::Empty).field(Term::Cells);

    /// A stated state of charge that does not fit the cells' voltage.
    SocDrift = row("soc-drift", DO_SOC_DRIFT, |it, _| {
        words(it.figure_in(SOC_DRIFTED, Percent), say!(NEARLY_EMPTY_FIGURES, Volts.show(it.value)))
    }).root(Root::Empty).field(Term::Cells).chart(Term::Soc);
    /// Cells far apart at rest, with the pack near full. Or a stack's module that is ahead, with its first and last cell.
    Imbalance = row("imbalance", DO_BALANCE, |it, _| match it.name.and_then(|module| module.number) {
        Some(module) => {
            words(say!(MODULE_AHEAD, module), say!(MODULE_AHEAD_FIGURES, it.value, it.reference, Millivolts.show(it.figure)))
        }
        None => words(it.figure_in(OUT_OF_BALANCE, Millivolts), ""),
    }).root(Root::Balance).field(Term::Cells);
    SocTooLow = row("soc-drift", DO_SOC_DRIFT, |it, _| {
        words(it.figure_in(SOC_TOO_LOW, Percent), say!(NEARLY_EMPTY_FIGURES, Volts.show(it.value)))
    }).root(Root::Balance).field(Term::Cells).chart(Term::Soc).twice();
    SocImpossible = row("soc-drift", DO_SOC_DRIFT, |it, _| words(it.figure_in(SOC_IMPOSSIBLE, Percent), ""))
        .field(Term::Soc);
    /// A pack's charge or voltage against the others of its bank.
    PackApart = row("pack-apart", DO_LEVEL_THE_BANK, |it, _| match it.basis {
        Basis::Voltage => words(it.against(VOLTAGE_APART, Volts), ""),
        _ => words(it.against(CHARGE_APART, Percent), ""),
    }).field(Term::PackVoltage).chart(Term::Voltage).twice();
    BoardCharge = row("low-charge", DO_EMPTY, |it, _| words(it.figure_in(CHARGE_IS_DOWN, Percent), ""))
        .root(Root::Empty).field(Term::Soc);
    /// What a pack has counted or logged of its own trips.
    Trips = row("trips", DO_RECORD, |it, _| {
        words(say!(if it.basis == Basis::EventLog { LOG_HAS_TRIPS } else { HAS_TRIPPED }, it.figure), "")
    }).condition();
    FlaggedCell = row("cell-flagged", DO_ODD_CELL, |it, _| words(say!(FLAGS_A_CELL, it.cell().unwrap_or(0)), ""))
        .by_name().condition();
    /// A string's voltage against the others in parallel.
    StringApart = row("string-apart", DO_APART, |it, _| {
        words(say!(IS_APART, it.apart(Volts)), it.against(APART_FIGURES, Volts))
    }).field(Term::Voltage).twice();
    Aged = row("past-design-life", DO_WATCH_WORN, |it, _| {
        words(say!(IS_PAST_ITS_LIFE, it.reference), say!(AGE_IS, fixed(it.value, 1, 1, "")))
    }).root(Root::Block);

    Flat = row("flat", DO_FLAT, |it, _| it.string_at(IS_FLAT)).field(Term::Voltage).twice();

    Overcharged = row("overcharged", DO_OVERCHARGE, |it, _| it.string_at(IS_OVERCHARGED))
        .root(Root::Charger).field(Term::Voltage).twice();

    NotCharged = row("not-charged", DO_NOT_CHARGED, |it, _| it.string_at(IS_NOT_CHARGED)).field(Term::Voltage).twice();

    LongBoost = row("long-boost", DO_LONG_BOOST, |it, _| {
        words(say!(LONG_BOOST, span(i64::from(it.figure) * 1000)), it.median_block())
    }).root(Root::Charger);

    FloatCurrent = row("float-current", DO_FLOAT_CURRENT, |it, _| {
        words(say!(HIGH_FLOAT_CURRENT, Amps.show(it.value)), match it.basis {
            _ if it.reference == 0 => RUNAWAY_SIGN.into(),
            Basis::Baseline => it.against(AGAINST_BASELINE, Amps),
            _ => it.against(AGAINST_EARLIER, Amps),
        })
    }).root(Root::Charger).field(Term::StringCurrent).chart(Term::Current).twice();

    /// A gap in the addresses, where a block seems to stand.
    MissingBlock = row("missing-block", DO_MISSING_BLOCK, |it, _| {
        words(MISSING_BLOCK, if it.value == 0 { GAP_FIGURES.into() } else { it.against(GAP_AND_SUM_FIGURES, Volts) })
    }).root(Root::NoAnswer).field(Term::StringVoltage).chart(Term::Voltage).twice();

    /// The result of a discharge. The test gives its words.
    Tested = row("discharge", DO_CAPACITY, |_, _| words("", "")).condition();
    /// These two bring their own words too.
    Visual = row("visual", DO_CAPACITY, |_, _| words("", ""));
    Backup = row("backup", DO_CAPACITY, |_, _| words("", "")).chart(Term::Voltage);
}
