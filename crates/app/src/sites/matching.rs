//! Which site a visit's equipment is known at, and in which of its bays.

use cellwire_model::{Bay, Identity, Likeness, Millis};

use super::book::Sites;
use super::record::{LineRecord, SiteRecord, VisitRecord};

/// What stood in one bay at each visit, the newest first.
#[derive(Clone)]
pub(super) struct Known<'a> {
    pub bay: Bay,
    pub sightings: Vec<(&'a VisitRecord, &'a LineRecord)>,
}

/// Equipment, and the start of the visit that saw it.
pub(super) type Sighting<'a> = (Millis, &'a Identity);

impl<'a> Known<'a> {
    /// `visits` are the newest first.
    pub fn of(visits: &mut dyn Iterator<Item = &'a VisitRecord>) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for (visit, line) in visits.flat_map(|visit| visit.lines.iter().map(move |line| (visit, line))) {
            match all.iter_mut().find(|known| known.bay == line.bay()) {
                Some(known) => known.sightings.push((visit, line)),
                None => all.push(Self { bay: line.bay(), sightings: vec![(visit, line)] }),
            }
        }
        all
    }

    pub fn seen(&self) -> impl Iterator<Item = Sighting<'a>> {
        self.sightings.iter().map(|(visit, line)| (visit.started, &line.identity))
    }

    /// By the newest visit that can tell: a short one may not have read the serial numbers.
    fn likeness(&self, (time, identity): Sighting<'_>) -> Likeness {
        let by =
            |(then, seen): Sighting<'_>| if then <= time { seen.recognise(identity) } else { identity.recognise(seen) };
        self.seen().map(by).find(|likeness| *likeness != Likeness::Unsure).unwrap_or(Likeness::Unsure)
    }
}

impl VisitRecord {
    pub(super) fn sightings(&self) -> Vec<Sighting<'_>> {
        self.lines.iter().map(|line| (self.started, &line.identity)).collect()
    }
}

/// A bay for each sighting, which comes with the bay that it has had. Unless `is_vouched`, equipment whose serial
/// numbers may still come gets no bay that is in use.
pub(super) fn assign_bays(known: &[Known<'_>], comers: &[(Bay, Sighting<'_>)], is_vouched: bool) -> Vec<Bay> {
    let same = |seen| known.iter().find(|it| it.likeness(seen) == Likeness::Same).map(|it| it.bay);
    let mut bays: Vec<Option<Bay>> = comers.iter().map(|(_, seen)| same(*seen)).collect();
    for (index, &(had, seen)) in comers.iter().enumerate() {
        if bays[index].is_some() {
            continue;
        }
        let is_free = |bay: Bay| !bays.contains(&Some(bay));
        let mut alike = known.iter().filter(|it| is_free(it.bay) && it.likeness(seen) == Likeness::Unsure);
        let may_be = |it: &&Known<'_>| is_vouched || !it.seen().any(|(_, then)| then.awaits_serials(seen.1));
        let only = alike.next().filter(|_| alike.next().is_none()).filter(may_be).map(|it| it.bay);
        let mut unused = (1..=u8::MAX).map(|number| Bay { number, ..had });
        bays[index] = only.or_else(|| unused.find(|bay| is_free(*bay) && known.iter().all(|it| it.bay != *bay)));
    }
    bays.into_iter().zip(comers).map(|(bay, (had, _))| bay.unwrap_or(*had)).collect()
}

/// What speaks for some equipment being at a site, and against it.
#[derive(Default)]
pub(super) struct Evidence {
    pub has_serials: bool,
    pub has_clues: bool,
    pub has_other_equipment: bool,
}

impl Evidence {
    /// Figures that agree are only clues, and other equipment on another line outweighs them.
    pub fn is_enough(&self) -> bool {
        self.has_serials || self.has_clues && !self.has_other_equipment
    }
}

impl Sites {
    pub(super) fn known_at(&self, site: &str) -> Vec<Known<'_>> {
        Known::of(&mut self.visits_of(site))
    }

    /// The sites at which any of this equipment is known for sure.
    pub(crate) fn sites_with(&self, equipment: &[Sighting<'_>]) -> Vec<String> {
        self.sites().filter(|site| self.evidence(&site.id, equipment).is_enough()).map(|site| site.id.clone()).collect()
    }

    pub(super) fn evidence(&self, site: &str, equipment: &[Sighting<'_>]) -> Evidence {
        let (known, mut evidence) = (self.known_at(site), Evidence::default());
        for seen in equipment {
            for same in known.iter().filter(|it| it.likeness(*seen) == Likeness::Same) {
                evidence.has_clues = true;
                evidence.has_serials |= same.seen().any(|(_, then)| then.shares_a_serial_with(seen.1));
            }
        }
        evidence.has_other_equipment = evidence.has_clues && equipment.iter().any(|seen| !self.may_be_at(site, *seen));
        evidence
    }

    /// Whether the site has nothing of this kind, or something that it could be.
    pub(super) fn may_be_at(&self, site: &str, seen: Sighting<'_>) -> bool {
        let known = self.known_at(site);
        let mut of_its_kind = known.iter().filter(|it| Some(it.bay.kind) == seen.1.kind()).peekable();
        of_its_kind.peek().is_none() || of_its_kind.any(|it| it.likeness(seen) != Likeness::Other)
    }

    /// The other sites that a visit may have been to, the likeliest first.
    pub(super) fn look_alikes(&self, visit: &VisitRecord) -> Vec<&SiteRecord> {
        let (equipment, mut ranked) = (visit.sightings(), Vec::new());
        for site in self.sites().filter(|site| Some(&site.id) != visit.site.as_ref()) {
            let known = self.known_at(&site.id);
            let best = |seen: &Sighting<'_>| {
                let alike = known.iter().filter(|it| it.likeness(*seen) != Likeness::Other);
                alike.filter_map(|it| it.seen().next()).map(|(_, then)| then.resemblance(seen.1)).max()
            };
            let score = equipment.iter().filter_map(best).reduce(|sum, best| sum + best);
            // Boards all look alike, which says nothing of a site whose batteries are others.
            if let Some(score) = score.filter(|_| equipment.iter().all(|seen| self.may_be_at(&site.id, *seen))) {
                ranked.insert(ranked.partition_point(|(better, _)| *better > score), (score, site));
            }
        }
        ranked.into_iter().map(|(_, site)| site).collect()
    }
}
