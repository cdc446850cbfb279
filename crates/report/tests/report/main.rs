//! From bytes to findings, trends and the report.

#![cfg(test)]

mod baseline;
mod blocks;
mod board;
mod causes;
mod document;
mod glance;
mod lasting;
mod line;
mod measured;
mod model;
mod no_panic;
mod pack_verdicts;
mod packs;

mod simulated;
mod sites;
mod string_verdicts;
mod support;
mod trends;
mod units;
