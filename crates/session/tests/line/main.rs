//! A line against the simulated devices, on a fake clock.
#![allow(clippy::unwrap_used, reason = "the helpers are test code too")]

mod banks;
mod commissioning;
mod composing;
mod finding;
mod formats;
mod gaps;
mod guards;
mod listening;
mod masters;
mod moving;
mod ordeal;
mod overheard;
mod probes;
mod rig;
mod rivalry;
mod sensors;
mod soak;
mod stacks;
mod writes;
