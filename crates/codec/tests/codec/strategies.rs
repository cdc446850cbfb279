//! Messages of every family and dialect, with values that the wire can hold.

use cellwire_codec::Bounds;
use cellwire_codec::board::{self, AdcSource, Firmware, Gauge, GaugeExtras, GaugeStatus};
use cellwire_codec::eb90::{self, Answer, Query, Resistance};
use cellwire_codec::ydt1363::{
    AlarmCode, Alarms, Analog, Bank, Command, Control, DateTime, Dialect, Identity, Reply, Request, Summary,
};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

pub fn sensor_request() -> impl Strategy<Value = eb90::Message> {
    use eb90::Message::*;
    prop_oneof![
        (0..0xF1u8, select(Query::ALL))
            .prop_map(|(address, query)| Read { address: if query.is_for_monitor() { 0xF1 } else { address }, query }),
        (0..0xF1u8).prop_map(|to| SetAddress { to }),
        (0..0xF1u8, 0..0xF1u8).prop_map(|(from, to)| ChangeAddress { from, to }),
        prop_oneof![1800..=2500u32, 10_000..=15_000u32].prop_map(|target_mv| Balance { target_mv }),
        (0..0xF1u8, 1..u32::MAX).prop_map(|(address, id)| SetId { address, id }),
        Just(ResetAddresses),
    ]
}

pub fn sensor_reply() -> impl Strategy<Value = eb90::Message> {
    (0..0xF1u8, 0..1u32 << 24, any::<i16>(), 0..15usize).prop_map(|(address, wide, signed, kind)| {
        let (narrow, signed) = (wide & 0xFFFF, i32::from(signed));
        let answers = [
            Answer::StringVoltage { mv: narrow * 10 },
            Answer::StringCurrent { ma: signed * 10 },
            Answer::Ripple { centi_pct: narrow },
            Answer::MonitorTemperature { deci_c: signed },
            Answer::Id(wide * 251),
            Answer::Version((wide * 251).to_be_bytes()),
            Answer::Voltage { mv: wide },
            Answer::Temperature { deci_c: signed },
            Answer::FineVoltage { uv: wide * 100 },
            Answer::Resistance(Resistance::Measured { uohm: wide }),
            Answer::Resistance(Resistance::Cached { uohm: wide }),
            Answer::Resistance(Resistance::OverRange),
        ];
        match answers.get(kind) {
            Some(&answer) => {
                let address = if answer.query().is_for_monitor() { 0xF1 } else { address };
                eb90::Message::Answer { address, answer, odd_spare: false }
            }
            None if kind == 12 => eb90::Message::AddressSet { address },
            None if kind == 13 => eb90::Message::AddressChanged { address },
            None => eb90::Message::PowerOn,
        }
    })
}

/// FFFF is left out: it is a failed read, and so -1 mA cannot be sent either.
fn gauge_report() -> impl Strategy<Value = board::Message> {
    (vec(option::of(0..0xFFFFu16), 15), option::of(0..0xFFu8), 0..3).prop_map(|(words, percent, layout)| {
        let (mut gauge, mut extras) = (Gauge::default(), GaugeExtras::default());
        (gauge.cycles, gauge.full, gauge.design, gauge.remaining) = (words[0], words[1], words[2], words[3]);
        (gauge.status, gauge.minutes_to_full, gauge.voltage_mv) = (words[4].map(GaugeStatus), words[5], words[6]);
        gauge.temp_centi_c = words[7].map(|kelvin| i32::from(kelvin) * 10 - 27_315);
        (gauge.current_ma, extras.average_ma) = (words[8].map(u16::cast_signed), words[9].map(u16::cast_signed));
        (extras.charging_ma, extras.charging_mv, extras.mode) = (words[10], words[11], words[12]);
        (extras.relative_soc_pct, extras.absolute_soc_pct, extras.percent) = (words[13], words[14], percent);
        gauge.extras = (layout == 2).then_some(extras);
        board::Message::Gauge { firmware: if layout == 0 { Firmware::Documented } else { Firmware::Later }, gauge }
    })
}

