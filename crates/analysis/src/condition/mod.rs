//! The state that a battery is in, which decides what its figures mean.

mod pack;
mod string;

pub use self::pack::{Charge, Flow, PackState};
pub(crate) use self::pack::{Load, knees_mv};
pub use self::string::StringState;
pub(crate) use self::string::{Bands, DISCHARGING_MV, Direction};
