//! The checks. Each looks at the site and gives rulings; the tracker turns those into findings.

mod bank;
mod blocks;
mod board;
mod causes;
mod cells;
mod charger;
mod judge;
mod line;
mod pack;
mod status;
mod string;
mod temperature;

use cellwire_codec::ydt1363::code;
use cellwire_decode::{Device, DeviceId, Seen};

use self::judge::judge;
use crate::findings::Check;
use crate::memory::Source;
use crate::{Assessment, Moment, Subject};

/// What one reply shows by itself is judged at once, so that nothing is missed that lasts one poll.
pub(crate) fn on_frame(state: &mut Assessment, seen: &Seen<'_>) {
    let (line, command) = (seen.entry.line, seen.entry.context.command);
    let moment = Moment { frame: state.frames.saturating_sub(1), time: seen.entry.time };
    for device in seen.devices() {
        let id = device.on(line);
        match device {
            Device::Sensor(_) | Device::Monitor => state.remember_sensor(id, command, moment),
            Device::Board if matches!(command, Some(0x05 | 0x06 | 0x81)) => {
                state.remember_board(id, moment);
                judge(state, &|judge| judge.board(id));
            }
            Device::Board => {}
            _ => {
                let [values, status] = state.remember_pack(id, moment);
                judge(state, &|judge| {
                    if values {
                        judge.pack_values(id);
                    }
                    // What a trip or a MOSFET means depends on how full the pack is.
                    if status || values && judge.has_something_to_report(id) {
                        judge.pack_status(id);
                    }
                    if command == Some(code::CLOCK) {
                        judge.pack_clock(id, Source { moment, is_jump: false });
                    }
                });
            }
        }
    }
}

pub(crate) fn across_devices(state: &mut Assessment) {
    let mut strings = Vec::new();
    for line in (0..state.memory.lines.len()).map(|line| line as u8) {
        string::note_new_sensors(state, line);
        let string = state.string(line);
        state.remember_string(line, &string);
        strings.push(string);
    }
    state.remember_baseline();
    judge(state, &|judge| {
        let comparison = judge.state.comparison();
        judge.capacity_loss(&comparison);
        for (&line, stats) in &judge.state.site().lines {
            judge.current_share(line);
            strings.get(usize::from(line)).into_iter().for_each(|string| judge.string(line, string, &comparison));
            judge.line(line, stats);
        }
    });
    let mut tracker = std::mem::take(&mut state.tracker);
    tracker.end_where(|subject, check| match subject {
        Subject::Device(id @ DeviceId { device: Device::Sensor(address), line }) => match check {
            Check::Address => !line::shared_addresses(state, line).contains(&address),
            Check::Presence => false,
            _ => !state.site().sensors.contains_key(&id),
        },
        _ => false,
    });
    state.tracker = tracker;
}

/// Judges the last values by other rules.
pub(crate) fn all_again(state: &mut Assessment) {
    let packs: Vec<_> = state.memory.packs.keys().map(|id| (*id, state.chemistry(*id))).collect();
    for (id, chemistry) in packs {
        state.memory.packs.entry(id).and_modify(|memory| memory.restate(chemistry));
    }
    state.remember_baseline();
    judge(state, &|judge| {
        let state = judge.state;
        for (&id, pack) in state.site().packs.iter().filter(|(id, pack)| state.fresh_values(**id, pack).is_some()) {
            judge.pack_values(id);
            judge.pack_status(id);
            judge.pack_clock(id, judge.now(pack.clock.and_then(|clock| clock.at)));
        }
        state.site().boards.keys().for_each(|id| judge.board(*id));
    });
    state.sweep();
}
