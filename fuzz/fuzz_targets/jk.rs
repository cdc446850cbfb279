//! One of JK's 300-byte frames with a right sum around any content, and anything behind it.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (content, after) = bytes.split_at(bytes.len().min(295));
    let mut frame = [&[0x55, 0xAA, 0xEB, 0x90], content].concat();
    frame.resize(299, 0);
    frame.push(frame.iter().fold(0, |sum: u8, byte| sum.wrapping_add(*byte)));
    cellwire_fuzz::follow(&[frame, after.into()]);
});
