//! What a pack answers.

use alloc::string::String;
use alloc::vec::Vec;

use super::commands::Shape;
use super::dialects::pace;
use super::units::{CENTIAMP_HOURS, CENTIAMPS, KELVIN_2730, MILLIVOLTS};
use super::{
    Alarms, Analog, Bank, Control, DateTime, Dialect, Envelope, Identity, StatusBits, Summary, envelope,
    return_code_term,
};
use crate::wire::{Number, Wire};
use crate::{Error, Field, Term};

const TEXT_LEN: usize = 20;

/// One entry of a PACE pack's stored history.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HistoryRecord {
    /// By the pack's clock.
    pub time: DateTime,
    /// Cells, temperatures, current, voltage, remaining and full capacity; the status bytes are in `extra`.
    pub analog: Analog,
}

/// A reply's return code and INFO.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants' own text covers their fields")]
pub enum Reply {
    /// To 42H.
    Analog(Bank<Analog>),
    /// To 44H.
    Alarms(Bank<Alarms>),
    /// To 90H: the count on RS232, the pack's own address on RS485.
    PackCount(u8),
    /// To 99H: the command again, and the control state.
    Control { control: Control, state: u8 },
    /// To 9AH and 9BH: the indicator state.
    Mosfet { indicator: u8 },
    /// To A6H.
    Capacity { remaining_mah: u32, full_mah: u32, design_mah: u32 },
    /// To B1H.
    Clock(DateTime),
    /// To C1H.
    Version(String),
    /// To C2H. Some packs send only the first half.
    Product { bms: String, pack: Option<String> },
    /// To 51H.
    Maker { device: String, version: [u8; 2], maker: String },
    /// To 93H.
    Serial { address: u8, serial: String },
    /// To A1H.
    History(HistoryRecord),
    /// Settings or limits, as their INFO. [`Reply::figures`] lists them.
    Table(Vec<u8>),
    /// Accepted, with nothing to say: a write done, or the end of the history.
    Done,
    /// Any return code but 00. A refused 9AH or 9BH still carries the indicator state.
    Refused { rtn: u8, info: Vec<u8> },
    /// Accepted, in a layout that nobody has published.
    Raw(Vec<u8>),
    /// To 96H, and to 51H where its layout is not Pylontech's.
    Identity(Identity),
    /// To 5AH and 61H.
    Summary(Summary),
    /// To 62H.
    Status(StatusBits),
}

impl Reply {
    /// Reads an envelope as the reply to the command `code`. An error says why it cannot be that.
    pub fn parse(envelope: &Envelope, dialect: Dialect, code: u8) -> Result<Self, Error> {
        let mut reply = Self::blank(envelope, dialect, code)?;
        let mut wire = Wire::reading(&envelope.info, None);
        reply.layout(&mut wire, dialect, code);
        wire.finish().map(|_| reply)
    }

    /// The frame from the pack at `address`, in answer to the command `code`.
    pub fn emit(&self, dialect: Dialect, address: u8, code: u8) -> Result<Vec<u8>, Error> {
        let (mut wire, (ver, cid1)) = (Wire::writing(), dialect.header());
        self.clone().layout(&mut wire, dialect, code);
        let cid2 = match self {
            Self::Refused { rtn, .. } => *rtn,
            _ if dialect.row().names_its_command || code == super::code::PACK_SUMMARY => code,
            _ => 0,
        };
        Envelope { ver, adr: address, cid1, cid2, info: wire.finish()? }.emit()
    }

    /// The fields of a frame, as far as its bytes go, whether or not it verifies. Without the dialect and the
    /// command that it answers, its INFO is shown raw.
    pub fn fields(bytes: &[u8], answers: Option<(Dialect, u8)>) -> Vec<Field> {
        envelope::fields(
            bytes,
            |envelope| match (envelope.named_command(), answers) {
                (Some(code), Some((dialect, _))) => (Term::Cid2, dialect.command(code).map(|known| known.name.term)),
                _ => (Term::Rtn, return_code_term(envelope.cid2)),
            },
            |envelope, wire| {
                if let Some((dialect, code)) = answers
                    && let Ok(mut reply) = Self::blank(envelope, dialect, code)
                {
                    reply.layout(wire, dialect, code);
                }
            },
        )
    }

