//! A long watch on a bad line, counting every value shown that the simulator did not send for that device,
//! and every finding about its batteries, which are all sound.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use cellwire_analysis::Kind;
use cellwire_codec::Protocol;
use cellwire_codec::ydt1363::{Dialect, Reply};
use cellwire_decode::{Context, ExportedReading, Feed, Message, Seen};
use cellwire_model::{Device, Millis, Site};
use cellwire_sim::{Bank, Board, Faults, Master, Port, Reports, SensorString, Stack, Wire};

use crate::rig::{Rig, START, english};

const STEP_MS: Millis = 1_000;
const UNPLUG_EVERY_MS: Millis = 600_000;
const UNPLUGGED_MS: Millis = 5_000;
/// Far more than the devices say while one frame is delayed.
const SPOKEN_KEPT: usize = 512;

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub requests: u64,
    pub faults: u64,
    pub unplugs: u64,
    /// Frames that gave values.
    pub readings: u64,
    /// Those that no device sent: damage that passed every check.
    pub forged: u64,
    /// Genuine ones shown under another pack or as another quantity.
    pub misfiled: u64,
    /// Each that was shown at some second, however briefly: its key and which time it was, then its words.
    pub wrong_findings: BTreeMap<(String, u32), String>,
    pub writes: usize,
    /// The longest time with the adapter in and not every device fresh.
    pub longest_outage_ms: Millis,
}

/// Each line with its name and its number of devices.
pub fn lines() -> Vec<(String, Wire, usize)> {
    let mut first_only = Bank::pace_rs232(16);
    first_only.port = Port::Rs232FirstOnly;
    let mut board = Board::new(Reports::Long);
    board.debug_text = true;
    let stacks = Protocol::all().map(|protocol| {
        let first = protocol.first_address().max(1);
        let addresses = first..=(first + 1).min(*protocol.addresses().end());
        let (mut wire, packs) = (Wire::from(Stack::new(protocol, addresses.clone())), addresses.len());
        wire.master = (!protocol.is_askable()).then(|| Master::of_stack(START, protocol, addresses));
        (format!("{packs} of {}", protocol.name()), wire, packs)
    });
    let others = [
        ("16 packs, RS232", Bank::pace_rs232(16).into(), 16),
        ("16 packs, RS232, one by one", first_only.into(), 16),
        ("16 packs, RS485, echo", Wire::from(Bank::rs485(Dialect::Pace, 0..=15)).echoing(), 16),
        ("2 EG4 packs", Bank::rs485(Dialect::Eg4, 1..=2).into(), 2),
        ("2 Daren packs", Bank::rs485(Dialect::Daren, 1..=2).into(), 2),
        ("2 Topband packs", Bank::rs485(Dialect::Topband, 1..=2).into(), 2),
        ("2 TopBMS packs", Bank::rs485(Dialect::TopBms, 1..=2).into(), 2),
        ("2 TDT packs", Bank::rs485(Dialect::Tdt, 1..=2).into(), 2),
        ("240 sensors, monitor, echo", Wire::from(SensorString::new(1..=240)).echoing(), 241),
        ("board, reporting", board.into(), 1),
        ("board, polled", Board::new(Reports::None).into(), 1),
    ];
    others.into_iter().map(|(name, wire, devices)| (name.into(), wire, devices)).chain(stacks).collect()
}

