//! The BQ40Z50's registers, as report 81H carries them.

use crate::wire::{Number, Wire};
use crate::{Scale, Term, Value};

pub(super) const CENTI_CELSIUS: Number = Number::unsigned(2, Scale::new(2, "°C").step(10).offset(27_315));
pub(super) const MILLIVOLTS: Number = Number::unsigned(2, Scale::new(3, "V"));
pub(super) const PERCENT: Number = Number::unsigned(2, Scale::new(0, "%"));
const MILLIAMPS: Number = Number::signed(2, Scale::new(3, "A"));
/// BatteryMode's bit for capacities in 10 mWh.
const ENERGY_MODE: u16 = 0x8000;
/// Where BatteryMode stands in the long report.
const MODE_AT: usize = 22;

/// The gauge's registers. `None` is a failed read, which the board sends as FFFF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gauge {
    /// 17H.
    pub cycles: Option<u16>,
    /// 10H, in mAh, or in 10 mWh where [`Gauge::counts_energy`].
    pub full: Option<u16>,
    /// 18H, likewise.
    pub design: Option<u16>,
    /// 0FH, likewise.
    pub remaining: Option<u16>,
    /// 16H.
    pub status: Option<GaugeStatus>,
    /// 13H. Here `None` also means "not charging".
    pub minutes_to_full: Option<u16>,
    /// 08H.
    pub temp_centi_c: Option<i32>,
    /// 09H.
    pub voltage_mv: Option<u16>,
    /// 0AH, charge positive.
    pub current_ma: Option<i16>,
    /// What the long report adds.
    pub extras: Option<GaugeExtras>,
}

/// The registers that only the long report has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct GaugeExtras {
    /// 14H: the current that the gauge asks of the charger.
    pub charging_ma: Option<u16>,
    /// 15H: the voltage that it asks for.
    pub charging_mv: Option<u16>,
    /// 03H.
    pub mode: Option<u16>,
    /// 0BH.
    pub average_ma: Option<i16>,
    /// 0DH.
    pub relative_soc_pct: Option<u16>,
    /// 0EH.
    pub absolute_soc_pct: Option<u16>,
    /// The firmware's own figure.
    pub percent: Option<u8>,
}

/// BatteryStatus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GaugeStatus(pub u16);

impl GaugeStatus {
    /// Each named bit, and whether it is an alarm.
    const BITS: [(u8, Term, bool); 10] = [
        (15, Term::Overcharged, true),
        (14, Term::TerminateCharge, true),
        (12, Term::OverTemperature, true),
        (11, Term::TerminateDischarge, true),
        (9, Term::LowCapacity, true),
        (8, Term::LowTime, true),
        (7, Term::Initialised, false),
        (6, Term::DischargingOrAtRest, false),
        (5, Term::FullyCharged, false),
        (4, Term::FullyDischarged, false),
    ];

    fn set(self, alarms: bool) -> impl Iterator<Item = Term> {
        let is_set = move |(bit, _, alarm): &(u8, Term, bool)| *alarm == alarms && self.0 >> bit & 1 == 1;
        Self::BITS.into_iter().filter(is_set).map(|(_, term, _)| term)
    }

    /// The alarm bits that are set.
    pub fn alarms(self) -> impl Iterator<Item = Term> {
        self.set(true)
    }

    /// The other bits that are set.
    pub fn states(self) -> impl Iterator<Item = Term> {
        self.set(false)
    }

    /// The error in the low four bits.
    pub const fn error(self) -> Option<Term> {
        Some(match self.0 & 0xF {
            0 => return None,
            1 => Term::Busy,
            2 => Term::ReservedCommand,
            3 => Term::Unsupported,
            4 => Term::AccessDenied,
            5 => Term::Overflow,
            6 => Term::BadSize,
            _ => Term::Unknown,
        })
    }
}

impl Gauge {
    /// Whether the capacities are in 10 mWh. Only the long report can tell; the others are taken as mAh.
    pub fn counts_energy(&self) -> bool {
        self.extras.and_then(|extras| extras.mode).is_some_and(|mode| mode & ENERGY_MODE != 0)
    }

    /// The gauge's own relative SOC where it came, else the firmware's byte, else remaining over full.
    pub fn soc_permille(&self) -> Option<u32> {
        let extras = self.extras.unwrap_or_default();
        let stated = [extras.relative_soc_pct, extras.percent.map(u16::from)];
        let stated = stated.into_iter().flatten().find(|percent| *percent <= 100);
        stated.map(|percent| u32::from(percent) * 10).or_else(|| permille(self.remaining?, self.full?))
    }

    /// Full over design capacity: an estimate, which falls in the cold and under load.
    pub fn soh_permille(&self) -> Option<u32> {
        permille(self.full?, self.design?)
    }

    pub(super) fn layout(&mut self, wire: &mut Wire) {
        let failed = Term::FailedRead;
        let mode = wire.ahead().filter(|_| self.extras.is_some()).and_then(|data| data.get(MODE_AT..)?.first_chunk());
        let energy = mode.is_some_and(|mode| (ENERGY_MODE..u16::MAX).contains(&u16::from_be_bytes(*mode)));
        let capacity = Number::unsigned(2, if energy { Scale::new(2, "Wh") } else { Scale::new(3, "Ah") });
        wire.optional(Term::Cycles, Number::WORD, failed, &mut self.cycles);
        wire.optional(Term::Full, capacity, failed, &mut self.full);
        wire.optional(Term::Design, capacity, failed, &mut self.design);
        wire.optional(Term::Remaining, capacity, failed, &mut self.remaining);
        let mut word = self.status.map(|status| status.0);
        wire.optional(Term::BatteryStatus, Number::WORD, failed, &mut word);
        self.status = word.map(GaugeStatus);
        if let Some(status) = self.status {
            let name = |bit| GaugeStatus::BITS.iter().find(|named| named.0 == bit).map(|named| named.1.name());
            wire.note_bits(2, status.0 & !0xF, name);
            let meaning = Some(status.error().unwrap_or(Term::Normal));
            wire.note_child(Term::GaugeError, 2, || Value::Code((status.0 & 0xF).into(), meaning));
        }
        let minutes = Number::unsigned(2, Scale::new(0, "min"));
        wire.optional(Term::TimeToFull, minutes, Term::NotCharging, &mut self.minutes_to_full);
        wire.optional(Term::Temperature, CENTI_CELSIUS, failed, &mut self.temp_centi_c);
        wire.optional(Term::Voltage, MILLIVOLTS, failed, &mut self.voltage_mv);
        wire.optional(Term::Current, MILLIAMPS, failed, &mut self.current_ma);
        let Some(extras) = &mut self.extras else { return };
        wire.optional(Term::ChargeCurrent, Number::unsigned(2, Scale::new(3, "A")), failed, &mut extras.charging_ma);
        wire.optional(Term::ChargeVoltage, MILLIVOLTS, failed, &mut extras.charging_mv);
        wire.optional(Term::BatteryMode, Number::WORD, failed, &mut extras.mode);
        wire.optional(Term::AverageCurrent, MILLIAMPS, failed, &mut extras.average_ma);
        wire.optional(Term::Soc, PERCENT, failed, &mut extras.relative_soc_pct);
        wire.optional(Term::AbsoluteSoc, PERCENT, failed, &mut extras.absolute_soc_pct);
        wire.optional(Term::Percent, Number::unsigned(1, Scale::new(0, "%")), Term::Unknown, &mut extras.percent);
    }
}

fn permille(part: u16, whole: u16) -> Option<u32> {
    (u32::from(part) * 1000 + u32::from(whole) / 2).checked_div(whole.into())
}
