//! One file that moves a laptop.

use std::collections::BTreeSet;

use cellwire_app::{Backup, BackupError, BackupWriter, Command, Demo, Detail, StoredVisit};
use cellwire_capture::Ingest;
use cellwire_capture::recording::end_mark;
use cellwire_files::{ArchiveError, ArchiveWriter};
use cellwire_words::Lang;
use futures::executor::block_on;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::laptop::Laptop;
use crate::world::{bank, string};

impl Laptop {
    fn back_up(&self) -> Vec<u8> {
        let core = self.core();
        let mut writer = BackupWriter::new(core.settings(), core.sites()).unwrap();
        core.sites().sites().for_each(|site| writer.add_site(core.sites(), &site.id).unwrap());
        for recorded in core.recordings() {
            writer.begin_recording(&recorded.row).unwrap();
            writer.add_segment(&self.store.recording(&recorded.row.id)).unwrap();
        }
        [writer.take(), writer.finish().unwrap()].concat()
    }

    fn restore_file(&mut self, file: &[u8]) -> Result<String, BackupError> {
        let mut backup = block_on(Backup::open(file))?;
        let restored = self.restore(block_on(backup.check())?);
        for (name, row) in &restored.recordings {
            let mut bytes = Vec::new();
            let keep = async |piece: &[u8]| {
                bytes.extend_from_slice(piece);
                true
            };
            block_on(backup.read(name, keep))?;
            self.store.visits.insert(row.id.clone(), (StoredVisit { size: bytes.len() as u64, ..row.clone() }, bytes));
        }
        self.send(Command::ListVisits);
        self.wait(500);
        Ok(restored.phrase().render(Lang::English))
    }

    /// A line for each visit: its site, what was typed, its verdict and the frames of its recording.
    fn work(&self) -> Vec<String> {
        let sites = self.core().sites();
        let line = |visit: &&cellwire_app::sites::VisitRecord| {
            let mut ingest = Ingest::new(Default::default());
            ingest.push(&[self.store.recording(&visit.id), end_mark()].concat()).unwrap();
            let site = visit.site.as_ref().map(|site| &sites.site(site).unwrap().description.name);
            let (frames, row) = (ingest.finish().unwrap().1.frames, &self.store.visits[&visit.id].0);
            format!("{} {site:?} {:?} {} {} {frames}", visit.id, visit.notes, row.name, visit.verdict)
        };
        sites.visits().iter().map(line).collect()
    }

    /// Equipment 0 is the demo. `start` keeps the visits of two laptops apart in time.
    fn after(round: &[u8], start: i64) -> Self {
        let mut laptop = Self::new();
        laptop.sleep(start);
        for (number, &equipment) in round.iter().enumerate() {
            laptop.sleep(86_400_000);
            match equipment {
                0 => {
                    laptop.send(Command::StartDemo(Demo::Sound));
                    laptop.wait(3000);
                }
                _ => {
                    laptop.arrive(if equipment % 2 == 0 { bank(equipment, 2) } else { string(equipment, 4) });
                    laptop.name_site(&format!("站点 {equipment}"));
                }
            }
            laptop.send(Command::SetDetail(Detail::Notes, format!("note {start} {number}")));
            laptop.leave();
            let id = laptop.visit_ids().pop().unwrap();
            laptop.send(Command::RenameVisit { id, name: format!("visit {number}") });
            laptop.wait(200);
        }
        laptop
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: RngSeed::Fixed(27), failure_persistence: None, ..Default::default() })]

    #[test]
    fn nothing_is_lost_or_doubled(theirs in prop::collection::vec(0..5u8, 1..4), own in prop::collection::vec(0..5u8, 0..3)) {
        let (mut source, mut busy, mut empty) = (Laptop::after(&theirs, 0), Laptop::after(&own, 3_600_000), Laptop::new());
        let mut settings = source.core().settings().clone();
        (settings.company, settings.line.poll_ms) = ("Acme".into(), Some(1500));
        source.send(Command::SetSettings(Box::new(settings.clone())));
        let file = source.back_up();

        for laptop in [&mut empty, &mut busy, &mut source] {
            let expected: BTreeSet<String> = laptop.work().into_iter().chain(Laptop::after(&theirs, 0).work()).collect();
            laptop.restore_file(&file).unwrap();
            laptop.reload();
            prop_assert_eq!(laptop.work(), Vec::from_iter(expected));
            prop_assert_eq!(laptop.core().settings(), &settings);
            let stored = (laptop.store.documents.clone(), laptop.store.visits.clone());
            prop_assert!(laptop.restore_file(&file).unwrap().ends_with("Nothing was changed."));
            prop_assert!((&laptop.store.documents, &laptop.store.visits) == (&stored.0, &stored.1));
        }
        let equipment: BTreeSet<u8> = theirs.iter().chain(&own).copied().filter(|it| *it > 0).collect();
        prop_assert_eq!(busy.core().sites().sites().count(), equipment.len());
    }
}

