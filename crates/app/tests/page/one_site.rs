//! One visit is one site.

use cellwire_app::sites::VisitRecord;
use cellwire_app::{Command, Detail};
use cellwire_model::Device::Pack;

use crate::laptop::Laptop;
use crate::world::bank;

/// A visit to "Hilltop", whose first pack is labelled.
fn after_hilltop() -> Laptop {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 2));
    laptop.name_site("Hilltop");
    laptop.set_label(Pack(1), 0, "top shelf");
    laptop.leave();
    laptop
}

#[test]
fn the_next_site_inherits_no_name_label_or_baseline() {
    let mut laptop = after_hilltop();
    laptop.send(Command::ChooseBaseline(Some(laptop.visit_ids()[0].clone())));
    laptop.arrive(bank(2, 2));
    assert_eq!((laptop.site_name(), laptop.label(Pack(1), 0)), ("", None));
    assert!(laptop.core().baseline().is_none());
}

#[test]
fn a_site_is_known_again_by_itself_after_a_reload_too() {
    let mut laptop = after_hilltop();
    laptop.reload();
    laptop.arrive(bank(1, 2));
    assert_eq!((laptop.site_name(), laptop.label(Pack(1), 0)), ("Hilltop", Some("top shelf")));
    assert!(laptop.scene().assessment.comparison().iter().filter(|row| row.before.is_some()).count() == 2);
}

#[test]
fn labels_reach_neither_a_pasted_log_nor_an_earlier_visit() {
    let mut laptop = after_hilltop();
    laptop.arrive(bank(1, 2));
    laptop.set_label(Pack(1), 0, "moved down");
    let log = laptop.scene().log;
    let text = log.frames(log.range()).map(|(_, seen)| String::from_utf8_lossy(seen.bytes)).collect();
    laptop.send(Command::Paste(text));
    assert_eq!((laptop.devices().len(), laptop.site_name(), laptop.label(Pack(1), 0)), (2, "", None));
    laptop.open_visit(0);
    assert_eq!(laptop.label(Pack(1), 0), Some("top shelf"));
}

#[test]
fn details_typed_on_an_opened_recording_are_stored() {
    let mut laptop = after_hilltop();
    laptop.send(Command::ExportVisit(laptop.visit_ids()[0].clone()));
    laptop.wait(100);
    let file = laptop.store.downloads[0].clone();
    let mut colleague = Laptop::new();
    let open_stored = |laptop: &mut Laptop| laptop.open_visit(0);
    let open_file = |laptop: &mut Laptop| laptop.open_file("visit.cellwire", file.clone());
    for (laptop, open) in [(&mut laptop, &open_stored as &dyn Fn(&mut Laptop)), (&mut colleague, &open_file)] {
        open(laptop);
        assert_eq!((laptop.site_name(), laptop.label(Pack(1), 0)), ("Hilltop", Some("top shelf")));
        let typed = ["Hilltop north", "Wei", "Door seal torn"];
        [Detail::Site, Detail::Technician, Detail::Notes]
            .into_iter()
            .zip(typed)
            .for_each(|(detail, text)| laptop.send(Command::SetDetail(detail, text.into())));
        laptop.wait(200);
        laptop.reload();
        open(laptop);
        assert_eq!(
            [Detail::Site, Detail::Technician, Detail::Notes].map(|detail| laptop.scene().paperwork.detail(detail)),
            typed
        );
    }
}

#[test]
fn equipment_of_a_known_site_begins_a_new_visit_with_no_end_visit() {
    let mut laptop = after_hilltop();
    laptop.arrive(bank(2, 3));
    laptop.name_site("Harbour");
    laptop.move_cable(bank(1, 2));
    assert_eq!(
        (laptop.site_name(), laptop.devices().len(), laptop.label(Pack(1), 0)),
        ("Hilltop", 2, Some("top shelf"))
    );
    laptop.open_visit(1);
    assert_eq!((laptop.site_name(), laptop.devices().len()), ("Harbour", 3));
}

