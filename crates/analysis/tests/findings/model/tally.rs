//! The confusion table.

use std::collections::BTreeMap;
use std::fmt;

use super::Case;

pub struct Tally(pub Vec<Case>);

impl Case {
    fn is_sound(&self) -> bool {
        self.planted == "sound"
    }

    fn is_named(&self) -> bool {
        self.named.contains(&self.planted)
    }

    /// A leak too slow to be seen at rest leaves a cell that is behind, and one visit can tell no more.
    fn is_named_wrongly(&self) -> bool {
        let is_fair = |id: &&str| {
            *id == self.planted || (self.planted, *id, self.can_show) == ("self-discharge", "behind", false)
        };
        !self.named_elsewhere.is_empty() || !self.named.iter().all(is_fair)
    }
}

impl Tally {
    fn count(&self, is_it: impl Fn(&Case) -> bool) -> usize {
        self.0.iter().filter(|case| is_it(case)).count()
    }

    /// Each aim: what it is, how many cases miss it, of how many, and how many in a hundred may.
    fn aims(&self) -> [(&'static str, usize, usize, usize); 5] {
        let (sound, showing) = (self.count(Case::is_sound), self.count(|it| it.can_show));
        [
            ("sound, but Act at some time", self.count(|it| it.is_sound() && it.was_ever_act), sound, 0),
            ("sound, but not Clear", self.count(|it| it.is_sound() && it.verdict != "clear"), sound, 5),
            (
                "unsafe, but Clear",
                self.count(|it| it.is_unsafe && it.verdict == "clear"),
                self.count(|it| it.is_unsafe),
                0,
            ),
            ("shown by the data, but not named", self.count(|it| it.can_show && !it.is_named()), showing, 5),
            ("named wrongly", self.count(Case::is_named_wrongly), self.count(|it| !it.is_sound()), 1),
        ]
    }

    pub fn meets_its_aims(&self) -> bool {
        self.aims().iter().all(|(_, missed, of, percent)| missed * 100 <= of * percent)
    }

    /// The cases that count against an aim.
    pub fn misses(&self) -> impl Iterator<Item = String> {
        let is_a_miss = |it: &&Case| {
            let is_wrong = if it.is_sound() {
                it.was_ever_act || it.verdict != "clear"
            } else {
                it.is_unsafe && it.verdict == "clear"
            };
            is_wrong || it.is_named_wrongly() || it.can_show && !it.is_named()
        };
        self.0
            .iter()
            .filter(is_a_miss)
            .map(|it| format!("seed {}, {}: {} {:?}", it.seed, it.planted, it.verdict, it.headlines))
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows: BTreeMap<&str, Vec<&Case>> = BTreeMap::new();
        self.0.iter().for_each(|case| rows.entry(case.planted).or_default().push(case));
        writeln!(out, "{:22} cases  clear  unknown  watch    act  can show  named  named as", "planted")?;
        for (planted, cases) in rows {
            let count = |is_it: &dyn Fn(&Case) -> bool| cases.iter().filter(|case| is_it(case)).count();
            let [clear, unknown, watch, act] =
                ["clear", "unknown", "watch", "act"].map(|id| count(&|it| it.verdict == id));
            let (showing, named) = (count(&|it| it.can_show), count(&|it| it.can_show && it.is_named()));
            let mut names: BTreeMap<&str, usize> = BTreeMap::new();
            cases
                .iter()
                .flat_map(|it| it.named.iter().chain(&it.named_elsewhere))
                .for_each(|id| *names.entry(id).or_default() += 1);
            let all = cases.len();
            writeln!(
                out,
                "{planted:22} {all:5} {clear:6} {unknown:8} {watch:6} {act:6} {showing:9} {named:6}  {names:?}"
            )?;
        }
        self.aims()
            .iter()
            .try_for_each(|(aim, missed, of, percent)| writeln!(out, "{aim}: {missed} of {of}, at most {percent} %"))
    }
}
