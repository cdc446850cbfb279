//! What only the user can tell, and the verdict waits for.

use cellwire_model::{Chemistry, Measure};
use cellwire_words::causes::FIND_THE_SENSORS;
use cellwire_words::wear::*;
use cellwire_words::{Phrase, say};

use super::Subject;
use super::coverage::Gap;
use crate::Assessment;

/// A field of the site's description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    Chemistry,
    BlockSize,
    Blocks,
    Clamp,
    Reference,
}

impl Assessment {
    /// What was assumed of a line, or does not fit what was typed.
    pub(super) fn doubted_facts(&self, line: u8) -> Vec<Gap> {
        let (limits, mut gaps) = (self.limits(), Vec::new());
        let name = || self.unit_name(Subject::Line(line));
        let is_lto = |id: &_| limits.chemistry.is_none() && self.chemistry(*id) == Chemistry::Lto;
        if let lto @ [_, ..] = &self.site.packs_on(line).map(|(id, _)| id).filter(is_lto).collect::<Vec<_>>()[..] {
            gaps.push(Gap::plain(say!(MAY_BE_LTO, self.who(lto)), CHOOSE_THE_CHEMISTRY).asking(line, Fact::Chemistry));
        }
        if let Some(size) = self.stated_block_size(line).filter(|_| limits.block_size.is_none()) {
            gaps.push(
                Gap::plain(say!(MAY_BE_RARE, name(), size.volts()), CHOOSE_THE_SIZE).asking(line, Fact::BlockSize),
            );
        }
        if let Some((found, expected)) = self.missing_blocks(line) {
            gaps.push(
                Gap::plain(say!(ONLY_SO_MANY_BLOCKS, found, expected), FIND_THE_SENSORS).asking(line, Fact::Blocks),
            );
        }
        if self.tested.unclamped.contains(&line) {
            gaps.push(Gap::plain(say!(CLAMP_UNKNOWN, name()), CHOOSE_THE_CLAMP).asking(line, Fact::Clamp));
        }
        gaps
    }

    /// How many blocks have answered and how many there are, where some have not.
    pub fn missing_blocks(&self, line: u8) -> Option<(usize, usize)> {
        let (layout, found) = (self.layout(line), self.site.sensors_on(line).count());
        let strings = self.installation(line).strings.unwrap_or(layout.strings());
        Some((found, usize::from(layout.blocks?) * usize::from(strings)))
            .filter(|(found, all)| (1..*all).contains(found))
    }

    /// The strings whose resistances were read, and have nothing to be held against.
    pub(super) fn unknown_wear(&self, line: u8) -> Vec<Gap> {
        let (mut gaps, mut unknown) = (Vec::new(), Vec::new());
        for string in 0..self.layout(line).strings() {
            let (wear, name) = (self.wear(line, string), self.unit_name(self.string_subject(line, string)));
            match (wear.usual(|block| block.uohm.filter(|_| block.read_earlier.is_none())), wear.wrong_uohm) {
                (Some(uohm), Some(wrong)) => {
                    let what =
                        say!(REFERENCE_TOO_HIGH, name, Measure::Milliohms.show(wrong), Measure::Milliohms.show(uohm));
                    gaps.push(Gap::plain(what, CHECK_THE_REFERENCE));
                }
                (Some(_), None) if !wear.is_known => unknown.push(name),
                _ => {}
            }
        }
        if !unknown.is_empty() {
            let what = say!(WEAR_NOT_KNOWN, Phrase::join(unknown, ", "));
            gaps.push(Gap { headline: WEAR_UNKNOWN.into(), ..Gap::plain(what, GIVE_A_REFERENCE) });
        }
        gaps.into_iter().map(|gap| gap.asking(line, Fact::Reference)).collect()
    }
}
