//! One module for each dialect: its layouts, its commands and its timing.

pub mod daren;
pub mod eg4;
pub mod pace;
mod pace_settings;
pub mod pylontech;
mod pylontech_bank;
pub mod seplos;
pub mod tdt;
pub mod topband;
pub mod topbms;
