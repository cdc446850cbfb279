//! The unit that is most worn.

use cellwire_model::{Device, DeviceId, Measure, Nameplate, permille};
use cellwire_words::outlook::{HAS_CAPACITY, HAS_RISEN};
use cellwire_words::{Phrase, say};

use crate::{Assessment, BlockWear};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Health {
    /// Of the rated capacity. For a resistance it is only a figure to sort by.
    pub permille: i32,
    /// "Pack 2: 85.0 % of its capacity".
    pub text: Phrase,
}

impl Assessment {
    /// That of a pack, or of the string that a block is in.
    pub fn nameplate(&self, id: DeviceId) -> Nameplate {
        match id.device {
            Device::Sensor(_) => self.string_nameplate(id.line, self.layout(id.line).string_of(id.device)),
            _ => self.rules.description.nameplate(&self.site, id),
        }
    }

    /// `None` where no capacity is known, and no resistance has a reference.
    pub fn worst_health(&self) -> Option<Health> {
        let capacity = |id, permille| Health {
            permille,
            text: say!(HAS_CAPACITY, self.name(id), Measure::Percent.show(permille)),
        };
        let packs = self.site.packs.iter().filter_map(|(id, pack)| {
            let (plate, values) = (self.nameplate(*id), pack.values()?);
            let tested = self.last_test(*id, plate.installed_at()).filter(|test| !test.at_least);
            let rated = values.full_mah.zip(plate.rated_mah).and_then(|(full, rated)| permille(full, rated));
            let own = || values.soh_permille()?.try_into().ok();
            Some(capacity(*id, tested.map(|test| test.permille).or(rated).or_else(own)?))
        });
        let boards = self
            .site
            .boards
            .iter()
            .filter_map(|(id, board)| Some(capacity(*id, board.gauge()?.soh_permille()?.try_into().ok()?)));
        let of_block = |block: BlockWear| {
            // A rise of 50 % is held as grave as 80 % of the capacity.
            let risen = |rise: i32| Health {
                permille: 1000 - rise / 5 * 2,
                text: say!(HAS_RISEN, self.name(block.id), Measure::Percent.signed(rise)),
            };
            let tested = block.test.filter(|test| !test.at_least).map(|test| capacity(block.id, test.permille));
            let open = block.is_over_range.then(|| Health {
                permille: 0,
                text: say!(cellwire_words::frames::LABELLED, self.name(block.id), cellwire_terms::Term::OverRange),
            });
            [tested, block.rise_permille().map(risen), open].into_iter().flatten()
        };
        let strings = self
            .site
            .lines
            .keys()
            .flat_map(|&line| (0..self.layout(line).strings()).map(move |string| self.wear(line, string)));
        packs
            .chain(boards)
            .chain(strings.flat_map(|wear| wear.blocks).flat_map(of_block))
            .min_by_key(|health| health.permille)
    }
}
