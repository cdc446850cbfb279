//! From bytes to findings, trends and the report.

#![cfg(test)]

mod baseline;
mod blocks;
mod board;
mod document;
mod lasting;
mod line;
mod no_panic;
mod packs;
mod settings;
mod simulated;
mod sites;
mod support;
mod trends;
