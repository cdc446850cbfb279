//! Simulated devices, for the demo and for tests.
