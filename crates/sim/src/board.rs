//! The power board: five rails, ADC reports and a gauge.

use cellwire_codec::board::{AdcSource, Firmware, Gauge, GaugeExtras, GaugeStatus, Message};

use crate::utterance::Utterance;
use crate::{Millis, drift};

const REPORT_PERIOD_MS: Millis = 1_000;
const DESIGN_MAH: u16 = 3_300;

/// What the board sends unasked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reports {
    None,
    /// 80H and 81H as in the maker's document.
    Documented,
    /// The same with a Len that does not count itself.
    ShortLen,
    /// That, and the long 81H.
    Long,
    /// The adapter is on the line between the two controllers, where nobody answers.
    Link,
}

/// A board whose battery is charging.
#[derive(Clone, Debug)]
pub struct Board {
    pub reports: Reports,
    /// Whether the firmware's debug text stands between the reports.
    pub debug_text: bool,
    pub rails: [bool; 5],
    pub full_mah: u16,
    pub cycles: u16,
    /// Whether the gauge cannot be read, so that every register is FFFF.
    pub gauge_fails: bool,
    pub boot_noted: bool,
    pub next_report: Millis,
    pub(crate) writes_heard: usize,
    buffer: Vec<u8>,
}

impl Board {
    pub(crate) const BAUD: u32 = 115_200;

    pub fn new(reports: Reports) -> Self {
        Self {
            reports,
            debug_text: false,
            rails: [true; 5],
            full_mah: 3_210,
            cycles: 31,
            gauge_fails: false,
            boot_noted: false,
            next_report: 0,
            writes_heard: 0,
            buffer: Vec::new(),
        }
    }

    pub(crate) fn next_report(&self) -> Option<Millis> {
        (self.reports != Reports::None).then_some(self.next_report)
    }

    pub(crate) fn report(&mut self, now: Millis) -> Vec<Utterance> {
        self.next_report = now + REPORT_PERIOD_MS;
        let firmware = if self.reports == Reports::Documented { Firmware::Documented } else { Firmware::Later };
        let messages = match self.reports {
            Reports::Link => vec![self.adc(now, AdcSource::Link)],
            _ => vec![self.adc(now, AdcSource::Report(firmware)), Message::Gauge { firmware, gauge: self.gauge(now) }],
        };
        let mut frames: Vec<Vec<u8>> = messages.into_iter().filter_map(|message| message.emit().ok()).collect();
        if self.debug_text {
            let percent = self.gauge(now).soc_permille().unwrap_or(0) / 10;
            frames.insert(frames.len().min(1), format!("[SOC] {percent}%\r\n").into_bytes());
        }
        frames.into_iter().map(|bytes| Utterance { bytes, baud: Self::BAUD, delay_ms: 0 }).collect()
    }

    /// As the firmware does it: one six-byte buffer, and no time-out.
    pub(crate) fn hear(&mut self, now: Millis, byte: u8) -> Option<Utterance> {
        self.buffer.push(byte);
        let command = match *self.buffer {
            [0xAA, 0xAA] => {
                self.buffer.pop();
                return None;
            }
            [0xAA, 0x55, code, high, low, tail] => (tail == 0xFF).then_some((code, high, low)),
            [0xAA] | [0xAA, 0x55, ..] => return None,
            _ => None,
        };
        self.buffer.clear();
        let (code, high, low) = command.filter(|_| self.reports != Reports::Link)?;
        Some(Utterance { bytes: self.obey(now, code, high, low).emit().ok()?, baud: Self::BAUD, delay_ms: 2 })
    }

    fn obey(&mut self, now: Millis, code: u8, rail: u8, state: u8) -> Message {
        self.writes_heard += usize::from(matches!(code, 0x02 | 0x07 | 0x10));
        let gauge = self.gauge(now);
        match (code, self.rails.get_mut(usize::from(rail))) {
            (0x00, _) => Message::Heartbeat,
            (0x01, Some(on)) => Message::RailState { rail, on: *on },
            (0x02, Some(on)) => {
                *on = state != 0;
                Message::RailSet { rail, on: *on }
            }
            (0x03, _) => self.adc(now, AdcSource::Reply),
            (0x04, _) => Message::Soc { percent: gauge.soc_permille().map(|soc| (soc / 10) as u16) },
            (0x05, _) => Message::Temperature { centi_c: gauge.temp_centi_c },
            (0x06, _) => Message::Voltage { mv: gauge.voltage_mv },
            (0x07, _) => {
                self.rails = [false; 5];
                Message::ShuttingDown
            }
            (0x10, _) => {
                self.boot_noted = true;
                Message::BootNoted
            }
            _ => Message::Refused,
        }
    }

    fn adc(&self, now: Millis, source: AdcSource) -> Message {
        let mut words = [2482, 3051, 3428, 3659, 3811, 3882, 3925, 3961, 1654, 1692];
        for (index, word) in words.iter_mut().enumerate() {
            *word = (i32::from(*word) + drift(now, 17 + 3 * index as i64, 9)) as u16;
        }
        for (rail, channel) in [(0, 1), (1, 7), (2, 6), (4, 5)] {
            words[channel] *= u16::from(self.rails[rail]);
        }
        Message::Adc { source, words }
    }

    fn gauge(&self, now: Millis) -> Gauge {
        let mut gauge = Gauge::default();
        gauge.extras = (self.reports == Reports::Long).then(GaugeExtras::default);
        if self.gauge_fails {
            return gauge;
        }
        let (percent, current_ma) = ((62 + drift(now, 3_600, 6)) as u16, (980 + drift(now, 30, 25)) as i16);
        let remaining = (u32::from(self.full_mah) * u32::from(percent) / 100) as u16;
        (gauge.cycles, gauge.full, gauge.design) = (Some(self.cycles), Some(self.full_mah), Some(DESIGN_MAH));
        gauge.remaining = Some(remaining);
        gauge.status = Some(GaugeStatus(0x0080));
        gauge.minutes_to_full = Some((self.full_mah - remaining) / 16);
        gauge.temp_centi_c = Some(2_935 + drift(now, 500, 3) * 10);
        gauge.voltage_mv = Some((15_620 + drift(now, 120, 12)) as u16);
        gauge.current_ma = Some(current_ma);
        if let Some(extras) = &mut gauge.extras {
            (extras.charging_ma, extras.charging_mv, extras.mode) = (Some(1_000), Some(16_800), Some(0x6001));
            extras.average_ma = Some(980);
            extras.relative_soc_pct = Some(percent);
            extras.absolute_soc_pct = Some(remaining / (DESIGN_MAH / 100));
            extras.percent = Some(percent as u8);
        }
        gauge
    }
}
