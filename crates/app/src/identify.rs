//! Which of a visit's lines has answered, if any.

use cellwire_model::{Device, Identity, Likeness, LineKind, Millis, Site};

/// One reply may be a corrupt one, or that of the one pack that was replaced.
const SHORTEST_MS: Millis = 1200;
/// For serial numbers that nothing says will come.
const HOPEFUL_MS: Millis = 3000;
const LONGEST_MS: Millis = 8000;
/// So many tell a site from one that a pack or a sensor was carried to.
const TELLING_SERIALS: usize = 3;

/// Something has answered that is not yet identified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    /// When it first answered.
    pub answered: Millis,
    /// There was no silence before it, only a reply that did not fit.
    pub is_unbroken: bool,
    /// The port has closed, so nothing more will be learnt.
    pub is_over: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// That line, for sure.
    Same(u8),
    /// Nothing tells it from that line, whose every value it will replace.
    Presumed(u8),
    /// It may be that line, which has values that would be left over were it not.
    Resembles(u8),
    Other,
}

fn serials(identity: &Identity) -> usize {
    identity.devices().iter().filter(|it| it.serial.is_some()).count()
}

/// Whether the device at this address is not the one that was there.
pub(crate) fn is_contradicted(then: &Identity, now: &Identity, device: Device) -> bool {
    let [then, now] = [then, now].map(|identity| identity.only(device));
    match then.compare(&now) {
        Likeness::Same => false,
        Likeness::Other => true,
        // One number beside other figures: it was read before the swap, or its maker gives it to every unit.
        Likeness::Unsure => serials(&then) > 0 && serials(&now) > 0,
    }
}

/// Whether all that answered then answers now.
fn is_whole(then: &Identity, now: &Identity) -> bool {
    then.devices().iter().all(|it| now.at(it.device).is_some())
}

/// Whether it is the same, or nothing tells it from the same.
pub(crate) fn is_taken_for(then: &Identity, now: &Identity) -> bool {
    match then.compare(now) {
        Likeness::Unsure => !then.is_empty() && serials(then) == 0 && is_whole(then, now),
        likeness => likeness == Likeness::Same,
    }
}

/// Where the line never fell silent and most of its devices are as they were, one was replaced.
fn is_mostly_unchanged(then: &Identity, now: &Identity) -> bool {
    let shared = || now.devices().iter().map(|it| it.device).filter(|device| then.at(*device).is_some());
    shared().filter(|it| is_contradicted(then, now, *it)).count() * 2 < shared().count()
}

/// `lines` are those of `site` that it may be, the likeliest first. `None` while it is worth waiting for more.
pub(crate) fn identify(site: &Site, lines: &[u8], heard: &Identity, check: Check, now: Millis) -> Option<Finding> {
    let known: Vec<_> = lines.iter().map(|line| (*line, Identity::of(site, *line))).collect();
    let with = |likeness| known.iter().filter(move |(_, then)| then.compare(heard) == likeness);
    if let Some((line, _)) = with(Likeness::Same).next() {
        return Some(Finding::Same(*line));
    }
    let waited = if check.is_over { LONGEST_MS } else { now - check.answered };
    let of_its_kind = || known.iter().map(|(_, then)| then).filter(|then| then.kind() == heard.kind());
    let awaits_serials =
        of_its_kind().any(|then| serials(heard) < serials(then).min(TELLING_SERIALS).min(heard.devices().len()));
    let awaits_devices = with(Likeness::Unsure).any(|(_, then)| !is_whole(then, heard));
    let patience = match serials(heard) {
        _ if known.is_empty() => 0,
        _ if awaits_serials || awaits_devices => LONGEST_MS,
        count if count < heard.devices().len().min(TELLING_SERIALS) => HOPEFUL_MS,
        _ => SHORTEST_MS,
    };
    if waited < patience {
        return None;
    }
    if let Some((line, _)) = known.first().filter(|(_, then)| check.is_unbroken && is_mostly_unchanged(then, heard)) {
        return Some(Finding::Same(*line));
    }
    let has_resistances = |line: u8| site.sensors.iter().any(|(id, it)| id.line == line && it.resistance.is_some());
    let is_replaced_whole = |(line, then): &&(u8, Identity)| {
        let is_doubtful = then.devices().iter().any(|it| is_contradicted(then, heard, it.device));
        is_whole(then, heard) && !is_doubtful && (heard.kind() != Some(LineKind::String) || !has_resistances(*line))
    };
    Some(match (with(Likeness::Unsure).find(is_replaced_whole), with(Likeness::Unsure).next()) {
        (Some((line, _)), _) => Finding::Presumed(*line),
        (None, Some((line, _))) => Finding::Resembles(*line),
        (None, None) => Finding::Other,
    })
}
