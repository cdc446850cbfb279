//! A site is known again by itself, and takes nothing from another.

use cellwire_analysis::Limit;
use cellwire_analysis::discharge::Plan;
use cellwire_model::Device::{Pack, Sensor};
use cellwire_model::Zone;

use crate::support::{DAY, Gear, Laptop, bank, string};

#[test]
fn the_next_site_inherits_nothing_and_the_first_gets_all_back() {
    let mut laptop = Laptop::default();
    laptop.begin().hear(0, &bank("A", &[100, 98])).name("East Hill").label(0, Pack(2), "Top shelf");
    laptop.sites.edit(&laptop.id, laptop.now, |it| it.limits.insert(Limit::CellHotWatch.key().into(), 420));
    laptop.end();
    let own_limit = |laptop: &Laptop| laptop.analysis.assessment().rules().limits.get(Limit::CellHotWatch) == 420;

    laptop.begin().hear(0, &bank("B", &[50, 50])).wait(9000);
    assert_eq!((laptop.shown_name(), laptop.shown_label(0, Pack(2)), own_limit(&laptop)), ("", None, false));
    assert_eq!((laptop.before(), laptop.asked()), (vec![], vec![]));
    laptop.name("Harbour").end();

    laptop.begin().hear(0, &bank("A", &[99, 80])).wait(9000);
    assert_eq!(
        (laptop.shown_name(), laptop.shown_label(0, Pack(2)), own_limit(&laptop)),
        ("East Hill", Some("Top shelf"), true)
    );
    assert_eq!((laptop.before(), laptop.asked()), (vec![Some(100_000), Some(98_000)], vec![]));
    laptop.end();
    assert_eq!(laptop.round(), ["East Hill 2", "Harbour 1"]);
}

#[test]
fn a_replaced_pack_makes_no_other_site_and_has_no_past() {
    let mut laptop = Laptop::default();
    let first = laptop.visit(&bank("A", &[70, 90, 91]), "East Hill");
    laptop.begin().hear(0, &Gear::Bank(vec![("N-7".into(), 100), ("A-3".into(), 89), ("A-2".into(), 81)]));
    assert_eq!((laptop.shown_name(), laptop.before()), ("East Hill", vec![None, Some(91_000), Some(90_000)]));
    laptop.end();
    let [history] = &laptop.sites.history(&laptop.site_of(&first))[..] else { panic!() };
    let rows: Vec<_> =
        history.rows.iter().map(|row| (row.device, row.is_replaced, row.changes_permille()[0])).collect();
    assert_eq!(
        rows,
        [(Pack(1), false, None), (Pack(1), true, None), (Pack(2), false, Some(-22)), (Pack(3), false, Some(-100))]
    );
    assert_eq!(history.dates, ["2026-03-02", "2026-03-03"]);
}

