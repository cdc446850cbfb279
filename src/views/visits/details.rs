//! A site's name, nameplates and own limits, as a form.

use cellwire_analysis::{Limit, LimitGroup};
use cellwire_model::{Description, LineKind};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::round::Round;
use crate::state::use_app;
use crate::views::nameplate::{Change, nameplate_fields};
use crate::widgets::{block, button, choice, field, folded, followed_change, inline, live, note, views, when};
use crate::words;

/// One site's description.
#[derive(Clone, Copy)]
struct Form {
    site: StoredValue<String>,
    description: Memo<Description>,
}

impl Form {
    /// The report of its last visit changes too, if that is open: nameplates are often typed afterwards.
    fn edit(self, change: Change<'_>) -> Result<(), Phrase> {
        let (app, site) = (use_app(), self.site.get_value());
        let shown = untrack(|| app.core(|core| core.shown_visit().map(String::from)));
        let problem = app.edit_sites(|sites, now| {
            if let Some(visit) = shown.filter(|id| sites.visits_of(&site).next().is_some_and(|last| last.id == *id)) {
                let _said_below = sites.edit(&visit, now, change);
            }
            sites.edit_site(&site, now, change).err()
        });
        problem.map_or(Ok(()), Err)
    }
}

#[component]
pub fn Details(site: String) -> impl IntoView {
    let (round, site) = (expect_context::<Round>(), StoredValue::new(site));
    let description = Memo::new(move |_| {
        round.sites(|sites| sites.site(&site.read_value()).map(|it| it.description.clone())).unwrap_or_default()
    });
    let form = Form { site, description };
    let rename = move |name: &str| {
        form.edit(&|description| {
            description.name = name.trim().into();
            Ok(())
        })
    };
    let name = followed_change(
        words::NAME_OF_THE_SITE,
        Memo::new(move |_| description.read().name.clone()).into(),
        "",
        rename,
    );
    folded(
        words::DETAILS_AND_NAMEPLATES,
        views![
            block("row fields", views![name]),
            view! { <Nameplates form /> }.into_any(),
            view! { <OwnLimits form /> }.into_any(),
            note(words::DETAILS_HINT),
        ],
    )
}

#[component]
fn Nameplates(form: Form) -> impl IntoView {
    let round = expect_context::<Round>();
    let batteries = move || {
        let mut all = Vec::new();
        for history in round.sites(|sites| sites.history(&form.site.read_value())) {
            all.push((history.bay.key(), history.title()));
            let packs = history.rows.iter().filter(|row| !row.is_replaced && history.bay.kind == LineKind::Bank);
            let named = |device: Phrase| Phrase::join([history.title(), device], " · ");
            all.extend(packs.map(|row| (history.bay.device_key(row.device), named(row.device.into()))));
        }
        all
    };
    when(batteries, move |all: Vec<(String, Phrase)>| {
        let Some((first, _)) = all.first().cloned() else { return Vec::new() };
        let key = RwSignal::new(first.clone());
        let which = choice(words::NAMEPLATE_OF, all, &first, move |chosen| key.set(chosen));
        let fields = move |key: String| nameplate_fields(key, form.description, move |change| form.edit(change));
        views![block("row fields", views![which, when(move || key.get(), fields)])]
    })
}

#[component]
fn OwnLimits(form: Form) -> impl IntoView {
    let named = |group: LimitGroup, limit: Limit| Phrase::join([group.label(), limit.label()], " · ");
    let all =
        move || LimitGroup::ALL.iter().flat_map(move |group| group.limits().map(move |it| (it, named(*group, it))));
    let laptops = |limit: Limit| use_app().settings(|laptop| laptop.limits.text(limit));
    let set = move |limit: Limit, text: &str| {
        let laptop = untrack(|| use_app().settings(|laptop| laptop.limits.clone()));
        form.edit(&|description| laptop.set_own_text(description, limit, text).map_err(|error| error.phrase()))
    };
    let own = move |limit: Limit| form.description.read().limits.get(limit.key()).map(|own| limit.unit().number(*own));
    let chosen = RwSignal::new(None::<Limit>);
    let input = move |limit: Limit| {
        let label = say!(words::WITH_UNIT, words::AT_THIS_SITE, limit.unit().name());
        field(label, &own(limit).unwrap_or_default(), laptops(limit), move |text| set(limit, text))
    };
    let listed = move |(limit, name): (Limit, Phrase)| {
        let figures = say!(words::OWN_LIMIT, name, own(limit)?, limit.unit().name(), laptops(limit));
        let remove = move || set(limit, "").into_iter().for_each(|()| chosen.set(None));
        Some(block("row", views![inline("", figures), button(words::USE_THE_LAPTOPS, remove)]))
    };
    let fields = move |limit: Option<Limit>| views![limit.map(input)];
    let options = [(None, words::CHOOSE_A_LIMIT.into())].into_iter().chain(all().map(|(it, name)| (Some(it), name)));
    let which = choice(words::A_LIMIT_OF_ITS_OWN, options.collect(), &None, move |limit| chosen.set(limit));
    views![
        block("row fields", views![which, when(move || chosen.get(), fields)]),
        live(move || all().filter_map(listed).collect()),
    ]
}
