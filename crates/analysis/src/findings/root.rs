//! Which findings of one device point to the same thing, and so make one entry in the list.

use cellwire_terms::{Name, Severity, Term};
use cellwire_words::Text;
use cellwire_words::findings::*;

use super::{Basis, Cause, Kind, Observation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Root {
    SenseWire,
    Probe,
    /// By its number from 1.
    Cell(u16),
    LowCell,
    HighCell,
    Empty,
    Balance,
    Overcharge,
    ChargeCurrent,
    DischargeCurrent,
    Heat,
    Cold,
    Capacity,
    Block,
    Charger,
    NoAnswer,
    OtherAlarm(Term),
    Other(Kind),
}

impl Root {
    /// What `found` comes from, given `others` that hold for the same device.
    pub fn among(found: &Observation, others: &[&Observation]) -> Self {
        let root_of = |is_it: &dyn Fn(&Observation) -> bool| {
            let other = others.iter().filter(|other| is_it(other)).max_by_key(|other| other.badness());
            other.map(|other| Self::among(other, others))
        };
        let has = |cause| move |other: &Observation| other.diagnosis.is_some_and(|it| it.cause() == cause);
        let measured = |side| move |other: &Observation| other.kind != Kind::Reported && Self::of(other) == side;
        let trips = |stops: fn(Self) -> bool| {
            move |other: &Observation| other.severity > Severity::Alarm && stops(Self::of(other))
        };
        let is_theft_lock = |other: &Observation| other.name.is_some_and(|name| name.term == Term::TheftLock);
        let (own, is_imbalance) = (Self::of(found), found.kind == Kind::Imbalance || found.basis == Basis::EndOfCharge);
        let shared = match (found.kind, own) {
            _ if has(Cause::SenseWire)(found) => Some(Self::SenseWire),
            // A locked pack flags its sensors too, as it gives no values.
            (Kind::Reported, _) if !is_theft_lock(found) && others.iter().any(|it| is_theft_lock(it)) => {
                root_of(&is_theft_lock)
            }
            // Their advice is to balance the pack, which does not mend such a cell.
            _ if is_imbalance && root_of(&has(Cause::LowCapacity)).is_some() => root_of(&has(Cause::LowCapacity)),
            (Kind::Reported, Self::LowCell | Self::HighCell) => {
                root_of(&has(Cause::SenseWire)).or_else(|| root_of(&measured(own)))
            }
            (Kind::Imbalance, _) => root_of(&|other| other.kind == Kind::CellHigh),
            (Kind::CellSum, _) => root_of(&has(Cause::SenseWire)),
            (
                Kind::Reported,
                Self::OtherAlarm(Term::Cell | Term::Sampling | Term::VoltageSensor | Term::CellSpread),
            ) => root_of(&has(Cause::SenseWire)).or_else(|| root_of(&|other| other.kind == Kind::CellSpread)),
            (Kind::Reported, Self::Cold | Self::Heat) => root_of(&|other| {
                other.kind == Kind::ProbeFault && (other.value < other.reference) == (own == Self::Cold)
            }),
            (Kind::Reported, Self::OtherAlarm(Term::TemperatureSensor)) => root_of(&has(Cause::Probe)),
            (Kind::DischargeOff, _) => root_of(&trips(Self::stops_discharge)),
            (Kind::ChargeOff, _) => {
                root_of(&trips(Self::stops_charge)).or_else(|| root_of(&|other| other.kind == Kind::DischargeOff))
            }
            (Kind::CurrentShare, _) => {
                root_of(&|other| matches!(other.kind, Kind::DischargeOff | Kind::ChargeOff | Kind::PackApart))
            }
            (Kind::PackApart, _) => {
                root_of(&|other| matches!(other.kind, Kind::DischargeOff | Kind::ChargeOff | Kind::NearEmpty))
            }

            (_, Self::Empty) => root_of(&|other| other.kind == Kind::CellLow),
            (Kind::Reported, _) => None,

            _ => found.cell().map(Self::Cell),
        };
        shared.unwrap_or(own)
    }

    pub fn stops_discharge(self) -> bool {
        !matches!(self, Self::HighCell | Self::Overcharge | Self::ChargeCurrent | Self::OtherAlarm(Term::ChargeMosfet))
    }

    fn stops_charge(self) -> bool {
        !matches!(self, Self::LowCell | Self::Empty | Self::DischargeCurrent)
    }

    /// What it comes from, as far as it tells by itself.
    pub fn of(found: &Observation) -> Self {
        match (found.kind, found.name) {
            (Kind::Reported, Some(name)) => Self::of_alarm(name),
            (Kind::CellSpread, _) => found.by_sign(Self::LowCell, Self::HighCell),
            (kind, _) => kind.row().root.unwrap_or(Self::Other(kind)),
        }
    }

    pub(super) fn advice_on_an_alarm(self) -> Option<Text> {
        Some(match self {
            Self::LowCell => DO_LOW_CELL,
            Self::HighCell | Self::Overcharge => DO_OVERCHARGE,
            Self::Empty => DO_EMPTY,
            Self::ChargeCurrent => DO_CHARGE_CURRENT,
            Self::DischargeCurrent => DO_DISCHARGE_CURRENT,
            Self::Heat => DO_HOT,
            Self::Cold => DO_COLD,
            Self::OtherAlarm(Term::Reversed) => DO_REVERSED,
            Self::OtherAlarm(Term::TheftLock) => DO_THEFT_LOCK,
            _ => return None,
        })
    }

    pub fn of_alarm(name: Name) -> Self {
        use Term::*;
        let is_temperature =
            matches!(name.term, Temperature | CellTemperature | MosTemperature | AmbientTemperature | BmsTemperature);
        match (name.term, name.qualifier) {
            (CellLow | LowCellChargeBan, _) | (Cell, Some(BelowLimit)) => Self::LowCell,
            (CellHigh, _) | (Cell, Some(AboveLimit)) => Self::HighCell,
            (PackLow | LowCharge | LowCapacity | LowTime | TerminateDischarge, _) => Self::Empty,
            (PackVoltage, Some(BelowLimit)) => Self::Empty,
            (PackHigh | ChargerHigh | Overcharged | TerminateCharge, _) => Self::Overcharge,
            (PackVoltage, Some(AboveLimit)) => Self::Overcharge,
            (ChargeOverCurrent | ChargeCurrent, _) => Self::ChargeCurrent,
            (DischargeOverCurrent | DischargeCurrent | TransientOverCurrent | TransientLock, _) => {
                Self::DischargeCurrent
            }
            (ShortCircuit | ShortCircuitLock | FastOverCurrent, _) => Self::DischargeCurrent,
            (ChargeHot | DischargeHot | CellHot | MosHot | AmbientHot | OverTemperature, _) => Self::Heat,
            (ChargeCold | DischargeCold | CellCold | AmbientCold, _) => Self::Cold,
            (_, Some(AboveLimit)) if is_temperature => Self::Heat,
            (_, Some(BelowLimit)) if is_temperature => Self::Cold,
            (term, _) => Self::OtherAlarm(term),
        }
    }
}
