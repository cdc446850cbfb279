//! Limits as they are typed, and settings as a file.

use cellwire_analysis::{Limit, LimitError, Limits};
use cellwire_app::{JsonError, Settings, SettingsError, SettingsFile, Theme};
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::{BlockSize, Chemistry, Description};
use cellwire_words::Lang;
use proptest::prelude::*;

/// Every later release must open it, so it is never edited.
const VERSION_1: &str = include_str!("../fixtures/settings-v1.json");

fn read(text: &str) -> Result<Settings, SettingsError> {
    SettingsFile::read(text.as_bytes()).map(|file| file.settings)
}

#[test]
fn a_version_1_file_gives_all_that_it_holds() {
    let SettingsFile { settings, site, baseline_visit } = SettingsFile::read(VERSION_1.as_bytes()).unwrap();
    let (limits, line) = (&settings.limits, settings.line);
    let figures = [Limit::LfpSpreadWatch, Limit::LfpSpreadAct, Limit::CellColdWatch, Limit::FloatLow];
    assert_eq!(figures.map(|limit| limits.get(limit)), [120, 200, -55, 2220]);
    assert_eq!((limits.chemistry, limits.block_size), (Some(Chemistry::Nmc), Some(BlockSize::Two)));
    assert_eq!((settings.language, settings.theme), (Some(Lang::Chinese), Theme::Dark));
    assert_eq!([&site.name, &settings.technician], ["东山基站", "Zoë Müller"]);
    assert_eq!((settings.dialect, baseline_visit.as_deref()), (Some(Dialect::PacePylon), Some("spring")));
    assert_eq!([0, 1].map(|rail| site.rail_name(rail)), ["3V3 ULP", "Radio"]);
    assert_eq!([0, 1].map(|channel| site.channel(channel).scaled(2735)), [Some("12.034 V".into()), None]);
    assert_eq!(site.labels["pack:1"], "Top shelf");
    assert_eq!(
        [line.baud, line.poll_ms, line.pause_ms, line.resistance_timeout_ms],
        [19_200, 5000, 100, 8000].map(Some)
    );
    assert_eq!(line.address, Some(2));
}

#[test]
fn in_version_1_an_old_default_gives_way_and_a_chosen_limit_stays() {
    let limits = |listed: &str| {
        let file = format!(r#"{{"format": "cellwire-settings", "version": 1, "limits": {{{listed}}}}}"#);
        let settings = read(&file).unwrap();
        assert_eq!(read(&settings.to_json()).unwrap(), settings);
        settings.limits.chosen().collect::<Vec<_>>()
    };
    assert_eq!(limits(r#""float_low_mv": 2250, "block_2v_watch_mv": 50, "lifepo4_high_watch_mv": 3550"#), []);
    assert_eq!(
        limits(r#""float_low_mv": 2260, "block_2v_watch_mv": 500"#),
        [(Limit::FloatLow, 2260), (Limit::Block2Watch, 500)]
    );
    let under_the_new_default = limits(r#""lifepo4_high_watch_mv": 3550, "lifepo4_high_act_mv": 3600"#);
    assert_eq!(under_the_new_default, [(Limit::LfpHighWatch, 3550), (Limit::LfpHighAct, 3600)]);
}

#[test]
fn what_windows_editors_save_reads_the_same() {
    let marked = format!("\u{FEFF}{}", VERSION_1.replace('\n', "\r\n").replace("120", "120.0"));
    let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    for bytes in [wide(u16::to_le_bytes), wide(u16::to_be_bytes), marked.clone().into_bytes()] {
        assert_eq!(SettingsFile::read(&bytes), SettingsFile::read(VERSION_1.as_bytes()));
    }
    assert_eq!(SettingsFile::read(b"{\n\"site\": \"Zo\xEB\"}"), Err(JsonError::NotUnicode { line: 2 }.into()));
}

#[test]
fn a_bad_file_says_what_is_wrong() {
    let changed = |from, to| read(&VERSION_1.replace(from, to)).unwrap_err();
    assert_eq!(changed("\"version\": 1", "\"version\": 3"), SettingsError::Newer(3));
    assert_eq!(changed("\"version\": 1", "\"version\": \"1\""), SettingsError::BadValue("version".into()));
    assert_eq!(changed("120", "120.5"), SettingsError::BadValue("lifepo4_spread_watch_mv".into()));
    assert_eq!(changed("cellwire-settings", "cellwire-decode"), SettingsError::NotSettings);
    assert_eq!(changed("\"NMC\",", "\"NMC\""), JsonError::NotJson { line: 10 }.into());
    assert_eq!(changed("19200", "\"fast\""), SettingsError::BadValue("baud".into()));
    assert_eq!(
        changed("120", "201"),
        SettingsError::BadLimit(Limit::LfpSpreadWatch, LimitError::Crosses(Limit::LfpSpreadAct))
    );
}

#[test]
fn a_sites_own_limit_stands_whatever_the_laptops_become() {
    let (mut laptop, mut site) = (Settings::default(), Description::default());
    laptop.limits.set_own_text(&mut site, Limit::CellHotWatch, "50").unwrap();
    laptop.limits.set(Limit::CellHotWatch, 400).unwrap();
    laptop.limits.set(Limit::CellHotAct, 480).unwrap();
    laptop.limits.set(Limit::ClockWatch, 77).unwrap();
    let limits = laptop.limits.at_site(&site);
    assert_eq!([Limit::CellHotWatch, Limit::CellHotAct, Limit::ClockWatch].map(|it| limits.get(it)), [500, 500, 77]);
}

#[test]
fn a_typed_limit_is_taken_in_its_unit_or_refused() {
    let (mut limits, limit) = (Limits::default(), Limit::LfpHighWatch);
    for text in ["3.6", " 3,600 ", "3。6"] {
        assert_eq!((limits.set_text(limit, text), limits.text(limit)), (Ok(()), "3.600".into()));
    }
    let errors = ["", "3.6x", "3600", "3.9"].map(|text| limits.set_text(limit, text).unwrap_err());
    let [blank, range, crosses] =
        [LimitError::NotANumber, LimitError::OutOfRange(limit), LimitError::Crosses(Limit::LfpHighAct)];
    assert_eq!((errors, limits.get(limit)), ([blank, blank, range, crosses], 3600));
}

#[test]
fn the_manual_has_every_limit_with_its_default() {
    let manual = include_str!("../../../../docs/findings.md");
    for limit in Limit::ALL {
        let entry = format!("{} `{}`", limit.unit().show(limit.default_value()), limit.key());
        assert!(manual.contains(&entry), "{entry}");
    }
}

proptest! {
    #[test]
    fn settings_come_back_equal(
        changes in prop::collection::vec((prop::sample::select(Limit::ALL), -500..5000), 0..60),
        technician: String,
    ) {
        let mut settings = read(VERSION_1).unwrap();
        for (limit, value) in changes {
            let _refused = settings.limits.set(limit, value);
        }
        settings.technician = technician;
        prop_assert_eq!(read(&settings.to_json()), Ok(settings));
    }

    #[test]
    fn a_damaged_file_is_refused_or_gives_settings_that_can_be_saved(at in 0..VERSION_1.len(), byte: u8) {
        let mut bytes = VERSION_1.as_bytes().to_vec();
        bytes[at] = byte;
        if let Ok(SettingsFile { settings, .. }) = SettingsFile::read(&bytes) {
            prop_assert!(read(&settings.to_json()).is_ok());
        }
    }
}