/// Every kind of fault strikes `per_10_000` frames, and the adapter is pulled every ten minutes.
pub fn endure(mut wire: Wire, devices: usize, seed: u64, per_10_000: u32, duration_ms: Millis) -> Tally {
    (wire.faults, wire.spoken) = (Faults::all(seed, per_10_000), Some(Vec::new()));
    let (mut rig, mut tally) = (Rig::new(wire), Tally::default());
    rig.analysis = Some(Feed::default());
    let shown = Rc::new(RefCell::new(Vec::new()));
    let gathered = Rc::clone(&shown);
    rig.observer = Some(Box::new(move |seen| {
        if is_believed(seen) {
            gathered.borrow_mut().push((seen.bytes.to_vec(), is_misfiled(seen)));
        }
    }));
    let (mut spoken, mut whole_at) = (VecDeque::new(), rig.now);
    for step in 1..=duration_ms / STEP_MS {
        // The odd length moves the unplug through the exchanges.
        if step % (UNPLUG_EVERY_MS / STEP_MS) == 0 {
            rig.run(step % 997);
            rig.unplug();
            rig.run(UNPLUGGED_MS);
            rig.replug();
            (tally.unplugs, whole_at) = (tally.unplugs + 1, rig.now);
        }
        rig.run(STEP_MS);
        judge(&mut rig, &mut tally);
        spoken.extend(rig.wire.spoken.iter_mut().flat_map(std::mem::take));
        for (frame, is_misfiled) in shown.take() {
            // One reply of a Daly may be several frames.
            let has_it = |reply: &Vec<u8>| {
                reply.len().is_multiple_of(frame.len()) && reply.chunks(frame.len()).any(|it| it == frame)
            };
            let is_genuine = spoken.iter().rev().any(has_it);
            tally.readings += 1;
            tally.forged += u64::from(!is_genuine);
            tally.misfiled += u64::from(is_genuine && is_misfiled);
        }
        spoken.drain(..spoken.len().saturating_sub(SPOKEN_KEPT));
        tally.longest_outage_ms = tally.longest_outage_ms.max(rig.now - whole_at);
        whole_at = if rig.fresh().len() >= devices { rig.now } else { whole_at };
        tally.writes += rig.writes().len();
        tally.requests += rig.sent.drain(..).count() as u64;
    }
    let (faults, writes) = (rig.wire.faults.struck, tally.writes + rig.wire.writes_heard());
    Tally { faults, writes, ..tally }
}

/// Does what the page does each second. That the line is bad, and that a device missed its polls, is true.
fn judge(rig: &mut Rig, tally: &mut Tally) {
    let Some(analysis) = &mut rig.analysis else { return };
    analysis.set_searching(0, rig.line.is_incomplete());
    analysis.tick(rig.now);
    for finding in analysis.assessment().findings() {
        if !matches!(finding.kind, Kind::BadLine | Kind::Silent) {
            let words = || format!("{}. {}", english(finding.headline), english(finding.evidence));
            tally.wrong_findings.entry((finding.key, finding.times)).or_insert_with(words);
        }
    }
}

/// Whether a site takes the frame's values.
fn is_believed(seen: &Seen<'_>) -> bool {
    let mut site = Feed::<Site>::default();
    site.push(seen);
    // These may need several replies to make a pack.
    let Context { protocol, role, fit, .. } = seen.entry.context;
    let is_a_part = protocol.is_some() && role.is_from_device() && fit.is_plausible() && seen.entry.problem.is_none();
    is_a_part || !seen.exported().is_empty() && site.devices().next().is_some()
}

/// A simulated pack's number is in its cycle count and its serial number.
fn is_misfiled(seen: &Seen<'_>) -> bool {
    let mut numbers = seen.devices().map(|device| if let Device::Pack(number) = device { number } else { u8::MAX });
    let Message::PackReply(_, reply) = seen.message() else {
        let is_anothers = |it: &ExportedReading| {
            it.cycles.is_some_and(|cycles| format!("pack:{}", cycles.wrapping_sub(100)) != it.device)
        };
        return seen.entry.family.is_pack() && seen.exported().iter().any(is_anothers);
    };
    match reply {
        Reply::Analog(bank) => {
            bank.packs.iter().zip(numbers).any(|(pack, number)| pack.cycles != 100 + u16::from(number))
        }
        Reply::Alarms(bank) => bank.packs.len() == 1 && bank.pack_byte > 1 && numbers.next() != Some(bank.pack_byte),
        Reply::Product { bms, .. } => numbers.next().is_none_or(|number| bms != format!("SIM-BMS-{number}")),
        Reply::Version(version) => !version.starts_with("P16S100A"),
        Reply::Identity(identity) => identity.model != "16S100A",
        Reply::Capacity { design_mah, .. } => design_mah != 100_000,
        Reply::Clock(time) => time.year != 2026,
        _ => true,
    }
}
