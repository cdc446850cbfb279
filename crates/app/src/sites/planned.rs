//! Sites that are described ahead, from a spreadsheet with a row for each.

use cellwire_analysis::Layout;
use cellwire_files::{Grid, Head};
use cellwire_model::{Description, Installation, LineKind, Millis, Nameplate, typed};
use cellwire_words::{Phrase, say};

use super::book::Sites;
use super::facts::overlaid;
use super::words;

/// The id of such a site begins so. Its name follows, so that all laptops give it the same id.
pub(super) const PLANNED: &str = "planned-";
const MOST_ROWS: usize = 5000;
const MOST_TITLE_ROWS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    Name,
    Customer,
    Kind,
    Strings,
    Blocks,
    Maker,
    Model,
    Rating,
    Reference,
    Installed,
    Load,
    Needed,
}

/// A head names the first of these that it contains a word of.
const HEADS: [(Column, &[&str]); 12] = [
    (Column::Customer, &["customer", "owner", "client", "客户", "业主"]),
    (Column::Needed, &["backup", "autonomy", "needed", "required", "备电", "后备"]),
    (Column::Load, &["load", "负载", "负荷"]),
    (Column::Reference, &["reference", "参考", "基准"]),
    (Column::Installed, &["install", "commission", "安装", "投运"]),
    (Column::Rating, &["rating", "rated", "capacity", "容量"]),
    (Column::Model, &["model", "型号"]),
    (Column::Maker, &["maker", "manufacturer", "brand", "厂家", "品牌"]),
    (Column::Blocks, &["blocks", "节数", "只数"]),
    (Column::Strings, &["strings", "串数", "组数"]),
    (Column::Kind, &["type", "chemistry", "类型"]),
    (Column::Name, &["name", "site", "station", "名称", "站点", "站名"]),
];
/// A head that is only a unit.
const UNITS: [&str; 7] = ["ah", "a", "w", "kw", "h", "hours", "min"];

/// What a spreadsheet did to the sites.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Planned {
    pub new: usize,
    pub changed: usize,
    /// Each row that was left out, with the reason.
    pub refused: Vec<Phrase>,
}

struct Sheet {
    /// Each with its place, its head, and the unit in its head.
    columns: Vec<(Column, usize, String, String)>,
    rows: Vec<(u32, Vec<String>)>,
}

fn columns_of(cells: &[String]) -> Option<Vec<(Column, usize, String, String)>> {
    let mut columns: Vec<(Column, usize, String, String)> = Vec::new();
    for (place, text) in cells.iter().enumerate() {
        let head = Head::new(text);
        let name = head.name();
        let column = HEADS.iter().find(|(_, words)| words.iter().any(|word| name.contains(word))).map(|it| it.0);
        let column =
            column.or((name == "ah").then_some(Column::Rating)).or((name == "date").then_some(Column::Installed));
        let last = head.words.last().filter(|word| head.unit.is_empty() && UNITS.contains(&word.as_str()));
        // "Site ID" may stand before "Site name".
        columns.retain(|known| Some(known.0) != column || !name.contains("name") && !name.contains('名'));
        if let Some(column) = column.filter(|column| columns.iter().all(|known| known.0 != *column)) {
            columns.push((column, place, text.clone(), last.unwrap_or(&head.unit).clone()));
        }
    }
    let has = |starts: &[&str]| {
        let is_other = |(place, _): &(usize, &String)| columns.iter().all(|known| known.1 != *place);
        let mut names = cells.iter().enumerate().filter(is_other).map(|(_, text)| Head::new(text).name());
        names.any(|name| starts.iter().any(|start| name.starts_with(start)))
    };
    // A table of values may name its site and its model too.
    let has_voltage = has(&["volt", "电压"]);
    let is_of_values = has_voltage && has(&["resist", "conduct", "imped", "current", "内阻", "电导", "电流"])
        || columns.len() <= 3 && (has_voltage || has(&["time", "时刻"]));
    let has_name = columns.iter().any(|column| column.0 == Column::Name);
    (has_name && columns.len() > 1 && !is_of_values).then_some(columns)
}

impl Sheet {
    fn read(file: &[u8]) -> Result<Self, Phrase> {
        let mut rows = Grid::read(file).map_err(|error| error.phrase())?;
        let headers =
            rows.iter().enumerate().take(MOST_TITLE_ROWS).filter_map(|(at, (_, cells))| Some((at, columns_of(cells)?)));
        let (at, columns) = headers.rev().max_by_key(|(_, columns)| columns.len()).ok_or(words::NOT_OURS)?;
        let header = rows.drain(..=at).next_back().unwrap_or_default().1;
        rows.retain(|(_, cells)| *cells != header);
        if rows.len() > MOST_ROWS { Err(say!(words::TOO_MANY_SITES, MOST_ROWS)) } else { Ok(Self { columns, rows }) }
    }

