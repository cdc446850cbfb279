//! The one line that stands above all else.

use cellwire_model::Device;
use cellwire_words::causes::*;
use cellwire_words::findings::*;
use cellwire_words::wear::EARLIER;
use cellwire_words::{Phrase, Text, say};

use super::{Fact, Finding, Kind, Level};
use crate::Assessment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// A battery is failing, unsafe, or gives no backup.
    Act,
    Watch,
    /// What matters was checked, and passed.
    Clear,
    /// Nothing is wrong so far, but something that matters was not checked.
    Unknown,
}

impl Judgement {
    /// The worst first. What was not checked may be worse than what was.
    pub const ALL: [Self; 4] = [Self::Act, Self::Watch, Self::Unknown, Self::Clear];

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|judgement| judgement.id() == id)
    }

    /// As in `data-verdict` and Export findings.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Act => "act",
            Self::Watch => "watch",
            Self::Clear => "clear",
            Self::Unknown => "unknown",
        }
    }

    pub const fn text(self) -> Text {
        match self {
            Self::Act => ACT,
            Self::Watch => WATCH,
            Self::Clear => CLEAR,
            Self::Unknown => UNKNOWN,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub judgement: Judgement,
    /// The judgement, where it is Act or Watch.
    pub level: Option<Level>,
    /// The worst active finding's headline, or what is missing, or what was found to be sound.
    pub headline: Phrase,
    /// What would settle a verdict that is Unknown.
    pub next_step: Option<Phrase>,
    /// The line, and the field of its description, that the step is about.
    pub asks: Option<(u8, Fact)>,
    /// "2 to act on · 1 to watch · 1 past · 2 not checked".
    pub counts: Phrase,
    /// Whether the judgement is Clear.
    pub is_clear: bool,
}

impl Assessment {
    pub fn verdict(&self) -> Verdict {
        let (findings, gaps) = (self.findings(), self.gaps());
        let active = |level| findings.iter().filter(|found| found.is_active && found.level == level).count();
        let past = findings.iter().filter(|found| !found.is_active).count();
        let counts: [(Text, usize); 4] = [
            (COUNT_ACT, active(Level::Act)),
            (COUNT_WATCH, active(Level::Watch)),
            (COUNT_PAST, past),
            (COUNT_UNCHECKED, gaps.len()),
        ];
        let counts = counts.into_iter().filter(|(_, count)| *count > 0).map(|(text, count)| say!(text, count));
        let mut active = findings.iter().filter(|found| found.is_active);
        let (first, worst) = (active.clone().next(), active.find(|found| !self.is_a_lost_line(found)));
        let missing = gaps.into_iter().find(|gap| gap.step.is_some());
        let asks = missing.as_ref().and_then(|gap| gap.asks).filter(|_| first.is_none());
        let missing = missing.and_then(|gap| Some((gap.headline, gap.step?)));
        let (judgement, headline, next_step) = match (worst, first, missing) {
            (Some(worst), ..) => {
                let judgement = if worst.level == Level::Act { Judgement::Act } else { Judgement::Watch };
                (judgement, worst.headline.clone(), None)
            }
            (_, Some(silence), _) => (Judgement::Unknown, silence.headline.clone(), Some(silence.advice.clone())),
            (.., Some((headline, step))) => (Judgement::Unknown, headline, Some(step.into())),
            _ if !self.has_checked_a_battery() => (Judgement::Unknown, NOTHING_CHECKED.into(), Some(GET_VALUES.into())),
            _ if past > 0 => (Judgement::Clear, say!(EARLIER, findings[0].headline.clone()), None),
            _ => (Judgement::Clear, self.all_sound(), None),
        };
        Verdict {
            judgement,
            level: worst.map(|found| found.level),
            headline,
            next_step,
            asks,
            counts: Phrase::join(counts, " · "),
            is_clear: judgement == Judgement::Clear,
        }
    }

    /// A line on which nothing answers says nothing of its batteries, for better or worse.
    fn is_a_lost_line(&self, found: &Finding) -> bool {
        found.kind == Kind::Silent && self.is_lost(found.subject.line())
    }

    /// "4 packs, 24 blocks: all sound".
    fn all_sound(&self) -> Phrase {
        let site = self.site();
        let packs = site.packs.keys().filter(|id| matches!(id.device, Device::Pack(_))).count();
        let kinds = [
            (packs, ONE_PACK, PACKS),
            (site.packs.len() - packs, ONE_BANK, BANKS),
            (site.sensors.len(), ONE_BLOCK, BLOCKS),
            (site.boards.len(), ONE_BOARD, BOARDS),
        ];
        let total: usize = kinds.iter().map(|(count, ..)| count).sum();
        let found = kinds.into_iter().filter(|(count, ..)| *count > 0);
        let found = found.map(|(count, one, many)| if count == 1 { one.into() } else { say!(many, count) });
        let Some(found) = found.reduce(|list, next| say!(STATE_AND_FLOW, list, next)) else {
            return NOTHING_FOUND.into();
        };
        let sound = say!(if total == 1 { IS_SOUND } else { ALL_SOUND }, found);
        if site.lines.keys().all(|line| self.is_closed(*line)) { say!(WHEN_LAST_READ, sound) } else { sound }
    }
}
