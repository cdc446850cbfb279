//! The round as it is listed: each site with its visits, joined to their recordings.

use std::collections::BTreeMap;

use cellwire_model::{Millis, Zone};
use cellwire_words::{Lang, Phrase, say};

use super::book::Sites;
use super::record::{SiteRecord, VisitRecord};
use super::words;
use crate::store::StoredVisit;

/// One site of the round.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stop {
    /// Empty for the visits that are at no site: the demo's, and those at which nothing answered.
    pub site: String,
    pub title: String,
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

    /// Whether every word of `wanted` is in its name, or in the name or time of one of its visits.
    pub fn matches(&self, wanted: &str) -> bool {
        let texts = || self.visits.iter().flat_map(|visit| [&visit.name, &visit.time]).chain([&self.title]);
        wanted.to_lowercase().split_whitespace().all(|word| texts().any(|text| text.to_lowercase().contains(word)))
    }
}

impl Sites {
    /// Its name, else when it was first seen.
    pub fn title(&self, site: &SiteRecord) -> Phrase {
        let first = self.visits_of(&site.id).last().map(|visit| visit.zone().date_time(visit.started));
        match (site.description.name.trim(), first) {
            ("", Some(time)) => say!(words::UNNAMED_SINCE, time.rsplit_once(':').map_or("", |(minute, _)| minute)),
            ("", None) => words::UNNAMED.into(),
            (name, _) => name.into(),
        }
    }

    /// The site that was visited last comes first. `zone` is for recordings that have no record yet.
    pub fn round(&self, recordings: &[StoredVisit], zone: Zone, lang: Lang) -> Vec<Stop> {
        let mut unlisted: BTreeMap<&str, &StoredVisit> = recordings.iter().map(|row| (row.id.as_str(), row)).collect();
        let stop = |site: &SiteRecord| Stop {
            site: site.id.clone(),
            title: self.title(site).render(lang),
            visits: Vec::new(),
        };
        let mut stops: Vec<Stop> = Vec::new();
        let mut nowhere = Stop { title: words::AT_NO_SITE.get(lang).into(), ..Stop::default() };
        for visit in self.visits.iter().rev() {
            let (site, recording) =
                (visit.site.as_ref().and_then(|id| self.site(id)), unlisted.remove(visit.id.as_str()));
            let listed = Listed::of(visit, recording, site, lang);
            match site.map(|site| (site, stops.iter().position(|stop| stop.site == site.id))) {
                Some((_, Some(index))) => stops[index].visits.push(listed),
                Some((site, None)) => stops.push(Stop { visits: vec![listed], ..stop(site) }),
                None if recording.is_some() => nowhere.visits.push(listed),
                None => {}
            }
        }
        for row in unlisted.into_values() {
            let (id, name, started, time) =
                (row.id.clone(), row.name.clone(), row.started, zone.date_time(row.started));
            let listed = Listed { id, name, started, time, recording: Some(row.clone()), ..Listed::default() };
            nowhere.visits.insert(nowhere.visits.partition_point(|newer| newer.started > started), listed);
        }
        stops.extend(self.sites().filter(|site| self.visits_of(&site.id).next().is_none()).map(stop));
        stops.extend(Some(nowhere).filter(|stop| !stop.visits.is_empty()));
        stops
    }
}
