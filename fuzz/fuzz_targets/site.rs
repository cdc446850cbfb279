//! A site file, a settings file and the stored documents, with any damage.
#![no_main]

use cellwire_analysis::Limits;
use cellwire_app::SettingsFile;
use cellwire_app::sites::{Sites, Viewpoint};
use cellwire_model::Zone;
use cellwire_words::Lang;

fn read_all(sites: &Sites) {
    let (limits, zone) = (&Limits::default(), Zone::default());
    for stop in sites.round(Viewpoint { recordings: &[], limits, now: 0, zone, lang: Lang::English }) {
        sites.history(&stop.site).iter().flat_map(|it| &it.rows).for_each(|row| _ = row.changes_permille());
        for visit in &stop.visits {
            let _ = (sites.rules(&visit.id, limits, zone), sites.plans(&visit.id));
            sites.question(&visit.id);
        }
    }
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let (mut sites, text) = (Sites::default(), String::from_utf8_lossy(file));
    if let Ok(SettingsFile { settings, site, .. }) = SettingsFile::read(file) {
        assert!(SettingsFile::read(settings.to_json().as_bytes()).is_ok() || file.len() > 1 << 16);
        sites.adopt(&site, 0);
    }

    if let Ok(imported) = sites.import(file, 0) {
        assert!(sites.import(file, 0).is_ok_and(|again| !again.has_changed()));
        let exported = sites.export(&imported.site).expect("it was imported");
        assert!(Sites::default().import(exported.as_bytes(), 0).is_ok());
        read_all(&sites);
        let ids: Vec<String> = sites.visits().iter().map(|visit| visit.id.clone()).collect();
        ids.iter().for_each(|id| sites.place(id, None, 0));
        ids.iter().for_each(|id| sites.merge(id, &imported.site, 0));
    }
    // A site file has a document on each line.
    let documents = text.lines().filter_map(|line| {
        let (document, id) = (line.trim_end_matches(','), line.split_once("\"id\":\"")?.1.split('"').next()?);
        Some(match document.strip_prefix("\"site\":") {
            Some(site) => (format!("site/{id}"), site.into()),
            None => (format!("visit/{id}"), document.into()),
        })
    });
    let mut stored = Sites::default();
    stored.load(documents);
    [sites, stored].iter().for_each(read_all);
});
