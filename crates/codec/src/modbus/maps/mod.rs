//! The maps. Each is one table; docs/dialects.md shows how to add one.

pub(crate) mod daly;
mod eg4;
mod growatt;
mod huawei;
mod jk;
mod pace;
mod pace_counted;
pub(crate) mod prelude;
mod seplos;

use super::table::Table;
use crate::blocks;

/// JK stays first, for its own frames.
pub(super) static TABLES: &[&Table] = &[
    &jk::JK,
    &pace::PACE,
    &eg4::EG4_LL,
    &seplos::SEPLOS_V3,
    &growatt::GROWATT,
    &growatt::GROWATT_BY_JK,
    &pace_counted::PACE_COUNTED,
    &huawei::HUAWEI_ESM,
    &daly::DALY_D2,
    &daly::DALY_81,
    &blocks::jbd::JBD,
    &blocks::daly::DALY,
    &blocks::daly::DALY_AT_80,
    &blocks::jk::JK,
];