#[test]
fn the_history_leads_with_the_blocks_that_rose_most_slowly_or_at_once() {
    let mut laptop = Laptop::default();
    for uohm in [[4000, 4000, 4000], [4010, 4600, 4000], [4020, 5200, 7000]] {
        laptop.visit(&string(500, &uohm), "");
    }
    let history = &laptop.sites.history(&laptop.site_of(&laptop.id))[0];
    let rows =
        history.rows_by_level(&laptop.settings.limits).into_iter().map(|row| (row.device, row.changes_permille()));
    let expected = [(3, [750, 750]), (2, [130, 300]), (1, [2, 5])].map(|(at, changes)| (Sensor(at), changes.map(Some)));
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn look_alikes_are_asked_about_and_never_mixed() {
    let (mut laptop, plain) = (Laptop::default(), bank("", &[100, 100]));
    laptop.begin().hear(0, &plain).name("East Hill").label(0, Pack(1), "Left");
    let first = laptop.end();
    laptop.begin().hear(0, &plain);
    assert!(laptop.asked().is_empty());
    laptop.wait(5000);
    assert_eq!((laptop.asked(), laptop.shown_name(), laptop.before()), (vec!["East Hill"], "", vec![]));
    laptop.sites.place(&laptop.id, None, laptop.now);
    assert!(laptop.asked().is_empty());
    laptop.name("Harbour").end();

    laptop.begin().hear(0, &plain).wait(5000);
    assert_eq!(laptop.asked().len(), 2);
    laptop.sites.place(&laptop.id, Some(&laptop.site_of(&first)), laptop.now);
    laptop.follow().hear(0, &plain);
    assert_eq!((laptop.shown_name(), laptop.shown_label(0, Pack(1))), ("East Hill", Some("Left")));
    assert_eq!(laptop.before(), [Some(100_000); 2]);
    laptop.end();
    assert_eq!(laptop.round(), ["East Hill 2", "Harbour 1"]);
}

#[test]
fn labels_and_baselines_follow_their_string_in_any_order_of_lines() {
    let (mut laptop, left, right) = (Laptop::default(), string(500, &[4000, 4100]), string(600, &[6000, 6100]));
    laptop.begin().hear(0, &left).hear(1, &right).label(0, Sensor(1), "Left").label(1, Sensor(1), "Right").end();
    laptop.begin().hear(0, &string(600, &[6500, 6600]));
    assert_eq!((laptop.shown_label(0, Sensor(1)), laptop.before()), (Some("Right"), vec![Some(6000), Some(6100)]));
    laptop.end();
    // With no resistances read, it cannot be a baseline.
    laptop.visit(&string(600, &[0, 0]), "");

    laptop.begin().hear(1, &right).hear(0, &string(700, &[9000])).hear(2, &left);
    assert_eq!([0, 1, 2].map(|line| laptop.shown_label(line, Sensor(1))), [None, Some("Right"), Some("Left")]);
    assert_eq!(laptop.before(), [None, Some(6500), Some(6600), Some(4000), Some(4100)]);
}

#[test]
fn an_earlier_visit_keeps_its_details_and_its_own_baseline() {
    let mut laptop = Laptop::default();
    laptop.begin().hear(0, &bank("A", &[100])).name("East Hill").label(0, Pack(1), "Old");
    let first = laptop.end();
    laptop.begin().hear(0, &bank("A", &[95])).name("Hilltop").label(0, Pack(1), "New");
    let second = laptop.end();
    laptop.sites.edit(&first, laptop.now, |it| it.name = "East Hill 1".into());
    laptop.sites.edit_site(&laptop.site_of(&first), laptop.now, |it| *it.rail_name_mut(0) = "Radio".into());
    laptop.sites.set_paperwork(&first, "notes", "Dusty", laptop.now);
    laptop.reload();
    let [then, now] = [&first, &second].map(|id| laptop.sites.rules(id, &laptop.settings.limits, Zone::default()));
    assert_eq!(
        (then.description.name.as_str(), then.description.labels.get("pack:1").map(String::as_str), then.baseline),
        ("East Hill 1", Some("Old"), None)
    );
    assert_eq!(
        (now.description.rail_names.len(), laptop.sites.baseline_visit(&second).map(|it| &it.id)),
        (0, Some(&first))
    );
    assert_eq!(
        (laptop.round(), laptop.sites.visit(&first).unwrap().notes.as_deref()),
        (vec!["Hilltop 2".into()], Some("Dusty"))
    );
}

#[test]
fn a_second_start_on_the_same_day_or_a_clock_put_back_keeps_the_baseline() {
    let mut laptop = Laptop::default();
    laptop.visit(&bank("A", &[100]), "East Hill");
    laptop.visit(&bank("A", &[80]), "");
    laptop.now -= DAY - 60_000;
    assert_eq!(laptop.begin().hear(0, &bank("A", &[80])).before(), [Some(100_000)]);
    laptop.end();
    laptop.now -= 400 * DAY;
    assert_eq!(laptop.begin().hear(0, &bank("A", &[79])).name("Hilltop").before(), [Some(80_000)]);
    assert_eq!(laptop.round(), ["Hilltop 4"]);
}

#[test]
fn a_chosen_baseline_stands_until_it_is_given_up() {
    let mut laptop = Laptop::default();
    let first = laptop.visit(&bank("A", &[100]), "");
    laptop.visit(&bank("A", &[95]), "");
    laptop.sites.choose_baseline(&first, laptop.now);
    assert_eq!(laptop.begin().hear(0, &bank("A", &[90])).before(), [Some(100_000)]);
    laptop.sites.use_no_baseline();
    assert_eq!(laptop.follow().before(), []);
    laptop.sites.use_last_visit_as_baseline(&laptop.site_of(&first), laptop.now);
    assert_eq!(laptop.follow().before(), [Some(95_000)]);
}

#[test]
fn a_cable_carried_to_a_known_site_leaves_the_visit_as_it_was() {
    let mut laptop = Laptop::default();
    let harbour = laptop.visit(&bank("B", &[50, 50]), "Harbour");
    laptop.begin().hear(0, &bank("A", &[100])).name("East Hill").wait(60_000).hear(1, &bank("B", &[50, 50]));
    assert_eq!(laptop.sites.elsewhere(&laptop.id, 1), Some(laptop.site_of(&harbour).as_str()));
    let id = laptop.end();
    assert_eq!(laptop.round(), ["East Hill 1", "Harbour 1"]);
    assert_eq!(laptop.sites.history(&laptop.site_of(&id)).len(), 1);
}

#[test]
fn a_line_read_just_before_the_one_that_proves_the_site_belongs_there_too() {
    for (gap_ms, is_one_site) in [(60_000, true), (3_600_000, false)] {
        let mut laptop = Laptop::default();
        laptop.visit(&bank("B", &[50]), "Harbour");
        laptop.begin().hear(0, &string(500, &[4000])).wait(gap_ms).hear(1, &bank("B", &[50]));
        assert_eq!(
            (laptop.shown_name() == "Harbour", laptop.sites.elsewhere(&laptop.id, 1).is_none()),
            (is_one_site, is_one_site)
        );
    }
}

#[test]
fn the_plan_of_a_discharge_stays_with_its_string_and_its_marks_do_not() {
    let (mut laptop, kept) = (Laptop::default(), Plan { end_mv: Some(1750), ..Plan::default() });
    laptop.begin().hear(0, &string(500, &[4000])).hear(1, &string(600, &[6000]));
    laptop.sites.set_plan(&laptop.id, 1, &Plan { start: Some(5), ..kept.clone() }, laptop.now);
    laptop.sites.edit(&laptop.id, laptop.now, |it| it.nameplate_mut("string").rated_mah = Some(150_000));
    laptop.end();
    laptop.begin().hear(0, &string(600, &[6000])).hear(1, &string(500, &[4000]));
    assert_eq!(laptop.sites.plans(&laptop.id)[&0], kept);
    assert_eq!([0, 1].map(|line| laptop.analysis.assessment().rated_mah(line)), [None, Some(150_000)]);
}
