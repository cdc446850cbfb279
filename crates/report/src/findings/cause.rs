//! Which findings of one device point to the same thing, and so make one entry in the list.

use cellwire_codec::{Name, Term};

use super::{Kind, Observation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    LowCell,
    HighCell,
    Empty,
    Overcharge,
    ChargeCurrent,
    DischargeCurrent,
    Heat,
    Cold,
    Capacity,
    BlockVoltage,
    NoAnswer,
    OtherAlarm(Term),
    Other(Kind),
}

impl Cause {
    pub fn of(found: &Observation) -> Self {
        match (found.kind, found.name) {
            (Kind::Reported, Some(name)) => Self::of_alarm(name),
            (Kind::CellLow, _) => Self::LowCell,
            (Kind::CellSpread, _) if found.value < found.reference => Self::LowCell,
            (Kind::CellHigh | Kind::CellSpread, _) => Self::HighCell,
            (Kind::Hot | Kind::BlockWarm, _) => Self::Heat,
            (Kind::Cold, _) => Self::Cold,
            (Kind::Capacity | Kind::CapacityLoss, _) => Self::Capacity,
            (Kind::BlockVoltage | Kind::Float, _) => Self::BlockVoltage,
            (Kind::SharedAddress | Kind::Silent, _) => Self::NoAnswer,
            (kind, _) => Self::Other(kind),
        }
    }

    fn of_alarm(name: Name) -> Self {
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
            (ShortCircuit | ShortCircuitLock, _) => Self::DischargeCurrent,
            (ChargeHot | DischargeHot | MosHot | AmbientHot | OverTemperature, _) => Self::Heat,
            (ChargeCold | DischargeCold | AmbientCold, _) => Self::Cold,
            (_, Some(AboveLimit)) if is_temperature => Self::Heat,
            (_, Some(BelowLimit)) if is_temperature => Self::Cold,
            (term, _) => Self::OtherAlarm(term),
        }
    }
}
