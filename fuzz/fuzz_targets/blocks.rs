//! Replies of JBD, Daly's A5 and older JK, each with a right sum around any content.
#![no_main]

fn sum(bytes: &[u8]) -> u32 {
    bytes.iter().map(|byte| u32::from(*byte)).sum()
}

fn jbd(command: u8, data: &[u8]) -> Vec<u8> {
    let body = [&[0, data.len() as u8][..], data].concat();
    [&[0xDD, command][..], &body, &(sum(&body) as u16).wrapping_neg().to_be_bytes(), &[0x77]].concat()
}

fn daly(part: &[u8]) -> Vec<u8> {
    let body = [&[0xA5, 1, 0x90 + part[0] % 9, 8][..], &part[1..]].concat();
    [&body[..], &[sum(&body) as u8]].concat()
}

fn jk(data: &[u8]) -> Vec<u8> {
    let body = [b"NW", &(data.len() as u16 + 18).to_be_bytes()[..], &[0, 0, 0, 0, 6, 0, 1], data, &[0, 0, 0, 0, 0x68]]
        .concat();
    [&body[..], &sum(&body).to_be_bytes()].concat()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((values, cells)) = bytes.split_at_checked(bytes.len().min(200) / 2) else { return };
    cellwire_fuzz::follow(&[jbd(3, values), jbd(4, cells), jbd(5, cells), jbd(0xAA, cells)]);
    cellwire_fuzz::follow(&bytes.chunks_exact(9).map(daly).collect::<Vec<_>>());
    cellwire_fuzz::open_file(&jk(&bytes[..bytes.len().min(480)]));
});
