//! The page's core on a fake laptop: its store, its ports and its clock.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod adapters;
mod backups;
mod cases;
mod checklist;
mod commissioning;
mod controls;
mod days;
mod discharges;

mod edits;
mod equipment;
mod exports;
mod facts;
mod laptop;
mod logs;
mod new_packs;
mod one_site;
mod released;
mod storage;
mod store;
mod tables;
mod times;
mod world;
