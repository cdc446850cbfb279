//! Modbus reads and their replies with right CRCs around any content: function, first register, length, data, and again.
#![no_main]

use cellwire_codec::modbus::{Message, Read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut frames, mut bytes) = (Vec::new(), bytes);
    while let [code, high, low, len, rest @ ..] = bytes {
        let Some((data, rest)) = rest.split_at_checked((*len).into()) else { break };
        let (address, function) = (code >> 4, (code.wrapping_sub(1) & 3) + 1);
        let count = if function < 3 { u16::from(*len) * 8 } else { u16::from(*len) / 2 };
        frames.push(Read { address, function, start: u16::from_be_bytes([*high, *low]), count }.emit());
        frames.extend(Message::Data { address, function, data: data.into() }.emit());
        bytes = rest;
    }
    cellwire_fuzz::follow(&frames);
});
