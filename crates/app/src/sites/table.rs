//! The table of all sites: what each row says, and how the rows are sorted, filtered, summed and exported.

use std::collections::BTreeMap;

use cellwire_analysis::{Judgement, Level};
use cellwire_words::sheet::Sheet;
use cellwire_words::{Lang, Phrase, Text, say};

use super::record::{SiteRecord, VisitRecord};
use super::round::{Stop, Viewpoint};
use super::summary::{Gauged, Summary};
use super::words;

/// A site as its last visit left it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Standing {
    /// `None` before its first visit.
    pub judgement: Option<Judgement>,
    pub reason: String,
    pub backup: Cell,
    pub health: Cell,
    pub last_visit: String,
    pub next_visit: String,
    pub is_overdue: bool,
    pub technician: String,
    customer: String,
    /// Each model with its count.
    order: Vec<(String, usize)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub text: String,
    pub level: Option<Level>,
    permille: Option<i32>,
}

impl Cell {
    /// The worst of them.
    fn of(all: &[Gauged], lang: Lang) -> Self {
        let worst = all.iter().min_by_key(|it| it.permille.unwrap_or(i32::MAX));
        worst
            .map(|it| Self { text: it.text.get(lang).into(), level: it.level, permille: it.permille })
            .unwrap_or_default()
    }

    /// Those with no figure come last.
    fn rank(&self) -> i32 {
        self.permille.unwrap_or(i32::MAX - i32::from(!self.text.is_empty()))
    }
}

impl Standing {
    pub(super) fn of(site: &SiteRecord, last: Option<&VisitRecord>, from: Viewpoint<'_>) -> Self {
        let (lang, customer) = (from.lang, site.description.customer.clone());
        let Some(last) = last else {
            return Self { reason: words::NOT_YET_VISITED.get(lang).into(), customer, ..Self::default() };
        };
        let judgement = Judgement::from_id(&last.verdict).unwrap_or(Judgement::Unknown);
        let next = judgement.next_visit(last.started, &from.limits.at_site(&site.description), last.zone());
        let [last_visit, next_visit] = [last.started, next].map(|time| last.zone().date(time).unwrap_or_default());
        let Summary { backups, health, order, .. } = last.summary().unwrap_or_default();
        Self {
            judgement: Some(judgement),
            reason: last.headline(lang).into(),
            backup: Cell::of(&backups, lang),
            health: Cell::of(health.as_slice(), lang),
            is_overdue: from.zone.date(from.now).is_some_and(|today| today > next_visit),
            last_visit,
            next_visit,
            technician: last.technician.clone().unwrap_or_default(),
            customer,
            order: order.iter().map(|line| (line.model.get(lang).into(), line.pieces)).collect(),
        }
    }

    /// A site that nobody has visited is not known to be sound.
    pub fn verdict(&self) -> Judgement {
        self.judgement.unwrap_or(Judgement::Unknown)
    }