pub fn board_message() -> impl Strategy<Value = board::Message> {
    use board::{Command, Message::*};
    let reports = [Firmware::Documented, Firmware::Later].map(AdcSource::Report);
    let sources = [&[AdcSource::Reply, AdcSource::Periodic, AdcSource::Link][..], &reports].concat();
    let plain = [Command::Heartbeat, Command::Adc, Command::Soc, Command::Temperature, Command::Voltage].map(Request);
    prop_oneof![
        select([&plain[..], &[Request(Command::BootComplete), Heartbeat, BootNoted, Refused]].concat()),
        (0..5u8, any::<bool>()).prop_flat_map(|(rail, on)| {
            let requests = [Command::RailState { rail }, Command::SetRail { rail, on }].map(Request);
            select([requests, [RailState { rail, on }, RailSet { rail, on }]].concat())
        }),
        (select(sources), proptest::array::uniform10(0..4096u16)).prop_map(|(source, words)| Adc { source, words }),
        option::of(0..=100u16).prop_map(|percent| Soc { percent }),
        option::of(2330..3730).prop_map(|kelvin| Temperature { centi_c: kelvin.map(|kelvin| kelvin * 10 - 27_315) }),
        option::of(0..20_000u16).prop_map(|mv| Voltage { mv }),
        gauge_report(),
    ]
}

fn time() -> impl Strategy<Value = DateTime> {
    (2000..2100u16, 1..=12u8, 1..=31u8, 0..24u8, 0..60u8, 0..60u8)
        .prop_map(|(year, month, day, hour, minute, second)| DateTime { year, month, day, hour, minute, second })
}

pub fn pack_request() -> impl Strategy<Value = Request> {
    let reads = Dialect::ALL.iter().flat_map(|dialect| dialect.commands().map(|info| (*dialect, info.code)));
    let command = prop_oneof![
        select(Control::ALL).prop_map(Command::Control),
        any::<bool>().prop_map(|on| Command::ChargeMosfet { on }),
        any::<bool>().prop_map(|on| Command::DischargeMosfet { on }),
        any::<u16>().prop_map(|index| Command::History { index }),
        any::<u8>().prop_map(|pack| Command::Analog { pack }),
        time().prop_map(Command::SetClock),
    ];
    prop_oneof![
        (select(reads.collect::<Vec<_>>()), any::<u8>())
            .prop_filter_map("a safe read", |((dialect, code), address)| Request::read(dialect, address, code).ok()),
        (any::<u8>(), command).prop_map(|(address, command)| Request::new(Dialect::Pace, address, command)),
    ]
}

fn analog(dialect: Dialect, tail: usize) -> impl Strategy<Value = Analog> {
    let values = (vec(2500..3800u16, 8..=16), vec(-400..1000, 2..=8), -3000..3000, any::<[u16; 4]>(), 0..=100u16);
    (values, vec(any::<u8>(), tail), any::<bool>()).prop_map(
        move |((cells, temps, amps, words, percent), extra, wide)| {
            let mut pack = Analog::default();
            let [remaining, full, design, _] = words.map(u32::from);
            (pack.cells_mv, pack.temps_deci_c, pack.current_ma, pack.cycles) = (cells, temps, amps * 100, words[3]);
            (pack.voltage_mv, pack.remaining_mah, pack.full_mah) =
                (pack.cell_sum_mv() / 10 * 10, remaining * 10, full * 10);
            let stated = Some(percent * 10);
            match dialect {
                Dialect::Pace | Dialect::Lfp4850 => {
                    (pack.design_mah, pack.user_count) = (Some(design * 10), if wide { 9 } else { 3 });
                    (pack.stated_soc_permille, pack.extra) =
                        (stated.filter(|_| tail > 0), extra[tail.min(1)..].to_vec());
                }
                Dialect::Pylontech if !wide => {
                    (pack.user_count, pack.remaining_mah, pack.full_mah) = (2, remaining, full)
                }
                Dialect::Pylontech | Dialect::PacePylon => pack.user_count = if wide { 4 } else { 2 },
                Dialect::PylonMilliamps | Dialect::PylonCentiamps | Dialect::PylonDeciamps => {
                    (pack.user_count, pack.is_imitation) = (4, wide);
                    pack.current_ma = amps / 10 * 100;
                }
                Dialect::Topband | Dialect::TopBms => {
                    pack.user_count = if dialect == Dialect::Topband { 4 } else { 6 };
                    pack.temps_deci_c.iter_mut().for_each(|deci_c| *deci_c = *deci_c / 10 * 10);
                    (pack.stated_soc_permille, pack.stated_soh_permille) = (stated, stated);
                    pack.extra = extra[..tail.min(4)].to_vec();
                }
                Dialect::Tdt => {
                    (pack.design_mah, pack.port_mv, pack.stated_soc_permille) =
                        (Some(design * 10), Some(full * 10), stated);
                    pack.extra = extra[..tail.min(8)].to_vec();
                }
                Dialect::Daren => {
                    (pack.stated_soc_permille, pack.stated_soh_permille, pack.extra) = (stated, stated, extra);
                    pack.board_temps_deci_c = Some([amps / 10, 0, 250]);
                    pack.status = dialect.quiet_status(0x42);
                }
                Dialect::Seplos => {
                    (pack.user_count, pack.design_mah, pack.port_mv) = (10, Some(design * 10), Some(pack.voltage_mv));
                    (pack.stated_soc_permille, pack.stated_soh_permille) = (stated, stated);
                }
                _ => (pack.stated_soc_permille, pack.stated_soh_permille, pack.extra) = (stated, stated, extra),
            }
            pack
        },
    )
}

