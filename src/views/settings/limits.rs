//! The limits that findings go by.

use cellwire_analysis::{Limit, LimitGroup, Limits};
use cellwire_model::{BlockSize, Chemistry};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{Views, block, button, choice, field, folded, note, panel, views};
use crate::words;

#[component]
pub fn DefaultLimits(on_reset: Callback<()>) -> impl IntoView {
    let limits = use_app().settings(|settings| settings.limits.clone());
    let told = || Phrase::from(words::TELL_FROM_THE_VOLTAGES);
    let chemistries = [(None, told())].into_iter().chain(Chemistry::ALL.iter().map(|it| (Some(*it), it.name().into())));
    let sizes = [(None, told())]
        .into_iter()
        .chain(BlockSize::ALL.iter().map(|it| (Some(*it), format!("{} V", it.volts()).into())));
    let group = |group: &LimitGroup| {
        folded(group.label(), views![block("limits", group.limits().map(|limit| input(&limits, limit)).collect())])
    };
    let reset = move || {
        use_app().edit_settings(|settings| settings.limits = Limits::default());
        on_reset.run(());
    };
    panel(
        words::LIMITS,
        Vec::new(),
        views![
            note(words::LIMITS_HINT),
            block(
                "row fields",
                views![
                    choice(words::CHEMISTRY_OF_THE_PACKS, chemistries.collect(), &limits.chemistry, |chemistry| {
                        use_app().edit_settings(|settings| settings.limits.chemistry = chemistry);
                    }),
                    choice(words::VOLTAGE_OF_THE_BLOCKS, sizes.collect(), &limits.block_size, |size| {
                        use_app().edit_settings(|settings| settings.limits.block_size = size);
                    }),
                    button(words::RESTORE_THE_DEFAULT_LIMITS, reset),
                ]
            ),
            LimitGroup::ALL.iter().map(group).collect::<Views>(),
        ],
    )
}

fn input(limits: &Limits, limit: Limit) -> AnyView {
    let label = say!(words::WITH_UNIT, limit.label(), limit.unit().name());
    field(label, &limits.text(limit), limit.unit().number(limit.default_value()), move |text| {
        use_app().edit_settings(|settings| settings.limits.set_text(limit, text)).map_err(|error| error.phrase())
    })
}
