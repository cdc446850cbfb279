//! A bank's, string's or board's place at its site.

use std::fmt::Display;

use crate::{Device, LineKind};

/// The second string of a site, say. Lines are numbered as they are opened, which differs between visits; a bay
/// stays with its equipment, and so do the labels and nameplates that are kept under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bay {
    pub kind: LineKind,
    /// From 1, for each kind.
    pub number: u8,
}

impl Bay {
    /// `bank`, `string@2`.
    pub fn key(self) -> String {
        self.key_of(&match self.kind {
            LineKind::Bank => "bank",
            LineKind::String => "string",
            _ => "board",
        })
    }

    /// One of the strings in parallel there, from 0: `string:2@3` is the second in the third bay.
    pub fn string_key(self, index: u8) -> String {
        self.key_of(&format_args!("string:{}", u16::from(index) + 1))
    }

    /// `pack:3`, `sensor:4@2`.
    pub fn device_key(self, device: Device) -> String {
        self.key_of(&device)
    }

    pub fn key_of(self, name: &dyn Display) -> String {
        if self.number == 1 { name.to_string() } else { format!("{name}@{}", self.number) }
    }

    /// The bay that a key of either form is in, and the key without it.
    pub fn split(key: &str) -> Option<(Self, &str)> {
        let (name, number) = key.split_once('@').unwrap_or((key, "1"));
        let kind = match name {
            "bank" => LineKind::Bank,
            _ if name == "string" || name.starts_with("string:") => LineKind::String,
            device => LineKind::of(Device::from_id(device)?),
        };
        Some((Self { kind, number: number.parse().ok()? }, name))
    }
}
