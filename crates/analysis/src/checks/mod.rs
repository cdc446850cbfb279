//! The checks. Each looks at the site and gives rulings; the tracker turns those into findings.

mod bank;
mod blocks;
mod board;
mod causes;
mod cells;
mod charger;
mod judge;
mod line;
mod modules;
mod pack;
mod record;
mod status;
mod string;
mod temperature;
mod weakness;
mod wear;

use cellwire_model::{Device, DeviceId};

use self::judge::judge;
use crate::findings::Check;
use crate::memory::Source;
use crate::news::{Content, News};
use crate::{Assessment, Subject};

/// What one reading shows by itself is judged at once, so that nothing is missed that lasts one poll.
pub(crate) fn on_reading(state: &mut Assessment, &News { at, address: id, ref content }: &News) {
    match content {
        Content::Block(reading) => state.remember_block(id, reading, at),
        Content::Monitor(reading) => state.remember_monitor(id, reading, at),
        Content::Board(reading)
            if reading.voltage_mv.is_some() || reading.temp_centi_c.is_some() || reading.soc_permille.is_some() =>
        {
            state.remember_board(id, reading, at);
            judge(state, &|judge| judge.board(id));
        }
        Content::Board(_) => {}
        Content::Stored(values) => {
            let chemistry = state.chemistry(id);
            state.memory.packs.entry(id).or_default().take_stored(values, chemistry);
        }
        &Content::Pack(news) => {
            state.remember_pack(id, news, at);
            judge(state, &|judge| {
                if news.has_values {
                    judge.pack_values(id);
                }
                // What a trip or a MOSFET means depends on how full the pack is.
                if news.has_status || news.has_values && judge.has_something_to_report(id) {
                    judge.pack_status(id);
                }
                if news.has_clock {
                    judge.pack_clock(id, Source { moment: at, is_jump: false });
                }
            });
        }
    }
}

pub(crate) fn across_devices(state: &mut Assessment) {
    let mut strings = Vec::new();
    for line in (0..state.memory.lines.len()).map(|line| line as u8) {
        string::note_new_sensors(state, line);
        let median_mv = state.string(line).median_mv;
        state.remember_size(line, median_mv);
        state.remember_layout(line, median_mv);
        let each = state.strings(line);
        state.remember_string(line, &charger::on_the_charger(&each));
        strings.push((if let [only] = each[..] { only } else { state.string(line) }, each));
    }
    state.remember_baseline();
    judge(state, &|judge| {
        let comparison = judge.state.comparison();
        judge.capacity_loss(&comparison);
        for (id, memory) in &judge.state.memory.packs {
            judge.own_record(*id);
            judge.weak_cells(*id, memory);
        }
        for (&line, stats) in &judge.state.site().lines {
            judge.current_share(line);
            judge.neighbours(line);
            if let Some((whole, each)) = strings.get(usize::from(line)) {
                judge.strings(line, whole, each, &comparison);
            }
            judge.line(line, stats);
        }
    });
    let mut tracker = std::mem::take(&mut state.tracker);
    tracker.end_where(|subject, check| match (subject, check) {
        (Subject::Device(DeviceId { device: Device::Sensor(address), line }), Check::Address) => {
            !line::shared_addresses(state, line).contains(&address)
        }
        _ => false,
    });
    // A line whose strings are counted anew has other subjects.
    tracker.forget(|subject, check| match subject {
        Subject::String(line, index) => index >= state.layout(line).strings() || state.layout(line).strings() == 1,
        Subject::Line(line) => check == Check::Wear && state.layout(line).strings() > 1,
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
            judge.pack_clock(id, judge.now(pack.clock.as_ref().and_then(|clock| clock.at)));
        }
        state.site().boards.keys().for_each(|id| judge.board(*id));
    });
    state.sweep();
}
