//! Export readings: a row for each cell or block, as last read.

use cellwire_codec::Term;
use cellwire_codec::eb90::Resistance;
use cellwire_decode::{DeviceId, Millis};
use cellwire_words::figure::fixed;
use cellwire_words::{Lang, Phrase, frames, say};

use crate::csv::Csv;
use crate::figure::clamped;
use crate::{Assessment, Finding, Level, Subject, Unit};

const COLUMNS: &str = "site,line,device,label,cell,voltage_v,from_median_mv,temperature_c,resistance_mohm,\
    resistance_state,baseline_mohm,change_pct,pack_voltage_v,pack_current_a,pack_soc_pct,serial,read_at,stale,level,\
    finding,remark";

struct Table<'a> {
    csv: Csv,
    state: &'a Assessment,
    findings: Vec<Finding>,
    site: &'a str,
    lang: Lang,
}

impl Assessment {
    /// As CSV. A value that was not read is an empty field. `lang` is that of the findings and remarks.
    pub fn export_readings(&self, site: &str, lang: Lang) -> Vec<u8> {
        let mut table = Table { csv: Csv::new(), state: self, findings: self.findings(), site: site.trim(), lang };
        table.csv.plain(COLUMNS).end_row();
        self.site().packs.keys().for_each(|id| table.cells(*id));
        self.site().lines.keys().for_each(|line| table.blocks(*line));
        table.csv.finish()
    }
}

impl Table<'_> {
    fn begin(&mut self, id: DeviceId, cell: Option<u16>) -> &mut Csv {
        let label = self.state.rules().settings.label(self.state.site(), id).unwrap_or_default();
        self.csv.text(self.site).number(Some(i32::from(id.line) + 1), Unit::Count).plain(&id.device.to_string());
        self.csv.text(label).number(cell.map(i32::from), Unit::Count)
    }

    /// A finding that names no cell stands in the row of each.
    fn end(&mut self, id: DeviceId, cell: Option<u16>, at: Option<Millis>, is_stale: bool, remarks: &[Phrase]) {
        let concerns =
            |it: &&Finding| it.is_active && it.subject == Subject::Device(id) && (it.cell.is_none() || it.cell == cell);
        let own = || self.findings.iter().filter(concerns);
        self.csv.plain(&at.map(|at| self.state.rules().zone.date_time(at)).unwrap_or_default());
        self.csv.plain(if is_stale { "1" } else { "0" }).plain(own().map(|it| it.level).max().map_or("", Level::id));
        self.csv.text(&Phrase::join(own().map(|finding| finding.headline.clone()), " · ").render(self.lang));
        self.csv.text(&Phrase::join(remarks.iter().cloned(), " · ").render(self.lang)).end_row();
    }

    /// A pack that sends no cells has one row, with none.
    fn cells(&mut self, id: DeviceId) {
        let Some((pack, row)) = self.state.site().packs.get(&id).zip(self.state.pack_row(id, &self.findings)) else {
            return;
        };
        let Some(last) = &pack.values else { return };
        let (values, resistances) = (&last.value, self.state.cell_resistances_uohm(id).unwrap_or_default());
        let remarks: Vec<Phrase> = row.instead_of_cells.into_iter().chain(row.caveats).collect();
        for place in 0..row.squares.len().max(1) {
            let (square, uohm) = (row.squares.get(place), resistances.get(place).copied().filter(|uohm| *uohm > 0));
            let csv = self.begin(id, square.map(|square| square.number));
            csv.number(square.map(|it| it.mv), Unit::Volts).number(square.map(|it| it.off_mv), Unit::Millivolts);
            csv.plain("").number(uohm, Unit::Milliohms).plain(uohm.map_or("", |_| "load-step")).plain(",");
            csv.number(values.voltage_mv.map(clamped), Unit::Volts).number(values.current_ma, Unit::Amps);
            csv.number(values.soc_permille().map(clamped), Unit::Percent);
            csv.text(pack.serial.as_deref().or(pack.pack_serial.as_deref()).unwrap_or_default());
            self.end(id, square.map(|square| square.number), last.at, row.is_stale, &remarks);
        }
    }

    fn blocks(&mut self, line: u8) {
        for (row, (id, sensor)) in self.state.block_rows(line).into_iter().zip(self.state.sensors_on(line)) {
            let resistance_state = match row.resistance {
                None => "",
                Some(Resistance::OverRange) => "over-range",
                Some(_) if row.uohm.is_none() => "doubtful",
                Some(Resistance::Cached { .. }) => "cached",
                Some(_) => "measured",
            };
            let voltage = row.voltage.map(|it| fixed(it.uv, 6, it.decimals(), ""));
            let csv = self.begin(id, None).plain(&voltage.unwrap_or_default()).number(row.off_mv, Unit::Millivolts);
            csv.number(row.deci_c, Unit::Celsius).number(row.uohm, Unit::Milliohms).plain(resistance_state);
            csv.number(row.baseline_uohm, Unit::Milliohms).number(row.change_permille, Unit::Percent).plain(",,");
            csv.plain(&row.sensor_id.map(|id| id.to_string()).unwrap_or_default());
            let is_assumed = row.deci_c.is_some_and(|deci_c| deci_c < 0);
            let assumed = is_assumed.then(|| say!(frames::LABELLED, Term::Temperature, frames::ASSUMED_SIGN));
            self.end(id, None, sensor.voltage.and_then(|last| last.at), row.is_stale, assumed.as_slice());
        }
    }
}
