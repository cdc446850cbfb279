//! Expected values come from the makers' documents and from captures, never from this crate's encoder.

mod board;
mod dialects;
mod more_dialects;
mod no_panic;
mod packs;
mod round_trip;
mod sensors;
mod status_bits;
mod strategies;
mod streams;
mod support;
