//! What a ruling is about.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Check {
    Alarms,
    Cells,
    Balance,
    BlockVoltage,
    /// What the charger does to a string.
    Float,
    Resistance,
    Temperature,
    Capacity,
    CapacityLoss,
    CurrentShare,
    Neighbours,
    Charge,
    StringSum,
    Clock,
    Gauge,
    Answering,
    Address,
    Presence,
    Damage,
    /// A whole string's resistance and its age.
    Wear,
    /// A pack's own counters and events.
    Record,
    /// Weak cells that an earlier reading or an earlier visit has shown.
    Weakness,
}

impl Check {
    /// The others are about an address.
    pub const fn follows_the_unit(self) -> bool {
        !matches!(self, Self::Answering | Self::Address | Self::Presence)
    }
}
