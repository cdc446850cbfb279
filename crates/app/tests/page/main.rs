//! The page's core on a fake laptop: its store, its ports and its clock.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod adapters;
mod controls;
mod days;
mod discharges;

mod equipment;
mod exports;
mod laptop;
mod one_site;
mod storage;
mod store;
mod world;
