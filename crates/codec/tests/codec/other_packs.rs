//! Tian Power, the console, Modbus and JK: frames built here by the protocols' rules, whole, damaged and mixed.

use cellwire_codec::modbus::{self, Block, Map};
use cellwire_codec::ydt1363::Severity;
use cellwire_codec::{Error, Frame, Misfit, Problem, Protocol, Purpose, Telemetry, Term, console, jk, tian};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::strategies::{frame, noise};
use crate::support::{cut_up, frames, hex, seeded};

pub fn with_crc(bytes: &[u8]) -> Vec<u8> {
    let step = |crc: u16, byte: &u8| (0..8).fold(crc ^ u16::from(*byte), |crc, _| (crc >> 1) ^ ((crc & 1) * 0xA001));
    [bytes, &bytes.iter().fold(0xFFFF, step).to_le_bytes()].concat()
}

pub fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

fn tian_frame(data: &[u8]) -> Vec<u8> {
    let body = [&[0x7E, 3, 1, data.len() as u8], data].concat();
    [&body[..], &[body.iter().fold(0, |all, byte| all ^ byte) ^ sum(&body), 0x0D]].concat()
}

fn tian_live(cells: &[u16], current: u16, centivolts: u16, status: [u8; 10]) -> Vec<u8> {
    let groups = [(1, words(cells)), (2, words(&[current])), (6, status.into()), (8, words(&[centivolts]))];
    tian_frame(&groups.map(|(tag, values)| [vec![tag, values.len() as u8 / 2], values].concat()).concat())
}

fn jk_frame(cells: &[u16], pack_mv: u32, alarms: u32) -> Vec<u8> {
    let mut frame = hex("55 AA EB 90 02 00");
    frame.extend(cells.iter().flat_map(|mv| mv.to_le_bytes()));
    frame.resize(299, 0);
    for (offset, value) in [(0x40, (1 << cells.len()) - 1), (0x90, pack_mv), (0xA0, alarms)] {
        frame[6 + offset..10 + offset].copy_from_slice(&u32::to_le_bytes(value));
    }
    frame.push(sum(&frame));
    [frame, with_crc(&hex("02 10 16 20 00 01"))].concat()
}

/// A pack's voltage, its current and its lowest cell.
type Row = (u32, i32, u16);

fn pwr(rows: &[Row]) -> Vec<u8> {
    let mut text = String::from(
        "pwr\n\r@\r\r\nPower Volt   Curr   Vlow   Vhigh  Base.St  Volt.St  Curr.St  Temp.St  Coulomb  \r\r\n",
    );
    for (number, (mv, ma, low)) in (1..).zip(rows) {
        let high = low + 9;
        text += &format!(
            "{number:<5} {mv:<6} {ma:<6} {low:<6} {high:<6} Charge   Normal   Normal   Normal   39%      \r\r\n"
        );
    }
    text += "9     -      -      -      -      Absent   -        -        -        -        \r\n";
    (text + "\rCommand completed successfully\r\n\r$$\r\n\rpylon>").into()
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    vec((3000..3500u16, -120_000..99_000).prop_map(|(low, ma)| (15 * u32::from(low) + 60, ma, low)), 1..5)
}

fn cells() -> impl Strategy<Value = Vec<u16>> {
    vec(2500..3650u16, 4..=16)
}

fn total(cells: &[u16]) -> u32 {
    cells.iter().map(|mv| u32::from(*mv)).sum()
}

fn modbus_exchange() -> impl Strategy<Value = [Vec<u8>; 2]> {
    (0..=247u8, 3..=4u8, any::<u16>(), vec(any::<u16>(), 1..60)).prop_map(|(address, function, start, registers)| {
        let request = [&[address, function][..], &words(&[start, registers.len() as u16])].concat();
        [request, [&[address, function, 2 * registers.len() as u8][..], &words(&registers)].concat()]
            .map(|it| with_crc(&it))
    })
}

fn exchange() -> impl Strategy<Value = Vec<Vec<u8>>> {
    prop_oneof![
        modbus_exchange().prop_map(Vec::from),
        cells().prop_map(|cells| vec![hex("7E 01 01 00 FE 0D"), tian_live(&cells, 0x0D0D, 0x7E0D, [0; 10])]),
        cells().prop_map(|cells| vec![with_crc(&hex("02 10 16 20 00 01 02 00 00")), jk_frame(&cells, 0, 0)]),
        rows().prop_map(|rows| vec![b"pwr\n".into(), pwr(&rows)]),
        frame().prop_map(|frame| vec![frame]),
    ]
}

