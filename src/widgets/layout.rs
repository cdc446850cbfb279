//! Boxes, text and tables.

use cellwire_help::Topic;
use cellwire_model::DeviceId;
use cellwire_words::Phrase;
use leptos::prelude::*;

use super::{Views, t, views};
use crate::route::Route;

pub fn block(class: &'static str, children: Views) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

/// Ends in a space, so that copied text and screen readers keep neighbouring figures apart.
pub fn inline(class: &'static str, text: impl Into<Phrase>) -> AnyView {
    span(class, t(text))
}

fn span(class: &'static str, text: String) -> AnyView {
    view! { <span class=class>{text + " "}</span> }.into_any()
}

pub fn note(text: impl Into<Phrase>) -> AnyView {
    block("note", views![inline("", text)])
}

pub fn subheading(text: impl Into<Phrase>) -> AnyView {
    view! { <h3>{inline("", text)}</h3> }.into_any()
}

pub fn link(route: Route, text: impl Into<Phrase>) -> AnyView {
    view! { <a href=route.hash()>{t(text)}</a> }.into_any()
}

pub fn help_link(topic: Topic, text: impl Into<Phrase>) -> AnyView {
    view! { <a href=topic.hash()>{t(text)}</a> }.into_any()
}

pub fn bullets(items: Vec<Phrase>) -> AnyView {
    let items: Views = items.into_iter().map(|item| view! { <li>{t(item)}</li> }.into_any()).collect();
    view! { <ul class="bullets">{items}</ul> }.into_any()
}

/// `beside` stands on the title's line.
pub fn panel(title: impl Into<Phrase>, beside: Views, children: Views) -> AnyView {
    let title = view! { <h2>{inline("", title)}</h2> }.into_any();
    block("panel", views![block("panel-head", views![title, beside]), children])
}

pub fn folded(title: impl Into<Phrase>, children: Views) -> AnyView {
    view! {
        <details class="folded">
            <summary>{inline("", title)}</summary>
            {block("stack", children)}
        </details>
    }
    .into_any()
}

/// Its first cell is its heading.
#[derive(Default)]
pub struct Row {
    pub device: Option<DeviceId>,
    pub class: &'static str,
    pub cells: Views,
}

impl From<Views> for Row {
    fn from(cells: Views) -> Self {
        Self { cells, ..Self::default() }
    }
}

pub fn table(head: Vec<Phrase>, rows: Vec<Row>) -> AnyView {
    let head: Views = head.into_iter().map(|text| view! { <th scope="col">{t(text)}</th> }.into_any()).collect();
    let rows: Views = rows.into_iter().map(row).collect();
    view! {
        <div class="table" tabindex="0">
            <table>
                <thead>
                    <tr>{head}</tr>
                </thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn row(Row { device, class, cells }: Row) -> AnyView {
    let cell = |(column, content): (usize, AnyView)| match column {
        0 => view! { <th scope="row">{content}</th> }.into_any(),
        _ => view! { <td>{content}</td> }.into_any(),
    };
    let cells: Views = cells.into_iter().enumerate().map(cell).collect();
    let (name, line) = device.map(|id| (id.device.to_string(), (u16::from(id.line) + 1).to_string())).unzip();
    view! { <tr class=class data-device=name data-line=line>{cells}</tr> }.into_any()
}
