//! A discharge's warnings: on every route, in the tab's title, and as a sound.

use cellwire_app::{Command, Slot};
use cellwire_decode::Millis;
use cellwire_report::discharge::{Urgency, Warning};
use leptos::html::Div;
use leptos::prelude::*;

use crate::browser::alerting::{self, Beeper};
use crate::browser::page::SharedHeight;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{block, button, button_as, checkbox, inline, live, t, views};
use crate::words;

const LOOKED_AT_MS: Millis = 500;
const SOUNDS_AGAIN_MS: Millis = 5000;

/// It lives as long as the page. It follows the visit whatever is shown, by ticks that a hidden tab gets too.
#[derive(Clone, Copy)]
pub struct Alarm {
    warnings: Memo<Vec<Warning>>,
    is_muted: RwSignal<bool>,
    /// What the user has silenced, and how many devices it then concerned.
    silenced: RwSignal<Vec<(Urgency, usize)>>,
    beeper: StoredValue<Beeper, LocalStorage>,
}

impl Alarm {
    pub fn provide() {
        let app = use_app();
        let listening = Memo::new(move |_| {
            let lines =
                app.scene_of(Slot::Visit, |scene| scene.analysis.site().lines.keys().copied().collect::<Vec<_>>());
            (
                app.now() / LOOKED_AT_MS,
                lines.into_iter().filter(|line| app.core(|core| core.is_listening(*line))).collect::<Vec<_>>(),
            )
        });
        let warnings = Memo::new(move |_| {
            let (_, lines) = listening.get();
            untrack(|| app.scene_of(Slot::Visit, |scene| scene.analysis.discharges().warnings(&lines)))
        });
        let (is_muted, silenced) = (RwSignal::new(false), RwSignal::new(Vec::new()));
        let alarm = Self { warnings, is_muted, silenced, beeper: StoredValue::new_local(Beeper::default()) };
        provide_context(alarm);
        Effect::new(move || {
            let warnings = warnings.read();
            alerting::set_title(warnings.first().map(|it| it.title.render(app.language())).as_deref());
            silenced.update(|all| all.retain(|(urgency, _)| warnings.iter().any(|it| it.urgency == *urgency)));
        });
        let sounding = Memo::new(move |_| {
            let urgency = alarm.news().filter(|_| !is_muted.get())?;
            Some((urgency, listening.read().0 * LOOKED_AT_MS / SOUNDS_AGAIN_MS))
        });
        Effect::new(move || sounding.get().into_iter().for_each(|(urgency, _)| alarm.sound(urgency)));
    }

    /// The most urgent of what has not been silenced.
    fn news(self) -> Option<Urgency> {
        let is_new =
            |it: &&Warning| !self.silenced.read().iter().any(|known| known.0 == it.urgency && known.1 >= it.count);
        self.warnings.read().iter().find(is_new).map(|it| it.urgency)
    }

    fn silence(self) {
        self.silenced.set(self.warnings.read_untracked().iter().map(|it| (it.urgency, it.count)).collect());
    }

    fn sound(self, urgency: Urgency) {
        let (times, hertz) = match urgency {
            Urgency::Reached => (8, 1760.0),
            Urgency::Near => (3, 1175.0),
            _ => (2, 660.0),
        };
        self.beeper.with_value(|beeper| beeper.beep(times, hertz));
    }
}

#[component]
pub fn DischargeWarning() -> impl IntoView {
    let (app, alarm) = (use_app(), expect_context::<Alarm>());
    let show = move || {
        app.send(Command::Show(Slot::Visit));
        app.go(Route::Discharge);
    };
    // A screen reader hears the title, which does not change with each reading.
    let title = move || alarm.warnings.read().first().map(|it| t(it.title.clone())).unwrap_or_default();
    let banner = live(move || {
        let warnings = alarm.warnings.get();
        let Some(first) = warnings.first().map(|it| it.urgency) else { return Vec::new() };
        let is_elsewhere = app.route() != Route::Discharge || app.shown() != Slot::Visit;
        let actions = views![
            is_elsewhere.then(|| button(words::SHOW_THE_TEST, show)),
            button_as("", alarm.news().is_some() && !alarm.is_muted.get(), words::SILENCE_IT, move || alarm.silence()),
        ];
        let texts = warnings.into_iter().map(|it| block("", views![inline("", it.text)])).collect();
        let class = if first == Urgency::Reached { "discharge-warning reached" } else { "discharge-warning" };
        views![block(class, views![block("texts", texts), block("row", actions)])]
    });
    // What else stays in sight while the page scrolls must stop below the banner.
    let pinned = NodeRef::<Div>::new();
    Effect::new(move |_| SharedHeight::of(&*pinned.get()?, "--pinned"));
    view! {
        <span class="unseen" aria-live="assertive">{title}</span>
        <div class="pinned" node_ref=pinned>{banner}</div>
    }
}

#[component]
pub(super) fn SoundControls() -> impl IntoView {
    let alarm = expect_context::<Alarm>();
    let mute = checkbox(words::MUTE, alarm.is_muted.get_untracked(), move |is_muted| alarm.is_muted.set(is_muted));
    block("row end", views![button(words::TRY_THE_SOUND, move || alarm.sound(Urgency::Near)), mute])
}
