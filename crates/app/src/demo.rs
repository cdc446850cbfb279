//! The simulated sites that can be shown with no hardware.

use cellwire_words::Text;

use crate::words;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Demo {
    /// Something to find on each line.
    #[default]
    Faulty,
    Sound,
    /// A string whose blocks agree with each other, and are all worn.
    Worn,
    /// One fault of each cause.
    Causes,
    /// A ten-hour discharge in about a minute.
    StringTest,
    BankTest,
}

impl Demo {
    pub const ALL: &[Self] = &[Self::Faulty, Self::Sound, Self::Worn, Self::Causes, Self::StringTest, Self::BankTest];

    pub const fn name(self) -> Text {
        match self {
            Self::Faulty => words::FAULTY_SITE,
            Self::Sound => words::SOUND_SITE,
            Self::Worn => words::WORN_STRING,
            Self::Causes => words::EACH_CAUSE,
            Self::StringTest => words::STRING_TEST,
            Self::BankTest => words::BANK_TEST,
        }
    }

    pub const fn is_discharge(self) -> bool {
        matches!(self, Self::StringTest | Self::BankTest)
    }
}
