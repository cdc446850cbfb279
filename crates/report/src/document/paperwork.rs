//! What people add to the measurements: nameplates, and their signatures.

use cellwire_model::{Nameplate, Pack};
use cellwire_terms::Term;
use cellwire_words::figure::amp_hours;
use cellwire_words::report::*;
use cellwire_words::{Phrase, say};

use super::sheet::{Sheet, or_dash};
use crate::html::phrases;

impl Sheet<'_> {
    /// A row for each pack and each string. What nobody typed is taken from the pack itself, and says so.
    pub(super) fn nameplates(&mut self) {
        let (state, site, description) = (self.state, self.state.site(), &self.state.rules().description);
        if site.packs.is_empty() && site.sensors.is_empty() {
            return;
        }
        self.heading(NAMEPLATES);
        self.start_table("plates", &phrases![BATTERY, MAKER, MODEL, RATED, INSTALLED, Term::SerialNumber]);
        for (id, pack) in &site.packs {
            self.nameplate(self.state.name(*id), description.nameplate(site, *id), Some(pack));
        }
        for line in site.lines.keys().filter(|line| state.site().sensors_on(**line).next().is_some()) {
            for index in 0..state.layout(*line).strings() {
                self.nameplate(state.string_title(*line, index), state.string_nameplate(*line, index), None);
            }
        }
        self.end_table();
    }

    fn nameplate(&mut self, name: Phrase, plate: Nameplate, pack: Option<&Pack>) {
        let filled = |text: &String| !text.is_empty();
        let either = |typed: Option<String>, told: Option<String>| match (typed.filter(filled), told.filter(filled)) {
            (None, Some(told)) => say!(AS_IT_REPORTS, told),
            (typed, _) => or_dash(typed),
        };
        let values = pack.and_then(|pack| pack.values.as_ref()).map(|values| &values.value);
        let design = values.filter(|it| it.assumption(Term::Capacity).is_none()).and_then(|it| it.design_mah);
        let cells = [
            name,
            either(Some(plate.maker), pack.and_then(|pack| pack.details.maker.clone())),
            either(Some(plate.model), pack.and_then(|pack| pack.details.full_model())),
            either(plate.rated_mah.map(amp_hours), design.map(amp_hours)),
            either(Some(plate.installed), None),
            either(pack.and_then(|pack| pack.details.serial.clone().or(pack.details.pack_serial.clone())), None),
        ];
        self.row("", &cells);
    }

    pub(super) fn signatures(&mut self, technician: &str) {
        self.raw(r#"<section class="signatures">"#);
        for (role, name) in [(TECHNICIAN, technician), (FOR_THE_OWNER, "")] {
            self.raw("<div>").element("h4", &role.into());
            for (line, text) in [(NAME, name), (SIGNATURE, ""), (DATE, "")] {
                self.raw("<p>").element("span", &text.into()).element("small", &line.into()).raw("</p>");
            }
            self.raw("</div>");
        }
        self.raw("</section>");
    }
}
