//! One line of a table: a register, a type, a scale and a meaning. It reads, writes and names its bytes.

use core::ops::Range;

use crate::field::Fields;
use crate::telemetry::{is_temperature, printable};
use crate::ydt1363::{Condition, Severity};
use crate::{Counter, Name, Scale, Status, Telemetry, Term, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    /// The top bit is set for a positive number.
    SignAndSize,
    /// A number over 100 counts down from zero.
    FoldedAt100,
    /// So many characters.
    Ascii(u8),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    /// A voltage, a current, a capacity, a percentage or the cycles; or a text.
    Is(Term),
    Cells,
    CountOfCells,
    CountOfProbes,
    /// 0 at rest, 1 on charge and 2 on discharge.
    Direction,
    /// 1 where the current has a sign bit.
    CurrentFormat,
    /// How often the pack has tripped for this reason.
    Trips(Term),
    /// A bit for each cell that is fitted.
    MaskOfCells,
    Probe(Term),
    /// A probe that only some firmware sends, with its number.
    SpareProbe(u8),
    Flags(Term, &'static [Flag]),
    /// A bit for each cell or probe, and what it says of it.
    Each(Term, Term),
    /// The map is another one unless the bits of this mask make at least this much.
    Needs(Term, u16, u16),
}

/// What one bit says when it is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flag {
    bit: u8,
    severity: Severity,
    term: Term,
    is_inverted: bool,
}

pub(crate) const fn state(bit: u8, term: Term) -> Flag {
    Flag { bit, severity: Severity::State, term, is_inverted: false }
}

/// A switch whose bit is set while it is off.
pub(crate) const fn off(bit: u8, term: Term) -> Flag {
    Flag { is_inverted: true, ..state(bit, term) }
}

pub(crate) const fn alarm(bit: u8, term: Term) -> Flag {
    Flag { severity: Severity::Alarm, ..state(bit, term) }
}

pub(crate) const fn trip(bit: u8, term: Term) -> Flag {
    Flag { severity: Severity::Protection, ..state(bit, term) }
}

pub(crate) const fn fault(bit: u8, term: Term) -> Flag {
    Flag { severity: Severity::Fault, ..state(bit, term) }
}

impl Flag {
    fn condition(self) -> Condition {
        let name = self.severity.term().map_or(self.term.name(), |word| self.term.name().qualified(word));
        Condition { severity: self.severity, name }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub register: u16,
    pub kind: Type,
    pub meaning: Meaning,
    pub count: u8,
    /// The value is `(raw × step − offset) / divisor / 10^decimals` of V, A, Ah, °C or %.
    decimals: u8,
    step: i8,
    offset: i16,
    divisor: u16,
    /// The raw number that stands for no value.
    unused: Option<i16>,
    /// Whether the ends of its range stand for no value too.
    has_blanks: bool,
    /// The number of its first probe, from 0, where it has several or is one of several rows.
    first: Option<u8>,
    /// Bits that are no flags, and mean nothing bad.
    harmless: u16,
    /// Whether a pack's status is whole without it.
    pub is_optional: bool,
}

/// `decimals` is 2 for a voltage in 10 mV, and 0 for what has no unit.
pub(crate) const fn row(register: u16, kind: Type, decimals: u8, meaning: Meaning) -> Row {
    Row {
        register,
        kind,
        meaning,
        count: 1,
        decimals,
        step: 1,
        offset: 0,
        divisor: 1,
        unused: None,
        has_blanks: false,
        first: None,
        harmless: 0,
        is_optional: false,
    }
}

impl Row {
    pub const fn times(self, count: u8) -> Self {
        Self { count, first: Some(0), ..self }
    }

    pub const fn numbered(self, number: u8) -> Self {
        Self { first: Some(number - 1), ..self }
    }

    pub const fn less(self, offset: i16) -> Self {
        Self { offset, ..self }
    }

    pub const fn taken_from(self, zero: i16) -> Self {
        Self { step: -1, offset: -zero, ..self }
    }

    pub const fn over(self, divisor: u16) -> Self {
        Self { divisor, ..self }
    }

