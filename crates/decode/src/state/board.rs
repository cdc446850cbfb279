//! The power board.

use std::collections::BTreeMap;

use cellwire_codec::Term;
use cellwire_codec::board::{AdcSource, Gauge, GaugeStatus, Message};

use super::{Contact, Span, Timed};
use crate::Millis;

/// What the power board has told. Within a `Timed`, `None` is a failed read of the gauge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Board {
    pub contact: Contact,
    /// When it last answered a heartbeat.
    pub heartbeat: Option<Timed<()>>,
    /// When it took the boot-complete notice.
    pub boot_noted: Option<Timed<()>>,
    /// Each rail's latch.
    pub rails: [Option<Timed<bool>>; 5],
    pub adc: Option<Timed<[u16; 10]>>,
    pub adc_source: Option<AdcSource>,
    /// The last report 81H.
    pub gauge: Option<Timed<Gauge>>,
    /// These three come from that report or from 04H to 06H, whichever was later.
    pub voltage_mv: Option<Timed<Option<u16>>>,
    pub temp_centi_c: Option<Timed<Option<i32>>>,
    pub soc_permille: Option<Timed<Option<u32>>>,
    /// Every alarm bit that the gauge has set, if only once.
    pub raised: BTreeMap<Term, Span>,
}

impl Board {
    /// Whether this is the line between its two controllers, which carries ADC words and nothing else.
    pub fn is_controller_link(&self) -> bool {
        self.adc_source == Some(AdcSource::Link) && self.heartbeat.is_none() && self.gauge.is_none()
    }

    pub(super) fn take(&mut self, message: Message, at: Option<Millis>) {
        self.contact.heard(at);
        match message {
            Message::Heartbeat => self.heartbeat = Timed::some((), at),
            Message::BootNoted => self.boot_noted = Timed::some((), at),
            Message::RailState { rail, on } | Message::RailSet { rail, on } => {
                self.rails.get_mut(usize::from(rail)).into_iter().for_each(|rail| *rail = Timed::some(on, at));
            }
            Message::Adc { source, words } => (self.adc, self.adc_source) = (Timed::some(words, at), Some(source)),
            Message::Soc { percent } => self.soc_permille = Timed::some(percent.map(|pct| u32::from(pct) * 10), at),
            Message::Temperature { centi_c } => self.temp_centi_c = Timed::some(centi_c, at),
            Message::Voltage { mv } => self.voltage_mv = Timed::some(mv, at),
            Message::Gauge { gauge, .. } => {
                for alarm in gauge.status.into_iter().flat_map(GaugeStatus::alarms) {
                    self.raised.entry(alarm).or_insert(Span { first: at, last: at }).last = at;
                }
                self.gauge = Timed::some(gauge, at);
                self.voltage_mv = Timed::some(gauge.voltage_mv, at);
                self.temp_centi_c = Timed::some(gauge.temp_centi_c, at);
                self.soc_permille = Timed::some(gauge.soc_permille(), at);
            }
            _ => {}
        }
    }
}
