//! Keeps a unit's findings and memory with the unit, when it moves, is replaced or comes back.

use std::collections::BTreeMap;

use cellwire_model::{Change, DeviceId, Moment, UnitId};

use super::Assessment;
use crate::findings::UnitRecords;
use crate::memory::UnitMemory;
use crate::news::{Content, News, PackNews};
use crate::{Subject, checks};

#[derive(Clone, Debug, Default)]
pub(super) struct SetAside {
    /// By address: as things stood when the unit there came into doubt.
    doubted: BTreeMap<DeviceId, (UnitRecords, UnitMemory)>,
    /// The units that have left, each with its last address.
    gone: BTreeMap<UnitId, (DeviceId, UnitMemory)>,
}

impl Assessment {
    pub(super) fn follow(&mut self, change: Change) {
        let Self { tracker, memory, set_aside: SetAside { doubted, gone }, .. } = self;
        match change {
            Change::Doubted(id) => drop(doubted.insert(id, (tracker.copy_of(Subject::Device(id)), memory.copy_of(id)))),
            Change::Confirmed(id) => drop(doubted.remove(&id)),
            Change::Left { from, unit, since } => {
                let (present, former) = (Subject::Device(from), Subject::Former(from, unit));
                let now = (tracker.take_out(present), memory.take_out(from));
                let (records, remembered) = doubted.remove(&from).filter(|_| since.is_some()).unwrap_or(now);
                tracker.put(former, records);
                tracker.move_onsets(present, former, since.and_then(|since| since.time));
                gone.insert(unit, (from, remembered));
            }
            Change::Arrived { to, unit, .. } => {
                if let Some((from, remembered)) = gone.remove(&unit) {
                    let (present, former) = (Subject::Device(to), Subject::Former(from, unit));
                    let records = tracker.take_out(former);
                    tracker.take_out(present);
                    tracker.put(present, records);
                    tracker.move_onsets(former, present, None);
                    memory.put(to, remembered);
                }
                self.judge_newcomer(to);
            }
            Change::Dropped(id) => {
                tracker.take_out(Subject::Device(id));
                memory.take_out(id);
                doubted.remove(&id);
            }
            Change::Forgotten(unit) => {
                gone.remove(&unit)
                    .into_iter()
                    .for_each(|(from, _)| drop(tracker.take_out(Subject::Former(from, unit))));
            }
        }
    }

    /// What a pack told before its serial number came is judged as its own. Blocks are judged at the next sweep.
    fn judge_newcomer(&mut self, address: DeviceId) {
        let Some(pack) = self.site.packs.get(&address) else { return };
        let (has_values, has_status, has_clock) = (pack.values.is_some(), pack.status.is_some(), pack.clock.is_some());
        let at = Moment { frame: self.site.frames, time: self.site.time };
        checks::on_reading(
            self,
            &News {
                at,
                address,
                content: Content::Pack(PackNews { has_values, has_status, has_clock, has_record: false }),
            },
        );
    }
}
