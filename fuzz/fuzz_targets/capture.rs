//! Any file as a capture.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| cellwire_fuzz::open_file(file));
