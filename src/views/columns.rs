//! What is asked of a log or a table, and how a table's columns are read.

use cellwire_app::{Command, Opened};
use cellwire_capture::table::{Column, ReadColumn, TableChoices, TableSummary};
use cellwire_words::table::*;
use cellwire_words::{Phrase, capture, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{Row, Views, block, button, choice, folded, inline, note, table, views};
use crate::words;

/// A high-voltage stack has a column for each of hundreds of cells.
const MOST_SHOWN: usize = 100;

pub fn questions(opened: &Opened) -> Views {
    let columns = opened.summary().and_then(|summary| summary.table.as_ref()).map(of_table);
    let all = views![date_choice(opened), columns.unwrap_or_default()];
    if all.is_empty() { all } else { views![block("stack", all)] }
}

fn date_choice(opened: &Opened) -> Option<AnyView> {
    let (question, chosen) = opened.date_question()?;
    let readings = question.readings.iter().map(|(order, date)| (Some(*order), date.as_str().into()));
    let options = [(None, words::NOT_CHOSEN.into())].into_iter().chain(readings).collect();
    Some(block(
        "row fields",
        views![choice(capture::DATE_MEANS, options, &chosen, |order| use_app().send(Command::ChooseDateOrder(order)))],
    ))
}

fn of_table(read: &TableSummary) -> Views {
    let choices = use_app().core(|core| core.settings().tables.get(&read.key).cloned()).unwrap_or_default();
    let has_changes = choices != TableChoices::default();
    let choices = StoredValue::new(choices);
    let change = move |change: &dyn Fn(&mut TableChoices)| {
        let mut choices = choices.get_value();
        change(&mut choices);
        use_app().send(Command::ChooseColumns(choices));
    };
    let row = |(index, it): (usize, &ReadColumn)| {
        let head = if it.head.is_empty() { say!(COLUMN_NUMBER, index + 1) } else { it.head.as_str().into() };
        let own = Some(it.column.clone()).filter(|own| Column::offered().all(|other| other != *own));
        let options = own.into_iter().chain(Column::offered()).map(|column| (column.clone(), column.name())).collect();
        let read_as = choice(head.clone(), options, &it.column, move |column| {
            change(&|it| _ = it.columns.insert(index, column.clone()))
        });
        Row::from(views![
            inline(if it.lacks_unit { "watch" } else { "" }, head),
            inline("", it.example.as_str()),
            block("unlabelled", views![read_as])
        ])
    };
    let rows = read.columns.iter().enumerate().take(MOST_SHOWN).map(row).collect();
    let columns = views![table(vec![COLUMN.into(), FIRST_VALUE.into(), READ_AS.into()], rows), note(REMEMBERED)];
    let sign = read.charge_sign.map(|sign| {
        let options: Vec<(i32, Phrase)> =
            vec![(0, words::NOT_CHOSEN.into()), (1, POSITIVE.into()), (-1, NEGATIVE.into())];
        choice(CURRENT_ON_CHARGE, options, &sign, move |sign| {
            change(&|it| it.is_charge_positive = (sign != 0).then_some(sign > 0))
        })
    });
    let answers = views![
        sign,
        read.awaits_confirmation.then(|| button(USE_THESE_COLUMNS, move || change(&|it| it.is_confirmed = true))),
        has_changes.then(|| button(FORGET_MY_CHANGES, move || change(&|it| *it = TableChoices::default()))),
    ];
    let is_open = has_changes || read.awaits_confirmation || read.columns.iter().any(|it| it.lacks_unit);
    views![
        (!answers.is_empty()).then(|| block("row fields", answers)),
        if is_open {
            block("stack columns-read", columns)
        } else {
            folded(COLUMNS, views![block("stack columns-read", columns)])
        },
    ]
}