#[test]
fn a_cut_or_damaged_backup_changes_nothing_or_restores_all() {
    let source = Laptop::after(&[1, 2], 0);
    let (file, mut refusals) = (source.back_up(), BTreeSet::new());
    for at in (0..file.len()).step_by(file.len() / 150) {
        let mut damaged = file.clone();
        damaged[at] ^= 0x10;
        for bytes in [&file[..at], &damaged] {
            let mut laptop = Laptop::new();
            match laptop.restore_file(bytes) {
                // A zip's dates and such are covered by no checksum, and mean nothing here.
                Ok(_) => assert_eq!((laptop.work(), bytes.len()), (source.work(), file.len())),
                Err(error) => {
                    laptop.wait(200);
                    assert!(
                        laptop.store.documents.is_empty()
                            && laptop.store.visits.is_empty()
                            && laptop.store.preferences.is_empty()
                    );
                    refusals.insert(error.to_string());
                }
            }
        }
    }
    for why in ["is cut short", "recordings/1-", "sites/1-"] {
        assert!(refusals.iter().any(|refusal| refusal.contains(why)), "{why}: {refusals:?}");
    }
}

#[test]
fn a_backup_that_unpacks_too_large_is_refused_before_it_is_unpacked() {
    let with_size = |size: u32| {
        let mut writer = ArchiveWriter::default();
        let manifest = r#"{"format":"cellwire-backup","version":1,"sites":["bomb"]}"#;
        for (name, bytes) in
            [("cellwire-backup.json", manifest.as_bytes()), ("settings.json", b"{}"), ("bomb", &[0; 1 << 20])]
        {
            writer.begin(name).and_then(|()| writer.write(bytes)).unwrap();
        }
        let mut file = writer.finish().unwrap();
        let entry = file.windows(4).rposition(|four| four == b"PK\x01\x02").unwrap();
        file[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        file
    };
    assert_eq!(Laptop::new().restore_file(&with_size(600 << 20)), Err(BackupError::TooLarge));
    let understated = with_size(100);
    let mut backup = block_on(Backup::open(&understated[..])).unwrap();
    assert_eq!(block_on(backup.read("bomb", async |_| true)), Err(ArchiveError::Damaged("bomb".into()).into()));
}

#[test]
fn the_fleet_has_each_verdict_and_stays_apart() {
    let mut laptop = Laptop::after(&[2], 0);
    let stored = laptop.store.documents.clone();
    laptop.send(Command::ShowFleet(true));
    laptop.wait(2000);
    let fleet = laptop.core().fleet().unwrap();
    let verdicts: BTreeSet<&str> = fleet.visits().iter().map(|visit| &*visit.verdict).collect();
    assert_eq!((fleet.sites().count(), Vec::from_iter(verdicts)), (24, vec!["act", "clear", "watch"]));
    assert_eq!((laptop.core().sites().sites().count(), &laptop.store.documents), (1, &stored));
}
