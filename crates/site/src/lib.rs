//! Timed bytes to paired frames, and those to the state of a site.

mod chunk;

pub use chunk::{Chunk, Direction, Millis};
