//! What is known of an input beside its bytes.

use std::collections::BTreeMap;

use cellwire_model::Millis;
use serde::{Deserialize, Serialize};

use crate::DateOrder;
use crate::table::TableChoices;

/// Its serde form crosses from a page to its worker.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReadOptions {
    /// It gives a date with no year its year.
    pub now: Option<Millis>,
    pub date_order: Option<DateOrder>,
    /// What the user has said of tables, by [`TableSummary::key`](crate::table::TableSummary::key).
    pub tables: BTreeMap<String, TableChoices>,
    pub learnt: Learnt,
}

/// What a first reading showed too late.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Learnt {
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) is_out_of_order: bool,
    /// 1 where charge is positive in a table, -1 where it is negative, and 0 where nothing shows that.
    pub(crate) charge_sign: Option<i32>,
}
