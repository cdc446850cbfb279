//! A frame's field tree beside its bytes. Pointing at either lights the other.

use std::ops::Range;

use cellwire_codec::{Family, Field};
use cellwire_decode::Seen;
use cellwire_terms::{Term, Value};
use cellwire_words::Phrase;
use cellwire_words::figure::hex;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::{clock, page};
use crate::state::use_app;
use crate::widgets::{Views, block, checkbox, inline, place_after_key, t, views, when};
use crate::words;

pub fn value_meaning(value: &Value) -> Phrase {
    match value {
        Value::Quantity(quantity) => (*quantity).into(),
        Value::Code(_, Some(term)) => (*term).into(),
        Value::Bit(_, true) => words::BIT_SET.into(),
        Value::Bit(_, false) => words::BIT_CLEAR.into(),
        Value::Text(text) => text.as_str().into(),
        Value::Code(code, None) => format!("{code:02X}H").into(),
        Value::Raw(bytes) => hex(bytes, " ").into(),
        _ => Phrase::default(),
    }
}

/// The number on the wire, with its scale.
fn raw(field: &Field) -> String {
    match &field.value {
        Value::Quantity(quantity) => format!("{} {}", quantity.raw, quantity.scale),
        Value::Code(code, Some(_)) => format!("{code:02X}H"),
        Value::Bit(place, is_set) => format!("b{place} = {}", u8::from(*is_set)),
        _ => String::new(),
    }
}

/// The bytes in stretches, each with the innermost field that holds it.
fn stretches(fields: &[Field], len: usize) -> Vec<(Range<usize>, Option<usize>)> {
    let mut owners = vec![None; len];
    for (index, field) in fields.iter().enumerate().filter(|(_, field)| !matches!(field.value, Value::Bit(..))) {
        owners.iter_mut().take(field.range.end).skip(field.range.start).for_each(|owner| *owner = Some(index));
    }
    let mut start = 0;
    let stretch = |same: &[Option<usize>]| {
        start += same.len();
        (start - same.len()..start, same[0])
    };
    owners.chunk_by(|one, next| one == next).map(stretch).collect()
}

#[derive(Clone, Copy)]
struct Pointer {
    /// Keeps the `id`s of two trees on one page apart.
    tree: u32,
    lit: RwSignal<Option<usize>>,
    ranges: StoredValue<Vec<Range<usize>>>,
}

impl Pointer {
    fn id(self, field: usize) -> String {
        format!("field-{}-{field}", self.tree)
    }

    fn lights(self, bytes: &Range<usize>) -> bool {
        let lit = self.lit.get().and_then(|field| self.ranges.with_value(|ranges| ranges.get(field).cloned()));
        lit.is_some_and(|lit| lit.start < bytes.end && bytes.start < lit.end)
    }

    fn point_at(self, field: usize) {
        self.lit.set(Some(field));
        let start = self.ranges.with_value(|ranges| ranges.get(field).map_or(0, |range| range.start));
        page::reveal_in_parent(&format!("#{}", self.id(field)));
        page::reveal_in_parent(&format!("#bytes-{}-{start}", self.tree));
    }

    /// Moves among `stops`, which are fields.
    fn take_key(self, event: &KeyboardEvent, stops: &[usize]) {
        let at = self.lit.get_untracked().and_then(|lit| stops.iter().position(|stop| *stop >= lit));
        let next = place_after_key(&event.key(), at, stops.len().saturating_sub(1)).and_then(|next| stops.get(next));
        if let Some(field) = next {
            event.prevent_default();
            self.point_at(*field);
        }
    }
}

/// The field at `marked` is lit from the start.
pub fn tree_beside_bytes(marked: Option<usize>, seen: &Seen<'_>) -> AnyView {
    let (fields, bytes) = (seen.fields(), seen.bytes.to_vec());
    let ranges = StoredValue::new(fields.iter().map(|field| field.range.clone()).collect());
    let pointer = Pointer { tree: use_app().element_number(), lit: RwSignal::new(marked), ranges };
    Effect::new(move || {
        let Some(field) = marked else { return };
        spawn_local(async move {
            clock::before_drawing().await;
            if !pointer.lit.is_disposed() {
                pointer.point_at(field);
            }
        });
    });
    if seen.entry.family == Family::Table {
        return tree(pointer, fields, false);
    }
    let (is_ascii, is_unverified) = (seen.entry.family.is_text(), seen.entry.problem.is_some());
    let as_text = RwSignal::new(is_ascii);
    let stretches = stretches(&fields, bytes.len());
    let bytes = when(move || as_text.get(), move |as_text| views![byte_pane(pointer, &bytes, &stretches, as_text)]);
    let switch = is_ascii.then(|| checkbox(words::AS_CHARACTERS, true, move |is_on| as_text.set(is_on)));
    block("dissection", views![tree(pointer, fields, is_unverified), block("stack", views![bytes, switch])])
}

fn tree(pointer: Pointer, fields: Vec<Field>, is_unverified: bool) -> AnyView {
    let row = move |(index, field): (usize, &Field)| {
        let is_quiet = matches!(field.value, Value::Bit(_, false)) || field.name.term == Term::Reserved;
        let meaning = t(value_meaning(&field.value));
        let cells = views![
            inline(if field.value == Value::Group { "strong" } else { "" }, field.name),
            inline("muted", raw(field)),
            inline("", if is_unverified && !meaning.is_empty() { meaning + " (?)" } else { meaning }),
        ];
        view! {
            <div
                id=pointer.id(index)
                class=if is_quiet { "field-row muted" } else { "field-row" }
                style=format!("--depth:{}", field.depth)
                role="option"
                aria-selected=move || if pointer.lit.get() == Some(index) { "true" } else { "false" }
                on:pointermove=move |_| pointer.point_at(index)
                on:click=move |_| pointer.point_at(index)
            >
                {cells}
            </div>
        }
        .into_any()
    };
    let stops: Vec<usize> = (0..fields.len()).collect();
    let rows = fields.iter().enumerate().map(row).collect::<Views>();
    view! {
        <div
            class="field-tree"
            role="listbox"
            tabindex="0"
            aria-label=t(if is_unverified { words::UNVERIFIED_FIELDS } else { words::FIELDS })
            aria-activedescendant=move || pointer.lit.get().map(|field| pointer.id(field))
            on:keydown=move |event| pointer.take_key(&event, &stops)
        >
            {rows}
        </div>
    }
    .into_any()
}

fn byte_pane(pointer: Pointer, bytes: &[u8], stretches: &[(Range<usize>, Option<usize>)], as_text: bool) -> AnyView {
    let stretch = |(range, owner): (Range<usize>, Option<usize>)| {
        let own = bytes.get(range.clone()).unwrap_or_default();
        let text = if as_text { own.escape_ascii().to_string() } else { hex(own, " ") };
        let point = move || owner.into_iter().for_each(|field| pointer.point_at(field));
        let id = format!("bytes-{}-{}", pointer.tree, range.start);
        view! {
            <span id=id class=move || pointer.lights(&range).then_some("lit") on:pointermove=move |_| point() on:click=move |_| point()>
                {text}
            </span>
            " "
        }
        .into_any()
    };
    let stops: Vec<usize> = stretches.iter().filter_map(|(_, owner)| *owner).collect();
    view! {
        <div class="byte-pane" role="group" tabindex="0" aria-label=t(words::BYTES) on:keydown=move |event| pointer.take_key(&event, &stops)>
            {stretches.iter().cloned().map(stretch).collect::<Views>()}
        </div>
    }
    .into_any()
}