    /// The figures of a [`Reply::Table`] that answers `code`, with their places in its INFO.
    pub fn figures(&self, dialect: Dialect, code: u8) -> Vec<Field> {
        let mut fields = Vec::new();
        if let Self::Table(info) = self {
            table(&mut Wire::over(info, Some(&mut fields)), dialect, code);
        }
        fields
    }

    fn blank(envelope: &Envelope, dialect: Dialect, code: u8) -> Result<Self, Error> {
        if !envelope.is_accepted() {
            return Ok(Self::Refused { rtn: envelope.cid2, info: Vec::new() });
        }
        let text = String::new;
        Ok(match dialect.command(code).ok_or(Error::UnknownCommand(code))?.shape {
            Shape::Analog | Shape::Alarms | Shape::History | Shape::Raw if envelope.info.is_empty() => Self::Done,
            Shape::Analog => Self::Analog(Bank::default()),
            Shape::Alarms => Self::Alarms(Bank::default()),
            Shape::PackCount => Self::PackCount(0),
            Shape::Control => Self::Control { control: Control::EnableLed, state: 0 },
            Shape::Mosfet => Self::Mosfet { indicator: 0 },
            Shape::Capacity(..) => Self::Capacity { remaining_mah: 0, full_mah: 0, design_mah: 0 },
            Shape::Clock => Self::Clock(DateTime::default()),
            Shape::Version => Self::Version(text()),
            Shape::Product => Self::Product { bms: text(), pack: (envelope.info.len() > TEXT_LEN).then(text) },
            Shape::Maker => Self::Maker { device: text(), version: [0; 2], maker: text() },
            Shape::Serial => Self::Serial { address: 0, serial: text() },
            Shape::History => Self::History(HistoryRecord::default()),
            Shape::Identity(_) => Self::Identity(Identity::default()),
            Shape::Summary(_) => Self::Summary(Summary::default()),
            Shape::Status(table) => Self::Status(StatusBits::quiet(table)),
            Shape::Table(_) => Self::Table(Vec::new()),
            Shape::Empty => Self::Done,
            Shape::Raw => Self::Raw(Vec::new()),
        })
    }

