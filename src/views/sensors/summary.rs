//! A string at a glance: its monitor, and every block against the median.

use cellwire_codec::Term;
use cellwire_core::Scene;
use cellwire_report::{Kind, StringSummary};
use cellwire_site::{Device, DeviceId, Monitor, MonitorValue, Sensor};
use cellwire_words::figure::{amps, celsius, fixed, milliohms, volts};
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::AnyView;

use crate::views::device::{aged, card, staleness};
use crate::widgets::{Bar, Shown, Tone, Views, bars, block, fact, figures, inline, note, panel, views};
use crate::words;

pub fn view(scene: &Scene<'_>, line: u8) -> Views {
    let (site, string) = (scene.site(), scene.assessment.string(line));
    let monitor = site.monitors.get_key_value(&Device::Monitor.on(line));
    let blocks: Vec<Bar> =
        site.sensors.iter().filter(|(id, _)| id.line == line).map(|it| bar(scene, &string, it)).collect();
    if blocks.is_empty() && monitor.is_none() {
        return Vec::new();
    }
    let left_out = (string.left_out > 0).then(|| say!(words::LEFT_OUT, string.left_out));
    let medians = figures(vec![
        fact(
            words::BLOCKS,
            Shown::new(string.blocks).noted(left_out).noted(string.is_closed.then_some(words::LAST_VALUES)),
        ),
        fact(words::MEDIAN_VOLTAGE, Shown::or_unread(string.median_mv.map(|mv| volts(mv, 3)))),
        fact(words::MEDIAN_TEMPERATURE, Shown::or_unread(string.median_deci_c.map(celsius))),
        fact(words::MEDIAN_RESISTANCE, Shown::or_unread(string.median_uohm.map(milliohms))),
    ]);
    let chart = string.median_mv.map(|median| {
        let legend = words::BLOCK_LEGEND;
        block("stack", views![bars(words::BLOCKS, blocks, median, median / 50), note(legend)])
    });
    let is_one_of_several = site.sensors.keys().any(|id| id.line != line);
    let title: Phrase = if is_one_of_several {
        say!(frames::ON_LINE, words::STRING, u16::from(line) + 1)
    } else {
        words::STRING.into()
    };
    views![panel(title, views![medians], views![chart, monitor.map(|(id, it)| monitor_card(scene, *id, it, &string))])]
}

fn bar(scene: &Scene<'_>, string: &StringSummary, (id, sensor): (&DeviceId, &Sensor)) -> Bar {
    let is_fresh = string.is_closed || !sensor.contact.is_stale(scene.now());
    let mv = sensor.voltage.filter(|_| is_fresh).map(|voltage| ((voltage.value.uv + 500) / 1000).cast_signed());
    let level = scene.assessment.level_of_kind(*id, &[Kind::BlockVoltage]);
    let marks = match (mv, level) {
        (None, _) => "?",
        (_, None) => "",
        _ if mv < string.median_mv => "▼",
        _ => "▲",
    };
    let number = if let Device::Sensor(address) = id.device { address.into() } else { 0 };
    let text = mv.map_or("–".into(), |mv| fixed(mv, 3, if mv < 10_000 { 3 } else { 2 }, ""));
    Bar { number, mv, text, tone: Tone::from(level), marks: marks.into() }
}

fn monitor_card(scene: &Scene<'_>, id: DeviceId, monitor: &Monitor, string: &StringSummary) -> AnyView {
    let shown = |value: Option<MonitorValue>, write: fn(i32) -> String| {
        let shown = Shown::or_unread(value.map(|it| write(it.value)))
            .noted(value.filter(|it| it.value < 0).map(|_| frames::ASSUMED_SIGN))
            .noted(value.filter(|it| it.odd_spare).map(|_| frames::ODD_SPARE));
        aged(shown, &monitor.contact, value.and_then(|it| it.at))
    };
    let sum = Shown::or_unread((string.blocks > 0).then(|| volts(string.sum_mv, 2)))
        .noted((string.blocks > 0).then(|| say!(words::OF_BLOCKS, string.blocks)))
        .toned(scene.assessment.level_of_kind(id, &[Kind::StringSum]));
    let unknown_direction = monitor.current_ma.map(|_| words::DIRECTION_NOT_KNOWN);
    let stale = staleness(scene, id, &monitor.contact);
    let class = if stale.is_some() { "monitor is-stale" } else { "monitor" };
    card(
        id,
        class.into(),
        views![
            inline("strong", scene.assessment.name(id)),
            figures(vec![
                fact(Term::StringVoltage, shown(monitor.voltage_mv, |mv| volts(mv, 2))),
                fact(words::SUM_OF_THE_BLOCKS, sum),
                fact(Term::StringCurrent, shown(monitor.current_ma, amps).noted(unknown_direction)),
                fact(Term::Ripple, shown(monitor.ripple_centi_pct, |centi_pct| fixed(centi_pct, 2, 2, "%"))),
                fact(Term::Temperature, shown(monitor.temp_deci_c, celsius)),
            ]),
            stale,
        ],
    )
}
