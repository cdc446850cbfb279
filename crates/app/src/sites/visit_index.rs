//! The records of all visits, by id, by time and by site. A laptop may have ten thousand.

use std::collections::{BTreeMap, BTreeSet};

use cellwire_model::Millis;

use super::record::VisitRecord;

type ByTime = BTreeSet<(Millis, String)>;

#[derive(Clone, Debug, Default)]
pub(super) struct VisitIndex {
    by_id: BTreeMap<String, Box<VisitRecord>>,
    by_time: ByTime,
    by_site: BTreeMap<String, ByTime>,
}

impl VisitIndex {
    pub fn get(&self, id: &str) -> Option<&VisitRecord> {
        self.by_id.get(id).map(Box::as_ref)
    }

    /// The oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &VisitRecord> {
        self.by_time.iter().filter_map(|(_, id)| self.get(id))
    }

    /// The oldest first.
    pub fn at<'a>(&'a self, site: &str) -> impl DoubleEndedIterator<Item = &'a VisitRecord> + use<'a> {
        self.by_site.get(site).into_iter().flatten().filter_map(|(_, id)| self.get(id))
    }

    pub fn started_at(&self, started: Millis) -> Option<&VisitRecord> {
        let same = self.by_time.range((started, String::new())..).take_while(|(time, _)| *time == started);
        self.get(&same.last()?.1)
    }

    /// The ids of the sites that have visits.
    pub fn sites(&self) -> impl DoubleEndedIterator<Item = &String> {
        self.by_site.keys()
    }

    pub fn insert(&mut self, visit: VisitRecord) {
        self.remove(&visit.id);
        let key = (visit.started, visit.id.clone());
        if let Some(site) = visit.site.clone() {
            self.by_site.entry(site).or_default().insert(key.clone());
        }
        self.by_time.insert(key);
        self.by_id.insert(visit.id.clone(), Box::new(visit));
    }

    pub fn remove(&mut self, id: &str) -> Option<VisitRecord> {
        let (id, visit) = self.by_id.remove_entry(id)?;
        let key = (visit.started, id);
        self.by_time.remove(&key);
        if let Some(site) = &visit.site
            && self.by_site.get_mut(site).is_some_and(|visits| visits.remove(&key) && visits.is_empty())
        {
            self.by_site.remove(site);
        }
        Some(*visit)
    }
}
