//! The words with which a table tells of a pack's state and its alarms.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Condition, Severity};

const ALL_WELL: &[&str] = &[
    "",
    "-",
    "0",
    "0x0",
    "0x00",
    "0x0000",
    "ok",
    "no",
    "none",
    "normal",
    "no error!",
    "no error",
    "no alarm",
    "false",
    "n",
    "pass",
    "pwron",
    "正常",
    "无",
    "无告警",
];

const STATES: [(Term, &[&str]); 4] = [
    (Term::Charging, &["charge", "charging", "chg", "充电", "充电中"]),
    (Term::Discharging, &["dischg", "discharge", "discharging", "dsg", "放电", "放电中"]),
    (Term::Standby, &["idle", "standby", "rest", "静置", "待机", "搁置"]),
    (Term::Floating, &["float", "floating", "浮充"]),
];

/// As Pylontech's tools write them.
const CODES: [(Severity, Term, &[&str]); 7] = [
    (Severity::Alarm, Term::CellHigh, &["bhv", "hv"]),
    (Severity::Alarm, Term::CellLow, &["blv", "lv"]),
    (Severity::Protection, Term::CellHigh, &["bov", "ov"]),
    (Severity::Protection, Term::CellLow, &["buv", "uv"]),
    (Severity::Protection, Term::OverCurrent, &["oc", "coc", "doc"]),
    (Severity::Protection, Term::ShortCircuit, &["sc"]),
    (Severity::Fault, Term::System, &["syserr", "syserror"]),
];

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| known.eq_ignore_ascii_case(word))
}

fn state(word: &str) -> Option<Term> {
    STATES.iter().find(|(_, words)| is_among(word, words)).map(|(term, _)| *term)
}

pub fn is_all_well(word: &str) -> bool {
    is_among(word, ALL_WELL)
}

/// 1 for a word that says charging, and -1 for one that says discharging.
pub fn flow_of(word: &str) -> Option<i32> {
    match state(word)? {
        Term::Charging => Some(1),
        Term::Discharging => Some(-1),
        _ => None,
    }
}

/// A word that is not known is an alarm only in a column of alarms.
pub(super) fn condition(word: &str, is_alarm: bool) -> Option<Condition> {
    if is_all_well(word) {
        return None;
    }
    if let Some(term) = state(word) {
        return Some(Condition::new(Severity::State, term.name()));
    }
    let code = CODES.iter().find(|(.., words)| is_among(word, words));
    let lower = word.to_lowercase();
    let has = |words: [&str; 2]| words.iter().any(|known| lower.contains(known));
    let severity = match code {
        Some((severity, ..)) => *severity,
        None if has(["protect", "保护"]) => Severity::Protection,
        None if has(["fault", "故障"]) => Severity::Fault,
        None if is_alarm => Severity::Alarm,
        None => return Term::from_english(word).map(|term| Condition::new(Severity::State, term.name())),
    };
    // Our own exports write "Cell over-voltage, protection".
    let own = || Term::from_english(word.rsplit_once(", ").map_or(word, |(name, _)| name));
    let name = match code.map(|(_, term, _)| *term).or_else(own) {
        Some(term) => term.name(),
        None => Term::SystemState.name().worded(&word.as_bytes()[..word.floor_char_boundary(12)]),
    };
    Some(Condition::new(severity, name.qualified(severity.term()?)))
}
