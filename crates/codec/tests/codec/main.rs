//! Expected values come from the makers' documents and from captures, never from this crate's encoder.

mod board;
mod dialects;
mod maps;
mod more_dialects;
mod no_panic;
mod other_packs;
mod packs;
mod round_trip;
mod sensors;
mod status_bits;
mod strategies;
mod streams;
mod support;
