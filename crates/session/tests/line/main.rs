//! A line against the simulated devices, on a fake clock.

mod banks;
mod composing;
mod finding;
mod formats;
mod guards;
mod listening;
mod ordeal;
mod rig;
mod sensors;
mod soak;
mod writes;