fn packs_of(stream: &[u8]) -> Vec<(Option<u8>, Telemetry)> {
    let replies =
        frames(stream).into_iter().filter_map(|(bytes, _)| console::Reply::parse(Frame::whole(&bytes).ok()?).ok());
    replies.flat_map(|reply| reply.packs).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn frames_of_all_protocols_come_out_of_one_stream(exchanges in vec(exchange(), 0..6)) {
        let sent = exchanges.concat();
        prop_assert_eq!(frames(&sent.concat()), sent.into_iter().map(|bytes| (bytes, None)).collect::<Vec<_>>());
    }

    #[test]
    fn cut_and_noisy_streams_give_the_same_frames_in_every_chunking(
        parts in vec((exchange(), any::<Index>(), noise(), 0..3), 0..4),
        size in 1..90usize,
    ) {
        let spoil = |(exchange, at, noise, how): (Vec<Vec<u8>>, Index, Vec<u8>, i32)| {
            let bytes = exchange.concat();
            let (head, rest) = bytes.split_at(at.index(bytes.len()));
            [head, if how == 1 { &noise } else { &[] }, if how == 0 { &[] } else { rest }].concat()
        };
        let stream: Vec<u8> = parts.into_iter().flat_map(spoil).collect();
        prop_assert_eq!(cut_up(stream.chunks(size)), (frames(&stream), stream));
    }

    #[test]
    fn a_cut_reply_never_takes_the_next_exchange(first in modbus_exchange(), cells in cells(), kind in 0..3usize, at: Index, next in modbus_exchange()) {
        let first = &[first.concat(), tian_live(&cells, 0, 0, [0; 10]), jk_frame(&cells, 0, 0)][kind];
        // One more byte may complete a frame by chance.
        let found = frames(&[&first[..8 + at.index(first.len() - 9)], &next.concat()].concat());
        prop_assert_eq!(found.last(), Some(&(next[1].clone(), None)));
    }

    #[test]
    fn an_awaited_modbus_reply_with_a_changed_byte_is_damaged([request, mut reply] in modbus_exchange(), at: Index, bits in 1..=255u8) {
                // A Daly that is asked at these addresses answers from another.
        prop_assume!(!(0x81..=0x90).contains(&request[0]));
        let at = 3 + at.index(reply.len() - 3);
        reply[at] ^= bits;
        let found = frames(&[request, reply.clone()].concat());
        prop_assert!(matches!(&found[..], [_, (bytes, Some(Problem::Crc { .. }))] if *bytes == reply), "{found:?}");
    }

    #[test]
    fn tian_gives_values_only_where_the_cells_add_up(cells in cells(), current: u16, flags in 0..8u16, off in 100..900u16) {
        let flagged: Vec<u16> = cells.iter().map(|mv| mv | flags << 13).collect();
        let read = |centivolts| tian::Message::parse(Frame::whole(&tian_live(&flagged, current, centivolts, [0; 10]))?).map(|it| it.telemetry());
        let centivolts = (total(&cells) / 10) as u16;
        let pack = read(centivolts)?;
        prop_assert_eq!((pack.check(), pack.cells_mv, pack.current_ma), (Ok(true), cells, Some((30_000 - i32::from(current)) * 10)));
        let misfit = read(centivolts + off)?.check();
        prop_assert!(matches!(misfit, Err(Misfit::CellSum { .. })), "{misfit:?}");
    }

    #[test]
    fn jk_gives_its_cells_and_its_address(cells in cells()) {
        let message = jk::Message::parse(Frame::whole(&jk_frame(&cells, total(&cells), 0))?)?;
        prop_assert_eq!((message.address, message.telemetry.check(), message.telemetry.cells_mv), (Some(2), Ok(true), cells));
    }

    #[test]
    fn a_console_row_that_is_cut_or_garbled_gives_no_wrong_value(
        rows in rows(),
        at: Index,
        lost in 0..3usize,
        put in select(vec![&b""[..], b"\0", b"\xFF", b"x", b"?", b"\n"]),
        is_cut: bool,
    ) {
        let mut text = pwr(&rows);
        let whole = packs_of(&text);
        let figures = |(number, pack): &(Option<u8>, Telemetry)| (*number, pack.voltage_mv, pack.current_ma);
        let expected = (1..).zip(&rows).map(|(number, (mv, ma, _))| (Some(number), Some(*mv), Some(*ma)));
        prop_assert_eq!(whole.iter().map(figures).collect::<Vec<_>>(), expected.collect::<Vec<_>>());
        // From the first row's start to the end of its base state, or anywhere for a cut.
        let first_row = text.windows(3).position(|three| three == b"\n1 ").unwrap() + 1;
        let at = if is_cut { at.index(text.len()) } else { first_row + at.index(40) };
        text.splice(at..if is_cut { text.len() } else { at + lost }, put.iter().copied());
        let found = packs_of(&text);
        prop_assert!(found.iter().all(|pack| whole.contains(pack)), "{}", text.escape_ascii());
        prop_assert!(is_cut || found.len() + 1 >= whole.len(), "{}", text.escape_ascii());
    }

    #[test]
    fn no_content_makes_a_parser_panic_or_a_field_leave_its_frame(
        data in vec(prop_oneof![any::<u8>(), 0..18u8], 0..250),
        start in select(vec![0, 15, 0x1000, 0x1200, 0x1201, 0x128A, 0xFFFF]),
        function in 1..=4u8,
        at: Index,
    ) {
        let tian = tian_frame(&data);
        tian::Message::parse(Frame::whole(&tian)?)?.telemetry();
        let (reply, jk) = ([&[1, function, data.len() as u8], &data[..]].concat(), [&hex("55 AA EB 90 02"), &data[..]].concat());
        let mut text = pwr(&[(49_905, 1, 3_327)]);
        text.splice(at.index(text.len())..at.index(text.len()), data.iter().take(9).copied());
        let mut trees = vec![
            (tian::Message::fields(&tian[..at.index(tian.len() + 1)], true), at.index(tian.len() + 1)),
            (jk::Message::fields(&jk, true), jk.len()),
            (console::Reply::fields(&text), text.len()),
        ];
        for map in Map::all() {
            map.read(&[Block::new(function, start, data.clone())]).map(|pack| map.verify(&pack));
            trees.push((modbus::Message::fields(&reply, true, Some(start), Some(map)), reply.len()));
        }
        prop_assert!(trees.iter().all(|(fields, len)| fields.iter().all(|field| field.range.end <= *len)));
    }
}

