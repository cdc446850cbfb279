//! Units that have taken another's place, and whether a new pack fits in with its neighbours.

use cellwire_analysis::Assessment;
use cellwire_model::{DeviceId, Pack};
use cellwire_terms::Term;
use cellwire_words::outlook::{REPLACED_BY, SETTINGS, SWAP_AGREES, SWAP_DIFFERS, SWAP_UNREAD};
use cellwire_words::{Phrase, Text, say};

/// Packs further apart than this pass a large current when they are joined.
const ALIKE_MV: u32 = 500;

/// Today's, and those since the last visit.
pub fn swaps(state: &Assessment) -> Vec<(DeviceId, Phrase)> {
    let site = state.site();
    let swap = |&id: &DeviceId| {
        let today =
            site.formers().iter().rfind(|former| former.address == id).and_then(|former| former.equipment.serial());
        let (old, new) = (today.or_else(|| state.rules().past.units.get(&id)?.replaces.clone())?, site.serial(id)?);
        let said = [say!(REPLACED_BY, state.name(id), old, new)]
            .into_iter()
            .chain(site.packs.get(&id).map_or(Vec::new(), |it| fit(state, id, it)));
        Some((id, Phrase::join(said, " ")))
    };
    site.packs.keys().chain(site.sensors.keys()).filter_map(swap).collect()
}

fn fit(state: &Assessment, id: DeviceId, new: &Pack) -> Vec<Phrase> {
    let others = || state.site().packs_on(id.line).filter(|(other, _)| *other != id).map(|(_, pack)| pack);
    // With most of those that can be compared.
    let agrees = |is_like: &dyn Fn(&Pack) -> Option<bool>| {
        let told: Vec<bool> = others().filter_map(is_like).collect();
        told.first().map(|_| told.iter().filter(|is_like| **is_like).count() * 2 >= told.len())
    };
    let has_its_settings = |other: &Pack| {
        let mut both = new.settings.iter().filter_map(|(key, own)| Some(own == other.settings.get(key)?)).peekable();
        both.peek().is_some().then(|| both.all(|is_equal| is_equal))
    };
    let checks: [(Text, _); 3] = [
        (
            Term::Voltage.into(),
            agrees(&|it| Some(it.values()?.voltage_mv?.abs_diff(new.values()?.voltage_mv?) <= ALIKE_MV)),
        ),
        (Term::Version.into(), agrees(&|it| Some(it.details.version.as_ref()? == new.details.version.as_ref()?))),
        (SETTINGS, agrees(&has_its_settings)),
    ];
    let sentence = |(outcome, text): (Option<bool>, Text)| {
        let names: Vec<Phrase> =
            checks.iter().filter(|(_, it)| *it == outcome).map(|(name, _)| (*name).into()).collect();
        (!names.is_empty()).then(|| say!(text, Phrase::join(names, ", ")))
    };
    [(Some(false), SWAP_DIFFERS), (Some(true), SWAP_AGREES), (None, SWAP_UNREAD)]
        .into_iter()
        .filter_map(sentence)
        .collect()
}
