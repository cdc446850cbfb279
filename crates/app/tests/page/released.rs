//! What each release's own page stored opens whole.

use cellwire_app::{Command, Detail, StoredVisit};
use cellwire_model::Device;
use cellwire_report::export::findings_json;
use cellwire_words::Lang;
use serde_json::Value;

use crate::laptop::Laptop;
use crate::store::Store;

fn stored(json: &str) -> Store {
    let storage: Value = serde_json::from_str(json).unwrap();
    let mut store = Store::default();
    for (key, text) in storage["localStorage"].as_object().unwrap() {
        store.preferences.insert(key.replace("cellwire.", ""), text.as_str().unwrap().into());
    }
    for row in storage["visits"].as_array().unwrap() {
        let row: StoredVisit = serde_json::from_str(row[1].as_str().unwrap()).unwrap();
        store.visits.insert(row.id.clone(), (row, Vec::new()));
    }
    for segment in storage["segments"].as_array().unwrap() {
        let digits = segment[1].as_str().unwrap().as_bytes().chunks(2);
        let bytes = digits.map(|pair| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap());
        store.visits.get_mut(segment[0][0].as_str().unwrap()).unwrap().1.extend(bytes);
    }
    for document in storage["documents"].as_array().into_iter().flatten() {
        store.documents.insert(document[0].as_str().unwrap().into(), document[1].as_str().unwrap().into());
    }
    store
}

#[test]
fn what_version_1_stored_moves_over_wherever_it_is_cut_off_and_stays_as_it_was() {
    let released = stored(include_str!("../fixtures/version-1/storage.json"));
    for cut_after_ms in (0..400).step_by(25) {
        let mut laptop = Laptop::loading(released.clone());
        laptop.wait(cut_after_ms);
        laptop.reload();
        laptop.wait(1000);
        laptop.reload();
        let sites = laptop.core().sites();
        let mut round: Vec<_> =
            sites.sites().map(|it| (it.description.name.as_str(), sites.visits_of(&it.id).count())).collect();
        round.sort_unstable();
        assert_eq!(round, [("Harbour", 1), ("东山 East Hill", 2)], "cut off after {cut_after_ms} ms");
        assert_eq!(laptop.core().settings().technician, "Zoë");
        assert_eq!((&laptop.store.visits, &laptop.store.preferences), (&released.visits, &released.preferences));
    }
}

fn expect_harbour(laptop: &Laptop) {
    let sites = laptop.core().sites();
    let harbour = sites.sites().find(|site| site.description.name == "Harbour").unwrap();
    let (plate, visit) = (&harbour.description.nameplates["string"], sites.visits_of(&harbour.id).next().unwrap());
    assert_eq!((plate.maker.as_str(), plate.rated_mah), ("Shoto", Some(50_000)));
    assert_eq!(harbour.description.tests["string"].end_mv, Some(1750));
    assert_eq!(harbour.description.limits["cell_hot_watch_deci_c"], 420);
    assert_eq!(visit.verdict, "act");
}

/// Every key that the release exported has the same value. Keys may be added, and sentences may be reworded.
fn expect_within(then: &Value, now: &Value, path: &str) {
    match then {
        Value::Object(entries) => entries.iter().for_each(|(key, it)| expect_within(it, &now[key], key)),
        Value::Array(items) => {
            assert_eq!(Some(items.len()), now.as_array().map(Vec::len), "{path}: {now}");
            items.iter().enumerate().for_each(|(index, it)| expect_within(it, &now[index], path));
        }
        Value::String(_) if ["text", "evidence", "advice"].contains(&path) => {
            assert!(now.as_str().is_some_and(|it| !it.is_empty()), "{path}")
        }
        _ => assert_eq!(then, now, "{path}"),
    }
}

fn expect_harbours_findings(laptop: &Laptop) {
    let then = serde_json::from_str(include_str!("../fixtures/70564bc/findings.json")).unwrap();
    expect_within(&then, &serde_json::from_str(&findings_json(laptop.scene().analysis, Lang::English)).unwrap(), "");
}

#[test]
fn the_storage_of_70564bc_opens_whole() {
    let released = stored(include_str!("../fixtures/70564bc/storage.json"));
    let mut laptop = Laptop::with(released.clone());
    laptop.wait(1000);
    let settings = laptop.core().settings();
    assert_eq!((settings.technician.as_str(), settings.line.poll_ms), ("Zoë", Some(1500)));
    expect_harbour(&laptop);
    assert_eq!(laptop.store.visits, released.visits);

    let [east_hill, harbour] = <[String; 2]>::try_from(Vec::from_iter(released.visits.into_keys())).unwrap();
    laptop.send(Command::OpenVisit(east_hill));
    laptop.wait(1000);
    assert_eq!((laptop.site_name(), laptop.label(Device::Pack(1), 0)), ("东山 East Hill", Some("Top shelf")));
    assert_eq!(laptop.core().detail(Detail::Notes), "Door seal torn");
    laptop.send(Command::OpenVisit(harbour));
    laptop.wait(1000);
    expect_harbours_findings(&laptop);
}

#[test]
fn the_files_of_70564bc_open_whole() {
    let mut laptop = Laptop::new();
    laptop.open_file("visit.cellwire", include_bytes!("../fixtures/70564bc/visit.cellwire").into());
    assert_eq!(laptop.site_name(), "Harbour");
    expect_harbours_findings(&laptop);

    let mut laptop = Laptop::new();
    laptop.send(Command::ImportSettings(include_bytes!("../fixtures/70564bc/settings.json").into()));
    assert_eq!(laptop.core().settings().line.poll_ms, Some(1500));
    laptop.edit_sites(|sites, now| sites.import(include_bytes!("../fixtures/70564bc/site.json"), now)).unwrap();
    expect_harbour(&laptop);
}
