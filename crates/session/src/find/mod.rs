//! Finding out what is on a line: by listening first, and only then by asking.

mod hearing;
mod listen;
mod modbus;
mod rivals;
mod search;

pub(crate) use hearing::Hearing;
pub(crate) use listen::{Listen, Verdict};
pub(crate) use modbus::Modbus;
pub(crate) use rivals::Rivals;
pub(crate) use search::Search;

/// The likeliest first.
const SPEEDS: [u32; 3] = [9600, BOARD_BAUD, 19_200];
pub(crate) const BOARD_BAUD: u32 = 115_200;