fn alarms(dialect: Dialect, tail: usize) -> impl Strategy<Value = Alarms> {
    let code = select(&[0, 0, 1, 2, 0x80, 0xF0][..]).prop_map(AlarmCode);
    (15..=16usize, 2..=8usize, vec(code, 27), vec(any::<u8>(), 23)).prop_map(move |(cells, temps, codes, bytes)| {
        let mut record = Alarms::quiet(dialect, cells, temps);
        let places = record.cells.iter_mut().chain(&mut record.temps).chain(&mut record.levels);
        places.zip(codes).for_each(|(place, code)| *place = code);
        record.extra =
            vec![0; if matches!(dialect, Dialect::Seplos | Dialect::Eg4 | Dialect::Topband) { 0 } else { tail }];
        record.status.iter_mut().chain(&mut record.extra).zip(bytes).for_each(|(place, byte)| *place = byte);
        record
    })
}

fn bank<T: std::fmt::Debug>(dialect: Dialect, record: impl Strategy<Value = T>) -> impl Strategy<Value = Bank<T>> {
    let alone = dialect == Dialect::Daren;
    let flags = if matches!(dialect, Dialect::Topband | Dialect::TopBms) { 1 } else { 2u8 };
    (0..flags, vec(record, 1..=if alone { 1 } else { 8 })).prop_map(move |(flag, packs)| Bank {
        flag,
        pack_byte: if alone { 0 } else { packs.len() as u8 },
        packs,
    })
}

/// A Seplos pack's 5AH, or a Pylontech bank's 61H.
fn summary() -> impl Strategy<Value = (Dialect, u8, Reply)> {
    (2500..3500u16, 0..300u16, any::<[u16; 3]>(), -400..1000, 0..=100u16, any::<bool>()).prop_map(
        |(lowest, spread, [full, cycles, current], deci_c, percent, is_bank)| {
            let mut summary = Summary::default();
            summary.cell_range_mv = Bounds { low: lowest, high: lowest + spread };
            summary.cell_temps_deci_c = Bounds { low: deci_c, high: deci_c + 30 };
            (summary.voltage_mv, summary.soc_permille) = (u32::from(lowest + spread / 2) * 16 / 10 * 10, percent * 10);
            summary.current_ma = i32::from(current.cast_signed()) * 10;
            if is_bank {
                summary.mosfet_temps_deci_c = Some(Bounds { low: deci_c, high: 1000 });
                summary.bms_temps_deci_c = Some(Bounds { low: -400, high: deci_c });
                (summary.cycles, summary.soh_permille) = (Some(cycles / 2), Some(1000 - percent * 10));
                return (Dialect::Pylontech, 0x61, Reply::Summary(summary));
            }
            (summary.remaining_mah, summary.full_mah) = (Some(u32::from(full / 2) * 10), Some(u32::from(full) * 10));
            (summary.port_mv, summary.status) = (Some(summary.voltage_mv), Dialect::Seplos.quiet_status(0x5A));
            (Dialect::Seplos, 0x5A, Reply::Summary(summary))
        },
    )
}

