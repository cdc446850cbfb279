//! Any bytes may be parsed and dissected as anything, and each field stays inside its frame.

use cellwire_codec::ydt1363::{Dialect, Envelope, Reply, Request};
use cellwire_codec::{Family, Field, Frame, Value, board, eb90};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::strategies::{frame, noise, pack_reply};
use crate::support::{envelope, seeded};

fn inside(fields: Vec<Field>, bytes: &[u8]) -> bool {
    fields.iter().all(|field| {
        let printable = !matches!(&field.value, Value::Quantity(quantity) if quantity.to_string().is_empty());
        printable && bytes.get(field.range.clone()).is_some()
    })
}

fn spoil(mut bytes: Vec<u8>, changes: &[(Index, u8)], keep: Option<Index>) -> Vec<u8> {
    for (at, byte) in changes {
        let at = at.index(bytes.len() + 1);
        bytes.get_mut(at).into_iter().for_each(|place| *place = *byte);
    }
    bytes.truncate(keep.map_or(usize::MAX, |keep| keep.index(bytes.len() + 1)));
    bytes
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn spoilt_frames(
        bytes in prop_oneof![4 => frame(), 1 => noise()],
        changes in vec(any::<(Index, u8)>(), 0..3),
        keep: Option<Index>,
        dialect in select(Dialect::ALL),
        command: Index,
    ) {
        let bytes = spoil(bytes, &changes, keep);
        let code = command.get(&dialect.commands().collect::<Vec<_>>()).code;
        let claimed = |family| Frame::new(family, &bytes, None);
        let _ = (Frame::whole(&bytes), Envelope::parse(claimed(Family::Ydt1363)));
        let _ = (eb90::Message::parse_reply(claimed(Family::Eb90)), board::Message::parse(claimed(Family::Board)));
        prop_assert!(inside(eb90::Message::fields(&bytes, true), &bytes));
        prop_assert!(inside(eb90::Message::fields(&bytes, false), &bytes));
        prop_assert!(inside(board::Message::fields(&bytes), &bytes));
        prop_assert!(inside(Request::fields(&bytes, Some(dialect)), &bytes));
        prop_assert!(inside(Reply::fields(&bytes, Some((dialect, code))), &bytes));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn spoilt_info_in_a_sound_envelope(
        (dialect, code, reply) in pack_reply(),
        changes in vec(any::<(Index, u8)>(), 0..4),
        keep: Option<Index>,
    ) {
        let mut spoilt = envelope(&reply.emit(dialect, 1, code)?)?;
        spoilt.info = spoil(spoilt.info, &changes, keep);
        let bytes = spoilt.emit()?;
        for (dialect, info) in Dialect::ALL.iter().flat_map(|dialect| dialect.commands().map(|info| (*dialect, info))) {
            let figures = Reply::parse(&spoilt, dialect, info.code).map(|reply| reply.figures(dialect, info.code));
            prop_assert!(inside(figures.unwrap_or_default(), &spoilt.info));
            prop_assert!(inside(Reply::fields(&bytes, Some((dialect, info.code))), &bytes));
        }
    }
}

#[test]
fn a_frame_cut_inside_its_header_has_no_field_beyond_its_end() {
    let whole = b"~250146B2400C";
    for bytes in (0..=whole.len()).map(|len| &whole[..len]) {
        assert!(inside(Request::fields(bytes, Some(Dialect::Pace)), bytes), "cut to {}", bytes.len());
    }
}
