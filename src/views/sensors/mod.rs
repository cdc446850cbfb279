//! `#/sensors`: each string of blocks, with its monitor.

mod blocks;
mod summary;
mod tools;

use cellwire_codec::Family;

use super::controls::write_log;
use super::device::{lines_of, nothing_here};
use crate::state::use_app;
use crate::widgets::{Views, live, only_if, views, when};
use crate::words;

fn answering_lines() -> Vec<u8> {
    use_app().scene(|scene| lines_of(scene.site().sensors.keys().chain(scene.site().monitors.keys())))
}

/// A string keeps its controls while no sensor answers, as after a reset of all addresses.
fn string_lines() -> Vec<u8> {
    let mut strings = answering_lines();
    let open: Vec<_> =
        use_app().core(|core| core.links().iter().map(|it| (it.number, it.line.status().family)).collect());
    for (number, family) in open {
        if family == Some(Family::Eb90) && use_app().is_live(number) && !strings.contains(&number) {
            strings.push(number);
        }
    }
    strings
}

pub fn view() -> Views {
    let nothing = || views![nothing_here(words::NO_BLOCK_SENSORS_YET, words::SENSOR_WIRING)];
    views![
        only_if(|| string_lines().is_empty(), move || views![live(nothing)]),
        when(string_lines, |lines| lines.into_iter().flat_map(string).collect()),
        write_log(),
    ]
}

fn string(line: u8) -> Views {
    views![
        live(move || use_app().scene(|scene| summary::view(scene, line))),
        live(move || use_app().scene(|scene| blocks::view(scene, line))),
        only_if(move || use_app().is_live(line), move || tools::view(line)),
    ]
}
