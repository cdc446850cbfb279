//! The power board: its battery's gauge, its rails and its ADC.

use cellwire_terms::Term;

use crate::pack_values::permille;
use crate::time::keep;
use crate::{Contact, Millis, Timed};

/// What a gauge's capacities count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CapacityUnit {
    /// The gauge did not say.
    #[default]
    AssumedMah,
    Mah,
    CentiWh,
}

/// The gauge's registers. `None` is a failed read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Gauge {
    /// Charge is positive.
    pub current_ma: Option<i32>,
    pub remaining: Option<u16>,
    pub full: Option<u16>,
    pub design: Option<u16>,
    pub unit: CapacityUnit,
    pub cycles: Option<u16>,
    /// Here `None` also means "not charging".
    pub minutes_to_full: Option<u16>,
    pub status: Option<GaugeStatus>,
    pub extras: Option<GaugeExtras>,
}

impl Gauge {
    pub fn counts_energy(&self) -> bool {
        self.unit == CapacityUnit::CentiWh
    }

    /// Full over design capacity: an estimate, which falls in the cold and under load.
    pub fn soh_permille(&self) -> Option<u32> {
        permille(self.full?.into(), self.design?.into())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GaugeStatus {
    /// As it was sent.
    pub word: u16,
    pub alarms: Vec<Term>,
    pub error: Option<Term>,
    pub states: Vec<Term>,
}

/// What only newer firmware sends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GaugeExtras {
    pub average_ma: Option<i16>,
    /// These two are what the gauge asks of the charger.
    pub charging_ma: Option<u16>,
    pub charging_mv: Option<u16>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdcSource {
    Asked,
    Unasked,
    /// From one of the board's two controllers to the other.
    Controller,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Adc {
    /// One for each channel.
    pub counts: [u16; 10],
    pub source: AdcSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rail {
    pub number: u8,
    pub is_on: bool,
}

/// `Some(None)` is a failed read of the gauge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BoardReading {
    pub voltage_mv: Option<Option<u16>>,
    pub temp_centi_c: Option<Option<i32>>,
    pub soc_permille: Option<Option<u32>>,
    pub gauge: Option<Gauge>,
    pub rail: Option<Rail>,
    pub adc: Option<Adc>,
    pub is_heartbeat: bool,
    pub is_boot_noted: bool,
}

/// What the power board has told. Within a `Timed`, `None` is a failed read of the gauge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Board {
    pub contact: Contact,
    pub voltage_mv: Option<Timed<Option<u16>>>,
    pub temp_centi_c: Option<Timed<Option<i32>>>,
    pub soc_permille: Option<Timed<Option<u32>>>,
    pub gauge: Option<Timed<Gauge>>,
    /// Each rail's latch.
    pub rails: [Option<Timed<bool>>; 5],
    pub adc: Option<Timed<Adc>>,
    /// When it last answered a heartbeat.
    pub heartbeat: Option<Timed<()>>,
    /// When it took the boot-complete notice.
    pub boot_noted: Option<Timed<()>>,
}

impl Board {
    pub fn gauge(&self) -> Option<&Gauge> {
        self.gauge.as_ref().map(|last| &last.value)
    }

    /// Whether this is the line between its two controllers, which carries ADC words and nothing else.
    pub fn is_controller_link(&self) -> bool {
        self.adc.is_some_and(|adc| adc.value.source == AdcSource::Controller)
            && self.heartbeat.is_none()
            && self.gauge.is_none()
    }

    pub(crate) fn take(&mut self, reading: &BoardReading, at: Option<Millis>) {
        self.contact.heard(at);
        keep(&mut self.voltage_mv, reading.voltage_mv, at);
        keep(&mut self.temp_centi_c, reading.temp_centi_c, at);
        keep(&mut self.soc_permille, reading.soc_permille, at);
        keep(&mut self.gauge, reading.gauge.clone(), at);
        keep(&mut self.adc, reading.adc, at);
        keep(&mut self.heartbeat, reading.is_heartbeat.then_some(()), at);
        keep(&mut self.boot_noted, reading.is_boot_noted.then_some(()), at);
        if let Some(Rail { number, is_on }) = reading.rail
            && let Some(latch) = self.rails.get_mut(usize::from(number))
        {
            keep(latch, Some(is_on), at);
        }
    }
}
