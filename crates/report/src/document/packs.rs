//! The lithium packs: a row each, and then each in full.

use cellwire_model::{Bounds, DeviceId, Measure, Millis, Pack, PackStatus, PackValues, clamped, extremes};
use cellwire_terms::{Severity, Term};
use cellwire_words::figure::{amp_hours, amps, celsius, fixed, volts};
use cellwire_words::findings::{CHEMISTRY, GROUP_PACKS, NOT_READ, SENTENCES, WITH_LABEL};
use cellwire_words::report::*;
use cellwire_words::{Phrase, frames, say};

use super::sheet::{Sheet, listed, or_dash, when};
use crate::html::phrases;

impl Sheet<'_> {
    pub(super) fn packs(&mut self) {
        let site = self.state.site();
        if site.packs.is_empty() {
            return;
        }
        self.heading(GROUP_PACKS);
        let heads = phrases![
            Term::Pack,
            Term::Voltage,
            Term::Current,
            Term::Soc,
            Term::Soh,
            Term::CellSpread,
            Term::Cycles,
            READ_AT,
            REMARK
        ];
        self.start_table("numeric", &heads);
        site.packs.iter().for_each(|(id, pack)| self.pack_row(*id, pack));
        self.end_table();
        self.note(&say!(SENTENCES, CHARGE_IS_POSITIVE, CELLS_IN_MV));
    }

    pub(super) fn bank_totals(&self, line: u8) -> Phrase {
        let Some(bank) = self.state.bank(line).filter(|bank| bank.packs > 1) else { return Phrase::default() };
        // Some makers tell neither.
        let [remaining, full] = [bank.remaining_mah, bank.full_mah]
            .map(|mah| if bank.full_mah == 0 && mah == 0 { "–".into() } else { amp_hours(mah) });
        let totals = say!(BANK_TOTALS, bank.packs, volts(bank.voltage_mv, 2), amps(bank.current_ma), remaining, full);
        listed([totals, when(bank.left_out > 0, say!(LEFT_OUT, bank.left_out))])
    }

    pub(super) fn bank_name(&self, line: u8) -> Phrase {
        let is_alone = self.state.site().packs.keys().all(|id| id.line == line);
        if is_alone { BANK.into() } else { say!(frames::ON_LINE, BANK, u16::from(line) + 1) }
    }

    fn pack_row(&mut self, id: DeviceId, pack: &Pack) {
        let ((class, standing), last) = (self.standing(id, &pack.contact), pack.values.as_ref());
        let values = last.map(|last| &last.value);
        let assumed = values.and_then(|values| values.assumption(Term::Current)).map(Phrase::from);
        let percent =
            |permille: Option<u32>| or_dash(permille.map(|permille| Measure::Percent.show(clamped(permille))));
        let cells = [
            self.state.name(id),
            or_dash(values.and_then(|it| it.voltage_mv).map(|mv| volts(mv, 2))),
            or_dash(values.and_then(|it| it.current_ma).map(amps)),
            percent(values.and_then(PackValues::soc_permille)),
            percent(values.and_then(PackValues::soh_permille)),
            or_dash(
                values
                    .and_then(PackValues::cell_extremes_mv)
                    .map(|Bounds { low, high }| Measure::Millivolts.show(i32::from(high) - i32::from(low))),
            ),
            or_dash(values.and_then(|it| it.cycles).map(|cycles| cycles.to_string())),
            self.time(last.and_then(|last| last.at)),
            listed([standing].into_iter().chain(assumed)),
        ];
        self.row(class, &cells);
    }

    pub(super) fn pack(&mut self, id: DeviceId) {
        let Some(pack) = self.state.site().packs.get(&id) else { return };
        self.raw("<section>");
        self.device_heading("h4", id, &pack.contact);
        let text = |text: &Option<String>| text.clone().unwrap_or_default();
        let clock = pack.clock.as_ref().map(|clock| self.with_time(clock.value.text.as_str().into(), clock.at));
        let name = pack.link.protocol_name;
        let dialect = pack.link.basis.map_or(name.into(), |basis| say!(WITH_LABEL, name, basis));
        #[rustfmt::skip]
        let mut facts = Vec::from(phrases![
            DIALECT, dialect,
            CHEMISTRY, self.state.chemistry(id).name(),
            Term::Maker, text(&pack.details.maker),
            Term::DeviceName, text(&pack.details.full_model()),
            Term::Version, text(&pack.details.version),
            Term::SerialNumber, text(&pack.details.serial),
            Term::PackProduct, text(&pack.details.pack_serial),
            Term::Clock, clock.unwrap_or_default(),
        ]);
        let values = pack.values.as_ref().map(|last| &last.value);
        for (term, mah) in pack.capacities() {
            facts.extend(phrases![term, mah.map(amp_hours).unwrap_or_default()]);
        }
        if let Some(values) = values {
            facts.extend(phrases![ASSUMED, listed(values.assumptions.iter().map(|(_, text)| (*text).into()))]);
            facts.extend(values.listed_probes().flat_map(|probe| phrases![probe.name, celsius(probe.deci_c)]));
            let range = [Term::LowestCell, Term::HighestCell]
                .into_iter()
                .zip(values.cell_range_mv.into_iter().flat_map(|it| [it.low, it.high]));
            facts.extend(range.flat_map(|(term, mv)| phrases![term, volts(mv, 3)]));
        }
        facts.extend(self.conditions(pack));
        self.facts(&facts);
        values.into_iter().for_each(|values| self.cells(id, &values.cells_mv));
        self.raw("</section>");
    }

    fn with_time(&self, value: Phrase, at: Option<Millis>) -> Phrase {
        if at.is_some() { say!(WITH_LABEL, value, say!(frames::LABELLED, READ_AT, self.time(at))) } else { value }
    }

    fn conditions(&self, pack: &Pack) -> Vec<Phrase> {
        let Some(alarms) = &pack.status else { return phrases![Term::Alarms, NOT_READ].into() };
        let named = |states: bool| {
            let wanted = pack.conditions().filter(|it| (it.severity == Severity::State) == states);
            let others =
                wanted.filter(|it| !states || !matches!(it.name.term, Term::ChargeMosfet | Term::DischargeMosfet));
            listed(others.map(|it| it.name.into()))
        };
        let (raised, is_unread) = (named(false), !alarms.value.is_complete);
        let otherwise = if is_unread { frames::STATUS_UNEXPLAINED } else { frames::NO_ALARMS };
        let raised = listed([when(is_unread || raised == Phrase::default(), otherwise), raised]);
        let mut facts = phrases![Term::Alarms, self.with_time(raised, alarms.at), STATES, named(true)].to_vec();
        let PackStatus { charge_mosfet, discharge_mosfet, .. } = alarms.value;
        for (switch, is_on) in [(Term::ChargeMosfet, charge_mosfet), (Term::DischargeMosfet, discharge_mosfet)] {
            facts.extend(is_on.into_iter().flat_map(|on| phrases![switch, if on { Term::On } else { Term::Off }]));
        }
        facts
    }

    fn cells(&mut self, id: DeviceId, cells_mv: &[u16]) {
        let Some([low, high]) = extremes(cells_mv.iter().copied().map(i32::from).enumerate()) else { return };
        let resistances = self.state.cell_resistances_uohm(id).unwrap_or_default();
        self.raw(r#"<ol class="millivolts">"#);
        for (index, mv) in cells_mv.iter().enumerate() {
            let sign = match i32::from(*mv) {
                _ if low.1 == high.1 => "",
                mv if mv == low.1 => " ▼",
                mv if mv == high.1 => " ▲",
                _ => "",
            };
            self.raw("<li>").element("small", &format!("{}{sign}", index + 1).into());
            self.element(if sign.is_empty() { "span" } else { "strong" }, &(*mv).into());
            if let Some(uohm) = resistances.get(index) {
                self.element("small", &or_dash((*uohm > 0).then(|| fixed(*uohm, 3, 2, ""))));
            }
            self.raw("</li>");
        }
        self.raw("</ol>");
        if !resistances.is_empty() {
            self.note(&CELL_RESISTANCES_IN.into());
        }
    }
}
