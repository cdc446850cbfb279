//! A row of a table as a frame, so that a log keeps it, and a finding can point to it.
//!
//! Its bytes are entries: an [`Item`], a figure, and the text of the cell that the figure was read from.

mod readings;
mod states;

use std::ops::Range;

use cellwire_codec::{Field, Scale, Term, Value};
use cellwire_model::{Device, Role};

pub(crate) use self::readings::readings;
pub use self::states::{flow_of, is_all_well};
use crate::Context;

macro_rules! items {
    ($($(#[$doc:meta])* $name:ident $term:ident $decimals:literal $unit:literal;)*) => {
        /// What an entry holds. A measured figure counts thousandths of V, A, °C, mΩ, Ah or %.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Item { $($(#[$doc])* $name),* }

        const ITEMS: &[(Item, Term, Scale)] = &[$((Item::$name, Term::$term, Scale::new($decimals, $unit))),*];
    };
}

items! {
    /// The entries behind one of these three are about that device.
    Pack Pack 0 "";
    Block Sensor 0 "";
    Monitor Monitor 0 "";
    /// The row has only a part of a reading. A later row has the whole.
    Part Record 0 "";
    Time Clock 0 "";
    Voltage PackVoltage 3 "V";
    /// In µV.
    BlockVoltage Voltage 6 "V";
    Cell Cell 3 "V";
    LowestCell LowestCell 3 "V";
    HighestCell HighestCell 3 "V";
    Current Current 3 "A";
    Temperature Temperature 3 "°C";
    BoardTemperature BmsTemperature 3 "°C";
    Resistance Resistance 3 "mΩ";
    OverRange OverRange 0 "";
    Soc Soc 3 "%";
    Soh Soh 3 "%";
    Remaining Remaining 3 "Ah";
    Full Full 3 "Ah";
    Design Design 3 "Ah";
    Cycles Cycles 3 "";
    Serial SerialNumber 0 "";
    Model DeviceName 0 "";
    /// A word such as `Dischg`.
    State SystemState 0 "";
    /// A word such as `Normal` or `OV`.
    Alarm Alarms 0 "";
}

const HEAD_LEN: usize = 6;

/// Appends an entry to a row. A long text is cut.
#[inline]
pub fn put(row: &mut Vec<u8>, item: Item, figure: i32, text: &str) {
    let ([a, b, c, d], len) = (figure.to_le_bytes(), text.floor_char_boundary(u8::MAX.into()));
    row.extend_from_slice(&[item as u8, a, b, c, d, len as u8]);
    row.extend_from_slice(&text.as_bytes()[..len]);
}

struct Entry {
    item: Item,
    figure: i32,
    text: Range<usize>,
}

impl Entry {
    fn device(&self) -> Option<Device> {
        match self.item {
            Item::Pack => Some(Device::Pack(self.figure as u8)),
            Item::Block => Some(Device::Sensor(self.figure as u8)),
            Item::Monitor => Some(Device::Monitor),
            _ => None,
        }
    }

    fn text<'a>(&self, row: &'a [u8]) -> &'a str {
        row.get(self.text.clone()).and_then(|text| str::from_utf8(text).ok()).unwrap_or_default()
    }
}

fn entries(row: &[u8]) -> impl Iterator<Item = Entry> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let [item, a, b, c, d, len] = *row.get(at..)?.first_chunk()?;
        let text = at + HEAD_LEN..at + HEAD_LEN + usize::from(len);
        at = text.end;
        Some(Entry { item: ITEMS.get(usize::from(item))?.0, figure: i32::from_le_bytes([a, b, c, d]), text })
    })
}

pub(crate) fn devices(row: &[u8]) -> impl Iterator<Item = Device> {
    entries(row).filter_map(|entry| entry.device())
}

pub(crate) fn context(row: &[u8]) -> Context {
    Context { role: Role::Report, device: devices(row).next(), ..Context::default() }
}

/// The cells that were read, as the file has them.
pub(crate) fn text(row: &[u8]) -> String {
    entries(row).map(|entry| entry.text(row)).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" | ")
}

pub(crate) fn fields(row: &[u8]) -> Vec<Field> {
    let (mut fields, mut records, mut cells) = (Vec::new(), 0.., 0..);
    let (is_of_one, mut is_of_a_pack) = (devices(row).nth(1).is_none(), false);
    for entry in entries(row).filter(|entry| entry.item != Item::Part) {
        let (_, term, scale) = ITEMS[entry.item as usize];
        let depth = u8::from(!is_of_one && records.start > 0);
        let (name, depth, value) = match entry.item {
            Item::Pack | Item::Block | Item::Monitor if !is_of_one => {
                (Term::Record.nth(records.next().unwrap_or_default()), 0, Value::Group)
            }
            Item::Pack | Item::Block | Item::Monitor => {
                is_of_a_pack = entry.item == Item::Pack;
                (Term::Address.name(), 0, Value::Text(entry.text(row).into()))
            }
            Item::Cell => {
                (term.nth(cells.next().unwrap_or_default()), depth, Value::Quantity(scale.of(entry.figure.into())))
            }
            Item::Voltage if !is_of_a_pack => {
                (Term::StringVoltage.name(), depth, Value::Quantity(scale.of(entry.figure.into())))
            }
            _ if scale == Scale::PLAIN => (term.name(), depth, Value::Text(entry.text(row).into())),
            _ => (term.name(), depth, Value::Quantity(scale.of(entry.figure.into()))),
        };
        if !entry.text.is_empty() || value == Value::Group {
            fields.push(Field::new(name, depth, entry.text, value));
        }
    }
    fields
}
