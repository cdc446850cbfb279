//! A request and its reply in the dialect that `DIALECT` names, with right checksums around any content.
#![no_main]

use std::sync::LazyLock;

use cellwire_codec::ydt1363::{Dialect, Envelope};
use cellwire_decode::{Choices, Chunk, Decoder, Output};
use cellwire_fuzz::{new_analysis, show_frame, show_verdict};

static DIALECT: LazyLock<Dialect> = LazyLock::new(|| {
    Dialect::from_id(&std::env::var("DIALECT").unwrap_or_default()).expect("DIALECT must name a dialect's id")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, adr, code, rtn, rest @ ..] = bytes else { return };
    let Some((asked, answered)) = rest.split_at_checked(usize::from(flags & 7)) else { return };
    let (is_chosen, has_request) = (flags & 8 == 0, flags & 16 == 0);
    let (mut decoder, mut analysis) = (Decoder::new(0), new_analysis());
    decoder.choose(Choices::new(is_chosen.then_some(*DIALECT), None));
    let (ver, cid1) = DIALECT.header();
    for (cid2, info) in [(*code, asked), (*rtn, answered)].into_iter().skip(usize::from(!has_request)) {
        let Ok(frame) = (Envelope { ver, adr: *adr, cid1, cid2, info: info.to_vec() }).emit() else { return };
        decoder.push(Chunk { bytes: &frame, time: Some(1_800_000_000_000), direction: None, row: 0 }, |output| {
            if let Output::Frame(seen) = output {
                show_frame(&seen, &mut analysis);
            }
        });
    }
    show_verdict(analysis);
});
