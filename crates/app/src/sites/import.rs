//! Joins a site file to what this laptop has, and says what that changed.

use cellwire_analysis::Limit;
use cellwire_analysis::discharge::Input;
use cellwire_model::{Bay, Description, Device, Measure, Millis};
use cellwire_terms::Term;
use cellwire_words::discharge::{END_VOLTAGE, RATE, RATED_CAPACITY};
use cellwire_words::report::{INSTALLED, MAKER, MODEL, SITE};
use cellwire_words::site::*;
use cellwire_words::{Phrase, say};
use serde_json::Value;

use super::book::{self, Sites};
use super::facts::{Change, Changes, move_bays, moved};
use super::file::{SiteFile, SiteFileError, parse};
use super::history::bay_title;
use super::matching::Known;
use super::merging::{Origin, Record};
use super::record::{SiteRecord, VERSION, VisitRecord};
use super::words;

const MOST_NAMED: usize = 8;

/// What an import did.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Imported {
    pub site: String,
    pub is_new: bool,
    pub new_visits: usize,
    pub changed_visits: usize,
    /// Each fact of the site that changed, with its values.
    pub changed_facts: Vec<Phrase>,
}

impl Imported {
    pub fn has_changed(&self) -> bool {
        self.is_new || self.new_visits + self.changed_visits + self.changed_facts.len() > 0
    }
}

impl Sites {
    /// Merges fact by fact: the later edit stands, and a blank never replaces a value.
    pub fn import(&mut self, bytes: &[u8], now: Millis) -> Result<Imported, SiteFileError> {
        Ok(self.import_file(parse(bytes)?, &|_| true, now))
    }

    /// Only a site for which `may_be_it` holds can be taken for the same by its equipment or its name.
    pub(crate) fn import_file(&mut self, file: SiteFile, may_be_it: &dyn Fn(&str) -> bool, now: Millis) -> Imported {
        let SiteFile { site: mut theirs, visits } = file;
        let bays = Known::of(&mut visits.iter());
        let own = self.own_site_for(&theirs, &visits, &bays, may_be_it);
        let (is_new, id) = (own.is_none(), own.unwrap_or_else(|| self.add_site(&theirs.id, 0)));
        let moves = self.bay_moves(&bays, &id);
        let mut imported = Imported { site: id.clone(), is_new, ..Imported::default() };

        let baseline = visits.iter().find(|visit| Some(&visit.id) == theirs.baseline.as_ref());
        theirs.baseline = baseline.and_then(|it| self.own_copy(it)).map(|own| own.id.clone()).or(theirs.baseline);
        theirs.note_edits();
        theirs.description = moved(Description { bays: Vec::new(), ..theirs.description }, &moves);
        move_bays(&mut theirs.edits, &moves);
        imported.changed_facts = self.import_facts(&id, &theirs);
        visits.into_iter().for_each(|visit| self.import_visit(visit, &moves, &mut imported));
        self.refresh_under_way(now);
        imported
    }

    /// Takes a visit that is at no site, unless it is known here. Tells whether it was new.
    pub(crate) fn import_unplaced(&mut self, visit: VisitRecord) -> bool {
        let is_new = visit.version == VERSION && self.own_copy(&visit).is_none();
        if is_new {
            self.mark(format!("{}{}", book::VISIT, visit.id));
            self.put_visit(VisitRecord { site: None, ..visit });
        }
        is_new
    }

    /// A recording that was opened as a file has a record under another id.
    fn own_copy(&self, theirs: &VisitRecord) -> Option<&VisitRecord> {
        let is_from_a_file = |own: &&VisitRecord| own.is_from_a_file() || theirs.is_from_a_file();
        self.visit(&theirs.id).or_else(|| self.visit_started_at(theirs.started).filter(is_from_a_file))
    }

