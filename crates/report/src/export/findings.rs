//! Export findings.

use cellwire_analysis::{
    Analysis, Assessment, Backup, Finding, Holds, Item, Kind, OrderLine, Subject, TimeRange, letter,
};
use cellwire_model::{Device, DeviceId, LineKind, Millis, SiteLoad};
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
    backup: Vec<BackupEntry>,
    order: Vec<OrderEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next_visit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next_test: Option<String>,
}

#[skip_serializing_none]
#[derive(Serialize)]
struct BackupEntry {
    line: u16,
    load_a: Option<f64>,
    load_w: Option<f64>,
    low_h: f64,
    high_h: f64,
    needed_h: Option<f64>,
    basis: String,
    text: String,
}

#[derive(Serialize)]
struct OrderEntry {
    line: u16,
    what: Item,
    count: usize,
    devices: Vec<Device>,
    text: String,
}

#[skip_serializing_none]
#[derive(Serialize)]
struct Entry {
    level: &'static str,
    active: bool,
    device: String,
    line: u16,
    string: Option<String>,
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
    let (line, layout) = (finding.subject.line(), state.layout(finding.subject.line()));
    let whole = match finding.kind {
        kind if kind.is_about_the_wire() => "line",
        Kind::Visual => "site",
        _ if state.site().kind_on(line) == Some(LineKind::Bank) => "bank",
        _ => "string",
    };
    let string = match finding.subject {
        Subject::String(_, index) => Some(index),
        Subject::Device(DeviceId { device: device @ Device::Sensor(_), .. }) if layout.strings() > 1 => {
            Some(layout.string_of(device))
        }
        _ => None,
    };
    Entry {
        level: finding.level.id(),
        active: finding.is_active,
        device: finding.subject.address().map_or(whole.into(), |id| id.device.to_string()),
        line: u16::from(line) + 1,
        string: string.map(letter),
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

/// `None` while there is no figure for want of a rating.
fn backup_entry(backup: &Backup, lang: Lang) -> Option<BackupEntry> {
    let hours = |minutes: u32, round: fn(f64) -> f64| round(f64::from(minutes) * 1000.0 / 60.0) / 1000.0;
    let range = backup.range().unwrap_or(TimeRange { low: 0, high: 0 });
    (backup.holds != Holds::NeedsRating).then(|| BackupEntry {
        line: u16::from(backup.line) + 1,
        load_a: backup.load_ma.map(|ma| f64::from(ma) / 1000.0),
        load_w: if let SiteLoad::Milliwatts(mw) = backup.load { Some(f64::from(mw) / 1000.0) } else { None },
        low_h: hours(range.low, f64::floor),
        high_h: hours(range.high, f64::ceil),
        needed_h: backup.needed_min.map(|minutes| hours(minutes, f64::round)),
        basis: backup.basis.render(lang),
        text: backup.headline().render(lang),
    })
}

fn order_entry(OrderLine { line, what, count, devices, text, .. }: OrderLine, lang: Lang) -> OrderEntry {
    OrderEntry { line: u16::from(line) + 1, what, count, devices, text: text.render(lang) }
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
        backup: state.backups().iter().filter_map(|backup| backup_entry(backup, lang)).collect(),
        order: state.order().into_iter().map(|line| order_entry(line, lang)).collect(),
        next_visit: state.next_visit().and_then(|time| state.rules().zone.date(time)),
        next_test: state.next_test().and_then(|time| state.rules().zone.date(time)),
    };
    serde_json::to_string_pretty(&file).unwrap_or_default() + "\n"
}
