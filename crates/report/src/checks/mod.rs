//! The checks. Each looks at the site and gives rulings; the tracker turns those into findings.

mod bank;
mod board;
mod line;
mod pack;
mod string;

use cellwire_codec::ydt1363::code;
use cellwire_site::{Device, DeviceId, Millis, Seen};

use crate::findings::{Check, Observation, Outcome, Ruling};
use crate::{Assessment, Chemistry, Kind, Limit, Moment, Subject};

/// Collects the rulings of one pass.
struct Judge<'a> {
    state: &'a Assessment,
    rulings: Vec<Ruling>,
}

impl Judge<'_> {
    fn grade(&self, id: DeviceId, kind: Kind, figure: i32, steps: &[Limit]) -> Option<Observation> {
        self.state.tracker.grade(self.state.limits(), Subject::Device(id), kind, figure, steps)
    }

    /// `at` is when the reading came.
    fn rule(&mut self, id: DeviceId, check: Check, at: Option<Millis>, outcome: Outcome) {
        self.rule_on(Subject::Device(id), check, at, None, outcome);
    }

    /// Without a `reading`, its time tells it from the next, or failing that the frame.
    fn rule_on(&mut self, subject: Subject, check: Check, at: Option<Millis>, reading: Option<i64>, outcome: Outcome) {
        let moment = Moment { frame: self.state.frames.saturating_sub(1), time: at };
        let reading = reading.or(at).unwrap_or(moment.frame as i64);
        self.rulings.push(Ruling { subject, check, moment, reading, outcome });
    }
}

fn found<const N: usize>(observations: [Option<Observation>; N]) -> Outcome {
    Ok(observations.into_iter().flatten().collect())
}

fn judge(state: &mut Assessment, pass: &dyn Fn(&mut Judge<'_>)) {
    let mut judge = Judge { state, rulings: Vec::with_capacity(8) };
    pass(&mut judge);
    for ruling in judge.rulings {
        state.tracker.enter(ruling);
    }
}

/// What one reply shows by itself is judged at once, so that nothing is missed that lasts one poll.
pub(crate) fn on_frame(state: &mut Assessment, seen: &Seen<'_>) {
    let (context, time) = (seen.entry.context, seen.entry.time);
    if !matches!(context.device, Some(Device::Pack(_) | Device::Bank(_) | Device::Board)) {
        return;
    }
    for id in seen.devices().map(|device| device.on(seen.entry.line)) {
        learn_chemistry(state, id);
        judge(state, &|judge| {
            let site = judge.state.site();
            match (site.packs.get(&id), site.boards.get(&id), context.command) {
                (Some(pack), _, Some(code::ANALOG)) if context.records > 0 => {
                    let analog = pack.analog.as_ref().filter(|analog| analog.at == time);
                    analog.into_iter().for_each(|analog| judge.pack_values(id, pack, analog));
                }
                (Some(pack), _, Some(code::ALARMS)) if context.records > 0 => judge.pack_alarms(id, pack),
                (Some(pack), _, Some(code::CLOCK)) => judge.pack_clock(id, pack),
                (_, Some(board), Some(0x05 | 0x06 | 0x81)) => judge.board(id, board),
                _ => {}
            }
        });
    }
}

fn learn_chemistry(state: &mut Assessment, id: DeviceId) {
    if state.chemistries.iter().any(|(pack, _)| *pack == id) {
        return;
    }
    let cells = state.site().packs.get(&id).and_then(|pack| pack.analog.as_ref()).map(|analog| &analog.value.cells_mv);
    let told = cells.and_then(|cells| Chemistry::detect(cells.len(), pack::median_cell(cells)));
    state.chemistries.extend(told.map(|chemistry| (id, chemistry)));
}

pub(crate) fn across_devices(state: &mut Assessment) {
    for index in 0..state.lines.len() {
        string::note_new_sensors(state, index as u8);
    }
    judge(state, &|judge| {
        let comparison = judge.state.comparison();
        judge.capacity_loss(&comparison);
        for (&line, stats) in &judge.state.site().lines {
            judge.current_share(line);
            judge.string(line, &comparison);
            judge.line(line, stats);
        }
    });
    let mut tracker = std::mem::take(&mut state.tracker);
    tracker.end_where(|subject, check| match subject {
        Subject::Device(id @ DeviceId { device: Device::Sensor(address), line }) => match check {
            Check::Address => !line::shared_addresses(state, line).contains(&address),
            _ => !state.site().sensors.contains_key(&id),
        },
        _ => false,
    });
    state.tracker = tracker;
}

/// Judges the last values by other rules.
pub(crate) fn all_again(state: &mut Assessment) {
    judge(state, &|judge| {
        let state = judge.state;
        for (&id, pack) in &state.site().packs {
            if let Some(analog) = state.fresh_analog(id, pack) {
                judge.pack_values(id, pack, analog);
                judge.pack_clock(id, pack);
            }
        }
        state.site().boards.iter().for_each(|(id, board)| judge.board(*id, board));
    });
    state.sweep();
}
