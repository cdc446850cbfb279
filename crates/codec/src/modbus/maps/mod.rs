//! The maps. Each is one table; docs/dialects.md shows how to add one.

mod eg4;
mod growatt;
mod jk;
mod pace;
mod pace_counted;
mod prelude;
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
