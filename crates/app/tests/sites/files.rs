//! A site as one file.

use cellwire_app::sites::{SiteFileError, Sites};
use cellwire_app::{DocumentChange, JsonError};
use cellwire_model::Device::{Pack, Sensor};
use cellwire_model::{Nameplate, Zone};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{DAY, Laptop, bank, string};

/// Every later release must open it, so it is never edited.
const VERSION_1: &str = include_str!("../fixtures/site-v1.json");

fn east_hill() -> (Laptop, String) {
    let mut laptop = Laptop::default();
    for (ah, uohm) in [(100, 4000), (90, 4400)] {
        laptop.begin().hear(0, &bank("A", &[ah, 99])).hear(1, &string(500, &[uohm, 4100]));
        laptop.name("东山 East Hill").label(0, Pack(1), "Top shelf").end();
    }
    let file = laptop.sites.export(&laptop.site_of(&laptop.id)).unwrap();
    (laptop, file)
}

fn imported(bytes: &[u8]) -> Result<Vec<DocumentChange>, SiteFileError> {
    let mut sites = Sites::default();
    let outcome = sites.import(bytes, 0);
    let changes = sites.take_changes();
    assert_eq!(outcome.is_ok(), !changes.is_empty());
    outcome.map(|_| changes)
}

#[test]
fn a_colleagues_laptop_gets_the_name_the_labels_and_the_baseline() {
    for file in [east_hill().1.as_str(), VERSION_1] {
        let mut colleague = Laptop::default();
        colleague.now += 180 * DAY;
        assert_eq!(colleague.sites.import(file.as_bytes(), colleague.now).unwrap().new_visits, 2);
        colleague.reload();
        colleague.begin().hear(0, &string(500, &[5000, 4100])).hear(1, &bank("A", &[80, 99]));
        assert_eq!((colleague.shown_name(), colleague.shown_label(1, Pack(1))), ("东山 East Hill", Some("Top shelf")));
        assert_eq!(colleague.before(), [90_000, 99_000, 4400, 4100].map(Some));
    }
}

#[test]
fn importing_twice_changes_nothing_even_after_an_edit() {
    let ((mut own, file), mut colleague) = (east_hill(), Laptop::default());
    let site = colleague.sites.import(file.as_bytes(), 0).unwrap().site;
    colleague.sites.edit_site(&site, 0, |it| it.name.clear());
    for laptop in [&mut own, &mut colleague] {
        laptop.reload();
        assert!(!laptop.sites.import(file.as_bytes(), laptop.now + DAY).unwrap().has_changed());
        assert_eq!(laptop.sites.take_changes(), []);
    }
}

#[test]
fn a_site_that_both_laptops_found_by_themselves_becomes_one() {
    let ((mut own, file), mut colleague) = (east_hill(), Laptop::default());
    colleague.now += 180 * DAY;
    colleague.begin().hear(0, &string(900, &[7000])).hear(1, &string(500, &[5000, 4100]));
    let id = colleague.label(1, Sensor(2), "By the door").end();
    colleague.sites.import(file.as_bytes(), colleague.now).unwrap();
    let back = colleague.sites.export(&colleague.site_of(&id)).unwrap();
    own.sites.import(back.as_bytes(), colleague.now).unwrap();
    own.now = colleague.now;
    for laptop in [&mut own, &mut colleague] {
        laptop.reload();
        assert_eq!(laptop.round(), ["东山 East Hill 3"]);
        assert!(!laptop.sites.import(back.as_bytes(), 0).unwrap().has_changed());
        laptop.begin().hear(0, &string(500, &[5100, 4100]));
        assert_eq!(
            (laptop.shown_label(0, Sensor(2)), laptop.before()),
            (Some("By the door"), vec![Some(5000), Some(4100)])
        );
    }
}

