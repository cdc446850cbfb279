//! From an analysis to what a visit's record keeps of it.

use cellwire_analysis::{Analysis, Baseline};
use cellwire_model::{Identity, LineKind, Site};

use super::record::{Embedded, Figure, LineRecord, VisitRecord};
use super::summary::{Bilingual, Summary};

/// Each line on which something has answered.
pub(super) fn identities(site: &Site) -> Vec<(u8, Identity)> {
    let all = site.lines.keys().map(|line| (*line, Identity::of(site, *line)));
    all.filter(|(_, identity)| !identity.is_empty()).collect()
}

impl VisitRecord {
    /// Whether a device or a serial number has come or gone.
    pub(super) fn has_other_equipment(&self, now: &[(u8, Identity)]) -> bool {
        let names = |identity: &Identity| -> Vec<_> {
            identity.devices().iter().map(|it| (it.device, it.serial.clone())).collect()
        };
        self.lines.len() != now.len()
            || self
                .lines
                .iter()
                .zip(now)
                .any(|(then, now)| then.line != now.0 || names(&then.identity) != names(&now.1))
    }

    /// A line that it had keeps its bay.
    pub(super) fn sum_up(&mut self, analysis: &Analysis, identities: Vec<(u8, Identity)>) {
        let verdict = analysis.assessment().verdict();
        self.is_outdated = false;
        self.verdict = verdict.judgement.id().into();
        self.headline = Bilingual::of(&verdict.headline);
        self.summary = Embedded::new(&Summary::of(analysis.assessment()));
        self.baseline = Embedded::new(&Baseline::of("", analysis.assessment()));
        let measured = Baseline::default().compare(analysis.site());
        let line_record = |(line, identity): (u8, Identity)| {
            let test = analysis.discharges().record(line);
            let figures = measured.iter().filter(|row| row.device.line == line).map(|row| {
                let is_pack = LineKind::of(row.device.device) == LineKind::Bank;

                let tested = test.iter().flat_map(|test| &test.capacities).find(|it| it.device == row.device.device);
                Figure {
                    device: row.device.device,
                    full_mah: row.now.filter(|_| is_pack),
                    resistance_uohm: row.now.filter(|_| !is_pack),
                    over_range: row.over_range,
                    tested_permille: tested.map(|it| it.permille),
                    tested_by_mah: None,
                    at_least: tested.is_some_and(|it| it.at_least),
                    is_unsure: tested.is_some_and(|it| it.is_unsure),
                }
            });
            let bay = self.bay_of(line).map_or(0, |bay| bay.number);
            LineRecord {
                line,
                bay,
                identity,
                figures: figures.filter(Figure::has_any).collect(),
                discharge: test.as_ref().and_then(Embedded::new),
                weak_cells: Some(analysis.assessment().weak_cells(line))
                    .filter(|it| !it.is_empty())
                    .as_ref()
                    .and_then(Embedded::new),
            }
        };
        self.lines = identities.into_iter().map(line_record).collect();
    }
}

impl Figure {
    /// A pack's capacity in mAh, or a block's resistance in µΩ.
    pub fn value(&self) -> Option<i32> {
        self.full_mah.or(self.resistance_uohm)
    }

    fn has_any(&self) -> bool {
        self.value().is_some() || self.over_range || self.tested_permille.is_some()
    }
}
