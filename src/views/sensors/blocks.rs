//! A row for each block.

use cellwire_codec::Term;
use cellwire_codec::eb90::Resistance;
use cellwire_core::{Command, Scene};
use cellwire_report::Kind;
use cellwire_session::Task;
use cellwire_site::{Device, DeviceId, Millis, Sensor};
use cellwire_words::figure::{celsius, duration, fixed, milliohms};
use cellwire_words::{Phrase, frames, say};

use crate::state::use_app;
use crate::views::controls::task_button;
use crate::views::device::{aged, staleness};
use crate::widgets::{Row, Shown, Tone, Views, block, button, inline, panel, table, views};
use crate::words;

/// A sensor repeats its last resistance for so long.
const RETEST_MS: Millis = 600_000;

pub fn view(scene: &Scene<'_>, line: u8) -> Views {
    let (is_live, median_mv) = (use_app().is_live(line), scene.assessment.string(line).median_mv);
    let can_ask = is_live && use_app().line(line, |line| line.can_send());
    let sensors = scene.site().sensors.iter().filter(|(id, _)| id.line == line);
    let rows: Vec<Row> = sensors.map(|(id, sensor)| row(scene, *id, sensor, median_mv, can_ask)).collect();
    if rows.is_empty() && !is_live {
        return Vec::new();
    }
    let mut head: Vec<Phrase> = vec![
        words::BLOCK.into(),
        Term::Voltage.into(),
        words::FROM_MEDIAN.into(),
        Term::Temperature.into(),
        Term::Resistance.into(),
        Term::Id.into(),
        words::VERSION.into(),
    ];
    head.extend(can_ask.then(|| words::RESISTANCE_TEST.into()));
    let tasks = is_live.then(|| {
        block(
            "row",
            views![
                task_button(line, words::SCAN_ALL_ADDRESSES, Task::Scan),
                (!rows.is_empty()).then(|| task_button(line, words::SURVEY_ALL_RESISTANCES, Task::Survey)),
            ],
        )
    });
    views![panel(words::BLOCKS, views![tasks], views![(!rows.is_empty()).then(|| table(head, rows))])]
}

fn row(scene: &Scene<'_>, id: DeviceId, sensor: &Sensor, median_mv: Option<i32>, can_ask: bool) -> Row {
    let level = |kinds: &[Kind]| scene.assessment.level_of_kind(id, kinds);
    let marked = |shown: Shown, kinds: &[Kind]| match level(kinds) {
        None => shown,
        level => shown.toned(level),
    };
    let stale = staleness(scene, id, &sensor.contact);
    let voltage = sensor.voltage.map(|it| fixed(it.value.uv, 6, if it.value.is_fine { 4 } else { 3 }, "V"));
    let offset = sensor.voltage.zip(median_mv).filter(|_| stale.is_none()).map(|(own, median)| {
        let mv = ((own.value.uv + 500) / 1000).cast_signed() - median;
        format!("{mv:+} mV")
    });
    let temperature = Shown::or_unread(sensor.temp_deci_c.map(|it| celsius(it.value)))
        .noted(sensor.temp_deci_c.filter(|it| it.value < 0).map(|_| frames::ASSUMED_SIGN));
    let temperature = aged(temperature, &sensor.contact, sensor.temp_deci_c.and_then(|it| it.at));
    let is_shared = level(&[Kind::SharedAddress]).map(|_| inline("watch", words::TWO_SENSORS_HERE));
    let class = if stale.is_some() { "is-stale" } else { "" };
    let mut cells = views![
        block("row", views![inline("", scene.assessment.name(id)), stale, is_shared]),
        marked(Shown::or_unread(voltage), &[Kind::BlockVoltage]).view(),
        inline("", offset.unwrap_or("–".into())),
        marked(temperature, &[Kind::BlockWarm, Kind::Hot, Kind::Cold]).view(),
        marked(resistance(sensor), &[Kind::Resistance, Kind::ResistanceOverRange]).view(),
        Shown::or_unread(sensor.id).view(),
        Shown::or_unread(sensor.version.map(|[a, b, c, d]| format!("{a}.{b}.{c}.{d}"))).view(),
    ];
    if let (true, Device::Sensor(address)) = (can_ask, id.device) {
        let wait = sensor.tested_at.zip(scene.now()).map(|(at, now)| at + RETEST_MS - now).filter(|wait| *wait > 0);
        cells.push(match wait {
            Some(wait) => inline("aside", say!(words::ANEW_IN, duration(wait))),
            None => button(words::MEASURE, move || {
                use_app().send(Command::Start { line: id.line, task: Task::Resistance(address) })
            }),
        });
    }
    Row { device: Some(id), class, cells }
}

fn resistance(sensor: &Sensor) -> Shown {
    let shown = match sensor.resistance.map(|resistance| resistance.value) {
        Some(Resistance::Measured { uohm }) => Shown::new(milliohms(uohm)),
        Some(Resistance::Cached { uohm }) => Shown::new(milliohms(uohm)).noted(Some(words::CACHED)),
        Some(Resistance::OverRange) => Shown::new(Term::OverRange).toned(Tone::Act),
        Some(Resistance::UnknownFlag(flag)) => Shown::new(say!(frames::UNKNOWN_FLAG, flag)).toned(Tone::Watch),
        _ => Shown::new(words::NOT_MEASURED).toned(Tone::Muted),
    };
    shown.noted(sensor.resistance_may_be_error_mark().then_some(frames::MAYBE_ERROR_MARK))
}