/// With its dialect and the command that it answers.
pub fn pack_reply() -> impl Strategy<Value = (Dialect, u8, Reply)> {
    let with_alarms = Dialect::ALL.iter().filter(|dialect| dialect.command(0x44).is_some_and(|info| info.has_layout()));
    let text = |len| vec(b'A'..=b'Z', 0..=len).prop_map(|letters| letters.into_iter().map(char::from).collect());
    let pace = prop_oneof![
        any::<u8>().prop_map(|count| (0x90, Reply::PackCount(count))),
        (select(Control::ALL), any::<u8>()).prop_map(|(control, state)| (0x99, Reply::Control { control, state })),
        any::<u8>().prop_map(|indicator| (0x9A, Reply::Mosfet { indicator })),
        time().prop_map(|time| (0xB1, Reply::Clock(time))),
        text(20).prop_map(|version| (0xC1, Reply::Version(version))),
        (text(20), option::of(text(20))).prop_map(|(bms, pack)| (0xC2, Reply::Product { bms, pack })),
        vec(any::<u8>(), 8).prop_map(|info| (0xD1, Reply::Table(info))),
        (1..10u8, vec(any::<u8>(), 0..2)).prop_map(|(rtn, info)| (0x9B, Reply::Refused { rtn, info })),
    ];
    let pylontech = prop_oneof![
        (text(10), any::<[u8; 2]>(), text(20))
            .prop_map(|(device, version, maker)| (0x51, Reply::Maker { device, version, maker })),
        (any::<u8>(), text(16)).prop_map(|(address, serial)| (0x93, Reply::Serial { address, serial })),
    ];
    let identity =
        (text(10), text(10), any::<[u8; 3]>(), any::<bool>()).prop_map(|(model, other, [a, b, c], is_daren)| {
            let mut identity = Identity::default();
            if is_daren {
                (identity.model, identity.hardware, identity.version) = (model, other, format!("{a}.{b}.{c}"));
            } else {
                (identity.model, identity.maker, identity.version) = (model, other, a.to_string());
            }
            (if is_daren { Dialect::Daren } else { Dialect::Topband }, 0x51, Reply::Identity(identity))
        });
    prop_oneof![
        1 => summary(),
        1 => identity,
        4 => (select(Dialect::ALL), select(&[0, 1, 10, 14, 23][..])).prop_flat_map(|(dialect, tail)| {
            bank(dialect, analog(dialect, tail)).prop_map(move |bank| (dialect, 0x42, Reply::Analog(bank)))
        }),
        3 => (select(with_alarms.copied().collect::<Vec<_>>()), 0..=2usize).prop_flat_map(|(dialect, tail)| {
            bank(dialect, alarms(dialect, tail)).prop_map(move |bank| (dialect, 0x44, Reply::Alarms(bank)))
        }),
        2 => pace.prop_map(|(code, reply)| (Dialect::Pace, code, reply)),
        1 => pylontech.prop_map(|(code, reply)| (Dialect::Pylontech, code, reply)),
    ]
}

/// A whole frame of any family.
pub fn frame() -> impl Strategy<Value = Vec<u8>> {
    let emitted = prop_oneof![
        1 => sensor_request().prop_map(eb90::Message::emit),
        2 => sensor_reply().prop_map(eb90::Message::emit),
        4 => board_message().prop_map(board::Message::emit),
        1 => pack_request().prop_map(|request| request.emit()),
        1 => pack_reply().prop_map(|(dialect, code, reply)| reply.emit(dialect, 1, code)),
    ];
    emitted.prop_map(Result::unwrap_or_default)
}

/// Rich in the bytes that start and end frames.
pub fn noise() -> impl Strategy<Value = Vec<u8>> {
    vec(prop_oneof![any::<u8>(), select(&b"~\r0F\xEB\x90\x16\xAA\x55\xFF\x00\x02\x03"[..])], 0..40)
}
