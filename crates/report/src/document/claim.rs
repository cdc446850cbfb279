//! A claim sheet: all that the maker of one unit asks for.

use cellwire_analysis::{Finding, Subject};
use cellwire_model::{DeviceId, Millis, Pack, YEAR};
use cellwire_terms::Term;
use cellwire_words::figure::{amp_hours, fixed};
use cellwire_words::outlook::{AGE, CLAIM_SHEET, FRAMES_BEHIND_IT};
use cellwire_words::report::*;
use cellwire_words::wear::YEARS;
use cellwire_words::{Lang, Phrase, frames, say};

use super::sheet::Sheet;
use super::{Report, Source};
use crate::html::phrases;

impl Report<'_> {
    /// One HTML file. `proof` has the time and the bytes of the frames that its findings rest on.
    pub fn claim(&self, unit: Subject, proof: &[(Option<Millis>, String)], lang: Lang, css: &str) -> String {
        let (state, trends) = (self.analysis.assessment(), self.analysis.trends());
        let findings: Vec<Finding> = state.findings().into_iter().filter(|found| found.subject == unit).collect();
        let mut sheet = Sheet::new(state, lang);
        sheet.raw(r#"<article class="report">"#);
        if self.source == Source::Demo {
            sheet.element(r#"p class="demo""#, &DEMO_BANNER.into());
        }
        self.head(&mut sheet, say!(frames::LABELLED, CLAIM_SHEET, state.unit_name(unit)));
        unit.address().into_iter().for_each(|id| sheet.unit_facts(unit, id));
        sheet.table_of(&findings);
        findings
            .first()
            .and_then(|worst| trends.behind(worst))
            .into_iter()
            .for_each(|pick| sheet.chart(trends, pick, true, &[]));
        sheet.heading(FRAMES_BEHIND_IT);
        sheet.start_table("", &phrases![TIME, Term::Data]);
        for (time, raw) in proof {
            let time = sheet.time(*time);
            sheet.row("", &[time, raw.as_str().into()]);
        }
        sheet.end_table();
        sheet.signatures(self.technician.trim());
        sheet.raw("</article>");
        self.file(&sheet.finish(), lang, css)
    }
}

impl Sheet<'_> {
    fn unit_facts(&mut self, unit: Subject, id: DeviceId) {
        let (state, pack) = (self.state, self.state.pack(unit));
        let plate = state.nameplate(id);
        let age = state
            .date()
            .zip(plate.installed_at())
            .map(|(today, then)| say!(YEARS, fixed((today - then) / (YEAR / 10), 1, 1, "")));
        let either =
            |typed: String, told: Option<String>| Some(typed).filter(|it| !it.is_empty()).or(told).unwrap_or_default();
        let (details, values) =
            (pack.map(|pack| pack.details.clone()).unwrap_or_default(), pack.and_then(Pack::values));
        let rated = plate.rated_mah.map(i64::from).or(values.and_then(|it| it.design_mah).map(i64::from));
        let id_name = if pack.is_some() { Term::SerialNumber } else { Term::Id };
        self.heading(BATTERY);
        #[rustfmt::skip]
        let mut facts = Vec::from(phrases![
            id_name, state.serial(unit).unwrap_or_default(),
            MAKER, either(plate.maker, details.maker.clone()),
            MODEL, either(plate.model, details.full_model()),
            Term::Version, details.version.unwrap_or_default(),
            Term::Design, rated.map(amp_hours).unwrap_or_default(),
            Term::Full, values.and_then(|it| it.full_mah).map(amp_hours).unwrap_or_default(),
            INSTALLED, plate.installed,
            AGE, age.unwrap_or_default(),
            Term::Cycles, values.and_then(|it| it.cycles).map(Phrase::from).unwrap_or_default(),
        ]);
        facts.extend(pack.into_iter().flat_map(|pack| &pack.counters).flat_map(|it| phrases![it.name, it.count]));
        self.facts(&facts);
    }
}
