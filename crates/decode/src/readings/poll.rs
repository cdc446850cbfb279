//! Puts together one poll of a pack whose map is certain. Its replies may come in any order, and some never.

use cellwire_codec::modbus::{Block, Map, Registers};
use cellwire_codec::{Misfit, Protocol, Status, Telemetry};
use cellwire_model::Millis;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Poll {
    registers: Registers,
    /// Whether it has replies that came before its map was proved.
    is_holding: bool,
    /// Whether its cells have been handed out since its last voltage came.
    has_given_cells: bool,
    /// How many kinds of value it last handed out.
    kinds_given: usize,
    /// The status that it last handed out, and the block that brought it.
    status_given: Option<(Status, Option<(u8, u16)>)>,
}

fn kinds(pack: &Telemetry) -> usize {
    let figures =
        [pack.voltage_mv.is_some(), pack.current_ma.is_some(), pack.remaining_mah.is_some(), pack.cycles.is_some()];
    figures
        .into_iter()
        .chain([!pack.cells_mv.is_empty(), !pack.temperatures.is_empty()])
        .filter(|is_there| *is_there)
        .count()
}

impl Poll {
    /// A status of several replies counts once a poll. Else one damaged reply would confirm itself in the next.
    fn is_news(&mut self, status: &Status, block: Option<&Block>) -> bool {
        let place = block.map(|it| (it.function, it.start));
        let is_news = self.status_given.as_ref().is_none_or(|(given, from)| given != status || *from == place);
        if is_news {
            self.status_given = Some((status.clone(), place));
        }
        is_news
    }

    /// Keeps a reply until a later one proves the map.
    pub fn hold(&mut self, block: Block, time: Option<Millis>) {
        self.registers.put(block, time);
        self.is_holding = true;
    }

    /// Takes the blocks of one reply. A poll's values are handed out once, with its last cell.
    pub fn take(&mut self, map: Map, mut blocks: Vec<Block>, time: Option<Millis>) -> Option<Telemetry> {
        blocks.iter().for_each(|block| self.registers.put(block.clone(), time));
        if std::mem::take(&mut self.is_holding) {
            blocks = self.registers.blocks().to_vec();
        }
        let own: Vec<Telemetry> = blocks.iter().filter_map(|block| map.read_part(block)).collect();
        let mut all = map.read(self.registers.blocks())?;
        let has = |test: fn(&Telemetry) -> bool| own.iter().any(test);
        let ends_the_cells =
            !all.cells_mv.is_empty() && blocks.iter().any(|it| map.has_last_cell(it, all.cells_mv.len()));
        // A master that never asks for the cells must not hold back the rest.
        let lacks_cells = has(|it| it.voltage_mv.is_some()) && !std::mem::take(&mut self.has_given_cells);
        let is_due = ends_the_cells || lacks_cells || kinds(&all) > self.kinds_given;
        // Only an address speaks for a Modbus map, so there the cells must add up too.
        let is_credible = match all.check() {
            Err(Misfit::CellSum { .. }) => matches!(Protocol::of(map), Protocol::Blocks(_)),
            checked => checked.is_ok(),
        };
        let status = all.status.take().filter(|_| has(|it| it.status.is_some()));
        let status = status.filter(|status| self.is_news(status, blocks.first()));
        let texts = if has(|it| !it.texts.is_empty()) { std::mem::take(&mut all.texts) } else { Vec::new() };
        let counters = if has(|it| !it.counters.is_empty()) { std::mem::take(&mut all.counters) } else { Vec::new() };
        let mut told = Telemetry::default();
        if is_due && is_credible && all.has_values() {
            (self.kinds_given, self.has_given_cells) = (kinds(&all), self.has_given_cells || ends_the_cells);
            told = all;
        } else if !all.has_values() || has(|it| it.design_mah.is_some()) {
            (told.design_mah, told.soh_centi_pct) = (all.design_mah, all.soh_centi_pct);
        }
        (told.status, told.texts, told.counters) = (status, texts, counters);
        Some(told)
    }
}