    pub const fn unused_at(self, raw: i16) -> Self {
        Self { unused: Some(raw), ..self }
    }

    pub const fn or_blank(self) -> Self {
        Self { has_blanks: true, ..self }
    }

    pub const fn known(self, harmless: u16) -> Self {
        Self { harmless, ..self }
    }

    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub const fn width(&self) -> usize {
        match self.kind {
            Type::U8 | Type::I8 => 1,
            Type::U16 | Type::I16 | Type::SignAndSize | Type::FoldedAt100 => 2,
            Type::U32 | Type::I32 => 4,
            Type::Ascii(len) => len as usize,
        }
    }

    pub const fn is_status(&self) -> bool {
        matches!(self.meaning, Meaning::Flags(..) | Meaning::Each(..))
    }

    /// The number in `bytes`, which are [`width`](Self::width) long.
    pub fn raw(&self, bytes: &[u8], little_endian: bool) -> i64 {
        let join = |raw: i64, byte: &u8| raw << 8 | i64::from(*byte);
        let raw = if little_endian { bytes.iter().rfold(0, join) } else { bytes.iter().fold(0, join) };
        match self.kind {
            Type::I8 => (raw as i8).into(),
            Type::I16 => (raw as i16).into(),
            Type::I32 => (raw as i32).into(),
            Type::SignAndSize if raw >= 0x8000 => raw - 0x8000,
            Type::SignAndSize => -raw,
            Type::FoldedAt100 if raw > 100 => 100 - raw,
            _ => raw,
        }
    }

    fn is_unused(&self, raw: i64) -> bool {
        self.unused.is_some_and(|unused| raw == unused.into())
            || self.has_blanks && matches!(raw.abs(), 0x7FFF | 0x8000 | 0xFFFF)
    }

    fn name(&self, index: usize) -> Name {
        match self.meaning {
            Meaning::Cells => Term::Cell.nth(index),
            Meaning::CountOfCells => Term::CellCount.name(),
            Meaning::CountOfProbes => Term::TemperatureCount.name(),
            Meaning::Direction | Meaning::CurrentFormat => Term::Current.name().qualified(Term::Type),
            Meaning::Trips(term) => term.name().qualified(Term::Protection),
            Meaning::MaskOfCells => Term::CellsPresent.name(),
            Meaning::SpareProbe(number) => Term::CellTemperature.nth(usize::from(number) - 1),
            Meaning::Each(_, Term::Balancing) => Term::BalancingState.name(),
            Meaning::Each(term, qualifier) => term.name().qualified(qualifier),
            Meaning::Is(term) | Meaning::Probe(term) | Meaning::Flags(term, _) | Meaning::Needs(term, ..) => {
                self.first.map_or(term.name(), |first| term.nth(usize::from(first) + index))
            }
        }
    }

    /// Its unit, and the decimals of that unit which [`Telemetry`] counts in.
    fn unit(&self) -> (&'static str, u8) {
        match self.meaning {
            Meaning::Cells | Meaning::Is(Term::PackVoltage | Term::PortVoltage) => ("V", 3),
            Meaning::Is(Term::Current) => ("A", 3),
            Meaning::Is(Term::Remaining | Term::Full | Term::Design) => ("Ah", 3),
            Meaning::Is(Term::Soc | Term::Soh) => ("%", 2),
            Meaning::Probe(_) | Meaning::SpareProbe(_) => ("°C", 1),
            _ => ("", 0),
        }
    }

    fn scale(&self) -> Scale {
        Scale::new(self.decimals, self.unit().0).step(self.step.into()).offset(self.offset)
    }

    fn factor(&self) -> i64 {
        10i64.pow(self.unit().1.saturating_sub(self.decimals).into())
    }

    /// Each bit of the element at `index`: its place there, and what it stands for.
    fn bits(&self, index: usize) -> impl Iterator<Item = (usize, Option<(Condition, bool)>)> {
        let len = 8 * self.width();
        (0..len).filter(|bit| *bit >= 16 || self.harmless >> bit & 1 == 0).map(move |bit| {
            let place = index * len + bit;
            let known = match self.meaning {
                Meaning::Flags(_, flags) => {
                    flags.iter().find(|flag| usize::from(flag.bit) == place).map(|it| (it.condition(), it.is_inverted))
                }
                Meaning::Each(term, qualifier) => {
                    let severity = if qualifier == Term::Balancing { Severity::State } else { Severity::Alarm };
                    Some((Condition { severity, name: term.nth(place).qualified(qualifier) }, false))
                }
                _ => None,
            };
            (bit, known)
        })
    }