#[test]
fn an_import_merges_fact_by_fact_either_way_round_and_says_what_changed() {
    let ((mut own, file), mut colleague) = (east_hill(), Laptop::default());
    let site = colleague.sites.import(file.as_bytes(), 0).unwrap().site;
    own.sites.edit_site(&site, own.now + 1, |it| it.nameplate_mut("string").rated_mah = Some(200_000));
    colleague.sites.edit_site(&site, own.now + 2, |it| it.nameplate_mut("string").rated_mah = Some(1000));
    colleague.sites.edit_site(&site, own.now + 3, |it| {
        *it.nameplate_mut("string") = Nameplate { maker: "Shoto".into(), ..Nameplate::default() };
        it.labels.insert("pack:1".into(), "Bottom shelf".into());
    });
    let [own_file, their_file] = [&own, &colleague].map(|it| it.sites.export(&site).unwrap());
    let told = [(&mut own, their_file), (&mut colleague, own_file)].map(|(laptop, file)| {
        let imported = laptop.sites.import(file.as_bytes(), 0).unwrap();
        laptop.reload();
        let description = &laptop.sites.site(&site).unwrap().description;
        let Nameplate { maker, rated_mah, .. } = description.nameplate_at("string");
        assert_eq!((&*maker, rated_mah, &*description.labels["pack:1"]), ("Shoto", Some(200_000), "Bottom shelf"));
        laptop.sites.say_imported(&imported).render(Default::default())
    });
    assert!(told[0].contains("Pack 1, label: Bottom shelf (was Top shelf); String, Maker: Shoto"), "{told:?}");
    assert!(told[1].contains("String, Rated capacity: 200 Ah"), "{told:?}");
}

#[test]
fn boards_with_equal_figures_do_not_join_sites_whose_names_or_sensors_differ() {
    let file = |id: &str, name: &str, serial: &str| {
        let board = json!({ "device": "board", "design_mah": 5000, "full_mah": 4731, "cycles": 37 });
        let line = |line: u8, device| json!({ "line": line, "bay": 1, "identity": { "devices": [device] } });
        let lines = [line(0, board), line(1, json!({ "device": "sensor:1", "serial": serial }))];
        let visit = json!({ "id": id, "started_ms": 1_772_438_400_000i64, "lines": lines[..1 + usize::from(!serial.is_empty())] });
        json!({ "format": "cellwire-site", "version": 1, "site": { "id": id, "profile": { "site": name } }, "visits": [visit] })
    };
    for (name, serial, sites) in
        [("Harbour", "6001", 2), ("", "6001", 2), ("Harbour", "", 2), ("", "", 1), ("Harbour", "5001", 1)]
    {
        let mut book = Sites::default();
        for file in [file("a", "East Hill", "5001"), file("b", name, serial)] {
            book.import(file.to_string().as_bytes(), 0).unwrap();
        }
        assert_eq!(book.sites().count(), sites, "{name} {serial}");
    }
}

#[test]
fn what_editors_and_scripts_save_reads_the_same() {
    let value: serde_json::Value = serde_json::from_str(VERSION_1).unwrap();
    let edited = format!("\u{FEFF}{value:#}").replace('\n', "\r\n").replace("99000", "99000.0");
    let wide = |order: fn(u16) -> [u8; 2]| edited.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for bytes in [wide(u16::to_le_bytes), wide(u16::to_be_bytes), edited.clone().into_bytes()] {
        assert_eq!(imported(&bytes), imported(VERSION_1.as_bytes()));
    }
}

#[test]
fn a_bad_file_says_what_is_wrong_and_changes_nothing() {
    let changed = |from, to| imported(VERSION_1.replacen(from, to, 1).as_bytes()).unwrap_err();
    assert_eq!(changed("\"version\":1", "\"version\":2"), SiteFileError::Newer(2));
    assert_eq!(changed("cellwire-site", "cellwire-settings"), SiteFileError::NotASite);
    assert_eq!(changed("\"Top shelf\"", "7"), SiteFileError::BadSite);
    assert_eq!(changed("\"resistance_uohm\":4000", "\"resistance_uohm\":\"4 mΩ\""), SiteFileError::BadVisit(2));
    assert_eq!(imported(&VERSION_1.as_bytes()[..VERSION_1.len() - 50]), Err(JsonError::NotJson { line: 5 }.into()));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(12), ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_is_refused_or_can_be_used_and_imported_again(
        damage in prop::collection::vec((0..VERSION_1.len(), prop::sample::select(&b"0129-ae@:\""[..])), 1..3),
    ) {
        let (mut bytes, mut laptop) = (VERSION_1.as_bytes().to_vec(), Laptop::default());
        damage.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        if let Ok(imported) = laptop.sites.import(&bytes, 0) {
            laptop.reload();
            laptop.sites.history(&imported.site).iter().flat_map(|it| &it.rows).for_each(|row| _ = row.changes_permille());
            laptop.sites.visits().iter().for_each(|it| _ = laptop.sites.rules(&it.id, &laptop.settings.limits, Zone::default()));
            prop_assert!(!laptop.sites.import(&bytes, 0).unwrap().has_changed());
        }
    }
}
