//! A line beside another master, counting our requests that overlap that master's exchanges.

use cellwire_codec::ydt1363::Dialect;
use cellwire_model::Millis;
use cellwire_sim::{Bank, Master, SensorString, Wire, WrongSpeed};

use crate::rig::{Rig, START};

pub const SPEEDS: [u32; 3] = [9600, 19_200, 115_200];
pub const WRONG_SPEEDS: [WrongSpeed; 3] = [WrongSpeed::Junk, WrongSpeed::LineErrors, WrongSpeed::Silence];
/// A 42H request and its reply, and a pack's delay between them.
const EXCHANGE_BYTES: Millis = 20 + 140;
const LATENCY_MS: Millis = 20;
/// What an adapter holds bytes back for.
const ADAPTER_MS: Millis = 20;
/// Bytes that come this soon after Connect may have been left in the adapter.
const LEFT_OVER_MS: Millis = 250;

/// What the line is doing when the master begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// The master was there first, with its packs.
    Connecting,
    Searching,
    PollingPacks,
    PollingSensors,
}

pub const OCCASIONS: [Occasion; 4] =
    [Occasion::Connecting, Occasion::Searching, Occasion::PollingPacks, Occasion::PollingSensors];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Collisions {
    /// Up to the end of the master's first exchange that reached the port, as frames or as junk. A port that gives
    /// only line errors needs two, since one error is no more than noise.
    pub unheard: usize,
    pub heard: usize,
    /// Whether the line ended up overhearing at the master's speed.
    pub is_overhearing: bool,
}

fn wire_ms(bytes: Millis, baud: u32) -> Millis {
    bytes * 10_000 / Millis::from(baud) + 1
}

/// `phase_ms` shifts the master's first request.
pub fn meet(occasion: Occasion, baud: u32, period_ms: Millis, phase_ms: Millis, wrong_speed: WrongSpeed) -> Collisions {
    let mut bank = Bank::rs485(Dialect::Pace, 1..=3);
    let (mut wire, lead_ms) = match occasion {
        Occasion::Connecting => {
            bank.baud = baud;
            (Wire::from(bank), 0)
        }
        Occasion::Searching => (Wire::default(), 4_000),
        Occasion::PollingPacks => (bank.into(), 12_000),
        Occasion::PollingSensors => (SensorString::new(1..=24).into(), 20_000),
    };
    let is_answered = wire.bank.as_ref().is_some_and(|bank| bank.baud == baud);
    let exchange_ms = if is_answered { wire_ms(EXCHANGE_BYTES, baud) + LATENCY_MS } else { wire_ms(20, baud) };
    let from = START + lead_ms + phase_ms;
    let mut master = Master::of_pack(baud, from, Dialect::Pace, 2);
    master.period_ms = period_ms;
    (wire.master, wire.wrong_speed) = (Some(master), wrong_speed);
    let mut rig = Rig::new(wire);
    rig.run(from - START + 6 * period_ms + 12_000);

    let starts = || (0..).map(|turn| from + turn * period_ms).take_while(|at| *at < rig.now);
    let baud_throughout = |at: Millis| {
        let (since, baud) =
            rig.opened.iter().rfind(|(since, _)| *since - rig.opening_ms <= at + exchange_ms + ADAPTER_MS)?;
        (*since <= at && at >= START + LEFT_OVER_MS).then_some(*baud)
    };
    let heard_as =
        |is_right: bool| starts().filter(move |at| baud_throughout(*at).is_some_and(|own| (own == baud) == is_right));
    let misheard = match wrong_speed {
        WrongSpeed::Junk => heard_as(false).next(),
        WrongSpeed::LineErrors => heard_as(false).nth(1),
        _ => None,
    };
    let heard_at =
        heard_as(true).next().into_iter().chain(misheard).min().map_or(Millis::MAX, |at| at + exchange_ms + ADAPTER_MS);
    let collides = |sent: &&crate::rig::Sent| {
        let ends = sent.at + wire_ms(sent.bytes.len() as Millis, sent.baud);
        starts().any(|at| sent.at < at + exchange_ms && at < ends)
    };
    let (all, status) = (rig.sent.iter().filter(collides), rig.line.status());
    let heard = all.clone().filter(|sent| sent.at > heard_at).count();
    let is_overhearing = status.phase == cellwire_session::Phase::Overhearing && status.baud == Some(baud);
    Collisions { unheard: all.count() - heard, heard, is_overhearing }
}
