//! All that a table is written with.

pub(crate) use crate::Term::*;
pub(crate) use crate::modbus::table::Table;
pub(crate) use crate::row::Meaning::{Cells, *};
pub(crate) use crate::row::Type::*;
pub(crate) use crate::row::{Row, alarm, fault, row, state, trip};

pub(crate) const COILS: u8 = 0x01;
pub(crate) const HOLDING: u8 = 0x03;
pub(crate) const INPUT: u8 = 0x04;
