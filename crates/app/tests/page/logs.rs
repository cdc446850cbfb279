//! Logs that are described, and filed as visits.

use std::collections::BTreeMap;
use std::fmt::Write;

use cellwire_analysis::Judgement;
use cellwire_app::{Command, Core, Slot, Time};
use cellwire_codec::eb90::{Answer, Message, Resistance};
use cellwire_words::figure::hex;

use crate::world::corpus;

const TIME: Time = Time { uptime: 0, wall: 1_798_000_000_000, utc_offset_minutes: 0 };

fn send(core: &mut Core, command: Command) {
    core.handle(command.into(), TIME);
    while core.has_work() {
        core.handle(cellwire_app::Event::Work, TIME);
    }
}

/// Each block has its mV and its µΩ.
fn survey(date: &str, blocks: &[(u32, u32)]) -> String {
    let mut log = String::new();
    for (address, &(mv, uohm)) in (0..2).flat_map(|_| (1..).zip(blocks)) {
        let answers = [
            Answer::Voltage { mv },
            Answer::Resistance(Resistance::Measured { uohm }),
            Answer::Id(7000 + u32::from(address)),
        ];
        for answer in answers {
            let frame = Message::Answer { address, answer, odd_spare: false }.emit().unwrap();
            writeln!(log, "[{date} 10:00:00.000] RX: {}", hex(&frame, " ")).unwrap();
        }
    }
    log
}

#[test]
fn site_c_ends_as_act_with_only_its_date_of_installation_typed() {
    let Some(fleet) = corpus("series/lead-48v-fleet.csv") else { return };
    let mut visits: BTreeMap<&str, Vec<(u32, u32)>> = BTreeMap::new();
    for row in fleet.lines().map(|row| row.split(',').collect::<Vec<_>>()).filter(|row| row[0] == "C") {
        visits.entry(row[1]).or_default().push((row[4].parse().unwrap(), row[5].parse().unwrap()));
    }
    let (mut core, mut verdicts) = (Core::new(TIME, Vec::new()), Vec::new());
    for (date, blocks) in visits {
        send(&mut core, Command::Paste(survey(date, &blocks)));
        if verdicts.is_empty() {
            let mut description = core.scene(Slot::Opened).unwrap().description().clone();
            description.nameplate_mut("string").installed = "2019-11".into();
            send(&mut core, Command::Describe(Box::new(description)));
        }
        send(&mut core, Command::FileLog(None));
        let verdict = core.scene(Slot::Opened).unwrap().assessment.verdict().judgement;
        assert_eq!(core.sites().visits().last().unwrap().verdict, verdict.id());
        verdicts.push(verdict);
    }
    assert_eq!(
        (verdicts.len(), verdicts[0], verdicts[4], core.sites().sites().count()),
        (5, Judgement::Clear, Judgement::Act, 1)
    );
    assert!(core.scene(Slot::Opened).unwrap().assessment.findings().iter().any(|found| found.kind_id == "worn"));
}