#[test]
fn unknown_equipment_is_asked_about_and_can_be_made_a_visit_of_its_own() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 3));
    laptop.name_site("Hilltop");
    laptop.move_cable(bank(2, 2));
    laptop.send(Command::Answer { line: 1, is_same: false });
    assert_eq!((laptop.site_name(), laptop.devices()), ("", vec!["1/pack:1".into(), "1/pack:2".into()]));
    laptop.wait(15_000);
    assert!(laptop.is_fresh(Pack(2), 0));
    laptop.leave();
    laptop.open_visit(0);
    assert_eq!((laptop.site_name(), laptop.devices().len()), ("Hilltop", 3));
    laptop.arrive(bank(2, 2));
    assert_eq!(laptop.site_name(), "", "the second bank did not become Hilltop's");
}

#[test]
fn unknown_equipment_long_after_the_last_answer_is_at_the_next_site() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.name_site("Hilltop");
    laptop.send(Command::Disconnect { line: 0 });
    laptop.sleep(3_600_000);
    laptop.arrive(bank(2, 1));
    assert_eq!((laptop.site_name(), laptop.cycles(1, 0), laptop.visit_ids().len()), ("", Some(141), 2));
}

#[test]
fn the_round_has_the_verdict_as_of_the_disconnection() {
    let mut laptop = Laptop::new();
    laptop.attach(0, bank(1, 2));
    laptop.connect(0);
    assert!(laptop.wait_until(10_000, |laptop| laptop.devices().len() == 2));
    laptop.wait(1000);
    laptop.send(Command::Disconnect { line: 0 });
    let visit = laptop.core().sites().visit(laptop.core().visit().unwrap().id()).unwrap();
    let headline = visit.headline(cellwire_words::Lang::English);
    assert!(headline.contains("disconnected before the search had ended"), "{headline}");
}

#[test]
fn what_is_typed_while_the_site_is_in_question_goes_to_the_site_that_it_turns_out_to_be() {
    let endings = [
        (Command::Answer { line: 1, is_same: false }, vec![("Hilltop", "dusty"), ("Harbour", "damp")]),
        (Command::EndVisit, vec![("Hilltop", "dusty"), ("Harbour", "damp")]),
        (Command::Answer { line: 1, is_same: true }, vec![("Harbour", "damp")]),
    ];
    for (ending, expected) in endings {
        let mut laptop = Laptop::new();
        laptop.arrive(bank(1, 3));
        laptop.name_site("Hilltop");
        laptop.send(Command::SetDetail(Detail::Notes, "dusty".into()));
        laptop.move_cable(bank(2, 2));
        laptop.name_site("Harbour");
        laptop.send(Command::SetDetail(Detail::Notes, "damp".into()));
        laptop.set_label(Pack(1), 1, "by the door");
        assert_eq!(laptop.core().detail(Detail::Site), "Harbour");
        laptop.send(ending);
        laptop.leave();

        let sites = laptop.core().sites();
        let site_of = |visit: &VisitRecord| &sites.site(visit.site.as_ref().unwrap()).unwrap().description;
        let told: Vec<_> = sites.visits().iter().map(|it| (&*site_of(it).name, it.notes.as_deref().unwrap())).collect();
        assert_eq!(told, expected);
        assert!(sites.visits().into_iter().map(site_of).all(|it| it.labels.is_empty() == (it.name == "Hilltop")));
    }
}

#[test]
fn a_visit_that_was_opened_as_a_file_and_then_imported_is_listed_once() {
    let (mut laptop, mut colleague) = (after_hilltop(), Laptop::new());
    laptop.send(Command::ExportVisit(laptop.visit_ids()[0].clone()));
    laptop.wait(100);
    colleague.open_file("visit.cellwire", laptop.store.downloads[0].clone());
    colleague.send(Command::SetDetail(Detail::Notes, "Door seal torn".into()));
    let sites = laptop.core().sites();
    let file = sites.export(sites.visits()[0].site.as_ref().unwrap()).unwrap();
    colleague.edit_sites(|sites, now| sites.import(file.as_bytes(), now).unwrap());
    let [visit] = colleague.core().sites().visits()[..] else { panic!("one visit") };
    assert_eq!((visit.notes.as_deref(), colleague.core().sites().sites().count()), (Some("Door seal torn"), 1));
}
