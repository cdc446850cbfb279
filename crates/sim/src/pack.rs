//! One lithium pack: its cells, its switches and its clock.

use cellwire_codec::ydt1363::{
    Alarms, Analog, Command, DateTime, Dialect, HistoryRecord, Reply, Severity, StatusBits, Summary, code,
};
use cellwire_codec::{Bounds, Term};

use crate::cycle::Cycle;
use crate::{Millis, drift};

const OPERATION_FAILED: u8 = 0x09;

/// A LiFePO4 pack of 100 Ah. Its cycle count is 100 plus its address, so a test can tell whose record it holds.
#[derive(Clone, Debug)]
pub struct Pack {
    pub address: u8,
    /// Packs of other batches have other serial numbers, and 20 cycles more for each.
    pub batch: u8,
    /// Without one, the field is blank.
    pub has_serial: bool,
    /// A cell's number from 1, and how far it lies below the others.
    pub weak_cell: Option<(usize, u16)>,
    /// What would flow with both MOSFETs on. Charge is positive.
    pub current_ma: i32,
    /// It is silent before this time.
    pub joins_at: Millis,
    /// Its clock, less the time passed in.
    pub clock_offset_ms: Millis,
    /// The cell over-voltage protection setting.
    pub cell_limit_mv: u16,
    pub history_records: u16,
    pub charge_on: bool,
    pub discharge_on: bool,
    /// The control state: buzzer, gear, limiter and LED.
    pub control: u8,
    /// An alarm, protection or fault that it reports, where its dialect has a bit for it.
    pub raised: Option<(Severity, Term)>,
    /// Where there is one, it sets the current and the cells' level.
    pub(crate) cycle: Option<Cycle>,
}

impl Pack {
    /// A healthy pack under a light load.
    pub fn new(address: u8) -> Self {
        Self {
            address,
            batch: 0,
            has_serial: true,
            weak_cell: None,
            current_ma: -6_200 - 100 * i32::from(address % 4),
            joins_at: Millis::MIN,
            clock_offset_ms: 0,
            cell_limit_mv: 3_700,
            history_records: 40,
            charge_on: true,
            discharge_on: true,
            control: 0x01,
            raised: None,
            cycle: None,
        }
    }

    pub(crate) fn serial(&self, prefix: &str) -> String {
        let number = u32::from(self.batch) * 1000 + u32::from(self.address);
        if self.has_serial { format!("{prefix}-{number}") } else { String::new() }
    }

    fn flowing_ma(&self) -> i32 {
        let blocked = if self.current_ma > 0 { !self.charge_on } else { !self.discharge_on };
        if blocked { 0 } else { self.current_ma }
    }

    pub(crate) fn analog(&self, now: Millis, dialect: Dialect) -> Analog {
        let (address, mut analog) = (i32::from(self.address), Analog::default());
        let steady = (self.flowing_ma(), 3_296 + drift(now, 240, 4) + self.flowing_ma() / 2_000);
        let (ma, level) = self.cycle.map_or(steady, |cycle| cycle.at(now));
        let cell = |number: usize| match self.weak_cell {
            Some((weak, low_mv)) if weak == number => level - i32::from(low_mv),
            // Half the cells lie on the level, so it is also their median.
            _ => level + [0, 2, 0, -1, 0, 1, 0, -2][(number + usize::from(self.address)) % 8],
        };
        analog.cells_mv = (1..=cell_count(dialect)).map(|number| cell(number) as u16).collect();
        let warmth = [0, 3, -2, 1, 32, 14, 20].into_iter().take(temperature_count(dialect));
        analog.temps_deci_c = warmth.map(|over| 238 + over + address % 5 + drift(now, 600, 3)).collect();
        analog.current_ma = ma + ma.signum() * drift(now, 40, 30) * 10;
        self.cycle.into_iter().for_each(|cycle| cycle.spoil(now, &mut analog));
        analog.voltage_mv = analog.cell_sum_mv();
        analog.cycles = 100 + u16::from(self.address) + 20 * u16::from(self.batch);
        // Pylontech's two-byte capacities end at 65 Ah.
        let design_mah = if dialect == Dialect::Pylontech { 50_000 } else { 100_000 };
        analog.full_mah = design_mah / 1000 * (994 - 3 * (u32::from(self.address) % 5));
        let soc_permille = (780 - 4 * (address % 4) + drift(now, 3_600, 25)) as u32;
        analog.remaining_mah = analog.full_mah * soc_permille / 1000;
        analog.design_mah = Some(design_mah);
        analog.user_count = match dialect {
            Dialect::Pylontech | Dialect::PacePylon => 2,
            Dialect::Seplos => 10,
            Dialect::Eg4 => 15,
            Dialect::Topband | Dialect::PylonMilliamps | Dialect::PylonCentiamps | Dialect::PylonDeciamps => 4,
            Dialect::TopBms => 6,
            _ => 3,
        };
        analog.is_imitation = analog.user_count == 4 && dialect != Dialect::Topband;
        analog.status = self.status_bits(dialect, code::ANALOG);
        if !matches!(dialect, Dialect::Pace | Dialect::Lfp4850) {
            analog.stated_soc_permille = Some(soc_permille as u16);
            analog.stated_soh_permille = Some(990);
            analog.port_mv = Some(analog.voltage_mv);
            analog.board_temps_deci_c = Some([251, 249, 270]);
        }
        analog
    }

