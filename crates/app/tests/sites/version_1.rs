//! What the first release stored, written by that release's own page: a bank at East Hill, a string at Harbour, and
//! East Hill again, where a label was typed. The files are never edited.

use cellwire_analysis::Limit;
use cellwire_app::{Replay, SettingsFile, StoredVisit};
use cellwire_capture::Ingest;
use cellwire_model::Device::Pack;
use cellwire_model::Zone;
use serde_json::Value;

use crate::support::{Laptop, bank};

const STORAGE: &str = include_str!("../fixtures/version-1/storage.json");
const SETTINGS: &str = include_str!("../fixtures/version-1/settings.json");
const ROUND: [&str; 2] = ["东山 East Hill 2", "Harbour 1"];

struct Released {
    settings: SettingsFile,
    recordings: Vec<(StoredVisit, Vec<u8>)>,
}

impl Released {
    fn new() -> Self {
        let storage: Value = serde_json::from_str(STORAGE).unwrap();
        let recording = |row: &Value| {
            let own = storage["segments"].as_array().unwrap().iter().filter(|segment| segment[0][0] == row[0]);
            let hex: String = own.map(|segment| segment[1].as_str().unwrap()).collect();
            let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
            (serde_json::from_str(row[1].as_str().unwrap()).unwrap(), bytes.collect())
        };
        Self {
            settings: SettingsFile::read(storage["localStorage"]["cellwire.settings"].as_str().unwrap().as_bytes())
                .unwrap(),
            recordings: storage["visits"].as_array().unwrap().iter().map(recording).collect(),
        }
    }

    /// Stores after each step, and is cut off after `steps` of them.
    fn migrate(&self, laptop: &mut Laptop, steps: usize) {
        let behind: Vec<_> =
            self.recordings.iter().filter(|(row, _)| laptop.sites.is_behind(&row.id, row.updated)).collect();
        for (row, bytes) in behind.iter().take(steps) {
            let mut ingest = Ingest::new(Default::default());
            ingest.push(bytes).unwrap();
            let (log, summary) = ingest.finish().unwrap();
            let mut replay = Replay::new(laptop.sites.rules(&row.id, &self.settings.settings.limits, Zone::default()));
            replay.step(&log, usize::MAX);
            laptop.sites.sum_up_recording(
                &row.id,
                &summary.recording.unwrap(),
                replay.analysis(),
                row.updated,
                Some(&self.settings),
            );
            laptop.save();
        }
        if steps > behind.len() {
            laptop.sites.migrate_settings(&self.settings.site, 1);
        }
        laptop.reload();
    }
}

#[test]
fn the_name_and_labels_go_to_the_visits_that_were_made_with_them() {
    let (released, mut laptop) = (Released::new(), Laptop::default());
    released.migrate(&mut laptop, 4);
    assert_eq!(laptop.round(), ROUND);
    let settings = released.settings.settings.clone();
    assert_eq!((settings.limits.get(Limit::CellHotWatch), settings.line.poll_ms), (420, Some(1500)));
    assert_eq!(settings.technician, "Zoë");
    let rules: Vec<_> =
        laptop.sites.visits().iter().map(|it| laptop.sites.rules(&it.id, &settings.limits, Zone::default())).collect();
    assert_eq!(
        rules.iter().map(|it| it.description.labels.get("pack:1").map(String::as_str)).collect::<Vec<_>>(),
        [Some("Top shelf"), None, Some("Top shelf")]
    );
    assert_eq!(rules.iter().map(|it| it.baseline.is_some()).collect::<Vec<_>>(), [false, false, true]);

    let [spring, harbour] = [0, 1].map(|index| released.recordings[index].0.id.as_str());
    assert_eq!(laptop.sites.site(&laptop.site_of(spring)).unwrap().chosen_baseline(), Some(spring));
    assert_eq!(laptop.sites.history(&laptop.site_of(spring))[0].rows[1].changes_permille()[0], Some(-150));
    assert_eq!(laptop.sites.history(&laptop.site_of(harbour))[0].rows[3].figures[0].unwrap().value(), Some(4004));
}

#[test]
fn a_migration_that_is_cut_off_anywhere_ends_as_one_that_was_not() {
    let (released, mut whole) = (Released::new(), Laptop::default());
    released.migrate(&mut whole, 4);
    for steps in 0..=4 {
        let mut laptop = Laptop::default();
        released.migrate(&mut laptop, steps);
        released.migrate(&mut laptop, 4);
        assert_eq!(laptop.stored, whole.stored, "cut after {steps}");
    }
}

#[test]
fn a_name_and_labels_that_no_visit_took_wait_as_a_site_once() {
    let (settings, mut laptop) = (SettingsFile::read(SETTINGS.as_bytes()).unwrap(), Laptop::default());
    assert_eq!(settings, Released::new().settings);
    laptop.sites.migrate_settings(&settings.site, 1);
    let site = laptop.sites.adopt(&settings.site, 2).unwrap();
    assert_eq!(laptop.round(), ["东山 East Hill 0"]);
    laptop.begin().hear(0, &bank("A", &[100]));
    assert_eq!(laptop.shown_label(0, Pack(1)), None);
    laptop.sites.place(&laptop.id, Some(&site), laptop.now);
    assert_eq!(laptop.follow().shown_label(0, Pack(1)), Some("Top shelf"));

    let visit = laptop.end();
    laptop.sites.forget(&visit);
    laptop.sites.forget_site(&site);
    laptop.reload();
    laptop.sites.migrate_settings(&settings.site, 3);
    assert!(laptop.round().is_empty());
}
