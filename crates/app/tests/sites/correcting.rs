//! The user has the last word on which site a visit was to.

use cellwire_model::Device::{Pack, Sensor};

use crate::support::{Laptop, bank, string};

#[test]
fn what_was_typed_at_the_wrong_site_leaves_it_with_the_visit() {
    let (mut laptop, gear) = (Laptop::default(), bank("A", &[100, 100]));
    laptop.begin().hear(0, &gear).name("East Hill").label(0, Pack(1), "Left");
    let first = laptop.end();
    laptop.begin().hear(0, &gear).name("Harbour").label(0, Pack(2), "Right");
    laptop.sites.place(&laptop.id, None, laptop.now);
    laptop.follow().hear(0, &gear);
    assert_eq!([1, 2].map(|pack| laptop.shown_label(0, Pack(pack))), [None, Some("Right")]);
    assert_eq!(laptop.before(), []);
    laptop.end();
    assert_eq!(laptop.round(), ["Harbour 1", "East Hill 1"]);
    let east_hill = laptop.sites.site(&laptop.site_of(&first)).unwrap().description.clone();
    assert_eq!(["pack:1", "pack:2"].map(|key| east_hill.labels.get(key).map(String::as_str)), [Some("Left"), None]);
    // Both sites have had these serial numbers now.
    laptop.begin().hear(0, &gear).wait(5000);
    assert_eq!((laptop.shown_name(), laptop.asked().len()), ("", 2));
}

#[test]
fn merged_sites_keep_each_strings_labels_and_history_apart() {
    let (mut laptop, left, right) = (Laptop::default(), string(500, &[4000]), string(600, &[6000]));
    let first = laptop.begin().hear(0, &left).name("East Hill").label(0, Sensor(1), "Left").end();
    let second = laptop.begin().hear(0, &right).name("East Hill B").label(0, Sensor(1), "Right").end();
    laptop.sites.merge(&laptop.site_of(&second), &laptop.site_of(&first), laptop.now);
    laptop.reload();
    assert_eq!((laptop.round(), laptop.sites.history(&laptop.site_of(&first)).len()), (vec!["East Hill 2".into()], 2));
    let then = laptop.sites.description(&second).unwrap();
    assert_eq!(
        (then.name.as_str(), then.label(laptop.analysis.site(), Sensor(1).on(0))),
        ("East Hill B", Some("Right"))
    );
    laptop.begin().hear(0, &right).hear(1, &left);
    assert_eq!([0, 1].map(|line| laptop.shown_label(line, Sensor(1))), [Some("Right"), Some("Left")]);
    assert_eq!((laptop.shown_name(), laptop.before()), ("East Hill", vec![Some(6000), Some(4000)]));
}

#[test]
fn merged_look_alikes_have_one_history_and_split_again() {
    let mut laptop = Laptop::default();
    let [first, second] = [(100, "East Hill"), (90, "")].map(|(ah, name)| laptop.visit(&bank("", &[ah]), name));
    let site = laptop.site_of(&first);
    laptop.sites.merge(&laptop.site_of(&second), &site, laptop.now);
    assert_eq!(laptop.sites.history(&site)[0].rows[0].changes_permille(), [Some(-100); 2]);
    laptop.sites.place(&second, None, laptop.now);
    laptop.reload();
    assert_eq!(laptop.round(), ["Unnamed site of 2026-03-03 08:00 1", "East Hill 1"]);
}

#[test]
fn deleting_the_last_visit_keeps_a_site_only_if_something_was_typed() {
    let mut laptop = Laptop::default();
    for (maker, name) in [("A", "East Hill"), ("B", "")] {
        let id = laptop.visit(&bank(maker, &[100]), name);
        laptop.sites.forget(&id);
    }
    laptop.begin().name("Nothing answered").end();
    assert_eq!((laptop.round(), laptop.stored.len()), (vec!["East Hill 0".into()], 1));
}
