//! How often a live site is drawn.

use cellwire_app::Slot;
use cellwire_decode::Millis;

use crate::laptop::Laptop;
use crate::world::string;

const STEP_MS: Millis = 10;

fn watching(sensors: u8) -> Laptop {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, sensors));
    laptop.wait(60_000);
    laptop
}

/// From one drawing to the next, while the user scrolls whenever `scrolls` says so of the time since the first.
fn between_drawings(laptop: &mut Laptop, scrolls: impl Fn(Millis) -> bool) -> Millis {
    let revision = |laptop: &Laptop| laptop.core().revision(Slot::Visit);
    let before = revision(laptop);
    assert!(laptop.wait_until(5000, |laptop| revision(laptop) != before));
    let (drawn, at) = (revision(laptop), laptop.now);
    while revision(laptop) == drawn && laptop.now - at < 5000 {
        if scrolls(laptop.now - at) {
            laptop.scroll();
        }
        laptop.wait(STEP_MS);
    }
    laptop.now - at
}

#[test]
fn a_large_site_is_not_drawn_under_the_users_hand_yet_never_two_seconds_late() {
    let mut laptop = watching(240);
    let at_rest = between_drawings(&mut laptop, |_| false);
    let pressed_at = at_rest - 2 * STEP_MS;
    assert!(between_drawings(&mut laptop, |ms| ms == pressed_at) > pressed_at + 300);
    assert!((at_rest + 300..2000).contains(&between_drawings(&mut laptop, |_| true)));
    assert_eq!(between_drawings(&mut laptop, |ms| ms == 0), at_rest);
}

#[test]
fn a_small_site_keeps_its_pace() {
    assert!(between_drawings(&mut watching(4), |_| true) < 250);
}
