//! Any text inside a console's reply, on the wire and as a paste.
#![no_main]

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let replies = [&b"pwr"[..], b"bat 1"].map(|echo| [echo, b"\n\r@\r\r\n", body, b"\r\n\r$$\r\n\rpylon>"].concat());
    cellwire_fuzz::follow(&replies);
    cellwire_fuzz::open_file(&replies[1]);
});
