//! The lithium packs: a row each, and then each in full.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Analog, Severity};
use cellwire_site::{DeviceId, Millis, Pack, capacity_assumption};
use cellwire_words::figure::{amp_hours, amps, celsius, volts};
use cellwire_words::findings::{CHEMISTRY, GROUP_PACKS, NOT_READ, SENTENCES, WITH_LABEL};
use cellwire_words::report::*;
use cellwire_words::{Phrase, frames, say};

use super::sheet::{Sheet, listed, or_dash, when};
use crate::Unit;
use crate::figure::{clamped, extremes};
use crate::html::phrases;

fn cell_extremes(analog: &Analog) -> Option<[(usize, i32); 2]> {
    extremes(analog.cells_mv.iter().copied().map(i32::from).enumerate())
}

impl Sheet<'_> {
    pub(super) fn packs(&mut self) {
        let site = self.state.site();
        if site.packs.is_empty() {
            return;
        }
        self.heading(GROUP_PACKS);
        site.lines.keys().for_each(|line| self.bank(*line));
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
        site.packs.iter().for_each(|(id, pack)| self.pack(*id, pack));
    }

    fn bank(&mut self, line: u8) {
        let Some(bank) = self.state.bank(line).filter(|bank| bank.packs > 1) else { return };
        let (remaining, full) = (amp_hours(bank.remaining_mah), amp_hours(bank.full_mah));
        let totals = say!(BANK_TOTALS, bank.packs, volts(bank.voltage_mv, 2), amps(bank.current_ma), remaining, full);
        let is_alone = self.state.site().packs.keys().all(|id| id.line == line);
        let name = if is_alone { BANK.into() } else { say!(frames::ON_LINE, BANK, u16::from(line) + 1) };
        let totals = listed([totals, when(bank.left_out > 0, say!(LEFT_OUT, bank.left_out))]);
        self.element("p", &say!(frames::LABELLED, name, totals));
    }

    fn pack_row(&mut self, id: DeviceId, pack: &Pack) {
        let ((class, standing), last) = (self.standing(id, &pack.contact), pack.analog.as_ref());
        let analog = last.map(|last| &last.value);
        let percent = |permille: Option<u32>| or_dash(permille.map(|permille| Unit::Percent.show(clamped(permille))));
        let cells = [
            self.state.name(id),
            or_dash(analog.map(|analog| volts(analog.voltage_mv, 2))),
            or_dash(analog.map(|analog| amps(analog.current_ma))),
            percent(analog.and_then(Analog::soc_permille)),
            percent(analog.and_then(Analog::soh_permille)),
            or_dash(analog.and_then(cell_extremes).map(|[low, high]| Unit::Millivolts.show(high.1 - low.1))),
            or_dash(analog.map(|analog| analog.cycles.to_string())),
            self.time(last.and_then(|last| last.at)),
            standing,
        ];
        self.row(class, &cells);
    }

    fn pack(&mut self, id: DeviceId, pack: &Pack) {
        self.raw("<section>");
        self.device_heading("h4", id, &pack.contact);
        let text = |text: &Option<String>| text.clone().unwrap_or_default();
        let clock = pack.clock.map(|clock| self.with_time(clock.value.to_string().into(), clock.at));
        #[rustfmt::skip]
        let mut facts = Vec::from(phrases![
            DIALECT, say!(WITH_LABEL, pack.dialect.name(), pack.basis.text()),
            CHEMISTRY, self.state.chemistry(id).name(),
            Term::Maker, text(&pack.maker),
            Term::DeviceName, text(&pack.model),
            Term::Version, text(&pack.version),
            Term::SerialNumber, text(&pack.serial),
            Term::PackProduct, text(&pack.pack_serial),
            Term::Clock, clock.unwrap_or_default(),
        ]);
        let analog = pack.analog.as_ref().map(|last| &last.value);
        let capacities = analog.map(|analog| [Some(analog.remaining_mah), Some(analog.full_mah), analog.design_mah]);
        let capacities = capacities.or(pack.capacities_mah.map(|all| all.map(Some))).unwrap_or_default();
        for (term, mah) in [Term::Remaining, Term::Full, Term::Design].into_iter().zip(capacities) {
            facts.extend(phrases![term, mah.map(amp_hours).unwrap_or_default()]);
        }
        if let Some(analog) = analog {
            let assumed = capacity_assumption(pack.dialect, analog).map(Phrase::from);
            facts.extend(phrases![ASSUMED, assumed.unwrap_or_default()]);
            for (index, deci_c) in analog.temps_deci_c.iter().enumerate() {
                facts.extend(phrases![
                    pack.dialect.temperature_name(index, analog.temps_deci_c.len()),
                    celsius(*deci_c)
                ]);
            }
            for (index, deci_c) in analog.board_temps_deci_c.into_iter().flatten().enumerate() {
                facts.extend(phrases![Term::BoardTemperature.nth(index), celsius(deci_c)]);
            }
        }
        facts.extend(self.conditions(pack));
        self.facts(&facts);
        analog.into_iter().for_each(|analog| self.cells(analog));
        self.raw("</section>");
    }

    fn with_time(&self, value: Phrase, at: Option<Millis>) -> Phrase {
        if at.is_some() { say!(WITH_LABEL, value, say!(frames::LABELLED, READ_AT, self.time(at))) } else { value }
    }

    fn conditions(&self, pack: &Pack) -> Vec<Phrase> {
        let Some(alarms) = &pack.alarms else { return phrases![Term::Alarms, NOT_READ].into() };
        let named = |states: bool| {
            let wanted = pack.conditions().filter(|it| (it.severity == Severity::State) == states);
            let others =
                wanted.filter(|it| !states || !matches!(it.name.term, Term::ChargeMosfet | Term::DischargeMosfet));
            listed(others.map(|it| it.name.into()))
        };
        let (raised, is_unread) = (named(false), alarms.value.status.is_empty());
        let otherwise = if is_unread { frames::STATUS_UNEXPLAINED } else { frames::NO_ALARMS };
        let raised = listed([when(is_unread || raised == Phrase::default(), otherwise), raised]);
        let mut facts = phrases![Term::Alarms, self.with_time(raised, alarms.at), STATES, named(true)].to_vec();
        for switch in [Term::ChargeMosfet, Term::DischargeMosfet] {
            facts.extend(
                pack.state(switch).into_iter().flat_map(|on| phrases![switch, if on { Term::On } else { Term::Off }]),
            );
        }
        facts
    }

    fn cells(&mut self, analog: &Analog) {
        let Some([low, high]) = cell_extremes(analog) else { return };
        self.raw(r#"<ol class="millivolts">"#);
        for (index, mv) in analog.cells_mv.iter().enumerate() {
            let sign = match i32::from(*mv) {
                _ if low.1 == high.1 => "",
                mv if mv == low.1 => " ▼",
                mv if mv == high.1 => " ▲",
                _ => "",
            };
            self.raw("<li>").element("small", &format!("{}{sign}", index + 1).into());
            self.element(if sign.is_empty() { "span" } else { "strong" }, &(*mv).into()).raw("</li>");
        }
        self.raw("</ol>");
    }
}
