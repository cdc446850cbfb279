//! Nothing that was recorded is lost.

use cellwire_app::{Command, Core, Effect, Event, StoreReply, StoreRequest, StoredVisit, Time};
use serde_json::Value;

use crate::laptop::Laptop;
use crate::store::Store;
use crate::world::bank;

fn frames(laptop: &Laptop) -> usize {
    laptop.scene().log.range().end
}

#[test]
fn what_full_storage_refused_is_exported_whole_and_stored_once_there_is_room() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 2));
    laptop.store.is_full = true;
    laptop.wait(5000);
    assert!(laptop.core().has_unsaved() && laptop.notices().contains("full"));
    laptop.send(Command::Disconnect { line: 0 });
    let (live, id) = (frames(&laptop), laptop.visit_ids()[0].clone());
    laptop.send(Command::EndVisit);
    laptop.send(Command::ExportVisit(id));
    laptop.wait(2000);
    laptop.open_file("visit", laptop.store.downloads[0].clone());
    assert_eq!(frames(&laptop), live);

    laptop.store.is_full = false;
    laptop.wait(2000);
    assert!(!laptop.core().has_unsaved() && laptop.notices().is_empty() && laptop.store.claims.is_empty());
    laptop.open_visit(0);
    assert_eq!(frames(&laptop), live);
}

#[test]
fn a_second_tab_cannot_delete_the_visit_under_way() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.open_tab();
    assert!(laptop.core().stored()[0].in_use);
    laptop.send(Command::DeleteVisit(laptop.visit_ids()[0].clone()));
    laptop.wait(200);
    assert!(laptop.notices().contains("still recording") && laptop.visit_ids().len() == 1);
}

#[test]
fn a_try_at_the_wrong_port_stores_no_visit() {
    let mut laptop = Laptop::new();
    laptop.arrive(Default::default());
    laptop.leave();
    assert!(laptop.store.visits.is_empty() && laptop.store.documents.is_empty());
}

#[test]
fn the_export_is_offered_at_the_end_only_where_visits_may_be_cleared() {
    for is_persistent in [true, false] {
        let mut laptop = Laptop::with(Store { is_persistent, ..Store::default() });
        laptop.arrive(bank(1, 1));
        laptop.leave();
        let id = laptop.visit_ids()[0].clone();
        assert_eq!(laptop.core().offered_export(), (!is_persistent).then_some(id.as_str()));
        laptop.send(Command::ExportVisit(id));
        assert_eq!(laptop.core().offered_export(), None);
    }
}

/// As the first release's page wrote it.
fn version_1() -> Store {
    let storage: Value = serde_json::from_str(include_str!("../fixtures/version-1/storage.json")).unwrap();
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
    store
}

#[test]
fn what_version_1_stored_moves_over_wherever_it_is_cut_off_and_stays_as_it_was() {
    let released = version_1();
    for cut_after_ms in (0..400).step_by(25) {
        let mut laptop = Laptop::loading(released.clone());
        laptop.wait(cut_after_ms);
        laptop.reload();
        laptop.wait(1000);
        laptop.reload();
        let sites = laptop.core().sites();
        let mut round: Vec<_> = sites.sites().map(|it| (it.profile.name(), sites.visits_of(&it.id).count())).collect();
        round.sort_unstable();
        assert_eq!(round, [("Harbour", 1), ("东山 East Hill", 2)], "cut off after {cut_after_ms} ms");
        assert_eq!(laptop.core().settings().technician, "Zoë");
        assert_eq!((&laptop.store.visits, &laptop.store.preferences), (&released.visits, &released.preferences));
    }
}

#[test]
fn a_page_that_opens_on_the_round_reads_storage_once_and_anew_at_each_later_look() {
    let mut core = Core::new(Time::default(), Vec::new());
    let mut listings_after = |event: Event| {
        core.handle(event, Time::default());
        std::iter::from_fn(|| core.poll()).filter(|it| matches!(it, Effect::Store(StoreRequest::List))).count()
    };
    assert_eq!(listings_after(Command::ListVisits.into()), 1);
    assert_eq!(listings_after(Event::Store(StoreReply::Listed(Ok(Default::default())))), 0);
    assert_eq!(listings_after(Command::ListVisits.into()), 1);
}
