//! What a site's earlier visits know of the units that a visit has found.

use std::collections::BTreeMap;

use cellwire_analysis::{Past, TestResult, UnitPast, WeakCell};
use cellwire_model::{Device, Identity, Traits, YEAR, median};

use super::baselines::Earlier;
use super::book::Sites;
use super::record::VisitRecord;

/// Where a unit stood then: by its serial number, else by its address, unless another unit had that.
fn address_then(unit: &Traits, today: &Identity, then: &Identity) -> Option<Device> {
    let with_serial = |identity: &Identity, serial: &Option<String>| {
        let same = serial.as_ref().and_then(|_| identity.devices().iter().find(|it| it.serial == *serial));
        same.map(|it| it.device)
    };
    let is_another = |there: &&Traits| {
        there.serial.is_some() && (unit.serial.is_some() || with_serial(today, &there.serial).is_some())
    };
    let there = then.at(unit.device);
    match there.filter(|there| there.serial == unit.serial) {
        Some(there) => Some(there.device),
        None => with_serial(then, &unit.serial).or(there.filter(|it| !is_another(it)).map(|it| it.device)),
    }
}

impl Sites {
    pub(super) fn past(&self, id: &str) -> Past {
        let Some(visit) = self.visit(id) else { return Past::default() };
        let mut units: BTreeMap<_, UnitPast> = BTreeMap::new();
        for line in &visit.lines {
            let mut earlier: Vec<Earlier<'_>> = self.before(visit, line).collect();
            while let Some(Earlier { visit: then, then: its_line, .. }) = earlier.pop() {
                let weak: Vec<WeakCell> = its_line.weak_cells.as_ref().and_then(|it| it.parse()).unwrap_or_default();
                for unit in line.identity.devices() {
                    let past = units.entry(unit.device.on(line.line)).or_default();
                    let Some(device) = address_then(unit, &line.identity, &its_line.identity) else {
                        past.replaces = its_line.identity.at(unit.device).and_then(|there| there.serial.clone());
                        continue;
                    };
                    past.replaces = None;
                    past.weak_cells = weak.iter().copied().filter(|it| it.device == device).collect();
                    let Some(figure) = its_line.figures.iter().find(|figure| figure.device == device) else { continue };
                    let figure = figure.by_rating(then.description.rated_mah(its_line.bay(), device));
                    if figure.resistance_uohm.is_some() || figure.over_range {
                        past.resistances.push((then.started, figure.resistance_uohm));
                    }
                    let (time, at_least, is_unsure) = (then.started, figure.at_least, figure.is_unsure);
                    past.test = figure
                        .tested_permille
                        .map(|permille| TestResult { time, permille, at_least, is_unsure })
                        .or(past.test);
                }
            }
        }
        units.retain(|_, past| *past != UnitPast::default());
        Past { units, models: self.models_of(&visit.description, visit.site.as_deref()) }
    }

    /// The references that other sites have for the models in `description`.
    pub(crate) fn models_of(
        &self,
        description: &cellwire_model::Description,
        site: Option<&str>,
    ) -> BTreeMap<String, i32> {
        let models = description.nameplates.values().map(|plate| plate.model.trim().to_lowercase());
        let others = || self.visits.iter().rev().filter(|visit| visit.site.is_some() && visit.site.as_deref() != site);
        let known = |model: String| others().find_map(|visit| visit.reference_of(&model)).map(|uohm| (model, uohm));
        models.filter(|model| !model.is_empty()).filter_map(known).collect()
    }
}

impl VisitRecord {
    /// What its blocks of this model read while they were young, else the figure that was typed for them.
    fn reference_of(&self, model: &str) -> Option<i32> {
        self.lines.iter().find_map(|line| {
            let plate = self
                .description
                .nameplates
                .get(&line.bay().key())
                .filter(|it| it.model.trim().to_lowercase() == model)?;
            let is_young = plate
                .installed_at()
                .is_some_and(|installed| (0..YEAR).contains(&self.started.saturating_sub(installed)));
            let read = line.figures.iter().filter_map(|figure| figure.resistance_uohm).filter(|_| is_young);
            median(&mut read.collect::<Vec<_>>()).or(plate.reference_uohm)
        })
    }
}
