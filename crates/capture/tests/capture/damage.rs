//! Damage costs the frame that it hits, and no other.

use crate::conversation::{Dice, pack_reply, sensor_frame};
use crate::mixes::NOTATIONS;
use crate::support::{decode, hex};

/// 2,000 replies, and the same with one byte changed in every other one.
fn replies(seed: u64) -> (Vec<String>, Vec<Vec<u8>>) {
    let dice = &mut Dice::new(seed);
    let (mut whole, mut all) = (Vec::new(), Vec::new());
    for index in 0..2000 {
        let address = 1 + dice.below(15) as u8;
        let mut reply =
            if dice.below(2) == 0 { pack_reply(address, dice) } else { sensor_frame(address, 10_000 + index) };
        if index % 2 == 0 {
            whole.push(hex(&reply, ""));
        } else {
            let at = dice.below(reply.len());
            reply[at] ^= 1 + dice.below(255) as u8;
        }
        all.push(reply);
    }
    (whole, all)
}

fn with_values(input: &[u8]) -> Vec<String> {
    decode(input).seen().iter().filter(|seen| !seen.exported().is_empty()).map(|seen| hex(seen.bytes, "")).collect()
}

fn assert_same(found: &[String], expected: &[String], what: &str) {
    let at = (0..found.len().max(expected.len())).find(|at| found.get(*at) != expected.get(*at));
    assert_eq!(at.map(|at| (found.get(at), expected.get(at))), None, "{what}");
}

#[test]
fn every_whole_reply_is_kept_and_no_damaged_one_gives_a_value() {
    for (index, notation) in NOTATIONS.iter().enumerate() {
        let (whole, all) = replies(index as u64);
        let lines: String = all.iter().map(|reply| notation(reply) + "\n").collect();
        assert_same(&with_values(lines.as_bytes()), &whole, &format!("notation {index}"));
    }
}

#[test]
fn the_same_holds_where_no_line_ends_with_a_frame() {
    let (whole, all) = replies(99);
    let stream = all.concat();
    assert_same(&with_values(&stream), &whole, "raw");
    let wrapped: String = stream.chunks(16).map(|row| hex(row, " ") + "\n").collect();
    assert_same(&with_values(wrapped.as_bytes()), &whole, "wrapped");
}

#[test]
fn the_same_holds_for_pack_frames_as_text() {
    let (whole, all) = replies(100);
    let line = |reply: &Vec<u8>| match reply.len() {
        10 => format!("{}\n", hex(reply, " ")).into_bytes(),
        // Text has no CR to damage, so such a reply is left out.
        _ => reply.strip_suffix(b"\r").map_or(Vec::new(), |text| [text, b"\n"].concat()),
    };
    assert_same(&with_values(&all.iter().flat_map(line).collect::<Vec<u8>>()), &whole, "text");
}
