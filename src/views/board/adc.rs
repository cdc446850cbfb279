//! The ten ADC words, under the names and scales that the user gave them.

use cellwire_app::Scene;
use cellwire_model::{AdcChannel, Board, DeviceId};
use cellwire_terms::Term;
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, Text, frames, say};
use leptos::prelude::AnyView;
use wasm_bindgen::JsValue;

use crate::state::use_app;
use crate::views::device::{aged, staleness};
use crate::views::focus::use_focus;
use crate::widgets::{Row, Shown, Views, block, fact, facts, field, folded, inline, meter, note, table, views};
use crate::words;

const FULL_SCALE: u32 = 4095;

pub fn view(scene: &Scene<'_>, id: DeviceId, board: &Board) -> Views {
    let Some(adc) = board.adc else { return views![note(words::NO_ADC_WORDS)] };
    let row = |(index, counts): (usize, u16)| -> Row {
        let (name, scaled) =
            (scene.description().channel_name(index), scene.description().channel(index).scaled(counts));
        let counts_shown = use_focus().charted(scene, id, Term::Channel.nth(index), Shown::new(counts));
        let bar = meter(u32::from(counts) * 1000 / FULL_SCALE);
        views![inline("", name), counts_shown.view(), bar, inline("", scaled.unwrap_or("–".into()))].into()
    };
    let head = [Term::Channel.into(), words::COUNTS, words::OF, words::SCALED].map(Phrase::from);
    let bytes = Shown::new(hex(adc.value.counts.map(u16::to_be_bytes).as_flattened(), " "));
    views![
        staleness(scene, id, &board.contact).map(|stale| block("row", views![stale])),
        table(head.into(), adc.value.counts.into_iter().enumerate().map(row).collect()),
        facts(vec![fact(words::THE_BYTES, aged(bytes, &board.contact, adc.at))]),
    ]
}

pub fn naming() -> AnyView {
    let channels = use_app().scene(|scene| std::array::from_fn::<_, 10, _>(|index| scene.description().channel(index)));
    folded(
        words::NAME_AND_SCALE_THE_CHANNELS,
        channels.iter().enumerate().map(|(index, it)| channel(index, it)).collect(),
    )
}

fn channel(index: usize, channel: &AdcChannel) -> AnyView {
    let input = |part: Text, text: &str, take: fn(&mut AdcChannel, &str) -> Result<(), Phrase>| {
        let label = say!(frames::LABELLED, Term::Channel.nth(index), part);
        field(label, text, "", move |text| {
            use_app().describe(|description| take(description.channel_mut(index), text.trim()))
        })
    };
    let scale = channel.scale.and_then(|scale| serde_json::to_string(&scale).ok()).unwrap_or_default();
    block(
        "row fields",
        views![
            input(words::NAME, &channel.name, |channel, name| {
                channel.name = name.into();
                Ok(())
            }),
            input(words::ONE_COUNT_IS, &scale, |channel, scale| {
                let number = || JsValue::from(scale.replace(',', ".")).unchecked_into_f64();
                channel.scale = match scale {
                    "" => None,
                    _ if number().is_finite() => Some(number()),
                    _ => return Err(words::NOT_A_SCALE.into()),
                };
                Ok(())
            }),
            input(words::UNIT, &channel.unit, |channel, unit| {
                channel.unit = unit.into();
                Ok(())
            }),
        ],
    )
}
