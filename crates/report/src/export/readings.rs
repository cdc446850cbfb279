//! Export readings: a row for each cell, block, string monitor and board, as last read.

use crate::BlockRow;
use crate::PackRow;
use cellwire_analysis::{Assessment, Finding, Subject};
use cellwire_model::{Board, DeviceId, Measure, Millis, Monitor, Probe, Resistance, clamped, rounded};
use cellwire_terms::Term;
use cellwire_words::figure::{celsius, fixed};
use cellwire_words::report::SIGN_UNKNOWN;
use cellwire_words::sheet::Sheet;
use cellwire_words::{Lang, Phrase, frames, say};

const COLUMNS: &str = "site,line,device,label,cell,voltage_v,from_median_mv,temperature_c,resistance_mohm,\
    resistance_state,baseline_mohm,change_pct,pack_voltage_v,pack_current_a,pack_soc_pct,serial,read_at,stale,level,\
    finding,remark,pack_temperatures";

#[derive(Clone, Default)]
struct Row {
    cell: Option<u16>,
    /// With as many decimals as were measured.
    volts: String,
    off_mv: Option<i32>,
    deci_c: Option<i32>,
    uohm: Option<i32>,
    resistance_state: &'static str,
    baseline_uohm: Option<i32>,
    change_permille: Option<i32>,
    pack_mv: Option<i32>,
    pack_ma: Option<i32>,
    soc_permille: Option<i32>,
    serial: String,
    sensor_id: Option<u32>,
    at: Option<Millis>,
    is_stale: bool,
    remarks: Vec<Phrase>,
    probes: Vec<Probe>,
}

struct Table<'a> {
    csv: Sheet,
    state: &'a Assessment,
    findings: Vec<Finding>,
    site: &'a str,
    lang: Lang,
}

/// As CSV. A value that was not read is an empty field. `lang` is that of the findings and remarks.
pub fn readings_csv(state: &Assessment, site: &str, lang: Lang) -> Vec<u8> {
    let csv = Sheet::new(COLUMNS.split(','));
    let mut table = Table { csv, state, findings: state.findings(), site: site.trim(), lang };
    state.site().packs.keys().for_each(|id| table.cells(*id));
    state.site().lines.keys().for_each(|line| table.blocks(*line));
    state.site().monitors.iter().for_each(|(id, monitor)| table.monitor(*id, monitor));
    state.site().boards.iter().for_each(|(id, board)| table.board(*id, board));
    table.csv.take()
}

