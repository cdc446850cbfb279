//! The `cellwire-decode` format, which people script against.

use cellwire_codec::Family;
use cellwire_decode::{Direction, ExportedReading, Gatherer, Seen};
use cellwire_model::{Millis, Role, has_date};
use cellwire_words::Lang;
use cellwire_words::figure::hex;
use serde::Serialize;

const OPENING: &str = r#"{"format":"cellwire-decode","version":1,"#;
const OFFSET_KEY: &str = r#""utc_offset_minutes":"#;

/// The offset that such an export states, so that it shows the same times when it is opened again.
pub(crate) fn stated_utc_offset(start: &[u8]) -> Option<i32> {
    let start = String::from_utf8_lossy(&start[..start.len().min(256)]);
    let minutes: i32 = start.split_once(OFFSET_KEY)?.1.split(',').next()?.trim().parse().ok()?;
    Some(minutes).filter(|minutes| minutes.unsigned_abs() <= 24 * 60)
}

#[derive(Serialize)]
struct Frame {
    #[serde(skip_serializing_if = "Option::is_none")]
    hex: Option<String>,
    protocol: &'static str,
    ok: bool,
    problem: Option<String>,
    readings: Vec<ExportedReading>,
    role: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    direction: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_ms: Option<Millis>,
    line: u16,
}

/// Writes frames as JSON, one a line.
#[derive(Debug, Default)]
pub struct JsonExport {
    utc_offset_minutes: i32,
    has_begun: bool,
    gatherer: Gatherer,
}

impl JsonExport {
    /// The offset is how far local time is ahead of the frames' times.
    pub fn new(utc_offset_minutes: i32) -> Self {
        Self { utc_offset_minutes, ..Self::default() }
    }

    fn begin(&self, first_time: Option<Millis>, out: &mut Vec<u8>) {
        let offset =
            first_time.filter(|time| has_date(*time)).map(|_| format!("{OFFSET_KEY}{},", self.utc_offset_minutes));
        out.extend_from_slice(format!(r#"{OPENING}{}"frames":["#, offset.unwrap_or_default()).as_bytes());
    }

    pub fn push(&mut self, seen: &Seen<'_>, out: &mut Vec<u8>) {
        match std::mem::replace(&mut self.has_begun, true) {
            true => out.push(b','),
            false => self.begin(seen.entry.time, out),
        }
        out.push(b'\n');
        let entry = seen.entry;
        let frame = Frame {
            hex: (entry.family != Family::Table).then(|| hex(seen.bytes, "")),
            protocol: entry.family.id(),
            ok: entry.problem.is_none(),
            problem: entry.problem.map(|problem| cellwire_decode::problem_phrase(problem).render(Lang::English)),
            readings: self.gatherer.exported(seen),
            role: match entry.context.role {
                Role::Echo => "echo",
                Role::Reply => "reply",
                Role::Report => "report",
                _ => "request",
            },
            direction: entry.direction.map(|way| if way == Direction::Sent { "sent" } else { "received" }),
            time_ms: entry.time,
            line: u16::from(entry.line) + 1,
        };
        // Neither can a `Vec` refuse bytes, nor has a frame a key that is no string.
        let _ = serde_json::to_writer(out, &frame);
    }

    pub fn finish(self, out: &mut Vec<u8>) {
        if !self.has_begun {
            self.begin(None, out);
        }
        out.extend_from_slice(b"\n]}\n");
    }
}
