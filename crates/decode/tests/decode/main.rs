//! From bytes to paired frames and the state of a site.

#![cfg(test)]

mod corpus;
mod dialects;
mod identity;
mod log;
mod packs;
mod sensors;
mod support;
