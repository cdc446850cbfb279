//! The maps. Each is one table; docs/dialects.md shows how to add one.

mod eg4;
mod growatt;
mod jk;
mod pace;
mod pace_counted;
mod seplos;

use super::table::Table;

/// JK stays first, for its own frames.
pub(super) static TABLES: &[&Table] = &[
    &jk::JK,
    &pace::PACE,
    &eg4::EG4_LL,
    &seplos::SEPLOS_V3,
    &growatt::GROWATT,
    &growatt::GROWATT_BY_JK,
    &pace_counted::PACE_COUNTED,
];

/// All that a table is written with.
mod prelude {
    pub(super) use crate::Term::*;
    pub(super) use crate::modbus::table::Table;
    pub(super) use crate::row::Meaning::{Cells, *};
    pub(super) use crate::row::Type::*;
    pub(super) use crate::row::{Row, alarm, fault, row, state, trip};

    pub(super) const COILS: u8 = 0x01;
    pub(super) const HOLDING: u8 = 0x03;
    pub(super) const INPUT: u8 = 0x04;
}
