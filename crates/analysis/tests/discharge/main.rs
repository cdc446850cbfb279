//! Discharges of batteries whose capacity is known: measured ones, and models that share nothing with the judging.

#![cfg(test)]

mod banks;
mod measured;
mod model;
mod plans;
mod shown;
mod strings;
mod warnings;
