//! A discharge's warnings: on every route, in the tab's title, and as a sound.

use cellwire_analysis::discharge::{Urgency, Warning};
use cellwire_app::{Command, Slot};
use cellwire_model::Millis;
use cellwire_words::figure::span;
use cellwire_words::say;

use leptos::prelude::*;

use crate::browser::alerting::{self, Beeper};
use crate::browser::page;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{block, button, button_as, checkbox, inline, live, t, views};
use crate::words;

const SOUNDS_AGAIN_MS: Millis = 5000;

/// It lives as long as the page. It follows the visit whatever is shown, by ticks that a hidden tab gets too.
#[derive(Clone, Copy)]
pub struct Alarm {
    warnings: Memo<Vec<Warning>>,
    /// Whether a sound may be needed, and the browser does not allow it.
    is_blocked: Memo<bool>,
    is_muted: RwSignal<bool>,
    /// What the user has silenced, and how many devices it then concerned.
    silenced: RwSignal<Vec<(Urgency, usize)>>,
    beeper: StoredValue<Option<Beeper>, LocalStorage>,
}

impl Alarm {
    pub fn provide() {
        let app = use_app();
        let listening = Memo::new(move |_| {
            let mut lines =
                app.scene_of(Slot::Visit, |it| it.analysis.site().lines.keys().copied().collect::<Vec<_>>());
            lines.retain(|line| app.core(|core| core.is_listening(*line)));
            (app.now(), lines)
        });
        let warnings = Memo::new(move |_| {
            let (_, lines) = listening.get();
            untrack(|| app.scene_of(Slot::Visit, |scene| scene.analysis.discharges().warnings(&lines)))
        });
        let tested_ms = Memo::new(move |_| {
            let (_, lines) = listening.get();
            untrack(|| app.scene_of(Slot::Visit, |it| Some(it.analysis.discharges().under_way(&lines)?.length_ms())))
        });
        let beeper = StoredValue::new_local(None::<Beeper>);
        let is_blocked = Memo::new(move |_| {
            listening.read();
            let is_needed = tested_ms.get().is_some() || !warnings.read().is_empty();
            // A new one needs a moment to start, so it is first judged at the next look.
            let is_blocked = beeper.read_value().as_ref().is_some_and(Beeper::is_blocked);
            if is_needed {
                start(beeper);
            }
            is_needed && is_blocked
        });
        let (is_muted, silenced) = (RwSignal::new(false), RwSignal::new(Vec::new()));
        let alarm = Self { warnings, is_blocked, is_muted, silenced, beeper };
        provide_context(alarm);
        Effect::new(move || {
            let warnings = warnings.read();
            silenced.update(|all| all.retain(|(urgency, _)| warnings.iter().any(|it| it.urgency == *urgency)));
        });
        Effect::new(move || {
            let warning = warnings.read().first().map(|it| format!("⚠ {}", it.title.render(app.language())));
            // Chrome does not discard a hidden tab whose title changes.
            let on_load = tested_ms.get().filter(|_| page::is_hidden()).map(|ms| t(say!(words::ON_LOAD_FOR, span(ms))));
            alerting::set_title(warning.or(on_load).as_deref());
        });
        let sounding = Memo::new(move |_| {
            let urgency = alarm.news().filter(|_| !is_blocked.get() && !is_muted.get())?;
            Some((urgency, listening.read().0 / SOUNDS_AGAIN_MS))
        });
        Effect::new(move || sounding.get().into_iter().for_each(|(urgency, _)| alarm.sound(urgency)));
    }

    /// As in `data-sound`.
    fn state(self) -> &'static str {
        match () {
            _ if self.is_muted.get() => "muted",
            _ if self.is_blocked.get() => "blocked",
            _ => "on",
        }
    }

    fn is_shown(self) -> bool {
        self.state() == "blocked" || !self.warnings.read().is_empty()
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
            Urgency::Silent => (2, 660.0),
        };
        start(self.beeper);
        self.beeper.read_value().iter().for_each(|beeper| beeper.beep(times, hertz));
    }
}

fn start(beeper: StoredValue<Option<Beeper>, LocalStorage>) {
    beeper.update_value(|beeper| *beeper = beeper.take().or_else(Beeper::new));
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
    let is_blocked = move || alarm.state() == "blocked";

    let is_reached = move || alarm.warnings.read().first().is_some_and(|it| it.urgency == Urgency::Reached);
    let texts = move || {
        let warnings = alarm.warnings.get().into_iter().map(|it| it.text);
        let all = warnings.chain(is_blocked().then(|| words::SOUND_IS_BLOCKED.into()));
        all.map(|text| block("", views![inline("", text)])).collect()
    };
    let actions = move || {
        let is_elsewhere = app.route() != Route::Discharge || app.shown() != Slot::Visit;
        views![
            is_blocked()
                .then(|| button_as("primary", true, words::TURN_THE_SOUND_ON, move || alarm.sound(Urgency::Near))),
            is_elsewhere.then(|| button(words::SHOW_THE_TEST, show)),
            button_as("", alarm.news().is_some() && !alarm.is_muted.get(), words::SILENCE_IT, move || alarm.silence()),
        ]
    };
    view! {
        <span class="unseen" aria-live="assertive">{title}</span>
        <Show when=move || alarm.is_shown()>
            <div class="discharge-warning" class:reached=move || is_reached() || is_blocked() data-sound=move || alarm.state()>
                <div class="texts">{live(texts)}</div>
                <div class="row">{live(actions)} <Mute /></div>
            </div>
        </Show>
    }
}

#[component]
fn Mute() -> impl IntoView {
    let is_muted = expect_context::<Alarm>().is_muted;
    checkbox(words::MUTE, is_muted, move |it| is_muted.set(it))
}

/// While a warning is shown, Mute is on that.
#[component]
pub(super) fn SoundControls() -> impl IntoView {
    let alarm = expect_context::<Alarm>();
    view! {
        <div class="row end">
            {button(words::TRY_THE_SOUND, move || alarm.sound(Urgency::Near))}
            <Show when=move || !alarm.is_shown()>
                <Mute />
            </Show>
        </div>
    }
}
