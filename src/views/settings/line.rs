//! What can be set by hand for a line.

use std::ops::RangeInclusive;

use cellwire_app::LineSettings;
use cellwire_codec::ydt1363::Dialect;
use cellwire_session::compose;
use cellwire_terms::Term;
use cellwire_words::{Text, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::maker::MakerChoice;
use crate::widgets::{block, choice, field, note, panel, views};
use crate::words;

#[component]
pub fn LinesByHand() -> impl IntoView {
    let (line, ms) = (use_app().settings(|settings| settings.line), || LineSettings::MILLISECONDS);
    let (address, wait) = (line.address.map(u32::from), line.resistance_timeout_ms);
    let inputs = views![
        number(words::SPEED_IN_BAUD, line.baud, LineSettings::BAUD, |line, baud| line.baud = baud),
        number(words::ADDRESS, address, 0..=255, |line, address| line.address = address.map(|it| it as u8)),
        number(words::POLL_EVERY_MS, line.poll_ms, ms(), |line, ms| line.poll_ms = ms),
        number(words::PAUSE_BETWEEN_REQUESTS_MS, line.pause_ms, ms(), |line, ms| line.pause_ms = ms),
        number(words::WAIT_FOR_A_RESISTANCE_MS, wait, ms(), |line, ms| line.resistance_timeout_ms = ms),
        DialectChoice().into_any(),
    ];
    let signals = views![
        signal("RTS", line.rts, |line, level| line.rts = level),
        signal("DTR", line.dtr, |line, level| line.dtr = level),
    ];
    let content = views![
        note(words::LINE_SETTINGS_HINT),
        block("row fields", inputs),
        note(words::PROFILE_HINT),
        MakerChoice().into_any(),
        block("row fields", signals),
        note(words::SIGNALS_HINT),
    ];
    panel(words::LINE_SETTINGS, Vec::new(), content)
}

fn signal(name: &str, level: Option<bool>, set: fn(&mut LineSettings, Option<bool>)) -> AnyView {
    let levels = vec![(None, words::AUTOMATIC.into()), (Some(true), Term::On.into()), (Some(false), Term::Off.into())];
    choice(name, levels, &level, move |level| use_app().edit_settings(|settings| set(&mut settings.line, level)))
}

fn number(
    label: Text,
    value: Option<u32>,
    range: RangeInclusive<u32>,
    set: fn(&mut LineSettings, Option<u32>),
) -> AnyView {
    field(label, &value.map(|value| value.to_string()).unwrap_or_default(), words::AUTOMATIC, move |text| {
        let value = compose::number(text).filter(|value| range.contains(value));
        if value.is_none() && !text.trim().is_empty() {
            return Err(say!(words::NUMBER_OR_EMPTY, *range.start(), *range.end()));
        }
        use_app().edit_settings(|settings| set(&mut settings.line, value));
        Ok(())
    })
}

#[component]
pub fn DialectChoice() -> impl IntoView {
    let dialects = Dialect::ALL.iter().map(|dialect| (Some(*dialect), dialect.name().into()));
    let options = [(None, words::TELL_FROM_THE_REPLIES.into())].into_iter().chain(dialects).collect();
    let chosen = use_app().settings(|settings| settings.dialect);
    choice(words::PACK_DIALECT, options, &chosen, |dialect| {
        use_app().edit_settings(|settings| settings.dialect = dialect)
    })
}
