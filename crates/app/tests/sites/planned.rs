//! Sites that are described ahead.

use cellwire_app::sites::Sites;
use cellwire_model::SiteLoad;
use cellwire_words::Lang;

use crate::support::{Laptop, string};

const NOW: i64 = 1_797_843_600_000;
const CLEAN: &str = "Name,Strings,Model,Rating,Date installed,Load,Backup needed
东山 East Hill,2,GFM-100,100,2024-05-23,45.5,8
Harbour,1,GFM-50,50,2023-04-03,2.4 kW,30 min
";

fn facts(file: &[u8]) -> Vec<String> {
    let mut sites = Sites::default();
    assert_eq!(sites.plan(file, NOW).unwrap().refused, []);
    let line = |site: &cellwire_app::sites::SiteRecord| {
        let (it, plate) = (&site.description, site.description.nameplate_at("string"));
        format!(
            "{} {} {:?} {:?} {:?}",
            it.name,
            plate.model,
            plate.rated_mah,
            plate.installed_at(),
            it.installations["string"]
        )
    };
    sites.sites().map(line).collect()
}

#[test]
fn a_sheet_reads_the_same_as_people_save_it() {
    let european = "Sites, north;;\r\n\r\nSITE NAME;strings;MODEL;Capacity [Ah];Installed;Load (A);Backup (h)\r\n;;;\r\n\
        东山 East Hill;2;GFM-100;100 Ah;23/05/2024;45,5;8\r\nHarbour;1;GFM-50;50;03/04/2023;2400 W;0,5\r\n";
    let chinese = "站点名称\t串数\t型号\t额定容量（Ah）\t安装日期\t负载\t备电时间（分钟）\n\
        东山 East Hill\t2\tGFM-100\t100\t2024年5月23日\t45.5\t480\nHarbour\t1\tGFM-50\t50\t2023/4/3\t2.4kW\t30\n";
    let utf16: Vec<u8> = format!("\u{FEFF}{chinese}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in [european.as_bytes(), &encoding_rs::GBK.encode(chinese).0, &utf16] {
        assert_eq!(facts(file), facts(CLEAN.as_bytes()));
    }
}

#[test]
fn a_row_that_cannot_be_read_is_named_and_the_others_are_taken() {
    let (mut sites, file) = (Sites::default(), format!("{CLEAN}\nPier,1,,lots,,,\n,1,,,,,\nharbour,3,,,,,\n"));
    let planned = sites.plan(file.as_bytes(), NOW).unwrap();
    let refused: Vec<String> = planned.refused.iter().map(|why| why.render(Lang::English)).collect();
    assert!(refused[0].starts_with("Row 5 was left out. Rating is “lots”."), "{refused:?}");
    assert_eq!(refused[1..], ["Row 6 was left out. It has no name.", "Row 7 was left out. Row 3 has the same name."]);
    let again = sites.plan(CLEAN.as_bytes(), NOW).unwrap();
    assert_eq!((planned.new, again.new, again.changed), (2, 0, 0));
    assert!(sites.plan(b"Block,Voltage\n1,13.5\n", NOW).is_err());
}

#[test]
fn the_first_visit_takes_the_description_and_a_colleagues_file_joins_it_by_name() {
    let (mut laptop, mut engineer, mut colleague) = (Laptop::default(), Laptop::default(), Laptop::default());
    [&mut laptop, &mut engineer].into_iter().for_each(|it| drop(it.sites.plan(CLEAN.as_bytes(), NOW)));
    laptop.begin().hear(0, &string(1000, &[4000; 4])).wait(4000).name("harbour");
    let harbour = laptop.sites.awaited(&laptop.id)[0].id.clone();
    laptop.sites.place(&laptop.id, Some(&harbour), laptop.now);
    let rules = laptop.follow().analysis.assessment().rules().clone();
    assert_eq!(rules.description.installations["string"].load, Some(SiteLoad::Milliwatts(2_400_000)));

    let visit = colleague.visit(&string(1000, &[4000; 4]), "Harbour");
    engineer.sites.import(colleague.sites.export(&colleague.site_of(&visit)).unwrap().as_bytes(), NOW).unwrap();
    assert_eq!(engineer.round(), ["Harbour 1", "东山 East Hill 0"]);
}