    /// All that it reports as true.
    fn conditions(&self) -> impl Iterator<Item = (Severity, Term)> {
        let states = [
            (Term::ChargeMosfet, self.charge_on),
            (Term::DischargeMosfet, self.discharge_on),
            (Term::OnBattery, self.flowing_ma() < 0),
            (Term::Discharging, self.flowing_ma() < 0),
            (Term::Charging, self.flowing_ma() > 0),
        ];
        states.into_iter().filter(|(_, on)| *on).map(|(term, _)| (Severity::State, term)).chain(self.raised)
    }

    /// The status bytes of its reply to `code`, where that has some.
    pub(crate) fn status_bits(&self, dialect: Dialect, code: u8) -> Option<StatusBits> {
        let mut bits = dialect.quiet_status(code)?;
        self.conditions().for_each(|(severity, term)| bits.raise(severity, term));
        Some(bits)
    }

    pub(crate) fn summary(&self, now: Millis, dialect: Dialect) -> Summary {
        let (analog, mut summary) = (self.analog(now, dialect), Summary::default());
        let (cells, temps) = (analog.cells_mv.iter().copied(), analog.temps_deci_c.iter().copied().take(4));
        summary.cell_range_mv = Bounds { low: cells.clone().min(), high: cells.max() }.map(Option::unwrap_or_default);
        summary.cell_temps_deci_c =
            Bounds { low: temps.clone().min(), high: temps.max() }.map(Option::unwrap_or_default);
        summary.mosfet_temps_deci_c = Some(Bounds { low: 262, high: 270 });
        summary.bms_temps_deci_c = Some(Bounds { low: 251, high: 255 });
        (summary.current_ma, summary.voltage_mv, summary.port_mv) =
            (analog.current_ma, analog.voltage_mv, analog.port_mv);
        (summary.remaining_mah, summary.full_mah) = (Some(analog.remaining_mah), Some(analog.full_mah));
        (summary.soc_permille, summary.soh_permille) =
            (analog.stated_soc_permille.unwrap_or(0), analog.stated_soh_permille);
        (summary.cycles, summary.status) = (Some(analog.cycles), self.status_bits(dialect, code::PACK_SUMMARY));
        summary
    }

    pub(crate) fn alarms(&self, dialect: Dialect) -> Alarms {
        let mut alarms = Alarms::quiet(dialect, cell_count(dialect), temperature_count(dialect));
        for condition in self.conditions() {
            if let Some((index, bit)) = dialect.status_bit(|bit| (bit.severity, bit.name.term) == condition) {
                alarms.status[index] |= 1 << bit;
            }
        }
        let count = alarms.status.len().saturating_sub(if dialect == Dialect::Eg4 { 5 } else { 1 }) as u8;
        for (byte, value) in [(Term::ControlState, self.control), (Term::UserCount, count)] {
            if let Some(index) = dialect.status_index(byte) {
                alarms.status[index] = value;
            }
        }
        alarms
    }

    /// The reply to a command that concerns this pack alone, where it is one of those with a typed form.
    pub(crate) fn obey(&mut self, now: Millis, dialect: Dialect, command: &Command) -> Option<Reply> {
        Some(match *command {
            Command::Control(control) => {
                let (bit, set) = control.effect();
                self.control = self.control & !(1 << bit) | u8::from(set) << bit;
                Reply::Control { control, state: self.control }
            }
            Command::ChargeMosfet { on } => {
                let allowed = on || (self.discharge_on && self.flowing_ma() >= 0);
                self.charge_on = if allowed { on } else { self.charge_on };
                self.mosfet_reply(dialect, allowed)
            }
            Command::DischargeMosfet { on } => {
                let allowed = on || (self.charge_on && self.flowing_ma() <= 0);
                self.discharge_on = if allowed { on } else { self.discharge_on };
                self.mosfet_reply(dialect, allowed)
            }
            Command::Clock => Reply::Clock(self.clock(now)),
            Command::SetClock(time) => {
                self.clock_offset_ms = time.seconds() * 1000 - now;
                Reply::Done
            }
            Command::Capacity => {
                let Analog { remaining_mah, full_mah, design_mah, .. } = self.analog(now, dialect);
                Reply::Capacity { remaining_mah, full_mah, design_mah: design_mah? }
            }
            Command::Version => Reply::Version("P16S100A-SIM-1.00".into()),
            Command::Product => Reply::Product { bms: self.serial("SIM-BMS"), pack: Some(self.serial("SIM")) },
            Command::History { index } if index < self.history_records => {
                let then = now - now.rem_euclid(3_600_000) - Millis::from(index) * 7_130_000;
                let mut record = HistoryRecord::default();
                (record.time, record.analog) = (self.clock(then), self.analog(then, dialect));
                record.analog.extra = vec![0, 0, 0, 0, 0, 6, 0, 0];
                Reply::History(record)
            }
            Command::History { .. } => Reply::Done,
            _ => return None,
        })
    }

    fn clock(&self, now: Millis) -> DateTime {
        // 2000-01-01, before which a pack cannot count.
        DateTime::from_seconds(((now + self.clock_offset_ms) / 1000).max(946_684_800))
    }

    fn mosfet_reply(&self, dialect: Dialect, allowed: bool) -> Reply {
        let indicator =
            dialect.status_index(Term::IndicatorState).map_or(0, |index| self.alarms(dialect).status[index]);
        match allowed {
            true => Reply::Mosfet { indicator },
            false => Reply::Refused { rtn: OPERATION_FAILED, info: vec![indicator] },
        }
    }
}

fn cell_count(dialect: Dialect) -> usize {
    if dialect == Dialect::Pylontech { 15 } else { 16 }
}

fn temperature_count(dialect: Dialect) -> usize {
    match dialect {
        Dialect::Pylontech => 5,
        Dialect::Daren => 4,
        Dialect::Topband => 7,
        _ => 6,
    }
}
