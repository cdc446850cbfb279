//! What must be bought. Nothing is, for a joint, a probe, a sense wire, imbalance or an undecided cell.

use cellwire_model::{Device, DeviceId, Millis, Nameplate, YEAR, typed};
use cellwire_words::outlook::*;
use cellwire_words::{Phrase, Text, say};

use crate::{Assessment, Cause, Finding, Kind, Level, Subject};

/// With more failed blocks than this, the string goes.
const MOST_SINGLE_BLOCKS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Item {
    Block,
    String,
    Pack,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderLine {
    pub line: u8,
    pub what: Item,
    pub count: usize,
    /// "Narada GFM-100 12 V 100 Ah", and how many of it: a string is all of its blocks.
    pub model: Phrase,
    pub pieces: usize,
    /// Those that it replaces.
    pub devices: Vec<Device>,
    /// The count, the model and the reason.
    pub text: Phrase,
    /// The keys of the findings that it settles.
    pub settles: Vec<String>,
}

fn has_failed(found: &Finding) -> bool {
    use Kind::*;
    let can_be_mended =
        matches!(found.cause, Some(Cause::SenseWire | Cause::Resistance | Cause::Behind | Cause::Ahead));
    let is_spent =
        matches!(found.kind, BlockVoltage | Resistance | ResistanceOverRange | Worn | Tested | Capacity | CapacityLoss);
    let has_a_bad_cell = matches!(found.cause, Some(Cause::LowCapacity | Cause::SelfDischarge));
    found.is_active && found.level == Level::Act && (is_spent && !can_be_mended || has_a_bad_cell)
}

/// "Narada GFM-100 12 V 100 Ah", or as much of that as is known.
fn model(kind: Text, plate: &Nameplate, volts: Option<u8>) -> Phrase {
    let name = format!("{} {}", plate.maker, plate.model);
    let name = if plate.model.is_empty() { kind.into() } else { Phrase::from(name.trim()) };
    let figures = [volts.map(|volts| format!("{volts} V")), plate.rated_mah.map(|mah| typed::plain(mah) + " Ah")];
    Phrase::join([name].into_iter().chain(figures.into_iter().flatten().map(Phrase::from)), " ")
}

impl Assessment {
    /// Line by line.
    pub fn order(&self) -> Vec<OrderLine> {
        let failed: Vec<Finding> = self.findings().into_iter().filter(has_failed).collect();
        let mut order = Vec::new();
        for &line in self.site.lines.keys() {
            order.extend((0..self.layout(line).strings()).filter_map(|string| self.for_string(line, string, &failed)));
            order.extend(self.for_packs(line, &failed));
        }
        order
    }

    fn names(&self, devices: &[Device], line: u8) -> Phrase {
        Phrase::join(devices.iter().map(|device| self.name(device.on(line))), "; ")
    }

    fn for_string(&self, line: u8, string: u8, failed: &[Finding]) -> Option<OrderLine> {
        let blocks: Vec<Device> = self.blocks_of(line, string).map(|(id, _)| id.device).collect();
        let whole = [self.string_subject(line, string), Subject::Device(Device::Monitor.on(line))];
        let is_of = |found: &Finding, device: &Device| found.subject == Subject::Device(device.on(line));
        let own: Vec<&Finding> = failed
            .iter()
            .filter(|it| whole.contains(&it.subject) || blocks.iter().any(|block| is_of(it, block)))
            .collect();
        let bad: Vec<Device> =
            blocks.iter().copied().filter(|block| own.iter().any(|found| is_of(found, block))).collect();
        let (wear, settles) =
            (own.first().map(|_| self.wear(line, string))?, own.iter().map(|it| it.key.clone()).collect());
        let model =
            model(A_BLOCK, &self.string_nameplate(line, string), self.block_size(line).map(|size| size.volts()));
        let why = match () {
            _ if own.iter().any(|found| whole.contains(&found.subject)) => WORN_AS_A_WHOLE.into(),
            _ if bad.len() > MOST_SINGLE_BLOCKS => say!(TOO_MANY_FAILED, self.names(&bad, line)),
            _ if wear.age > Some(Millis::from(wear.life_years) * YEAR / 2) => {
                say!(PAST_HALF_ITS_LIFE, self.names(&bad, line))
            }
            _ => {
                let (count, text) = (bad.len(), say!(ORDER_BLOCKS, bad.len(), model.clone(), self.names(&bad, line)));
                return Some(OrderLine {
                    line,
                    what: Item::Block,
                    count,
                    model,
                    pieces: count,
                    devices: bad,
                    text,
                    settles,
                });
            }
        };
        let pieces = self.layout(line).blocks.map_or(blocks.len(), usize::from);
        let text = say!(ORDER_STRING, self.unit_name(whole[0]), pieces, model.clone(), why);
        Some(OrderLine { line, what: Item::String, count: 1, model, pieces, devices: blocks, text, settles })
    }

    /// One for each model.
    fn for_packs(&self, line: u8, failed: &[Finding]) -> Vec<OrderLine> {
        let mut groups: Vec<(Phrase, Vec<Device>, Vec<String>)> = Vec::new();
        let boards = self.site.boards.keys().copied().filter(|id| id.line == line);
        for id in self.site.packs_on(line).map(|(id, _)| id).chain(boards) {
            let keys: Vec<String> =
                failed.iter().filter(|it| it.subject == Subject::Device(id)).map(|it| it.key.clone()).collect();
            let Some(model) = keys.first().map(|_| self.pack_model(id)) else { continue };
            match groups.iter_mut().find(|(other, ..)| *other == model) {
                Some((_, devices, settles)) => {
                    devices.push(id.device);
                    settles.extend(keys);
                }
                None => groups.push((model, vec![id.device], keys)),
            }
        }
        let order_line = |(model, devices, settles): (Phrase, Vec<Device>, _)| {
            let (count, text) =
                (devices.len(), say!(ORDER_PACKS, devices.len(), model.clone(), self.names(&devices, line)));
            OrderLine { line, what: Item::Pack, count, model, pieces: count, devices, text, settles }
        };
        groups.into_iter().map(order_line).collect()
    }

    /// As typed, else as it reports.
    fn pack_model(&self, id: DeviceId) -> Phrase {
        let mut plate = self.rules.description.nameplate(&self.site, id);
        let Some(pack) = self.site.packs.get(&id) else { return model(BOARDS_BATTERY, &plate, None) };
        if plate.model.is_empty() {
            plate.model = pack.details.full_model().unwrap_or_default();
        }
        plate.rated_mah = plate.rated_mah.or(pack.values().and_then(|it| it.design_mah?.try_into().ok()));
        model(A_PACK, &plate, None)
    }
}