    fn cell<'a>(&self, cells: &'a [String], wanted: Column) -> &'a str {
        let place = self.columns.iter().find(|column| column.0 == wanted).map(|column| column.1);
        place.and_then(|place| cells.get(place)).map_or("", |text| text.trim())
    }

    /// One date such as 23/05/2024 settles those of the other rows.
    fn is_day_first(&self) -> Option<bool> {
        let mut orders =
            self.rows.iter().filter_map(|(_, cells)| typed::is_day_first(self.cell(cells, Column::Installed)));
        orders.next().filter(|first| orders.all(|other| other == *first))
    }

    fn describe(&self, cells: &[String], is_day_first: Option<bool>, now: Millis) -> Result<Description, Phrase> {
        let (mut site, mut plate, mut wiring) = (Description::default(), Nameplate::default(), Installation::default());
        for (column, _, head, unit) in &self.columns {
            let text =
                Some(self.cell(cells, *column)).filter(|text| !["-", "–", "n/a", "N/A"].contains(text)).unwrap_or("");
            let figure = if text.ends_with(|sign: char| sign.is_numeric()) && !text.contains(':') {
                format!("{text} {unit}")
            } else {
                text.into()
            };
            let mut take = || {
                match column {
                    Column::Name => site.name = text.into(),
                    Column::Customer => site.customer = text.into(),
                    Column::Maker => plate.maker = text.into(),
                    Column::Model => plate.model = text.into(),
                    Column::Strings => wiring.strings = typed::count(text, Layout::MOST_STRINGS)?,
                    Column::Blocks => wiring.blocks = typed::count(text, Layout::MOST_BLOCKS)?,
                    Column::Rating => plate.rated_mah = typed::rated_mah(&figure)?,
                    Column::Reference => plate.reference_uohm = typed::reference_uohm(&figure)?,
                    Column::Installed => plate.installed = typed::installed(&typed::in_order(text, is_day_first), now)?,
                    Column::Load => wiring.load = typed::load(&figure)?,
                    Column::Needed => wiring.needed_min = typed::minutes(&figure)?,
                    Column::Kind => {}
                }
                Ok(())
            };
            take().map_err(|why: Phrase| say!(words::BAD_CELL, head.as_str(), text, why))?;
        }
        site.nameplates.insert(String::new(), plate);
        site.installations.insert(String::new(), wiring);
        if site.name.is_empty() { Err(words::ROW_HAS_NO_NAME.into()) } else { Ok(site) }
    }

    fn kind(&self, cells: &[String]) -> Option<LineKind> {
        let text = self.cell(cells, Column::Kind).to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
        let lithium = has(&["li", "lfp", "nmc", "锂"]).then_some(LineKind::Bank);
        has(&["lead", "agm", "gel", "vrla", "flooded", "铅"]).then_some(LineKind::String).or(lithium)
    }
}

impl Sites {
    /// Whether a file is a spreadsheet of sites.
    pub(crate) fn is_sheet(file: &[u8]) -> bool {
        Sheet::read(file).is_ok()
    }

    /// A row goes to the site of its name, or to a new one. An empty cell changes nothing.
    pub fn plan(&mut self, file: &[u8], now: Millis) -> Result<Planned, Phrase> {
        let (sheet, mut planned, mut seen) = (Sheet::read(file)?, Planned::default(), Vec::new());
        let is_day_first = sheet.is_day_first();
        for (row, cells) in &sheet.rows {
            let key = (sheet.cell(cells, Column::Name).to_lowercase(), sheet.kind(cells));
            let described = sheet.describe(cells, is_day_first, now).and_then(|site| {
                let earlier = seen.iter().find(|(_, other)| *other == key);
                earlier.map_or(Ok(site), |(earlier, _)| Err(say!(words::NAMED_TWICE, *earlier)))
            });
            match described {
                Ok(site) => self.plan_site(site, key.1, &mut planned, now),
                Err(why) => planned.refused.push(say!(words::ROW_LEFT_OUT, *row, why)),
            }
            seen.push((*row, key));
        }
        Ok(planned)
    }

    fn plan_site(&mut self, mut row: Description, kind: Option<LineKind>, planned: &mut Planned, now: Millis) {
        let known =
            self.sites().find(|site| site.is_named(&row.name)).map(|site| (site.id.clone(), site.description.clone()));
        let digest = xxhash_rust::xxh64::xxh64(row.name.to_lowercase().as_bytes(), 0);
        planned.new += usize::from(known.is_none());
        let (id, before) = known
            .clone()
            .unwrap_or_else(|| (self.add_site(&format!("{PLANNED}{digest:016x}"), now), Description::default()));
        let seen: Vec<LineKind> =
            self.known_at(&id).iter().map(|known| known.bay.kind).filter(|kind| *kind != LineKind::Board).collect();
        let (plate, wiring) =
            (row.nameplates.remove("").unwrap_or_default(), row.installations.remove("").unwrap_or_default());
        // Until a visit shows which kind of battery stands there, the row holds for either.
        for (own, key) in [(LineKind::Bank, "bank"), (LineKind::String, "string")] {
            if kind.map_or(seen.is_empty() || seen.contains(&own), |kind| kind == own) {
                row.nameplates.insert(key.into(), plate.clone());
                row.installations.insert(key.into(), wiring);
            }
        }
        if overlaid(before.clone(), &row) != overlaid(before, &Description::default()) {
            planned.changed += usize::from(known.is_some());
            self.edit_site(&id, now, |own| *own = overlaid(own.clone(), &row));
        }
    }
}
