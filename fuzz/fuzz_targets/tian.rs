//! A Tian Power reply with a right check byte around any content.
#![no_main]

use cellwire_codec::tian::Message;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [address, command, data @ ..] = bytes else { return };
    let reply = Message { start: 0x7E, address: address & 0x0F, command: *command, data: data.into() };
    cellwire_fuzz::follow(reply.emit().ok().as_slice());
});
