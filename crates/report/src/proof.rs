//! From a figure back to the bytes that it was read from.

use cellwire_codec::{Field, Name, Term, Value};
use cellwire_site::{DeviceId, Seen};

/// A frame of the log, and the field of it that holds a figure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub frame: usize,
    device: Option<DeviceId>,
    /// What the field may be called, the likeliest first.
    names: Vec<Name>,
}

impl Proof {
    pub(crate) fn new(frame: usize, device: Option<DeviceId>, names: Vec<Name>) -> Self {
        Self { frame, device, names }
    }

    /// Its place in `seen.fields()`. Where no field has the name, that of the device's record, if there is one.
    pub fn field(&self, seen: &Seen<'_>) -> Option<usize> {
        let fields = seen.fields();
        let record = self.record(seen, &fields);
        let within = record.map_or(0..fields.len(), |start| {
            let inner = fields[start + 1..].iter().take_while(|field| field.depth > fields[start].depth);
            start..start + 1 + inner.count()
        });
        let find = |name: Name| {
            within.clone().find(|place| fields[*place].name == name && fields[*place].value != Value::Group)
        };
        // An alarm code is named for its cell alone, and the alarm for what the code says as well.
        let unqualified =
            |name: Name| name.number.map_or(name.term.name(), |it| name.term.nth(usize::from(it).saturating_sub(1)));
        self.names.iter().find_map(|name| find(*name).or_else(|| find(unqualified(*name)))).or(record)
    }

    /// A master's reply has a record for each of its packs.
    fn record(&self, seen: &Seen<'_>, fields: &[Field]) -> Option<usize> {
        let place = seen.devices().position(|device| Some(device.on(seen.entry.line)) == self.device)?;
        let is_record = |field: &Field| field.value == Value::Group && field.name.term == Term::Record;
        fields.iter().enumerate().filter(|(_, field)| is_record(field)).nth(place).map(|(index, _)| index)
    }
}
