//! The page as a state machine. No browser, clock or I/O.

pub mod sites;
