//! From a figure back to the bytes that it was read from.

use std::collections::BTreeSet;

use cellwire_analysis::{Chart, Finding};
use cellwire_codec::Field;
use cellwire_decode::{Log, Seen};
use cellwire_model::{Device, DeviceId, Millis};
use cellwire_terms::{Name, Term, Value};

const FRAMES_LOOKED_BACK: usize = 64;

/// A frame of the log, and the field of it that holds a figure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub frame: usize,
    device: Option<DeviceId>,
    /// What the field may be called, the likeliest first.
    names: Vec<Name>,
}

impl Proof {
    /// The frame that holds a finding's figure.
    pub fn of_finding(finding: &Finding) -> Self {
        Self { frame: finding.proof.frame, device: finding.subject.address(), names: finding.field_names() }
    }

    /// The time and the bytes of the frames that these findings rest on, while `log` still holds them.
    pub fn frames_behind<'a>(findings: impl Iterator<Item = &'a Finding>, log: &Log) -> Vec<(Option<Millis>, String)> {
        let frames: BTreeSet<usize> = findings.map(|finding| Self::of_finding(finding).narrowed(log).frame).collect();
        frames.into_iter().filter_map(|frame| log.get(frame)).map(|seen| (seen.entry.time, seen.raw())).collect()
    }

    /// The frame that a chart's reading came in, while `log` still holds it.
    pub fn of_point(chart: &Chart, log: &Log, line: usize, time: Millis) -> Option<Self> {
        let (point, (subject, names)) = (chart.point_at(line, time)?, chart.source(line)?);
        let has_its_time = |index: &usize| log.get(*index).is_some_and(|seen| seen.entry.time == Some(point.at));
        Some(Self { frame: point.frames(log.range().end).find(has_its_time)?, device: subject.address(), names })
    }

    /// Some protocols take several frames for one reading. This is the one of them that has the field.
    #[must_use]
    pub fn narrowed(self, log: &Log) -> Self {
        let is_own = |seen: &Seen<'_>| seen.devices().any(|device| Some(device.on(seen.entry.line)) == self.device);
        let has_it =
            |index: &usize| log.get(*index).filter(is_own).is_some_and(|it| self.find(&it, &it.fields()).0.is_some());
        let frame = (self.frame.saturating_sub(FRAMES_LOOKED_BACK)..=self.frame).rev().find(has_it);
        Self { frame: frame.unwrap_or(self.frame), ..self }
    }

    /// Its place in `seen.fields()`. Where no field has the name, that of the device's record, if there is one.
    pub fn field(&self, seen: &Seen<'_>) -> Option<usize> {
        let (field, record) = self.find(seen, &seen.fields());
        field.or(record)
    }

    fn find(&self, seen: &Seen<'_>, fields: &[Field]) -> (Option<usize>, Option<usize>) {
        let record = self.record(seen, fields);
        let within = record.map_or(0..fields.len(), |start| {
            let inner = fields[start + 1..].iter().take_while(|field| field.depth > fields[start].depth);
            start..start + 1 + inner.count()
        });
        let find = |name: Name| {
            // A console has a whole row for a cell, with its voltage first.
            let is_it = |field: &Field| field.name == name && (field.value != Value::Group || name.number.is_some());
            let place = within.clone().find(|place| is_it(&fields[*place]))?;
            Some((place + usize::from(fields[place].value == Value::Group)).min(within.end - 1))
        };
        // An alarm code is named for its cell alone, and the alarm for what the code says as well.
        let unqualified =
            |name: Name| name.number.map_or(name.term.name(), |it| name.term.nth(usize::from(it).saturating_sub(1)));
        (self.names.iter().find_map(|name| find(*name).or_else(|| find(unqualified(*name)))), record)
    }

    /// A master's reply has a record for each of its packs, and a console's table a row.
    fn record(&self, seen: &Seen<'_>, fields: &[Field]) -> Option<usize> {
        let device = self.device?.device;
        let place = seen.devices().position(|other| other == device)?;
        let is_it = |name: Name| match (name.term, device) {
            (Term::Pack, Device::Pack(number)) => name.number == Some(number.into()),
            _ => name == Term::Record.nth(place),
        };
        fields.iter().position(|field| field.value == Value::Group && is_it(field.name))
    }
}
