//! Export findings.

use cellwire_analysis::{Analysis, Assessment, Finding};
use cellwire_model::Millis;
use cellwire_words::Lang;
use serde::Serialize;
use serde_with::skip_serializing_none;

use super::discharges::{self, DischargeEntry};

#[derive(Serialize)]
struct File {
    format: &'static str,
    version: u32,
    verdict: &'static str,
    text: String,
    findings: Vec<Entry>,
    not_checked: Vec<String>,
    discharges: Vec<DischargeEntry>,
}

#[skip_serializing_none]
#[derive(Serialize)]
struct Entry {
    level: &'static str,
    active: bool,
    device: String,
    line: u16,
    serial: Option<String>,
    replaced: Option<bool>,
    kind: &'static str,
    cell: Option<u16>,
    cause: Option<&'static str>,
    text: String,
    evidence: String,
    advice: String,
    first_ms: Option<Millis>,
    last_ms: Option<Millis>,
}

fn entry(state: &Assessment, finding: &Finding, lang: Lang) -> Entry {
    let whole = if finding.kind.is_about_the_wire() { "line" } else { "string" };
    Entry {
        level: finding.level.id(),
        active: finding.is_active,
        device: finding.subject.address().map_or(whole.into(), |id| id.device.to_string()),
        line: u16::from(finding.subject.line()) + 1,
        serial: state.serial(finding.subject),
        replaced: finding.subject.is_former().then_some(true),
        kind: finding.kind_id,
        cell: finding.cell,
        cause: finding.cause.map(|cause| cause.id()),
        text: finding.headline.render(lang),
        evidence: finding.evidence.render(lang),
        advice: finding.advice.render(lang),
        first_ms: finding.first.time,
        last_ms: finding.last.time,
    }
}

/// With its texts in `lang`.
pub fn findings_json(analysis: &Analysis, lang: Lang) -> String {
    let (state, verdict) = (analysis.assessment(), analysis.assessment().verdict());
    let file = File {
        format: "cellwire-findings",
        version: 1,
        verdict: verdict.judgement.id(),
        text: verdict.headline.render(lang),
        findings: state.findings().iter().map(|finding| entry(state, finding, lang)).collect(),
        not_checked: state.coverage().not_checked.iter().map(|phrase| phrase.render(lang)).collect(),
        discharges: discharges::entries(analysis, lang),
    };
    serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
}
