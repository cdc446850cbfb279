//! The round as it is listed: each site with its visits, joined to their recordings.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use cellwire_analysis::Limits;
use cellwire_model::{Millis, Zone};
use cellwire_words::{Lang, Phrase, say};

use super::book::Sites;
use super::record::{SiteRecord, VisitRecord};
use super::table::Standing;
use super::words;
use crate::store::StoredVisit;

/// Who looks at the round, and when.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint<'a> {
    pub recordings: &'a [StoredVisit],
    /// The laptop's.
    pub limits: &'a Limits,
    pub now: Millis,
    /// For recordings that have no record yet.
    pub zone: Zone,
    pub lang: Lang,
}

/// One site of the round.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stop {
    /// Empty for the visits that are at no site: the demo's, and those at which nothing answered.
    pub site: String,
    pub title: String,
    pub standing: Standing,
    /// The newest first.
    pub visits: Vec<Listed>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Listed {
    pub id: String,
    pub started: Millis,
    /// When it began, by the site's own clock.
    pub time: String,
    pub name: String,
    /// As in `data-verdict`. Empty until its recording has been read.
    pub verdict: String,
    pub headline: String,
    pub equipment: String,
    pub is_chosen_baseline: bool,
    pub technician: String,
    pub notes: String,
    /// `None` for a visit that came in a site file.
    pub recording: Option<StoredVisit>,
}

impl Listed {
    fn of(visit: &VisitRecord, recording: Option<&StoredVisit>, site: Option<&SiteRecord>, lang: Lang) -> Self {
        Self {
            id: visit.id.clone(),
            started: visit.started,
            time: visit.zone().date_time(visit.started),
            name: recording.map_or(&visit.name, |row| &row.name).clone(),
            verdict: visit.verdict.clone(),
            headline: visit.headline(lang).into(),
            equipment: visit.equipment().render(lang),
            is_chosen_baseline: site.is_some_and(|site| site.baseline.as_ref() == Some(&visit.id)),
            technician: visit.technician.clone().unwrap_or_default(),
            notes: visit.notes.clone().unwrap_or_default(),
            recording: recording.cloned(),
        }
    }
}

/// `site-East-Hill`: a kind of file and a title, as far as any file system takes it.
pub fn file_name(kind: &str, title: &str) -> String {
    let words = title.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(String::from(kind), |name, word| name + "-" + word).chars().take(60).collect()
}

impl Stop {
    pub fn file_name(&self) -> String {
        file_name("site", &self.title)
    }
}

impl Sites {
    /// Its name, else when it was first seen.
    pub fn title(&self, site: &SiteRecord) -> Phrase {
        let first = self.visits_of(&site.id).next_back().map(|visit| visit.zone().date_time(visit.started));
        match (site.description.name.trim(), first) {
            ("", Some(time)) => say!(words::UNNAMED_SINCE, time.rsplit_once(':').map_or("", |(minute, _)| minute)),
            ("", None) => words::UNNAMED.into(),
            (name, _) => name.into(),
        }
    }

    /// The site that was visited last comes first.
    pub fn round(&self, from: Viewpoint<'_>) -> Vec<Stop> {
        let Viewpoint { recordings, zone, lang, .. } = from;
        let mut unlisted: BTreeMap<&str, &StoredVisit> = recordings.iter().map(|row| (row.id.as_str(), row)).collect();
        let mut stop = |site: &SiteRecord| Stop {
            site: site.id.clone(),
            title: self.title(site).render(lang),
            standing: Standing::of(site, self.visits_of(&site.id).next(), from),
            visits: self
                .visits_of(&site.id)
                .map(|it| Listed::of(it, unlisted.remove(it.id.as_str()), Some(site), lang))
                .collect(),
        };
        let mut stops: Vec<Stop> = self.sites().map(&mut stop).collect();
        stops.sort_by_key(|stop| Reverse(stop.visits.first().map(|last| last.started)));

        let at_no_site = |row: &StoredVisit| match self.visit(&row.id) {
            Some(visit) => Listed::of(visit, Some(row), None, lang),
            None => {
                let (id, name, time) = (row.id.clone(), row.name.clone(), zone.date_time(row.started));
                Listed { id, name, started: row.started, time, recording: Some(row.clone()), ..Listed::default() }
            }
        };
        // Ids begin with the time.
        let visits: Vec<Listed> = unlisted.into_values().rev().map(at_no_site).collect();
        stops.extend((!visits.is_empty()).then(|| Stop {
            title: words::AT_NO_SITE.get(lang).into(),
            visits,
            ..Stop::default()
        }));
        stops
    }
}
