//! Why a line no longer trusts that its cable is where it was.

use cellwire_words::{Phrase, Text, line as words, say};

/// What voids every confirmation of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The devices stopped answering, or the laptop slept.
    Silence,
    /// What answers is not what answered before.
    OtherEquipment,
    /// Somebody else is sending.
    OtherMaster,
}

impl Doubt {
    pub(crate) const ALL: [Self; 3] = [Self::Silence, Self::OtherEquipment, Self::OtherMaster];

    /// Why the controls are locked again.
    pub fn phrase(self) -> Phrase {
        say!(words::LOCKED_AGAIN, self.reason())
    }

    pub(crate) const fn reason(self) -> Text {
        match self {
            Self::Silence => words::DOUBT_SILENCE,
            Self::OtherEquipment => words::DOUBT_OTHER_EQUIPMENT,
            Self::OtherMaster => words::DOUBT_OTHER_MASTER,
        }
    }

    /// Its name in a stored write record.
    pub(crate) const fn id(self) -> &'static str {
        match self {
            Self::Silence => "silence",
            Self::OtherEquipment => "other-equipment",
            Self::OtherMaster => "other-master",
        }
    }
}
