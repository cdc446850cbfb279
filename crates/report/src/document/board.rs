//! The power board: its gauge, rails and ADC channels.

use cellwire_model::{Adc, Board, CapacityUnit, Gauge, Measure, Millis, Timed, clamped};
use cellwire_terms::{RAILS, Term};
use cellwire_words::figure::{fixed, percent, volts};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::report::{ADC_COUNTS, READ_AT};
use cellwire_words::{Phrase, frames, say};

use super::sheet::{Sheet, listed, when};

impl Sheet<'_> {
    pub(super) fn boards(&mut self) {
        for (id, board) in &self.state.site().boards {
            self.raw("<section>");
            self.device_heading("h3", *id, &board.contact);
            self.start_values();
            self.board_values(board);
            self.end_table();
            board.adc.into_iter().for_each(|adc| self.adc(adc));
            self.raw("</section>");
        }
    }

    fn register(&mut self, term: Term, value: Option<String>, at: Option<Millis>, remark: Phrase) {
        self.value(term.into(), value.map_or(Term::FailedRead.into(), Phrase::from), at, remark);
    }

    fn board_values(&mut self, board: &Board) {
        let values = [
            board.voltage_mv.map(|last| (Term::Voltage, last.value.map(|mv| volts(mv, 3)), last.at)),
            board.temp_centi_c.map(|last| (Term::Temperature, last.value.map(|it| fixed(it, 2, 1, "°C")), last.at)),
            board.soc_permille.map(|last| (Term::Soc, last.value.map(percent), last.at)),
        ];
        for (term, value, at) in values.into_iter().flatten() {
            self.register(term, value, at, Phrase::default());
        }
        board.gauge.iter().for_each(|gauge| self.gauge(gauge));
        for (index, rail) in board.rails.iter().enumerate() {
            let Some(Timed { value: on, at }) = *rail else { continue };
            let name = say!(frames::NUMBERED, Term::Rail, index);
            let label = [self.state.rules().description.rail_name(index), RAILS[index].pin].map(Phrase::from);
            let name = say!(WITH_LABEL, name, Phrase::join(label, ", "));
            self.value(name, if on { Term::On } else { Term::Off }.into(), at, Phrase::default());
        }
    }

    fn gauge(&mut self, &Timed { value: ref gauge, at }: &Timed<Gauge>) {
        self.register(Term::Current, gauge.current_ma.map(|ma| fixed(ma, 3, 3, "A")), at, Phrase::default());
        let is_assumed = gauge.unit == CapacityUnit::AssumedMah;
        let show = |raw: u16| if gauge.counts_energy() { fixed(raw, 2, 2, "Wh") } else { fixed(raw, 3, 3, "Ah") };
        for (term, raw) in [(Term::Remaining, gauge.remaining), (Term::Full, gauge.full), (Term::Design, gauge.design)]
        {
            self.register(term, raw.map(show), at, when(is_assumed && raw.is_some(), frames::ASSUMED_MAH));
        }
        let health = gauge.soh_permille().map(|permille| Measure::Percent.show(clamped(permille)));
        self.register(Term::Soh, health, at, Phrase::default());
        self.register(Term::Cycles, gauge.cycles.map(|cycles| cycles.to_string()), at, Phrase::default());
        let bits = gauge.status.iter().flat_map(|it| it.alarms.iter().chain(&it.error).chain(&it.states)).copied();
        let word = gauge.status.as_ref().map(|status| format!("{:04X}H", status.word));
        self.register(Term::BatteryStatus, word, at, listed(bits.map(Phrase::from)));
    }

    fn adc(&mut self, Timed { value: adc, at }: Timed<Adc>) {
        let (description, mut facts) = (&self.state.rules().description, Vec::new());
        for (index, counts) in adc.counts.into_iter().enumerate() {
            let value = description
                .channel(index)
                .scaled(counts)
                .map_or(counts.into(), |scaled| say!(WITH_LABEL, counts, scaled));
            facts.extend([description.channel_name(index), value]);
        }
        let title = listed([ADC_COUNTS.into(), when(at.is_some(), say!(frames::LABELLED, READ_AT, self.time(at)))]);
        self.element("h4", &title).facts(&facts);
    }
}
