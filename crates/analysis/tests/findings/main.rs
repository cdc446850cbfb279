//! From bytes to findings.

#![cfg(test)]

mod backup;
mod baseline;
mod blocks;
mod board;
mod causes;

mod lasting;
mod line;
mod measured;
mod model;
mod modules;
mod no_panic;
mod order;
mod pack_verdicts;
mod packs;
mod parallel;

mod simulated;
mod sites;
mod string_verdicts;
mod support;

mod units;
mod wear;
