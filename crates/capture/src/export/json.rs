//! The `cellwire-decode` format, which people script against.

use cellwire_decode::{Direction, ExportedReading, Gatherer, Seen};
use cellwire_model::{Millis, Role};
use cellwire_words::Lang;
use cellwire_words::figure::hex;
use serde::Serialize;

const OPENING: &[u8] = br#"{"format":"cellwire-decode","version":1,"frames":["#;

#[derive(Serialize)]
struct Frame {
    hex: String,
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
    has_begun: bool,
    gatherer: Gatherer,
}

impl JsonExport {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, seen: &Seen<'_>, out: &mut Vec<u8>) {
        out.extend_from_slice(if std::mem::replace(&mut self.has_begun, true) { b"," } else { OPENING });
        out.push(b'\n');
        let entry = seen.entry;
        let frame = Frame {
            hex: hex(seen.bytes, ""),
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
            out.extend_from_slice(OPENING);
        }
        out.extend_from_slice(b"\n]}\n");
    }
}