    /// Takes the element at `index`.
    pub fn read(&self, index: usize, bytes: &[u8], little_endian: bool, pack: &mut Telemetry) {
        if let (Type::Ascii(_), Meaning::Is(term)) = (self.kind, self.meaning) {
            return pack.set_text(term, bytes);
        }
        let raw = self.raw(bytes, little_endian);
        if self.is_unused(raw) {
            pack.is_unmeasured |= matches!(self.meaning, Meaning::Is(Term::PackVoltage));
            return;
        }
        let value = self.scale().apply(raw) * self.factor() / i64::from(self.divisor);
        match self.meaning {
            Meaning::Is(term) if pack.set(term, value) => {}
            Meaning::Is(Term::PackVoltage) => pack.flaw = Some(Term::PackVoltage),
            Meaning::Is(term) => pack.oddity = Some(term),
            Meaning::Cells => pack.cells_mv.push(value.try_into().unwrap_or(u16::MAX)),
            Meaning::CountOfCells if (2..=48).contains(&raw) => pack.cell_count = Some(raw as usize),
            Meaning::CountOfProbes => pack.probe_count = Some(raw as usize),
            Meaning::Direction | Meaning::CurrentFormat => pack.current_mode = Some(raw),
            Meaning::Trips(_) => pack.counters.push(Counter { name: self.name(index), count: raw as u32 }),
            Meaning::MaskOfCells if raw > 1 => pack.cell_count = Some(raw.ilog2() as usize + 1),
            Meaning::CountOfCells | Meaning::MaskOfCells => pack.flaw = Some(Term::CellCount),
            Meaning::Probe(_) if is_temperature(value) => pack.temperatures.push((self.name(index), value as i32)),
            Meaning::SpareProbe(_) if is_temperature(value) => {
                pack.more_temperatures.push((self.name(index), value as i32));
            }
            Meaning::Probe(_) | Meaning::SpareProbe(_) => pack.oddity = Some(Term::Temperature),
            Meaning::Needs(term, mask, least) if raw & i64::from(mask) < least.into() => pack.flaw = Some(term),
            Meaning::Needs(..) => {}
            Meaning::Flags(..) | Meaning::Each(..) => {
                self.read_bits(
                    index,
                    raw,
                    pack.status.get_or_insert(Status { is_complete: true, ..Status::default() }),
                );
            }
        }
    }

    fn read_bits(&self, index: usize, raw: i64, status: &mut Status) {
        let has_alarms =
            matches!(self.meaning, Meaning::Flags(_, flags) if flags.iter().any(|it| it.severity > Severity::State));
        for (bit, known) in self.bits(index) {
            let is_set = raw >> bit & 1 == 1;
            let Some((Condition { severity, name }, is_inverted)) = known else {
                status.is_complete &= !(is_set && has_alarms);
                continue;
            };
            let is_true = is_set != is_inverted;
            match (name.term, name.qualifier) {
                (Term::ChargeMosfet, None) => status.charge_mosfet = Some(is_true),
                (Term::DischargeMosfet, None) => status.discharge_mosfet = Some(is_true),
                (_, Some(Term::Balancing)) => {
                    status.balancing.get_or_insert_default().extend(name.number.filter(|_| is_true));
                }
                _ => {}
            }
            if is_true {
                status.report(severity, name);
            }
        }
    }

