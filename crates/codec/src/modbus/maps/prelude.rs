//! All that a table is written with.

pub(super) use crate::Term::*;
pub(super) use crate::modbus::table::Table;
pub(super) use crate::row::Meaning::{Cells, *};
pub(super) use crate::row::Type::*;
pub(super) use crate::row::{Row, alarm, fault, row, state, trip};

pub(super) const COILS: u8 = 0x01;
pub(super) const HOLDING: u8 = 0x03;
pub(super) const INPUT: u8 = 0x04;
