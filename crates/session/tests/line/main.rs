//! A line against the simulated devices, on a fake clock.
#![allow(clippy::unwrap_used, reason = "the helpers are test code too")]

mod banks;
mod composing;
mod finding;
mod formats;
mod guards;
mod listening;
mod ordeal;
mod overheard;
mod rig;
mod sensors;
mod soak;
mod writes;
