//! The crate as its callers use it.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "a test's helpers may fail it")]

mod conversation;
mod corpus;
mod damage;
mod encodings;
mod exports;
mod mixes;
mod oddities;
mod other_packs;
mod other_shapes;
mod passwords;
mod recordings;
mod shapes;
mod strangers;
mod summaries;
mod support;
