//! Documents from other tabs, other versions and storage that lags.

use cellwire_app::sites::Sites;

use crate::support::{DAY, Laptop, bank};

#[test]
fn loading_again_takes_another_tabs_work_and_undoes_none_of_its_own() {
    let mut tab = Laptop::default();
    let [kept, deleted_here, deleted_there] = ["A", "B", "C"].map(|maker| tab.visit(&bank(maker, &[100]), maker));
    let mut other = Laptop { stored: tab.stored.clone(), now: tab.now + DAY, ..Laptop::default() };
    other.reload();
    other.sites.forget(&deleted_there);
    other.visit(&bank("D", &[100]), "D");

    tab.sites.edit(&kept, tab.now, |it| it.name = "A2".into());
    tab.sites.forget(&deleted_here);
    let _still_being_written = tab.sites.take_changes();
    tab.sites.load(other.stored);
    assert_eq!(tab.round(), ["D 1", "A2 1", "B 0", "C 0"]);
}

#[test]
fn a_visit_whose_site_is_lost_or_merged_in_a_circle_is_still_listed() {
    let mut tab = Laptop::default();
    let [first, second] = ["A", "B"].map(|maker| tab.visit(&bank(maker, &[100]), maker));
    let mut lost = Laptop { stored: tab.stored.clone(), ..Laptop::default() };
    lost.stored.insert(format!("site/{first}"), "{ cut".into());
    lost.reload();
    assert_eq!(lost.round(), ["B 1", "A 1"]);

    for (from, into) in [(&first, &second), (&second, &first)] {
        let text = tab.stored.get_mut(&format!("site/{from}")).unwrap();
        *text = text.replace("\"merged_into\":null", &format!("\"merged_into\":\"{into}\""));
    }
    tab.reload();
    assert_eq!(tab.round(), ["B 2"]);
}

#[test]
fn what_a_later_version_stored_is_left_alone() {
    let (mut sites, key) = (Sites::default(), String::from("visit/7-a"));
    sites.load([(key, r#"{"version":2,"id":"7-a","lines":"another shape"}"#.into())]);
    sites.forget("7-a");
    assert_eq!((sites.unread(), sites.is_behind("7-a", 99_000), sites.take_changes()), (1, false, vec![]));
}

#[test]
fn a_visit_under_way_is_stored_as_it_goes_but_not_each_second() {
    let mut laptop = Laptop::default();
    assert_eq!(laptop.begin().wait(20_000).sites.take_changes(), []);
    laptop.sites.remember(&laptop.id, 0, "1 9600 pace 1".into());
    laptop.hear(0, &bank("A", &[100])).save();
    let writes = (0..60).filter(|_| !laptop.wait(1000).sites.take_changes().is_empty()).count();
    laptop.reload();
    assert_eq!((writes, laptop.sites.memories()), (6, vec!["1 9600 pace 1"]));
    assert!(laptop.sites.is_behind(&laptop.id, laptop.now));
}
