//! Export findings.

use cellwire_terms::Severity;
use cellwire_words::{Lang, Phrase};
use serde_json::Value;

use super::{Finding, Kind, Observation, Subject};
use crate::Analysis;

const VERSION: u32 = 1;

pub(super) fn is_about_the_wire(kind: Kind) -> bool {
    matches!(kind, Kind::Silent | Kind::BadLine)
}

/// `pack:3`, or `string` or `line` for what is not one device's.
pub(super) fn place(subject: Subject, kind: Kind) -> String {
    match subject {
        Subject::Device(id) | Subject::Former(id, _) => id.device.to_string(),
        Subject::Line(_) => if is_about_the_wire(kind) { "line" } else { "string" }.into(),
    }
}

pub(super) fn kind_id(found: &Observation) -> &'static str {
    let by_sign = |low, high| if found.value < found.reference { low } else { high };
    match found.kind {
        Kind::Reported if found.severity == Severity::Protection => "protection",
        Kind::Reported if found.severity == Severity::Fault => "fault",
        Kind::Reported => "alarm",
        Kind::CellLow => "cell-low",
        Kind::CellHigh => "cell-high",
        Kind::CellSpread if found.cell().is_none() => "cell-spread",
        Kind::CellSpread | Kind::OddCell => by_sign("cell-low", "cell-high"),
        Kind::CellResistance => "cell-resistance",
        Kind::CellSum => "cell-sum",
        Kind::Hot => "hot",
        Kind::Cold => "cold",
        Kind::ProbeFault => "probe-fault",
        Kind::DischargeOff => "discharge-mosfet-off",
        Kind::ChargeOff => "charge-mosfet-off",
        Kind::NearEmpty => "near-empty",
        Kind::SocDrift => "soc-drift",
        Kind::Capacity => "capacity",
        Kind::CapacityLoss => "capacity-loss",
        Kind::CurrentShare => "current-share",
        Kind::Clock => "clock",
        Kind::Resistance => "resistance",
        Kind::ResistanceOverRange => "resistance-over-range",
        Kind::BlockVoltage => by_sign("block-low", "block-high"),
        Kind::BlockWarm => "warm",
        Kind::Flat => "flat",
        Kind::Overcharged => "overcharged",
        Kind::NotCharged => "not-charged",
        Kind::Float => "float",
        Kind::LongBoost => "long-boost",
        Kind::FloatCurrent => "float-current",
        Kind::StringSum => "string-sum",
        Kind::MissingBlock => "missing-block",
        Kind::SharedAddress => "shared-address",
        Kind::Silent => "silent",
        Kind::GaugeFailed => "gauge-failed",
        Kind::BadLine => "bad-line",
        Kind::Tested => "discharge",
    }
}

fn entry(state: &crate::Assessment, finding: &Finding, lang: Lang) -> Value {
    let keys = [
        ("level", Value::from(finding.level.id())),
        ("active", Value::from(finding.is_active)),
        ("device", Value::from(place(finding.subject, finding.kind))),
        ("line", Value::from(u16::from(finding.subject.line()) + 1)),
        ("serial", state.serial(finding.subject).into()),
        ("replaced", finding.subject.is_former().then_some(true).into()),
        ("kind", Value::from(finding.kind_id)),
        ("cell", finding.cell.into()),
        ("cause", finding.cause.map(|cause| cause.id()).into()),
        ("text", finding.headline.render(lang).into()),
        ("evidence", finding.evidence.render(lang).into()),
        ("advice", finding.advice.render(lang).into()),
        ("first_ms", finding.first.time.into()),
        ("last_ms", finding.last.time.into()),
    ];
    keys.into_iter().filter(|(_, value)| !value.is_null()).collect()
}

impl Analysis {
    /// The JSON of Export findings, with its texts in `lang`.
    pub fn export_findings(&self, lang: Lang) -> String {
        let state = self.assessment();
        let verdict = state.verdict();
        let texts = |phrases: &[Phrase]| phrases.iter().map(|phrase| phrase.render(lang)).collect::<Value>();
        let keys = [
            ("format", Value::from("cellwire-findings")),
            ("version", VERSION.into()),
            ("verdict", Value::from(verdict.judgement.id())),
            ("text", verdict.headline.render(lang).into()),
            ("findings", state.findings().iter().map(|finding| entry(state, finding, lang)).collect()),
            ("not_checked", texts(&state.coverage().not_checked)),
            ("discharges", self.discharges().to_json(lang)),
        ];
        format!("{:#}\n", keys.into_iter().collect::<Value>())
    }
}
