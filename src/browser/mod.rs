//! Thin, typed adapters to the browser. They hold no Leptos and no text for the user, and none of them panics.

pub mod alerting;
pub mod awake;
pub mod clock;
pub mod crash;
pub mod files;
pub mod hosting;
mod js;
mod locks;
pub mod mains;
pub mod markup;
pub mod page;
pub mod preferences;
pub mod serial;
pub mod storage;
pub mod worker;
