//! A run through a simulated site, for nothing but the running. A browser compiles a function when it is first called,
//! and optimises it once it has run for a while. Done in a worker, this spares the page both waits.

use std::hint::black_box;
use std::io::Write;

use cellwire_capture::Ingest;
use cellwire_decode::{Choices, Log, Millis, Seen};
use cellwire_report::Proof;
use cellwire_report::Report;
use cellwire_report::zoomed_chart;
use cellwire_words::Lang;

use crate::{Command, Core, Decoded, Demo, Effect, Event, Scene, Slot, Time};

const START: Time = Time { uptime: 0, wall: 1_773_497_230_000, utc_offset_minutes: 0 };
const DEMO_MS: Millis = 30_000;
/// So many times the demo's frames are decoded and judged, which gets the hot functions optimised.
const ROUNDS: Millis = 40;
const CHART_PX: u32 = 600;

/// Runs what the views and a large log need. It has a core of its own, and leaves nothing behind.
pub fn warm_up() {
    let mut core = Core::new(START, Vec::new());
    play_demo(&mut core);
    let Some(scene) = core.scene(Slot::Visit) else { return };
    draw(&scene);
    let log = scene.log.clone();
    for has_times in [true, false] {
        black_box(read_as_log(&log, has_times).scene(Slot::Opened).map(|scene| scene.assessment.verdict()));
    }
}

fn play_demo(core: &mut Core) {
    let (mut event, mut uptime) = (Event::from(Command::StartDemo(Demo::Faulty)), 0);
    while uptime < DEMO_MS {
        core.handle(event, Time { uptime, wall: START.wall + uptime, ..START });
        let delay = |effect| if let Effect::Wake(ms) = effect { Some(Millis::from(ms)) } else { None };
        uptime += std::iter::from_fn(|| core.poll()).filter_map(delay).last().unwrap_or(DEMO_MS);
        event = Event::Wake;
    }
}

fn draw(scene: &Scene<'_>) {
    let (assessment, trends, lang) = (scene.assessment, scene.analysis.trends(), Lang::English);
    let findings = assessment.findings();
    black_box((Report::new(scene.analysis).document(lang, ""), trends.search(assessment, "1", lang)));
    for line in scene.site().lines.keys() {
        black_box(scene.analysis.discharges().readiness(*line));
    }
    for finding in &findings {
        let proof = Proof::of_finding(finding).narrowed(scene.log);
        black_box(scene.log.get(proof.frame).map(|seen| (proof.field(&seen), seen.meaning().render(lang))));
        let Some((pick, span)) = trends.behind(finding).zip(trends.span()) else { continue };
        let chart = zoomed_chart(trends, scene.log, pick.topic, span.clone(), CHART_PX as usize).named(assessment);
        black_box((chart.svg_of_line(CHART_PX, 0, span.start, lang), chart.values_at(span.start, lang)));
        black_box(chart.singling_out(pick.line).svg(CHART_PX, &assessment.marks(), scene.zone(), lang));
    }
}

/// Each line's frames as a log in hex would have them, one line after the other.
fn read_as_log(log: &Log, has_times: bool) -> Core {
    let hex = |seen: &Seen<'_>| cellwire_words::figure::hex(seen.bytes, " ");
    let frames = log.frames(log.range()).map(|(_, seen)| (seen.entry.line, seen.entry.time.unwrap_or(0), hex(&seen)));
    let mut frames: Vec<_> = frames.collect();
    frames.sort();
    let (mut core, mut ingest) = (Core::new(START, Vec::new()), Ingest::new(Choices::default()));
    core.handle(Command::OpenFile { name: String::new(), size: 0, visit: None }.into(), START);
    let mut take = |decoded| {
        core.handle(Event::Decoded(core.edition(Slot::Opened), decoded), START);
        while core.has_work() {
            core.handle(Event::Work, START);
        }
    };
    let (mut text, mut elapsed) = (Vec::new(), 0);
    for line in frames.chunk_by(|one, next| one.0 == next.0) {
        for _ in 0..ROUNDS {
            text.clear();
            for (_, time, hex) in line {
                if has_times {
                    let ms = elapsed + time - START.wall;
                    let [hour, minute, second] = [ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60];
                    let _ = write!(text, "2026-03-01 {hour:02}:{minute:02}:{second:02}.{:03} ", ms % 1000);
                }
                text.extend_from_slice(hex.as_bytes());
                text.push(b'\n');
            }
            elapsed += DEMO_MS;
            let _ = ingest.push(&text);
            take(Decoded::Frames(ingest.take_log().to_batch(), 0));
        }
    }
    if let Ok((rest, summary)) = ingest.finish() {
        take(Decoded::Frames(rest.to_batch(), 0));
        take(Decoded::Done(Ok(Box::new(summary))));
    }
    core
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_has_findings_to_draw_and_a_whole_log_to_judge() {
        let mut core = Core::new(START, Vec::new());
        play_demo(&mut core);
        let demo = core.scene(Slot::Visit).unwrap();
        assert!(!demo.assessment.findings().is_empty());
        for has_times in [true, false] {
            let core = read_as_log(demo.log, has_times);
            let (read, summary) = (core.scene(Slot::Opened).unwrap(), core.opened().unwrap().summary().unwrap());
            assert_eq!((summary.frames, summary.damaged), (demo.log.range().len() as u64 * ROUNDS as u64, 0));
            assert!(!read.is_partial && !read.site().packs.is_empty() && !read.site().sensors.is_empty());
            assert_eq!(read.analysis.trends().span().is_some(), has_times);
        }
    }
}
