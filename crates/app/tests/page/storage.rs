//! Nothing that was recorded is lost.

use cellwire_app::{Command, Core, Effect, Event, StoreReply, StoreRequest, Time};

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