    /// By its id, its visits or its equipment. Another name counts against equipment that is not proved to be the same.
    fn own_site_for(
        &self,
        theirs: &SiteRecord,
        visits: &[VisitRecord],
        bays: &[Known<'_>],
        may_be_it: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let candidates = || self.sites().filter(|site| may_be_it(&site.id));
        let by_equipment = || {
            let equipment: Vec<_> = bays.iter().filter_map(|it| it.seen().next()).collect();
            let mut with_it = candidates().filter(|site| self.evidence(&site.id, &equipment).is_enough());
            let id = with_it.next().filter(|_| with_it.next().is_none())?.id.clone();
            let [own, other] = [self.site(&id)?, theirs].map(|site| site.description.name.trim().to_lowercase());
            let evidence = self.evidence(&id, &equipment);
            let is_proved = evidence.has_serials && !evidence.has_other_equipment;
            (is_proved || own.is_empty() || other.is_empty() || own == other).then_some(id)
        };
        let by_visits = || visits.iter().find_map(|visit| self.own_copy(visit)?.site.clone());
        // A site that was described ahead has only its name to go by.
        let is_ahead = |site: &&SiteRecord| visits.is_empty() || self.visits_of(&site.id).next().is_none();
        let by_name = || {
            candidates()
                .filter(is_ahead)
                .find(|site| site.is_named(&theirs.description.name))
                .map(|site| site.id.clone())
        };
        self.site(&theirs.id).map(|site| site.id.clone()).or_else(by_visits).or_else(by_equipment).or_else(by_name)
    }

    fn import_facts(&mut self, id: &str, theirs: &SiteRecord) -> Vec<Phrase> {
        let Some(own) = self.sites.get_mut(id) else { return Vec::new() };
        let SiteRecord { edited, description, baseline, edits, .. } = own.merged(theirs, Origin::File);
        let mut changed: Vec<Phrase> = Changes::between(&own.description, &description)
            .0
            .iter()
            .filter(|it| !it.path.ends_with("/time_ms"))
            .map(say_change)
            .collect();
        changed.extend((baseline != own.baseline).then(|| words::CHOSEN_BASELINE.into()));
        if !changed.is_empty() || edits != own.with_edits_noted().edits {
            (own.edited, own.description, own.baseline, own.edits) = (edited, description, baseline, edits);
            self.mark(format!("{}{id}", book::SITE));
        }
        changed
    }

    fn import_visit(&mut self, mut visit: VisitRecord, moves: &[(Bay, Bay)], imported: &mut Imported) {
        visit.note_edits();
        (visit.site, visit.is_placed) = (Some(imported.site.clone()), true);
        visit.move_bays(moves);
        if let Some(own) = self.own_copy(&visit).cloned() {
            // A visit that the user has moved stays where it is, with its own bays.
            if own.site != visit.site {
                return;
            }
            visit = VisitRecord { id: own.id.clone(), ..own.merged(&visit, Origin::File) };
            let results =
                |it: &VisitRecord| (it.facts(), it.until, it.verdict.clone(), it.lines.clone(), it.summary.is_some());
            if results(&visit) == results(&own) {
                return;
            }
            visit.is_outdated |= visit.description != own.description;
            self.take_visit(&own.id);
            imported.changed_visits += 1;
        } else {
            imported.new_visits += 1;
        }
        self.mark(format!("{}{}", book::VISIT, visit.id));
        self.put_visit(visit);
    }

    pub fn say_imported(&self, imported: &Imported) -> Phrase {
        let title = self.site(&imported.site).map(|site| self.title(site)).unwrap_or_default();
        if !imported.has_changed() {
            return say!(words::HAD_IT_ALL, title);
        }
        let facts = if imported.is_new { &[][..] } else { &imported.changed_facts };
        let more = (facts.len() > MOST_NAMED).then(|| say!(words::AND_MORE, facts.len() - MOST_NAMED));
        let sentences = [
            Some(say!(words::IMPORTED, title, imported.new_visits)),
            (imported.changed_visits > 0).then(|| say!(words::VISITS_UPDATED, imported.changed_visits)),
            facts
                .first()
                .map(|_| say!(words::CHANGED, Phrase::join(facts.iter().take(MOST_NAMED).cloned().chain(more), "; "))),
        ];
        Phrase::join(sentences.into_iter().flatten(), " ")
    }
}

/// "String, Rated capacity: 200 Ah (was 100 Ah)".
fn say_change(Change { path, before, after }: &Change) -> Phrase {
    let place = |key: &str| match Bay::split(key) {
        Some((bay, name)) => Device::from_id(name).map_or(bay_title(bay), Phrase::from),
        None => key.into(),
    };
    let within = |key, name: Phrase| Phrase::join([place(key), name], ", ");
    let index = |step: &str| step.trim_start_matches('#').parse().unwrap_or(0);
    let plain: fn(i32) -> String = |number| number.to_string();
    let limit = Limit::ALL.iter().find(|limit| path.strip_prefix("limits/") == Some(limit.key()));
    let (name, show): (Phrase, fn(i32) -> String) = match path.split('/').collect::<Vec<_>>()[..] {
        ["site"] => (SITE.into(), plain),
        ["customer"] => (cellwire_words::outlook::CUSTOMER.into(), plain),
        ["labels", key] => (within(key, words::LABEL.into()), plain),
        ["nameplates", key, "rated_mah"] => (within(key, RATED_CAPACITY.into()), |mah| Input::show(Some(mah)) + " Ah"),
        ["nameplates", key, "maker"] => (within(key, MAKER.into()), plain),
        ["nameplates", key, "model"] => (within(key, MODEL.into()), plain),
        ["nameplates", key, "reference_uohm"] => {
            (within(key, REFERENCE_RESISTANCE.into()), |uohm| Measure::Milliohms.show(uohm))
        }
        ["nameplates", key, "type"] => (within(key, BLOCK_TYPE.into()), plain),
        ["nameplates", key, "life_years"] => (within(key, DESIGN_LIFE.into()), plain),
        ["installations", key, "strings"] => (within(key, STRINGS_IN_PARALLEL.into()), plain),
        ["installations", key, "blocks"] => (within(key, BLOCKS_IN_A_STRING.into()), plain),
        ["installations", key, "clamp"] => (within(key, MONITOR_MEASURES.into()), plain),
        ["installations", key, "load"] => (within(key, SITE_LOAD.into()), plain),
        ["installations", key, _] => (within(key, BACKUP_NEEDED.into()), |minutes| format!("{minutes} min")),
        ["closed", key, ..] => (within(key, CLOSED_FINDING.into()), plain),
        ["nameplates", key, _] => (within(key, INSTALLED.into()), plain),
        ["plans", key, "end_mv"] => (within(key, END_VOLTAGE.into()), |mv| Measure::Volts.show(mv)),
        ["plans", key, _] => (within(key, RATE.into()), |hours| format!("{hours} h")),
        ["rail_names", rail] => (Term::Rail.nth(index(rail)).into(), plain),
        ["adc", channel, _] => (Term::Channel.nth(index(channel)).into(), plain),
        _ => (limit.map_or(path.as_str().into(), |limit| limit.label()), plain),
    };
    let text = |value: &Option<Value>| match (value, value.as_ref().and_then(Value::as_i64)) {
        (_, Some(number)) => limit.map_or_else(|| show(number as i32), |limit| limit.unit().show(number as i32)),
        (Some(value), _) => value.as_str().map_or(value.to_string(), String::from),
        (None, _) => String::new(),
    };
    say!(if before.is_some() { words::FACT_REPLACED } else { words::FACT_ADDED }, name, text(after), text(before))
}
