//! A ten-hour test of 240 blocks, polled as fast as 9600 baud allows, on a fake clock. Is every poll counted, is
//! the memory level, and does its recording give the same result? `discharge RECORDING [hours]`, on Linux.

use std::error::Error;
use std::fs::File;
use std::io::Write;
use std::time::Instant;

use cellwire_analysis::{Analysis, Rules};
use cellwire_app::Replay;
use cellwire_capture::Ingest;
use cellwire_capture::recording::{Decoders, Header, Record, Repack, Writer};
use cellwire_codec::eb90::{Answer, MONITOR, Message};
use cellwire_decode::{Direction, Feed};
use cellwire_model::Millis;
use cellwire_report::export::findings_json;
use cellwire_words::Lang;

const START: Millis = 1_772_352_000_000;
const FLOAT_MS: Millis = 600_000;
const HOUR_MS: Millis = 3_600_000;
/// Ten bytes on the wire, and the pause after them.
const FRAME_MS: Millis = 13;
const WEAK_BLOCK: u8 = 117;
/// The second half may add this share to what the first took.
const MOST_LATE_GROWTH: f64 = 0.05;

struct Visit {
    now: Millis,
    polls: u64,
    decoders: Decoders,
    analysis: Feed<Analysis>,
    writer: Writer,
}

impl Visit {
    fn poll(&mut self, address: u8, answer: Answer) -> Result<(), Box<dyn Error>> {
        let request = (Direction::Sent, Message::Read { address, query: answer.query() });
        for (direction, message) in
            [request, (Direction::Received, Message::Answer { address, answer, odd_spare: false })]
        {
            let record = Record::Bytes { line: 0, time: self.now, direction, bytes: &message.emit()? };
            self.writer.push(&record);
            self.decoders.push(&record, |output| self.analysis.record(&output));
            self.now += FRAME_MS;
        }
        self.polls += 1;
        Ok(())
    }
}

/// From 0 up to `bound`, and another at each poll.
fn noise(poll: u64, bound: u64) -> i32 {
    ((poll.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33).wrapping_mul(poll | 1) % bound) as i32
}

fn resident_mb() -> Option<f64> {
    let pages: f64 = std::fs::read_to_string("/proc/self/statm").ok()?.split(' ').nth(1)?.parse().ok()?;
    Some(pages * 4096.0 / 1e6)
}

fn discharges(analysis: &Analysis) -> serde_json::Value {
    let file = serde_json::from_str::<serde_json::Value>(&findings_json(analysis, Lang::English));
    file.unwrap_or_default()["discharges"].take()
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give the file to write the recording to")?;
    let hours: i64 = std::env::args().nth(2).map_or(Ok(10), |text| text.parse())?;
    let (mut file, mut repack, mut rules) = (File::create(&path)?, Repack::default(), Rules::default());
    rules.description.nameplate_mut("string").rated_mah = Some(200_000);
    let (decoders, writer) = (Decoders::new(Default::default()), Writer::new(Header::new(START, 0, false)));
    let mut visit = Visit { now: START, polls: 0, decoders, analysis: Feed::new(Analysis::new(rules.clone())), writer };

    let (mut drawn_mah, mut last, mut hourly_mb) = (0.0, None::<(Millis, i32)>, Vec::new());
    while hourly_mb.len() < hours.max(2) as usize {
        // No two polls have the same current, so a count that left any out would be off.
        let is_on_load = visit.now >= START + FLOAT_MS;
        let ma = if is_on_load { 19_000 + noise(visit.polls, 201) * 10 } else { 0 };
        if let Some((then, before)) = last.replace((visit.now, ma)).filter(|(_, before)| *before > 0) {
            drawn_mah += f64::from(before + ma) / 2.0 * (visit.now - then) as f64 / HOUR_MS as f64;
        }
        visit.poll(MONITOR, Answer::StringCurrent { ma: -ma })?;
        for address in 1..=240 {
            let holds_mah = if address == WEAK_BLOCK { 150_000.0 } else { 204_000.0 + f64::from(address) * 50.0 };
            let left = 1.0 - drawn_mah / holds_mah;
            let mv =
                if is_on_load { (1900.0 + 170.0 * left - 100.0 * (-left / 0.06).exp()).max(1200.0) } else { 2250.0 };
            visit.poll(
                address,
                Answer::FineVoltage { uv: (mv * 10.0) as u32 * 100 + noise(visit.polls, 30) as u32 * 100 },
            )?;
            visit.poll(address, Answer::Temperature { deci_c: 249 + noise(visit.polls, 3) })?;
        }
        visit.analysis.tick(visit.now);
        file.write_all(&repack.push(&visit.writer.take_segment().unwrap_or_default()))?;
        if visit.now - START - FLOAT_MS >= (hourly_mb.len() as i64 + 1) * HOUR_MS {
            let mb = *hourly_mb.push_mut(resident_mb().ok_or("the kernel gives no statm")?);
            println!("hour {}: {mb:.1} MB, {} polls", hourly_mb.len(), visit.polls);
        }
    }
    file.write_all(&repack.finish())?;

    let live = discharges(&visit.analysis);
    let counted_mah = live[0]["ah"].as_f64().ok_or("no discharge was found")? * 1000.0;
    println!("counted {counted_mah:.0} mAh of {drawn_mah:.1}; worst: {}", live[0]["results"][0]);
    let (bytes, began) = (std::fs::read(&path)?, Instant::now());
    let (mut ingest, mut replay) = (Ingest::new(Default::default()), Replay::new(rules));
    ingest.push(&bytes)?;
    let (log, _) = ingest.finish()?;

    replay.step(&log, usize::MAX);
    println!("the recording of {:.1} MB opens natively in {:.1?}", bytes.len() as f64 / 1e6, began.elapsed());

    let (halfway_mb, last_mb) = (hourly_mb[hourly_mb.len() / 2 - 1], hourly_mb[hourly_mb.len() - 1]);
    match () {
        _ if (counted_mah - drawn_mah).abs() > 1.0 => Err("not every poll was counted".into()),
        _ if discharges(replay.analysis()) != live => Err("the recording differs".into()),
        _ if last_mb > halfway_mb * (1.0 + MOST_LATE_GROWTH) => Err("memory still grows".into()),
        _ => Ok(()),
    }
}
