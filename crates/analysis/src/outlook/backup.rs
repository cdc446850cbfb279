//! How long the battery on one line carries its site's load.

use cellwire_model::{Device, LineKind, Moment, SiteLoad, typed};
use cellwire_words::findings::SENTENCES;
use cellwire_words::outlook::*;
use cellwire_words::{Phrase, say};

use super::span::duration;
use super::{TimeRange, lead, lithium};
use crate::discharge::{Discharges, Test};
use crate::{Assessment, Finding, Kind, Level, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    For(TimeRange),
    /// The site is on battery, and this is left.
    Left(TimeRange),
    Unreliable,
    NeedsRating,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backup {
    pub line: u8,
    /// As typed. While the site is on battery, as measured.
    pub load: SiteLoad,
    /// The current that the load comes to.
    pub load_ma: Option<i32>,
    pub needed_min: Option<u32>,
    pub holds: Holds,
    /// What it rests on, in a line.
    pub basis: Phrase,
    /// What it would hold when full, and without its weakest pack or string.
    pub what_ifs: Vec<Phrase>,
    pub arithmetic: Vec<Phrase>,
    /// What a full battery holds.
    pub(super) when_full: Option<TimeRange>,
}

pub(super) fn sentences(all: impl IntoIterator<Item = Option<Phrase>>) -> Phrase {
    all.into_iter().flatten().reduce(|all, next| say!(SENTENCES, all, next)).unwrap_or_default()
}

pub(super) fn left_out(names: Vec<Phrase>) -> Option<Phrase> {
    (!names.is_empty()).then(|| say!(LEFT_OUT_OF_IT, Phrase::join(names, "; ")))
}

pub(super) fn without(name: Phrase, range: Option<TimeRange>) -> Phrase {
    say!(WITHOUT, name, range.map_or(NO_BACKUP.into(), TimeRange::phrase))
}

impl Backup {
    /// "Holds 6.8 to 7.6 h at 45 A; 8 h are needed".
    pub fn headline(&self) -> Phrase {
        let load = match self.load {
            SiteLoad::Milliwatts(mw @ 10_000_000..) => typed::plain(mw / 1000) + " kW",
            load => load.into(),
        };
        let said = match self.holds {
            Holds::For(range) => say!(HOLDS, range.phrase(), load),
            Holds::Left(range) => say!(TIME_IS_LEFT, range.phrase(), load),
            Holds::Unreliable => return NOT_TO_BE_RELIED_ON.into(),
            Holds::NeedsRating => return NEEDS_A_RATING.into(),
        };
        self.needed_min.map_or(said.clone(), |minutes| say!(IS_NEEDED, said, duration(minutes)))
    }

    /// Its basis, and then its what-ifs.
    pub fn explanation(&self) -> Phrase {
        Phrase::join([self.basis.clone()].into_iter().chain(self.what_ifs.clone()), " ")
    }

    pub fn range(&self) -> Option<TimeRange> {
        if let Holds::For(range) | Holds::Left(range) = self.holds { Some(range) } else { None }
    }

    /// The low end, in thousandths of what is needed.
    pub fn permille_of_need(&self) -> Option<i32> {
        if self.holds == Holds::Unreliable {
            Some(0)
        } else {
            cellwire_model::permille(self.range()?.low, self.needed_min?)
        }
    }

    /// Watch where the range reaches under what is needed, and Act where all of it does.
    pub fn level(&self) -> Option<Level> {
        if self.holds == Holds::Unreliable { Some(Level::Act) } else { self.level_of(self.range()?) }
    }

    fn level_of(&self, range: TimeRange) -> Option<Level> {
        let needed = self.needed_min?;
        (range.low < needed).then_some(if range.high < needed { Level::Act } else { Level::Watch })
    }

    /// A discharge's own figure takes the place of the arithmetic. A trickle is no mains failure.
    fn follow(&mut self, test: &Test<'_>) {
        let Some(ma) = test.present_ma().filter(|ma| self.load_ma.is_none_or(|load| *ma > load / 2)) else { return };
        let has_ended = !test.is_bank() && test.outcomes().iter().any(|(_, it)| it.ended_after.is_some());
        let Some(left) = if has_ended { Some(0) } else { test.left_ms() }.filter(|_| self.holds != Holds::Unreliable)
        else {
            return;
        };
        let (hours, [low, high]) = (left as f64 / 3.6e6, if test.is_bank() { [0.85, 1.0] } else { [0.6, 1.15] });
        // A weak battery, or a pack that cannot be counted on, gives no more than the arithmetic says.
        let most = self.range().zip(self.load_ma);
        let most = most.map_or(f64::MAX, |(range, load)| f64::from(range.low) / 60.0 * f64::from(load) / f64::from(ma));
        self.holds = Holds::Left(TimeRange::new((hours * low).min(most), hours * high));
        (self.load, self.load_ma) = (SiteLoad::Milliamps((ma + 50) / 100 * 100), Some(ma));
        (self.basis, self.arithmetic) = (BY_THE_DISCHARGE.into(), Vec::new());
        self.what_ifs = self.when_full.iter().map(|range| say!(WHEN_FULL, range.phrase())).collect();
    }
}

impl Assessment {
    /// One for each line that has a load.
    pub fn backups(&self) -> &[Backup] {
        &self.backups
    }

    pub(crate) fn work_out_backups(&self, discharges: Discharges<'_>) -> Vec<Backup> {
        let mut findings = None;
        let of_line = |&line: &u8| {
            let installation = self.installation(line);
            let mut backup = Backup {
                line,
                load: installation.load?,
                load_ma: None,
                needed_min: installation.needed_min,
                holds: Holds::NeedsRating,
                basis: Phrase::default(),
                what_ifs: Vec::new(),
                arithmetic: Vec::new(),
                when_full: None,
            };
            let findings: &Vec<Finding> =
                findings.get_or_insert_with(|| self.findings().into_iter().filter(|it| it.is_active).collect());
            match self.site.kind_on(line)? {
                LineKind::String => lead::work_out(self, findings, &mut backup)?,
                LineKind::Bank => lithium::work_out(self, findings, &mut backup)?,
                LineKind::Board => lithium::work_out_board(self, &mut backup)?,
            }
            discharges.tests_on(line).pop().filter(Test::is_open).iter().for_each(|test| backup.follow(test));
            Some(backup)
        };
        self.site.lines.keys().filter_map(of_line).collect()
    }

    /// A battery that is being used up, or has just been tested, is judged by what it holds when full.
    pub(crate) fn too_little(&self, backup: &Backup, has_other_act: bool) -> Option<Finding> {
        let is_used =
            matches!(backup.holds, Holds::Left(_)) || self.tested.emptied.iter().any(|it| it.line() == backup.line);
        let (level, headline) = match backup.when_full.filter(|_| is_used).or(backup.range()) {
            Some(range) => {
                (backup.level_of(range)?, say!(TOO_LITTLE_BACKUP, range.phrase(), duration(backup.needed_min?)))
            }
            None if backup.holds == Holds::Unreliable && !has_other_act && !is_used => {
                (Level::Act, GIVES_NO_BACKUP.into())
            }
            None => return None,
        };
        let kind = self.site.kind_on(backup.line)?;
        let subject = if kind == LineKind::Board {
            Subject::Device(Device::Board.on(backup.line))
        } else {
            Subject::Line(backup.line)
        };
        let advice = if level == Level::Watch && kind == LineKind::String { DO_TEST_BACKUP } else { DO_MORE_BACKUP };
        let now = Moment { frame: self.site.frames.saturating_sub(1), time: self.site.time };
        // What has caused it leads.
        Some(
            Finding::of_test(subject, level, 1, [headline, backup.basis.clone(), advice.into()], [now; 2])
                .of_kind(Kind::Backup),
        )
    }
}
