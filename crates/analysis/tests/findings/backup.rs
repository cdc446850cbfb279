//! How long a site holds.

use cellwire_analysis::{Holds, Judgement, Rules};
use cellwire_codec::eb90::{Answer, MONITOR};
use cellwire_model::SiteLoad;
use cellwire_terms::{Severity, Term};
use cellwire_words::Lang;

use crate::model::backup::{loaded, makers_tables, measured, modelled};
use crate::support::{Bench, described};

#[test]
fn a_new_battery_is_never_given_more_than_its_makers_time_nor_far_less() {
    let Some(trials) = makers_tables() else { return };
    assert!(trials.0.len() > 40);
    for trial in trials.0 {
        assert!(
            !trial.is_flattered() && trial.said.is_some_and(|it| f64::from(it.high) >= 0.7 * trial.true_min),
            "{trial:?}"
        );
    }
}

#[test]
fn measured_and_modelled_sites_hold_as_long_as_is_said() {
    for trials in measured().into_iter().chain([modelled(5000, 100)]) {
        assert!(trials.meet_their_aims(), "{trials}");
    }
}

/// Full packs of 100 Ah, of which those in `off` cannot discharge.
fn bank(packs: u8, off: &[u8], amps: f64, needed_min: Option<u32>) -> Bench {
    let mut rules = loaded(Rules::default(), "bank", amps);
    rules.description.installations.values_mut().for_each(|it| it.needed_min = needed_min);
    let mut bench = Bench::new(rules);
    bench.rounds(3, |bench| {
        (1..=packs).fold(bench, |bench, address| {
            let states = [(Severity::State, Term::DischargeMosfet)];
            bench
                .alarms(address, &states[..off.contains(&address).into()])
                .pack(address, |it| it.remaining_mah = 100_000)
        })
    });
    bench
}

fn said(bench: &Bench) -> Vec<String> {
    let backup = &bench.analysis.assessment().backups()[0];
    [&backup.headline()].into_iter().chain(&backup.what_ifs).map(|it| it.render(Lang::English)).collect()
}

#[test]
fn a_bank_holds_its_charge_less_the_reserve_and_too_little_is_a_finding() {
    // 4 × 95 Ah over 50 A are 7.6 h.
    let short = bank(4, &[], 50.0, Some(480));
    assert_eq!(said(&short), ["Holds 6.6 to 7.6 h at 50 A; 8 h are needed", "If Pack 1 drops out: 5 to 5.7 h."]);
    let verdicts = [360, 420, 480].map(|minutes| bank(4, &[], 50.0, Some(minutes)).verdict());
    assert_eq!(verdicts, [Judgement::Clear, Judgement::Watch, Judgement::Act]);
    assert_eq!(said(&bank(4, &[2], 50.0, None))[0], "Holds 5 to 5.7 h at 50 A");
}

#[test]
fn packs_that_are_off_or_would_trip_cannot_be_relied_on_and_no_load_gives_no_figure() {
    for bench in [bank(1, &[1], 20.0, None), bank(2, &[1], 150.0, None)] {
        assert_eq!(bench.analysis.assessment().backups()[0].holds, Holds::Unreliable);
    }
    assert_eq!(Bench::default().rounds(3, |bench| bench.pack(1, |_| {})).analysis.assessment().backups(), []);
}

#[test]
fn strings_in_parallel_add_up_and_one_with_a_failed_block_is_left_out() {
    let range = |load, failed_mv| {
        let mut rules =
            loaded(described(|it| (it.rated_mah, it.reference_uohm) = (Some(100_000), Some(4000))), "string", 0.0);
        rules.description.installations.values_mut().for_each(|it| it.load = Some(load));
        let (mut bench, mut mv) = (Bench::new(rules), [13_500; 8]);
        mv[6] = failed_mv;
        bench.rounds(3, |bench| bench.blocks(&mv).sensor(MONITOR, Answer::StringVoltage { mv: 54_000 }));
        bench.resistances(&[4000; 8]).next().analysis.assessment().backups()[0].range().unwrap()
    };
    // 20 A is the 10-hour current of both, and twice that of one. Makers give 4.2 h for that.
    assert_eq!(range(SiteLoad::Milliamps(20_000), 13_500).high, 600);
    assert!((240..=270).contains(&range(SiteLoad::Milliamps(20_000), 11_300).high));
    assert!((570..=630).contains(&range(SiteLoad::Milliwatts(950_000), 13_500).high));
}