    fn layout(&mut self, wire: &mut Wire, dialect: Dialect, code: u8) {
        let (row, shape) = (dialect.row(), || dialect.command(code).map(|known| known.shape));
        let status = |wire: &mut Wire, term, value: &mut u8| match dialect.status_index(term) {
            Some(index) => row.status[index].layout(wire, value),
            None => wire.byte(term, value),
        };
        match self {
            Self::Analog(bank) => bank.layout(wire, row, row.longest_analog_tail, &|pack, wire, tail| {
                (row.analog)(pack, wire, tail);
                check_cell_sum(pack, wire, row.cell_sum_tolerance_pct);
            }),
            Self::Alarms(bank) => bank.layout(wire, row, row.longest_alarm_tail, &|pack, wire, tail| {
                pack.layout(wire, dialect, tail);
            }),
            Self::PackCount(count) => wire.number(Term::PackCount, Number::BYTE, count),
            Self::Control { control, state } => {
                control.layout(wire);
                status(wire, Term::ControlState, state);
            }
            Self::Mosfet { indicator } => status(wire, Term::IndicatorState, indicator),
            Self::Capacity { remaining_mah, full_mah, design_mah } => {
                let (before, after) = match shape() {
                    Some(Shape::Capacity(before, after)) => (before, after),
                    _ => Default::default(),
                };
                before.iter().for_each(|slot| slot.layout(wire));
                wire.number(Term::Remaining, CENTIAMP_HOURS, remaining_mah);
                wire.number(Term::Full, CENTIAMP_HOURS, full_mah);
                wire.number(Term::Design, CENTIAMP_HOURS, design_mah);
                after.iter().for_each(|slot| slot.layout(wire));
            }
            Self::Clock(time) => time.layout(wire),
            Self::Version(text) => wire.text(Term::Version, TEXT_LEN, text),
            Self::Product { bms, pack } => {
                wire.text(Term::BmsProduct, TEXT_LEN, bms);
                pack.iter_mut().for_each(|pack| wire.text(Term::PackProduct, TEXT_LEN, pack));
            }
            Self::Maker { device, version, maker } => {
                wire.text(Term::DeviceName, 10, device);
                for (index, part) in version.iter_mut().enumerate() {
                    wire.number(Term::Version.nth(index), Number::BYTE, part);
                }
                wire.text(Term::Maker, TEXT_LEN, maker);
                // Pylontech pads its name with dashes.
                maker.truncate(maker.trim_end_matches('-').len());
            }
            Self::Serial { address, serial } => {
                wire.number(Term::Address, Number::BYTE, address);
                wire.text(Term::SerialNumber, 16, serial);
            }
            Self::History(record) => record.layout(wire),
            Self::Table(info) => match wire.ahead() {
                Some(ahead) => {
                    *info = ahead.into();
                    table(wire, dialect, code);
                }
                None => wire.rest(info),
            },
            Self::Done => {}
            Self::Refused { info, .. } => match (shape(), wire.ahead()) {
                (Some(Shape::Mosfet), Some([indicator])) => {
                    *info = alloc::vec![*indicator];
                    status(wire, Term::IndicatorState, &mut 0);
                }
                _ => wire.rest(info),
            },
            Self::Raw(info) => wire.rest(info),
            Self::Identity(identity) => match shape() {
                Some(Shape::Identity(layout)) => layout(identity, wire),
                _ => wire.fail(Error::UnknownCommand(code)),
            },
            Self::Summary(summary) => match shape() {
                Some(Shape::Summary(layout)) => layout(summary, wire),
                _ => wire.fail(Error::UnknownCommand(code)),
            },
            Self::Status(status) => status.layout(wire),
        }
    }
}

impl HistoryRecord {
    fn layout(&mut self, wire: &mut Wire) {
        let analog = &mut self.analog;
        self.time.layout(wire);
        analog.cells(wire);
        analog.temperatures(wire, KELVIN_2730, 0, pace::temperature_name);
        wire.number(Term::Current, CENTIAMPS, &mut analog.current_ma);
        wire.number(Term::PackVoltage, MILLIVOLTS, &mut analog.voltage_mv);
        wire.number(Term::Remaining, CENTIAMP_HOURS, &mut analog.remaining_mah);
        wire.number(Term::Full, CENTIAMP_HOURS, &mut analog.full_mah);
        wire.rest(&mut analog.extra);
        // With no fixed length, only this keeps a late 42H reply from passing for a record.
        check_cell_sum(analog, wire, 10);
    }
}

fn check_cell_sum(pack: &Analog, wire: &mut Wire, tolerance_pct: u32) {
    let (pack_mv, sum_mv) = (pack.voltage_mv, pack.cell_sum_mv());
    let apart = u64::from(pack_mv.abs_diff(sum_mv)) * 100 > u64::from(pack_mv.max(sum_mv)) * u64::from(tolerance_pct);
    if wire.ahead().is_some() && apart {
        wire.fail(Error::CellSum { pack_mv, sum_mv });
    }
}

fn table(wire: &mut Wire, dialect: Dialect, code: u8) {
    let Some(Shape::Table(slots)) = dialect.command(code).map(|known| known.shape) else { return };
    slots.iter().for_each(|slot| slot.layout(wire));
}
