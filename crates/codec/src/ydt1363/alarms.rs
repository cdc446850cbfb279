//! One pack's alarm codes and status bytes.

use alloc::vec::Vec;

use super::{Condition, Dialect, Severity, status};
use crate::wire::Wire;
use crate::{Name, Term};

/// The verdict on one measurement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AlarmCode(pub u8);

impl AlarmCode {
    /// What it says.
    pub const fn term(self) -> Term {
        match self.0 {
            0x00 => Term::Normal,
            0x01 => Term::BelowLimit,
            0x02 => Term::AboveLimit,
            0x80..=0xEF => Term::UserDefined,
            0xF0 => Term::OtherFault,
            _ => Term::UndefinedCode,
        }
    }

    pub(super) fn is_undefined(self) -> bool {
        self.term() == Term::UndefinedCode
    }

    fn condition(self, name: Name, past_limit: Severity) -> Option<Condition> {
        let severity = match self.term() {
            Term::BelowLimit | Term::AboveLimit => past_limit,
            Term::OtherFault => Severity::Fault,
            _ => Severity::Alarm,
        };
        (self.0 != 0).then(|| Condition { severity, name: name.qualified(self.term()) })
    }

    /// Codes in a row. They are named only for a tree.
    fn layout(codes: &mut [Self], wire: &mut Wire, name: impl Fn(usize) -> Name) {
        if let Some(bytes) = wire.take_unless_noting(codes.len()) {
            return codes.iter_mut().zip(bytes).for_each(|(code, byte)| code.0 = *byte);
        }
        for (index, code) in codes.iter_mut().enumerate() {
            wire.code(name(index), &mut code.0, |code| Some(Self(code).term()));
        }
    }
}

/// One pack's record in a 44H reply.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alarms {
    /// From cell 1 up.
    pub cells: Vec<AlarmCode>,
    /// In wire order.
    pub temps: Vec<AlarmCode>,
    /// The codes for current and voltage, in wire order.
    pub levels: Vec<AlarmCode>,
    /// The status bytes, in wire order. Empty, like `levels`, where they did not stand where they should.
    pub status: Vec<u8>,
    /// The record's last bytes, which nobody has explained. A healthy pack may set bits here.
    pub extra: Vec<u8>,
}

impl Alarms {
    /// A record with nothing set.
    pub fn quiet(dialect: Dialect, cells: usize, temps: usize) -> Self {
        let (row, normal) = (dialect.row(), |count| alloc::vec![AlarmCode(0); count]);
        let status = alloc::vec![0; row.status.len()];
        Self { cells: normal(cells), temps: normal(temps), levels: normal(row.levels.len()), status, extra: Vec::new() }
    }

    /// All that the record reports as true, states too, in wire order.
    pub fn conditions(&self, dialect: Dialect) -> impl Iterator<Item = Condition> {
        let row = dialect.row();
        let cells = self.cells.iter().enumerate().map(|(index, code)| (code, Term::Cell.nth(index)));
        let temps = self.temps.iter().enumerate();
        let temps = temps.map(move |(index, code)| (code, dialect.temperature_name(index, self.temps.len())));
        let levels = self.levels.iter().zip(row.levels.iter().map(|term| term.name()));
        let codes = cells.chain(temps).chain(levels).filter_map(|(code, name)| code.condition(name, row.past_limit));
        codes.chain(status::conditions(row.status, &self.status))
    }

    /// Whether a state such as [`Term::ChargeMosfet`] is on; `None` where the record does not tell.
    pub fn state(&self, dialect: Dialect, term: Term) -> Option<bool> {
        status::is_on(dialect.row().status, &self.status, term)
    }

    /// The numbers, from 1, of the cells being balanced; `None` where the record does not tell.
    pub fn balancing(&self, dialect: Dialect) -> Option<Vec<u16>> {
        status::balancing(dialect.row().status, &self.status)
    }

    /// The record, with `tail` bytes after its status bytes.
    pub(super) fn layout(&mut self, wire: &mut Wire, dialect: Dialect, tail: usize) {
        let row = dialect.row();
        wire.group(Term::Cells, |wire| {
            wire.count(Term::CellCount, 0, &mut self.cells);
            AlarmCode::layout(&mut self.cells, wire, |index| Term::Cell.nth(index));
        });
        // A late 42H reply can have a fitting length, but its voltages are no alarm codes.
        wire.require(self.cells.iter().filter(|code| code.is_undefined()).count() * 4 <= self.cells.len(), Term::Cell);
        wire.group(Term::Temperatures, |wire| {
            wire.count(Term::TemperatureCount, row.uncounted_temps, &mut self.temps);
            let count = self.temps.len();
            AlarmCode::layout(&mut self.temps, wire, |index| dialect.temperature_name(index, count));
        });
        // Some clones put their extra bytes first. Read in the usual places, those would be false faults.
        let shifted = wire.ahead().map_or(self.status.is_empty(), |ahead| {
            let undefined = ahead.iter().take(row.levels.len()).any(|code| AlarmCode(*code).is_undefined());
            row.may_shift_status && tail > 0 && undefined
        });
        if shifted {
            return wire.raw(Term::Unexplained, row.levels.len() + row.status.len() + tail, &mut self.extra);
        }
        self.levels.resize(row.levels.len(), AlarmCode(0));
        AlarmCode::layout(&mut self.levels, wire, |index| row.levels[index].name());
        self.status.resize(row.status.len(), 0);
        status::layout(row.status, &mut self.status, wire);
        wire.raw(Term::Unexplained, tail, &mut self.extra);
    }
}