    fn gravity(&self) -> usize {
        Judgement::ALL.iter().position(|judgement| *judgement == self.verdict()).unwrap_or(0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    Site,
    #[default]
    Verdict,
    Backup,
    Health,
    LastVisit,
    NextVisit,
    Technician,
}

impl Column {
    pub const ALL: [(Self, Text); 7] = [
        (Self::Site, cellwire_words::report::SITE),
        (Self::Verdict, words::VERDICT),
        (Self::Backup, words::BACKUP_TIME),
        (Self::Health, words::WORST_UNIT),
        (Self::LastVisit, words::LAST_VISIT),
        (Self::NextVisit, cellwire_words::outlook::NEXT_VISIT),
        (Self::Technician, words::TECHNICIAN),
    ];

    /// Numbers in a name count by their value, so that "Hill 9" comes before "Hill 10".
    fn key(self, stop: &Stop) -> (i32, String) {
        let Standing { backup, health, last_visit, next_visit, technician, .. } = &stop.standing;
        let text = |text: &str| {
            let padded = |run: &[u8]| {
                if run[0].is_ascii_digit() {
                    format!("{:0>12}", run.escape_ascii().to_string())
                } else {
                    String::from_utf8_lossy(run).into()
                }
            };
            let lower = text.to_lowercase();
            (
                text.is_empty().into(),
                lower.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(padded).collect(),
            )
        };
        match self {
            Self::Site => text(&stop.title),
            Self::Verdict => (stop.standing.gravity() as i32, format!("{:011} {next_visit}", backup.rank().min(1000))),
            Self::Backup => (backup.rank(), String::new()),
            Self::Health => (health.rank(), String::new()),
            Self::LastVisit => text(last_visit),
            Self::NextVisit => text(next_visit),
            Self::Technician => text(technician),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Filter {
    #[default]
    All,
    Verdict(Judgement),
    Overdue,
    ShortOfBackup,
    HasOrders,
}

impl Filter {
    fn passes(self, site: &Standing) -> bool {
        match self {
            Self::All => true,
            Self::Verdict(judgement) => site.verdict() == judgement,
            Self::Overdue => site.is_overdue,
            Self::ShortOfBackup => site.backup.level.is_some(),
            Self::HasOrders => !site.order.is_empty(),
        }
    }

    /// Each filter with its name, and how many sites pass it.
    pub fn totals(stops: &[Stop]) -> Vec<(Self, Text, usize)> {
        let verdicts = Judgement::ALL.map(|judgement| (Self::Verdict(judgement), judgement.text()));
        let others = [
            (Self::Overdue, words::OVERDUE),
            (Self::ShortOfBackup, words::SHORT_OF_BACKUP),
            (Self::HasOrders, words::NEEDS_PARTS),
        ];
        let count =
            |filter: Self| stops.iter().filter(|stop| stop.is_a_site() && filter.passes(&stop.standing)).count();
        let all = [(Self::All, words::ALL_SITES)].into_iter().chain(verdicts).chain(others);
        all.map(|(filter, name)| (filter, name, count(filter))).collect()
    }
}

/// What the user has asked of the table. By default it has all sites, the worst first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub column: Column,
    pub is_descending: bool,
    pub filter: Filter,
    pub search: String,
}

impl Query {
    /// A head that is pressed again turns the order round.
    pub fn press(&mut self, column: Column) {
        (self.is_descending, self.column) = (self.column == column && !self.is_descending, column);
    }

    /// The visits that are at no site stay last.
    pub fn arrange<'a>(&self, stops: &'a [Stop], lang: Lang) -> Vec<&'a Stop> {
        let search = self.search.to_lowercase();
        let is_wanted = |stop: &&Stop| {
            let visits = stop.visits.iter().flat_map(|visit| [&visit.name, &visit.time, &visit.technician]).cloned();
            let texts = stop.texts(lang).into_iter().chain(visits).chain([stop.standing.customer.clone()]);
            let is_found = |texts: String| search.split_whitespace().all(|word| texts.contains(word));
            let passes = self.filter == Filter::All || stop.is_a_site() && self.filter.passes(&stop.standing);
            passes && (search.trim().is_empty() || is_found(texts.collect::<Vec<_>>().join("\n").to_lowercase()))
        };
        let (sites, others): (Vec<&Stop>, _) = stops.iter().filter(is_wanted).partition(|stop| stop.is_a_site());
        let sorted: BTreeMap<_, _> =
            sites.into_iter().map(|stop| ((self.column.key(stop), Column::Site.key(stop), &stop.site), stop)).collect();
        let mut rows: Vec<&Stop> = sorted.into_values().collect();
        if self.is_descending {
            rows.reverse();
        }
        [rows, others].concat()
    }
}

impl Stop {
    pub fn is_a_site(&self) -> bool {
        !self.site.is_empty()
    }

    /// All that its row says.
    fn texts(&self, lang: Lang) -> [String; 9] {
        let it = &self.standing;
        let (verdict, overdue) =
            (it.verdict().text().get(lang), if it.is_overdue { words::OVERDUE.get(lang) } else { "" });
        [
            &*self.title,
            verdict,
            &it.reason,
            &it.backup.text,
            &it.health.text,
            &it.last_visit,
            &it.next_visit,
            overdue,
            &it.technician,
        ]
        .map(String::from)
    }
}

/// With the heads in English, as in all exports.
pub fn table_csv(stops: &[&Stop], lang: Lang) -> Vec<u8> {
    let heads = [
        "site",
        "customer",
        "verdict",
        "reason",
        "backup",
        "worst_unit",
        "last_visit",
        "next_visit",
        "overdue",
        "technician",
    ];
    let mut sheet = Sheet::new(heads);
    for stop in stops.iter().filter(|stop| stop.is_a_site()) {
        let [title, _, reason, backup, health, last, next, _, technician] = stop.texts(lang);
        sheet.text(&title).text(&stop.standing.customer).plain(stop.standing.verdict().id());
        sheet
            .text(&reason)
            .text(&backup)
            .text(&health)
            .plain(last)
            .plain(next)
            .plain(u8::from(stop.standing.is_overdue));
        sheet.text(&technician).end_row();
    }
    sheet.take()
}

/// One model on the order list of all sites.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Order {
    pub model: String,
    pub pieces: usize,
    /// Each site's title, with its share.
    sites: Vec<(String, usize)>,
}

impl Order {
    /// Letter case and spaces do not make another model.
    pub fn list(stops: &[&Stop]) -> Vec<Self> {
        let mut by_model: BTreeMap<String, Self> = BTreeMap::new();
        for (stop, (model, pieces)) in
            stops.iter().flat_map(|stop| stop.standing.order.iter().map(move |line| (stop, line)))
        {
            let key = model.to_lowercase().split_whitespace().collect();
            let order = by_model.entry(key).or_insert_with(|| Self { model: model.clone(), ..Self::default() });
            order.pieces = order.pieces.saturating_add(*pieces);
            match order.sites.last_mut().filter(|(title, _)| *title == stop.title) {
                Some((_, share)) => *share = share.saturating_add(*pieces),
                None => order.sites.push((stop.title.clone(), *pieces)),
            }
        }
        by_model.into_values().collect()
    }

    /// "East Hill (2); Harbour (24)".
    pub fn sites(&self) -> Phrase {
        Phrase::join(self.sites.iter().map(|(title, share)| say!(words::SHARE, title.as_str(), *share)), "; ")
    }

    pub fn csv(list: &[Self], lang: Lang) -> Vec<u8> {
        let mut sheet = Sheet::new(["model", "count", "sites"]);
        list.iter().for_each(|it| sheet.text(&it.model).plain(it.pieces).text(&it.sites().render(lang)).end_row());
        sheet.take()
    }
}
