//! The checklist ticks itself as the visit goes on.

use cellwire_app::{Command, REPORT_KEY, Step};
use cellwire_model::SiteLoad;

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, bank, string};

impl Laptop {
    fn open_steps(&self) -> Vec<Step> {
        self.scene().checklist().into_iter().filter(|(_, is_done)| !is_done).map(|(step, _)| step).collect()
    }
}

#[test]
fn each_step_is_ticked_by_doing_it_and_a_silent_block_unticks_the_first() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 4));
    laptop.wait(60_000);
    assert_eq!(laptop.open_steps(), [Step::Survey, Step::Describe, Step::Report]);
    laptop.survey(0);
    laptop.name_site("East Hill");
    let mut description = laptop.scene().description().clone();
    description.installations.entry("string".into()).or_default().load = Some(SiteLoad::Milliamps(10_000));
    laptop.send(Command::Describe(Box::new(description)));
    assert_eq!(laptop.open_steps(), [Step::Describe, Step::Report]);
    laptop.send(Command::SetRating { line: 0, mah: Some(100_000) });
    laptop.send(Command::Note { key: REPORT_KEY.into(), text: "1".into() });
    assert_eq!(laptop.open_steps(), []);
    laptop.adapters[0].wire.sensors.as_mut().unwrap().sensors.remove(1);
    laptop.wait(SETTLE_MS);
    assert_eq!(laptop.open_steps(), [Step::Answer]);
}

#[test]
fn a_bank_needs_no_survey_and_a_search_that_runs_is_not_done() {
    let mut laptop = Laptop::new();
    laptop.attach(0, bank(1, 2));
    laptop.connect(0);
    assert!(laptop.wait_until(SETTLE_MS, |laptop| !laptop.devices().is_empty()));
    assert_eq!(laptop.open_steps(), [Step::Answer, Step::Describe, Step::Report]);
    laptop.wait(SETTLE_MS);
    assert_eq!(laptop.open_steps(), [Step::Describe, Step::Report]);
}

#[test]
fn it_stays_hidden_after_a_reload() {
    let mut laptop = Laptop::new();
    for is_shown in [false, true] {
        laptop.send(Command::ShowChecklist(is_shown));
        laptop.reload();
        assert_eq!(laptop.core().hides_checklist(), !is_shown);
    }
}