impl Table<'_> {
    fn write(&mut self, id: DeviceId, row: Row) {
        let (csv, rules) = (&mut self.csv, self.state.rules());
        let label = rules.description.label(self.state.site(), id).unwrap_or_default();
        csv.text(self.site).plain(u16::from(id.line) + 1).plain(id.device).text(label).optional(row.cell);
        csv.plain(row.volts).optional(row.off_mv).plain(Measure::Celsius.cell(row.deci_c));
        csv.plain(Measure::Milliohms.cell(row.uohm)).plain(row.resistance_state);
        csv.plain(Measure::Milliohms.cell(row.baseline_uohm)).plain(Measure::Percent.cell(row.change_permille));
        csv.plain(Measure::Volts.cell(row.pack_mv)).plain(Measure::Amps.cell(row.pack_ma));
        csv.plain(Measure::Percent.cell(row.soc_permille));
        match row.sensor_id {
            Some(id) => csv.plain(id),
            None => csv.text(&row.serial),
        };
        csv.optional(row.at.map(|at| rules.zone.date_time(at))).plain(u8::from(row.is_stale));
        // A finding that names no cell stands in the row of each.
        let own = self.findings.iter().filter(|it| {
            it.is_active && it.subject == Subject::Device(id) && (it.cell.is_none() || it.cell == row.cell)
        });
        csv.optional(own.clone().map(|it| it.level).max().map(|level| level.id()));
        let probes = row.probes.iter().map(|it| say!(frames::LABELLED, it.name, celsius(it.deci_c))).collect();
        for list in [own.map(|finding| finding.headline.clone()).collect(), row.remarks, probes] {
            csv.text(&Phrase::join(list, " · ").render(self.lang));
        }
        csv.end_row();
    }

    /// A pack that sends no cells has one row, with none. Each row has the pack's warmest cell temperature.
    fn cells(&mut self, id: DeviceId) {
        let Some((pack, row)) = self.state.site().packs.get(&id).zip(PackRow::of(self.state, id, &self.findings))
        else {
            return;
        };
        let Some(last) = &pack.values else { return };
        let (values, resistances) = (&last.value, self.state.cell_resistances_uohm(id).unwrap_or_default());
        let whole = Row {
            deci_c: values.temperatures.iter().filter(|it| it.is_on_a_cell()).map(|it| it.deci_c).max(),
            pack_mv: values.voltage_mv.map(clamped),
            pack_ma: values.current_ma,
            soc_permille: values.soc_permille().map(clamped),
            serial: pack.details.serial.clone().or(pack.details.pack_serial.clone()).unwrap_or_default(),
            at: last.at,
            is_stale: row.is_stale,
            remarks: row.instead_of_cells.into_iter().chain(row.caveats).collect(),
            probes: values.temperatures.clone(),
            ..Row::default()
        };
        for place in 0..row.squares.len().max(1) {
            let (square, uohm) = (row.squares.get(place), resistances.get(place).copied().filter(|uohm| *uohm > 0));
            let cell = Row {
                cell: square.map(|it| it.number),
                volts: Measure::Volts.cell(square.map(|it| it.mv)),
                off_mv: square.map(|it| it.off_mv),
                uohm,
                resistance_state: uohm.map_or("", |_| "load-step"),
                ..whole.clone()
            };
            self.write(id, cell);
        }
    }

    fn blocks(&mut self, line: u8) {
        for (row, (id, sensor)) in BlockRow::all(self.state, line).into_iter().zip(self.state.site().sensors_on(line)) {
            let block = Row {
                volts: row.voltage.map(|it| fixed(it.uv, 6, it.decimals(), "")).unwrap_or_default(),
                off_mv: row.off_mv,
                deci_c: row.deci_c,
                uohm: row.uohm,
                resistance_state: match row.resistance {
                    None => "",
                    Some(Resistance::OverRange) => "over-range",
                    Some(_) if row.uohm.is_none() => "doubtful",
                    Some(Resistance::Cached { .. }) => "cached",
                    Some(_) => "measured",
                },
                baseline_uohm: row.baseline_uohm,
                change_permille: row.change_permille,
                sensor_id: row.sensor_id,
                at: sensor.voltage.and_then(|last| last.at),
                is_stale: row.is_stale,
                remarks: assumed_sign(row.deci_c).into_iter().collect(),
                ..Row::default()
            };
            self.write(id, block);
        }
    }

    fn monitor(&mut self, id: DeviceId, monitor: &Monitor) {
        let values = [
            (Term::StringVoltage, monitor.voltage_mv),
            (Term::StringCurrent, monitor.current_ma),
            (Term::Temperature, monitor.temp_deci_c),
        ];
        let [mv, ma, deci_c] = values.map(|(_, last)| last.map(|last| last.value));
        let doubts = values.into_iter().filter_map(|(term, last)| match last? {
            last if last.other.is_some() => Some(say!(frames::LABELLED, term, frames::AMBIGUOUS)),
            last => last.odd_spare.then(|| say!(frames::LABELLED, term, frames::ODD_SPARE)),
        });
        let sign = ma.map(|_| say!(frames::LABELLED, Term::StringCurrent, SIGN_UNKNOWN));
        let string = Row {
            volts: Measure::Volts.cell(mv),
            deci_c,
            pack_mv: mv,
            pack_ma: ma,
            at: monitor.voltage_mv.and_then(|last| last.at),
            is_stale: self.state.is_stale(id, &monitor.contact),
            remarks: sign.into_iter().chain(assumed_sign(deci_c)).chain(doubts).collect(),
            ..Row::default()
        };
        self.write(id, string);
    }

    fn board(&mut self, id: DeviceId, board: &Board) {
        let mv = board.voltage_mv.and_then(|last| last.value).map(i32::from);
        let has_failed = board.voltage_mv.is_some() && mv.is_none();
        let battery = Row {
            volts: Measure::Volts.cell(mv),
            deci_c: board.temp_centi_c.and_then(|last| last.value).map(|centi_c| rounded(centi_c.into(), 10)),
            pack_mv: mv,
            pack_ma: board.gauge().and_then(|gauge| gauge.current_ma),
            soc_permille: board.soc_permille.and_then(|last| last.value).map(clamped),
            at: board.voltage_mv.and_then(|last| last.at),
            is_stale: self.state.is_stale(id, &board.contact),
            remarks: has_failed.then(|| say!(frames::LABELLED, Term::Voltage, Term::FailedRead)).into_iter().collect(),
            ..Row::default()
        };
        self.write(id, battery);
    }
}

fn assumed_sign(deci_c: Option<i32>) -> Option<Phrase> {
    (deci_c? < 0).then(|| say!(frames::LABELLED, Term::Temperature, frames::ASSUMED_SIGN))
}