pub fn reports(pack: &Telemetry) -> Vec<(Severity, Term)> {
    let conditions = pack.status.iter().flat_map(|status| &status.conditions);
    conditions.filter(|it| it.severity > Severity::State).map(|it| (it.severity, it.name.term)).collect()
}

#[test]
fn status_bits_have_their_meaning_and_an_unknown_one_leaves_the_alarms_incomplete() -> Result<(), Error> {
    let summary = |pack: Telemetry| (reports(&pack), pack.status.map(|it| (it.discharge_mosfet, it.is_complete)));
    let tian = |status| {
        tian::Message::parse(Frame::whole(&tian_live(&[3300; 4], 0, 1320, status))?).map(|it| summary(it.telemetry()))
    };
    let raised = vec![
        (Severity::Fault, Term::OpenWire),
        (Severity::Protection, Term::CellLow),
        (Severity::Alarm, Term::ChargeCold),
    ];
    assert_eq!(tian([0x10, 0, 0x20, 0x20, 0, 0, 0, 0, 0, 0x80])?, (raised, Some((Some(false), true))));
    // The heater is on.
    assert_eq!(tian([0, 0, 0, 0, 0, 1, 0, 0, 0, 0])?, (vec![], Some((Some(true), true))));
    let jk = |alarms| {
        jk::Message::parse(Frame::whole(&jk_frame(&[3300; 4], 13_200, alarms))?).map(|it| summary(it.telemetry))
    };
    assert_eq!(jk(1 << 11 | 1 << 19)?, (vec![(Severity::Protection, Term::CellLow)], Some((Some(false), true))));
    assert_eq!(jk(1 << 3)?, (vec![(Severity::Fault, Term::CurrentSensor)], Some((Some(false), true))));
    assert_eq!(jk(1 << 31)?, (vec![], Some((Some(false), false))));
    Ok(())
}

