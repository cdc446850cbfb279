//! What can be set by hand for a line.

use std::ops::RangeInclusive;

use cellwire_codec::ydt1363::Dialect;
use cellwire_report::LineSettings;
use cellwire_session::compose;
use cellwire_words::{Text, say};
use leptos::prelude::AnyView;

use crate::state::use_app;
use crate::widgets::{block, choice, field, note, panel, views};
use crate::words;

pub fn view() -> AnyView {
    let (line, ms) = (use_app().settings(|settings| settings.line), LineSettings::MILLISECONDS);
    panel(
        words::LINE_SETTINGS,
        Vec::new(),
        views![
            note(words::LINE_SETTINGS_HINT),
            block(
                "row fields",
                views![
                    number(words::SPEED_IN_BAUD, line.baud, LineSettings::BAUD, |line, baud| line.baud = baud),
                    number(words::ADDRESS, line.address.map(u32::from), 0..=255, |line, it| line.address =
                        it.map(|it| it as u8)),
                    number(words::POLL_EVERY_MS, line.poll_ms, ms.clone(), |line, ms| line.poll_ms = ms),
                    number(words::PAUSE_BETWEEN_REQUESTS_MS, line.pause_ms, ms.clone(), |line, ms| line.pause_ms = ms),
                    number(words::WAIT_FOR_A_RESISTANCE_MS, line.resistance_timeout_ms, ms, |line, ms| line
                        .resistance_timeout_ms =
                        ms),
                    dialect_choice(),
                ]
            ),
            note(words::PROFILE_HINT),
        ],
    )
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

pub fn dialect_choice() -> AnyView {
    let dialects = Dialect::ALL.iter().map(|dialect| (Some(*dialect), dialect.name().into()));
    let options = [(None, words::TELL_FROM_THE_REPLIES.into())].into_iter().chain(dialects).collect();
    let chosen = use_app().settings(|settings| settings.dialect);
    choice(words::PACK_DIALECT, options, &chosen, |dialect| {
        use_app().edit_settings(|settings| settings.dialect = dialect)
    })
}