    /// The raw number that `pack` would send as the element at `index`.
    pub fn raw_of(&self, index: usize, pack: &Telemetry) -> i64 {
        let probe = |probes: &[(Name, i32)]| probes.iter().find(|it| it.0 == self.name(index)).map(|it| it.1.into());
        let value = match self.meaning {
            Meaning::Is(term) => pack.get(term),
            Meaning::Cells => pack.cells_mv.get(index).map(|mv| i64::from(*mv)),
            Meaning::CountOfCells => Some(pack.cells_mv.len() as i64),
            Meaning::CountOfProbes => {
                Some(pack.temperatures.iter().filter(|it| it.0.term == Term::CellTemperature).count() as i64)
            }
            Meaning::Direction => pack.current_ma.map(|ma| [2, 0, 1][(ma.signum() + 1) as usize]),
            Meaning::CurrentFormat => Some(1),
            Meaning::Trips(_) => pack.counters.iter().find(|it| it.name == self.name(index)).map(|it| it.count.into()),
            Meaning::MaskOfCells => Some((1 << pack.cells_mv.len().min(32)) - 1),
            Meaning::Probe(_) | Meaning::SpareProbe(_) => probe(&pack.temperatures),
            Meaning::Needs(_, _, least) => Some(least.into()),
            Meaning::Flags(..) | Meaning::Each(..) => pack.status.as_ref().map(|status| {
                let is_set = |(condition, is_inverted): (Condition, bool)| {
                    let is_true = match (condition.name.term, condition.name.qualifier) {
                        (Term::ChargeMosfet, None) => status.charge_mosfet != Some(false),
                        (Term::DischargeMosfet, None) => status.discharge_mosfet != Some(false),
                        _ => status.conditions.contains(&condition),
                    };
                    is_true != is_inverted
                };
                self.bits(index).map(|(bit, known)| i64::from(known.is_some_and(is_set)) << bit).sum()
            }),
        };
        let invert = |value: i64| self.scale().invert(value * i64::from(self.divisor) / self.factor());
        match (value.map(invert), self.kind) {
            (Some(raw @ 0..), Type::SignAndSize) => raw + 0x8000,
            (Some(raw), Type::SignAndSize) => -raw,
            (Some(raw @ ..0), Type::FoldedAt100) => 100 - raw,
            (raw, _) => raw.unwrap_or(if self.has_blanks { 0x7FFF } else { self.unused.unwrap_or(0).into() }),
        }
    }

    /// Fills `bytes`, which are [`width`](Self::width) long, with the element at `index`, high byte first.
    pub fn write(&self, index: usize, pack: &Telemetry, bytes: &mut [u8]) {
        if let (Type::Ascii(_), Meaning::Is(term)) = (self.kind, self.meaning) {
            bytes.iter_mut().zip(pack.text(term).unwrap_or_default().bytes()).for_each(|(place, byte)| *place = byte);
        } else {
            bytes.iter_mut().rev().zip(self.raw_of(index, pack).to_le_bytes()).for_each(|(place, byte)| *place = byte);
        }
    }

    /// Adds the element at `index` to a tree, where it stands at `range`.
    pub fn note(&self, index: usize, range: Range<usize>, little_endian: bool, depth: u8, fields: &mut Fields<'_>) {
        let Some(bytes) = fields.frame.get(range.clone()) else { return };
        let raw = self.raw(bytes, little_endian);
        let value = match self.meaning {
            _ if matches!(self.kind, Type::Ascii(_)) => printable(bytes).map_or(Value::Raw(bytes.into()), Value::Text),
            _ if self.is_unused(raw) => Value::Code(raw as u32 & 0xFFFF, Some(Term::NoData)),
            Meaning::Flags(..) | Meaning::Each(..) | Meaning::MaskOfCells | Meaning::Needs(..) => {
                Value::Code(raw as u32, None)
            }
            _ => Value::Quantity(self.scale().of(raw / i64::from(self.divisor))),
        };
        fields.add(self.name(index), depth, range.clone(), value);
        for (bit, known) in self.bits(index).filter(|_| self.is_status()) {
            let is_set = raw >> bit & 1 == 1;
            let name = match known {
                Some((condition, true)) => Some(condition.name.qualified(Term::Off)),
                Some((condition, false)) => Some(condition.name),
                None => is_set.then_some(Term::Unexplained.name()),
            };
            if let Some(name) = name {
                fields.add(name, depth + 1, range.clone(), Value::Bit(bit as u8, is_set));
            }
        }
    }
}
