//! Simulated devices on a simulated wire, for the demo and for tests. No I/O and no clock: the time is passed in.
//!
//! ```
//! use cellwire_sim::{Bank, Wire};
//!
//! let mut wire = Wire::from(Bank::pace_rs232(2));
//! wire.open(0, 9600);
//! wire.write(0, b"~250046900000FDA6\r");
//! assert_eq!(wire.poll(10), b"");
//! assert_eq!(wire.poll(100), b"~25014600E00202FD35\r");
//! ```

mod bank;
mod board;
mod console;
mod cycle;
mod faults;
mod master;
mod pack;
mod pack_tables;
mod rehearsal;
mod sensors;
mod sites;
mod stack;
mod utterance;
mod wire;

pub use bank::{Bank, OtherVer, Port};
pub use board::{Board, Reports};
pub use faults::Faults;
pub use master::Master;
pub use pack::Pack;
pub use rehearsal::Rehearsal;
pub use sensors::{Sensor, SensorString};
pub use sites::{SiteLine, causes, demo, healthy, worn};
pub use stack::Stack;
pub use wire::{Wire, WrongSpeed};

/// Milliseconds, on whatever clock the caller keeps.
pub type Millis = i64;

/// A slow triangle between `-swing` and `swing`, so that values move without a source of chance.
fn drift(now: Millis, period_s: i64, swing: i32) -> i32 {
    let (period, swing) = (period_s * 1000, i64::from(swing));
    ((now.rem_euclid(period) * 4 * swing / period - 2 * swing).abs() - swing) as i32
}
