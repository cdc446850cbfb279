//! A visit to a simulated site, with all that its devices can be asked.

use cellwire_analysis::{Analysis, Rules};
use cellwire_codec::eb90::{self, MONITOR, Query};
use cellwire_codec::ydt1363::{Request, code};
use cellwire_codec::{Family, board};
use cellwire_decode::{Chunk, Decoder, Direction, Feed};
use cellwire_model::Millis;
use cellwire_sim::SiteLine;

/// What a line is asked in one round. Identities and resistances are read in the second.
fn requests(line: &SiteLine, round: i64) -> Vec<Vec<u8>> {
    let mut requests = Vec::new();
    for (dialect, pack) in line.wire.bank.iter().flat_map(|bank| bank.packs.iter().map(|pack| (bank.dialect, pack))) {
        let once = [code::VERSION, code::PRODUCT, code::CLOCK].into_iter().filter(|_| round == 1);
        let reads = [code::ANALOG, code::ALARMS].into_iter().chain(once);
        requests.extend(reads.flat_map(|code| Request::read(dialect, pack.address, code)?.emit()));
    }
    if let Some(string) = &line.wire.sensors {
        for &query in Query::ALL.iter().filter(|query| **query != Query::Voltage) {
            let is_due = round == 1 || !matches!(query, Query::Id | Query::Version | Query::Resistance);
            let sensors = string.sensors.iter().map(|sensor| sensor.address);
            let addresses = if query.is_for_monitor() { vec![MONITOR] } else { sensors.collect() };
            let reads = addresses.into_iter().filter(|_| is_due).map(|address| eb90::Message::Read { address, query });
            requests.extend(reads.flat_map(|read| read.emit()));
        }
    }
    if line.family == Family::Board {
        requests.extend((0..5).flat_map(|rail| board::Message::Request(board::Command::RailState { rail }).emit()));
    }
    requests
}

/// Polls `lines` from `start` on for so many seconds, each asked again as soon as it has answered.
pub fn visit(mut lines: Vec<SiteLine>, rules: Rules, start: Millis, seconds: i64) -> Feed<Analysis> {
    const STEP_MS: Millis = 50;
    const ROUND_MS: Millis = 5000;
    let mut analysis = Feed::new(Analysis::new(rules));
    let mut hosts: Vec<_> =
        (0..lines.len()).map(|line| (Decoder::new(line as u8), Vec::new().into_iter(), 0)).collect();
    lines.iter_mut().for_each(|line| line.wire.open(start, line.baud));
    for now in (start..start + seconds * 1000).step_by(STEP_MS as usize) {
        for (line, (decoder, queue, round)) in lines.iter_mut().zip(&mut hosts) {
            let mut take = |direction, bytes: &[u8]| {
                let chunk = Chunk { bytes, time: Some(now), direction: Some(direction), row: 0 };
                decoder.push(chunk, |output| analysis.record(&output));
            };
            take(Direction::Received, &line.wire.poll(now));
            if queue.len() == 0 && now - start >= *round * ROUND_MS {
                (*queue, *round) = (requests(line, *round).into_iter(), *round + 1);
            }
            let is_free = line.family == Family::Board || line.wire.next_deadline().is_none();
            if let Some(request) = is_free.then(|| queue.next()).flatten() {
                line.wire.write(now, &request);
                take(Direction::Sent, &request);
            }
        }
        if (now - start) % 1000 == 0 {
            analysis.tick(now);
        }
    }
    analysis
}
