//! The table of all sites, the order list, and what will fail next.

use cellwire_analysis::Judgement;
use cellwire_app::sites::{Column, Filter, Order, Query, table_csv};
use cellwire_model::Nameplate;
use cellwire_words::Lang;

use crate::support::{DAY, Gear, Laptop, bank, string};

impl Laptop {
    fn survey(&mut self, name: &str, model: &str, gear: &Gear) -> String {
        self.begin().hear(0, gear).name(name);
        let plate = Nameplate { model: model.into(), reference_uohm: Some(4000), ..Nameplate::default() };
        self.sites.edit(&self.id, self.now, |it| *it.nameplate_mut("string") = plate);
        self.follow().wait(20_000).hear(0, gear).analysis.settle();
        self.end()
    }
}

fn month() -> Laptop {
    let mut laptop = Laptop::default();
    laptop.survey("Hill 10", "GFM-100", &string(1000, &[4000, 4010, 9000, 4020]));
    laptop.survey("Hill 9", "gfm-100", &string(2000, &[6500, 6600, 6550, 6500]));
    laptop.now += 60 * DAY;
    laptop.survey("=Harbour", "GFM-100", &string(3000, &[4000, 4010, 5100, 4020]));
    laptop.sites.set_paperwork(&laptop.id, "technician", "Li", laptop.now);
    laptop
}

#[test]
fn the_table_has_the_worst_first_and_sorts_filters_and_searches() {
    let stops = month().stops();
    let titles =
        |query: Query| query.arrange(&stops, Lang::English).iter().map(|it| &*it.title).collect::<Vec<_>>().join(", ");
    assert_eq!(titles(Query::default()), "Hill 10, Hill 9, =Harbour");
    assert_eq!(titles(Query { column: Column::Site, ..Query::default() }), "=Harbour, Hill 9, Hill 10");
    assert_eq!(titles(Query { filter: Filter::Overdue, ..Query::default() }), "Hill 10, Hill 9");
    assert_eq!(titles(Query { filter: Filter::Verdict(Judgement::Watch), ..Query::default() }), "=Harbour");
    assert_eq!(titles(Query { search: "LI +27.5".into(), ..Query::default() }), "=Harbour");
    let csv = String::from_utf8(table_csv(&Query::default().arrange(&stops, Lang::English), Lang::English)).unwrap();
    assert!(csv.contains("\r\n'=Harbour,,watch,") && csv.ends_with(",2026-05-03,2026-08-03,0,Li\r\n"), "{csv}");
}

#[test]
fn the_order_list_counts_a_string_by_its_blocks_and_survives_a_site_file() {
    let (own, mut engineer) = (month(), Laptop::default());
    own.sites.sites().for_each(|site| drop(engineer.sites.import(own.sites.export(&site.id).unwrap().as_bytes(), 0)));
    let stops = engineer.stops();
    let list = Order::list(&Query::default().arrange(&stops, Lang::English));
    let csv = String::from_utf8(Order::csv(&list, Lang::English)).unwrap();
    assert_eq!(csv, "\u{FEFF}model,count,sites\r\nGFM-100 12 V,5,\"Hill 10 (1); Hill 9 (4)\"\r\n");
    let findings = engineer.sites.visits()[0].summary().unwrap().findings;
    assert!(
        findings[0].headline.get(Lang::English).starts_with("Block 3")
            && findings[0].headline.get(Lang::Chinese).contains("内阻")
    );
}

fn forecasts(visits: &[Gear]) -> Vec<String> {
    let mut laptop = Laptop::default();
    for gear in visits {
        laptop.survey("Hill", "", gear);
        laptop.now += 364 * DAY;
    }
    let all = laptop.sites.forecasts(&laptop.site_of(&laptop.id), &laptop.settings.limits);
    all.iter().map(|it| format!("{} {}", it.unit.render(Lang::English), it.when.render(Lang::English))).collect()
}

#[test]
fn a_steady_pace_gives_a_date_and_scatter_or_a_new_block_none() {
    // Block 1 gains 0.5 mΩ a year, and so passes 6 mΩ a year and a half after the visit of March 2028.
    let surveys =
        [[4250, 4000, 5000, 4000], [4750, 4300, 5600, 4010], [5250, 4150, 4000, 4020]].map(|it| string(1000, &it));
    assert_eq!(forecasts(&surveys), ["String · Block 1 about 2029-08"]);
    assert!(forecasts(&surveys[..2]).is_empty());
    // Pack 2 loses 4 Ah a year, and has 12 Ah to go.
    let packs = [[100, 100], [100, 96], [100, 92]].map(|it| bank("A", &it));
    assert_eq!(forecasts(&packs), ["Bank · Pack 2 about 2031-03"]);
}
