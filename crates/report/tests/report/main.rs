//! From bytes to the report, its charts and its exports.

#![cfg(test)]

mod charts;
mod document;
mod overview;
#[path = "../../../analysis/tests/findings/simulated.rs"]
mod simulated;
#[allow(dead_code, reason = "the analysis's tests use all of it")]
#[path = "../../../analysis/tests/findings/support.rs"]
mod support;
