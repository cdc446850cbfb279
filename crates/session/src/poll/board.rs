//! Polling the power board.

use cellwire_codec::board::{Command, RAILS};
use cellwire_model::{AdcSource, Millis, Site};

use crate::request::Request;

/// Reports come about once a second.
const REPORTS_MISSED_MS: Millis = 3_000;

/// The heartbeat and the rails, and whatever no report has brought.
pub(super) fn round(site: &Site, now: Millis) -> Vec<Request> {
    let board = site.boards.values().next();
    let is_recent = |at: Option<Millis>| at.is_some_and(|at| now - at < REPORTS_MISSED_MS);
    let mut commands = vec![Command::Heartbeat];
    if !board.and_then(|board| board.gauge.as_ref()).is_some_and(|gauge| is_recent(gauge.at)) {
        commands.extend([Command::Voltage, Command::Soc, Command::Temperature]);
    }
    let reported = board.and_then(|board| board.adc).filter(|adc| adc.value.source != AdcSource::Asked);
    if !reported.is_some_and(|adc| is_recent(adc.at)) {
        commands.push(Command::Adc);
    }
    commands.extend((0..RAILS.len() as u8).map(|rail| Command::RailState { rail }));
    commands.into_iter().map(Request::Board).collect()
}
