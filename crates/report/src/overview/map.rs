//! A pack as one row of the bank's map.

use cellwire_analysis::{Assessment, Finding, Level, Steps, Subject};
use cellwire_model::{Bounds, DeviceId, Measure, PackValues};
use cellwire_terms::Term;
use cellwire_words::figure::{amps, percent, volts};
use cellwire_words::overview::*;
use cellwire_words::{Phrase, Text, frames, say};

/// One cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Square {
    /// From 1.
    pub number: u16,
    pub mv: i32,
    /// From the pack's median.
    pub off_mv: i32,
    /// From 0, at the median, to 3 past the limit to watch and 4 past the limit to act at.
    pub shade: u8,
    /// That of the worst finding that names it. Near empty a cell may be far off and have none.
    pub level: Option<Level>,
    pub is_balancing: bool,
}

impl Square {
    pub fn all(state: &Assessment, id: DeviceId, findings: &[Finding]) -> Vec<Square> {
        let Some((pack, values)) = state.site().packs.get(&id).and_then(|it| Some((it, &it.values.as_ref()?.value)))
        else {
            return Vec::new();
        };
        let (median, Steps { watch, act }) = (values.median_cell_mv().unwrap_or(0), state.cell_limits_mv(id));
        let balancing = pack.status.as_ref().and_then(|status| status.value.balancing.as_deref()).unwrap_or_default();
        let own: Vec<_> = findings.iter().filter(|it| it.is_active && it.subject == Subject::Device(id)).collect();
        let square = |(number, mv): (u16, &u16)| {
            let off_mv = i32::from(*mv) - median;
            let shade =
                [watch / 5, watch / 2, watch, act].into_iter().filter(|step| off_mv.abs() > *step).count() as u8;
            let level = own.iter().filter(|finding| finding.cell == Some(number)).map(|finding| finding.level).max();
            Square { number, mv: (*mv).into(), off_mv, shade, level, is_balancing: balancing.contains(&number) }
        };
        (1..=u16::MAX).zip(&values.cells_mv).map(square).collect()
    }

    pub fn class(self) -> String {
        let level = self.level.map_or(String::new(), |level| format!(" is-{}", level.id()));
        format!("square shade-{}{level}{}", self.shade, if self.is_balancing { " is-balancing" } else { "" })
    }

    /// An arrow and the mV, for a cell that stands out. The others stay blank, so that the eye finds it.
    pub fn mark(self) -> Option<(&'static str, String)> {
        let arrow = ["▼", "●", "▲"][(self.off_mv.signum() + 1) as usize];
        let figure = match self.off_mv.unsigned_abs() {
            0 => String::new(),
            mv @ ..1000 => mv.to_string(),
            mv => format!("{}V", (mv + 500) / 1000),
        };
        (self.shade >= 2 || self.level.is_some()).then_some((arrow, figure))
    }

    /// "Cell 11: 3.149 V, -142 mV from the median".
    pub fn phrase(self) -> Phrase {
        let figures = say!(OFF_THE_MEDIAN, volts(self.mv, 3), Measure::Millivolts.signed(self.off_mv));
        let notes = [self.level.map(Level::text), self.is_balancing.then(|| Term::Balancing.into())];
        let parts = [figures].into_iter().chain(notes.into_iter().flatten().map(Phrase::from));
        say!(frames::LABELLED, say!(frames::NUMBERED, Term::Cell, self.number), Phrase::join(parts, " · "))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackRow {
    pub id: DeviceId,
    pub name: Phrase,
    pub level: Option<Level>,
    pub is_stale: bool,
    /// Empty where it sends no cells.
    pub squares: Vec<Square>,
    /// So many of them make one row of the map.
    pub cells_a_module: usize,
    /// What stands in their place then.
    pub instead_of_cells: Option<Phrase>,
    /// Under [`PackRow::HEADS`]. A dash is a value that it did not send, and a star marks an assumption.
    pub figures: [String; 4],
    /// Its state of health, or a dash.
    pub health: String,
    pub is_charge_on: Option<bool>,
    pub is_discharge_on: Option<bool>,
    pub state: Option<Phrase>,
    /// What was assumed, of its current or its number.
    pub caveats: Vec<Phrase>,
}

impl PackRow {
    pub const HEADS: [Text; 4] = [SPREAD_HEAD, VOLTAGE_HEAD, CURRENT_HEAD, SOC_HEAD];

    /// For charge and for discharge: a few letters, and whether it is off.
    pub fn mosfet_marks(&self) -> [(Phrase, bool); 2] {
        let mark = |name: Text, is_on: Option<bool>| {
            let sign = is_on.map_or("–", |is_on| if is_on { "✓" } else { "✕" });
            (say!(name, sign), is_on == Some(false))
        };
        [mark(CHARGE_MARK, self.is_charge_on), mark(DISCHARGE_MARK, self.is_discharge_on)]
    }

    /// `findings` are this assessment's own. They are passed in, as one list serves all rows.
    pub fn of(state: &Assessment, id: DeviceId, findings: &[Finding]) -> Option<PackRow> {
        let pack = state.site().packs.get(&id)?;
        let (values, status) = (pack.values.as_ref().map(|it| &it.value), pack.status.as_ref().map(|it| &it.value));
        let (range, assumed) =
            (values.and_then(PackValues::cell_extremes_mv), values.and_then(|it| it.assumption(Term::Current)));
        let squares = Square::all(state, id, findings);
        let is_locked = status.is_some_and(|it| it.reports().any(|report| report.name.term == Term::TheftLock));
        let figures = [
            range.map(|Bounds { low, high }| Measure::Millivolts.show(i32::from(high) - i32::from(low))),
            values.and_then(|it| it.voltage_mv).map(|mv| volts(mv, 2)),
            values.and_then(|it| it.current_ma).map(|ma| amps(ma) + if assumed.is_some() { "*" } else { "" }),
            values.and_then(PackValues::soc_permille).map(percent),
        ];
        let caveats = [
            assumed.map(|assumed| say!(STARRED, assumed)),
            pack.link.is_numbered_by_place.then(|| NUMBERED_BY_PLACE.into()),
        ];
        Some(PackRow {
            id,
            name: state.name(id),
            level: state.level(id),
            is_stale: state.is_stale(id, &pack.contact),
            instead_of_cells: squares.is_empty().then(|| match (values, range) {
                (_, Some(Bounds { low, high })) => say!(ONLY_THE_RANGE, volts(low, 3), volts(high, 3)),
                (Some(_), None) => NO_CELLS_SENT.into(),
                (None, None) if is_locked => THEFT_LOCKED.into(),
                (None, None) => NO_VALUES_READ_YET.into(),
            }),
            squares,
            cells_a_module: pack.cells_a_module().max(1),
            figures: figures.map(|figure| figure.unwrap_or_else(|| "–".into())),
            health: values.and_then(PackValues::soh_permille).map_or("–".into(), percent),
            is_charge_on: status.and_then(|it| it.charge_mosfet),
            is_discharge_on: status.and_then(|it| it.discharge_mosfet),
            state: state.pack_state(id).map(|state| state.phrase()),
            caveats: caveats.into_iter().flatten().collect(),
        })
    }
}