#[test]
fn a_console_shows_any_state_word_as_it_stands_but_not_a_mangled_normal() {
    let read = |word: &str| {
        packs_of(String::from_utf8(pwr(&[(49_905, 1, 3_327)])).unwrap().replacen("Normal", word, 1).as_bytes())
    };
    for (word, severity) in [("OV", Severity::Protection), ("High", Severity::Alarm), ("BHV", Severity::Alarm)] {
        let status = read(word).remove(0).1.status.unwrap();
        assert!(status.conditions.iter().any(|it| it.severity == severity && it.name.word() == Some(word)), "{word}");
    }
    for word in ["Nor", "Norxal", "Nrmal", "N0rm4l", "No#"] {
        assert_eq!(read(word), [], "{word}");
    }
}

#[test]
fn the_requests_are_the_listed_reads_and_nothing_else_can_be_built() {
    let requests = |id: &str, purpose, address| Protocol::from_id(id).unwrap().requests(purpose, address).concat();
    for (id, purpose, address, expected) in [
        ("tian", Purpose::Probe, 1, "7E 01 01 00 FE 0D"),
        ("tian-7c", Purpose::Values, 1, "7C 01 01 00 02 0D"),
        ("pylon-console", Purpose::Probe, 1, "70 77 72 0A"),
        ("jk-modbus", Purpose::Values, 1, "01 03 12 00 00 10 41 7E  01 03 12 40 00 02 C0 A7  01 03 12 8A 00 28 61 46"),
        ("jk-modbus", Purpose::Details, 1, "01 03 14 00 00 10 41 F6"),
        ("seplos-v3", Purpose::Values, 0, "00 04 10 00 00 12 75 16  00 04 11 00 00 1A 75 2C  00 01 12 00 00 90 38 CF"),
        ("pace-modbus", Purpose::Probe, 1, "01 03 00 00 00 25 84 11"),
        ("pace-modbus", Purpose::Details, 1, "01 03 00 96 00 1E 25 EE"),
        ("eg4-ll", Purpose::Values, 2, "02 03 00 00 00 27 05 E3"),
        ("pace-modbus", Purpose::Values, 0, ""),
        ("jk-55aa", Purpose::Values, 1, ""),
    ] {
        assert_eq!(requests(id, purpose, address), hex(expected), "{id}");
    }
    for (protocol, address) in Protocol::all().flat_map(|protocol| (0..=255).map(move |address| (protocol, address))) {
        for request in
            [Purpose::Probe, Purpose::Values, Purpose::Details].map(|it| protocol.requests(it, address)).concat()
        {
            assert!(Protocol::is_listed_read(&request) && Frame::whole(&request).unwrap().family == protocol.family());
            // To a Modbus device, a frame with a right CRC is a write if its second byte says so.
            assert!(with_crc(&request[..request.len() - 2]) != request || (request[1] <= 4 && request[2] != 0x70));
        }
    }
    assert!(console::Command { verb: console::Verb::Action, pack: None }.emit().is_err());
    let shutdown = with_crc(&hex("01 10 16 04 00 01 02 00 00"));
    assert!(modbus::Message::parse(Frame::whole(&shutdown).unwrap()).unwrap().emit().is_err());
    for request in
        [shutdown, b"shut\n".into(), b"bat 1\nshut\n".into(), with_crc(&hex("00 04 70 00 00 10")), Vec::new()]
    {
        assert!(!Protocol::is_listed_read(&request));
    }
}

#[test]
fn a_stacks_error_code_is_an_alarm_only_as_a_number_other_than_zero() {
    let alarms = |code: &str| {
        let table = format!("Volt Curr BTlow BThigh BVlow BVhigh Err Code\n396000 0 22000 24000 3298 3302 {code}");
        let text = format!("pwr\n@\n{table}\n$$\npylon>");
        let reply = console::Reply::parse(Frame::whole(text.as_bytes()).unwrap()).unwrap();
        Some(reply.packs.first()?.1.status.as_ref()?.conditions.len())
    };
    assert_eq!(["0x0", "0x0000", "0x4", "0x1A00"].map(alarms), [Some(0), Some(0), Some(1), Some(1)]);
    assert_eq!(["00x0", "0x0U", "0x", "x0"].map(alarms), [None; 4]);
}
