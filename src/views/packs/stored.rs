//! What packs keep in their own memory: counters, events, settings and history. All are only read.

use cellwire_app::Scene;
use cellwire_codec::ydt1363::code;
use cellwire_decode::Speaks;
use cellwire_model::{Device, DeviceId, Pack, Setting, StoredRecord};
use cellwire_session::Task;
use cellwire_terms::{LoggedEvent, Name, Term};
use cellwire_words::figure::{amp_hours, amps, volts};
use cellwire_words::{Phrase, say};

use crate::state::{exports, use_app};
use crate::views::controls::task_button;
use crate::views::frames::value_meaning;
use crate::widgets::{Row, Shown, Tone, Views, block, button, fact, facts, folded, inline, note, table, views};
use crate::words;

/// The CSV has all.
const RECORDS_SHOWN: usize = 30;

fn can_be_asked(id: DeviceId, pack: &Pack) -> bool {
    use_app().is_live(id.line)
        && pack.protocol().is_none()
        && !pack.link.is_relayed
        && pack.dialect().command(code::HISTORY).is_some_and(|it| it.has_layout())
}

pub fn own_record(scene: &Scene<'_>, id: DeviceId, pack: &Pack) -> Views {
    let counters = facts(pack.counters.iter().map(|it| fact(it.name, Shown::new(it.count))).collect());
    let row = |event: &LoggedEvent| {
        let class = if event.is_trip { "watch" } else { "" };
        Row::from(views![inline("", event.time.as_str()), inline(class, event.text.as_str())])
    };
    let events: Vec<Row> = pack.events.iter().rev().map(row).collect();
    let events = (!events.is_empty()).then(|| table(vec![Term::Clock.into(), words::EVENT.into()], events));
    let is_empty = pack.counters.is_empty() && events.is_none();
    views![(!is_empty).then(|| folded(say!(words::OWN_RECORD_OF, scene.assessment.name(id)), views![counters, events]))]
}

/// One table for the packs of `id`'s line.
pub fn settings(scene: &Scene<'_>, id: DeviceId, _: &Pack) -> Views {
    let bank = || scene.site().packs.iter().filter(|(other, _)| other.line == id.line);
    let packs: Vec<_> = bank().filter(|(_, pack)| !pack.settings.is_empty()).collect();
    let can_read = bank().any(|(id, pack)| can_be_asked(*id, pack));
    if packs.is_empty() && !can_read {
        return Vec::new();
    }
    let mut places: Vec<(u8, usize, Name)> = Vec::new();
    for (code, fields) in packs.iter().flat_map(|(_, pack)| pack.settings.iter()) {
        if places.iter().all(|(known, ..)| known != code) {
            places.extend(fields.iter().enumerate().map(|(index, field)| (*code, index, field.name)));
        }
    }
    let row = |(code, index, name)| {
        setting(name, &packs.iter().map(|(_, pack)| pack.settings.get(&code)?.get(index)).collect::<Vec<_>>())
    };
    let head = [words::SETTING.into()].into_iter().chain(packs.iter().map(|(id, _)| scene.assessment.name(**id)));
    views![folded(
        words::PROTECTION_SETTINGS_AND_LIMITS,
        views![
            can_read.then(|| block("row", views![task_button(id.line, words::READ_THE_SETTINGS, Task::Settings)])),
            note(words::SETTINGS_READ_ONLY),
            (!packs.is_empty()).then(|| table(head.collect(), places.into_iter().map(row).collect())),
        ]
    )]
}

fn setting(name: Name, fields: &[Option<&Setting>]) -> Row {
    let told = || fields.iter().flatten();
    let cell = |field: &Option<&Setting>| {
        let agreeing = told().filter(|other| field.is_some_and(|own| own.value == other.value)).count();
        let differs = field.is_some() && agreeing * 2 <= told().count();
        let shown = Shown::or_unread(field.map(|it| value_meaning(&it.value))).noted(differs.then_some(words::DIFFERS));
        if differs { shown.toned(Tone::Watch) } else { shown }.view()
    };
    [inline("", name)].into_iter().chain(fields.iter().map(cell)).collect::<Views>().into()
}

pub fn history(scene: &Scene<'_>, id: DeviceId, pack: &Pack) -> Views {
    let (Device::Pack(number), true) = (id.device, can_be_asked(id, pack) || !pack.history.is_empty()) else {
        return Vec::new();
    };
    let actions = views![
        can_be_asked(id, pack).then(|| task_button(id.line, words::READ_THE_HISTORY, Task::History(number))),
        (!pack.history.is_empty()).then(|| button(words::SAVE_THE_HISTORY_AS_CSV, move || exports::history(id))),
    ];
    let head = [Term::Clock, Term::Voltage, Term::Current, Term::LowestCell, Term::HighestCell, Term::Remaining];
    let rows: Vec<Row> = pack.history.values().take(RECORDS_SHOWN).map(record).collect();
    views![folded(
        say!(words::STORED_HISTORY_OF, scene.assessment.name(id)),
        views![
            block("row", actions),
            note(say!(words::RECORDS_READ, pack.history.len(), rows.len())),
            (!rows.is_empty()).then(|| table(head.map(Phrase::from).into(), rows)),
        ]
    )]
}

fn record(StoredRecord { time, values, .. }: &StoredRecord) -> Row {
    let cell = |mv: Option<&u16>| mv.map(|mv| volts(*mv, 3)).unwrap_or_default();
    let texts = [
        time.text.clone(),
        values.voltage_mv.map(|mv| volts(mv, 2)).unwrap_or_default(),
        values.current_ma.map(amps).unwrap_or_default(),
        cell(values.cells_mv.iter().min()),
        cell(values.cells_mv.iter().max()),
        values.remaining_mah.map(amp_hours).unwrap_or_default(),
    ];
    Row::from(Vec::from(texts.map(|text| inline("", text))))
}
