//! One field of a form, and reading what was typed into it.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::DateTime;
use cellwire_words::{Phrase, line as words, say};

/// What a field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A whole number in decimal, or in hex as `0xFF` or `FFH`. Where 255 is allowed, `FF` alone is that too.
    Number { min: u32, max: u32, unit: &'static str },
    /// One of these numbers, each with its meaning.
    Choice(&'static [(u8, Term)]),
    /// `2026-12-21 08:30:00`, or with a `T` as a browser gives it. The seconds may be left out.
    DateTime,
}

/// One field of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    pub label: Term,
    pub kind: Kind,
    default: u32,
}

/// Why a form gave no bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ComposeError {
    #[error("{} is not valid", .0.label.english())]
    Invalid(Input),
    /// In range, but no value that the device takes.
    #[error("{} cannot have that value", .0.english())]
    NotAllowed(Term),
}

impl ComposeError {
    /// The label of the field to mend.
    pub fn field(self) -> Term {
        match self {
            Self::Invalid(input) => input.label,
            Self::NotAllowed(term) => term,
        }
    }

    pub fn phrase(self) -> Phrase {
        match self {
            Self::Invalid(Input { label, kind: Kind::Number { min, max, .. }, .. }) => {
                say!(words::ENTER_NUMBER, label, min, max)
            }
            Self::Invalid(Input { label, kind: Kind::Choice(_), .. }) => say!(words::ENTER_CHOICE, label),
            Self::Invalid(_) => words::ENTER_TIME.into(),
            Self::NotAllowed(Term::TargetVoltage) => words::TARGET_OUT_OF_RANGE.into(),
            Self::NotAllowed(_) => words::ADDRESS_RESERVED.into(),
        }
    }
}

impl Input {
    pub(super) const fn number(label: Term, min: u32, max: u32, default: u32) -> Self {
        Self::new(label, Kind::Number { min, max, unit: "" }, default)
    }

    pub(super) const fn new(label: Term, kind: Kind, default: u32) -> Self {
        Self { label, kind, default }
    }

    /// What the field holds at first.
    pub fn default_text(&self) -> String {
        match self.kind {
            Kind::DateTime => DateTime::from_seconds(self.default.into()).to_string(),
            _ => self.default.to_string(),
        }
    }

    /// A time is given as its seconds since 1970.
    pub(super) fn read(&self, text: &str) -> Result<u32, ComposeError> {
        let value = match self.kind {
            Kind::Number { max: 255, .. } if text.trim().eq_ignore_ascii_case("FF") => Some(255),
            Kind::Number { min, max, .. } => number(text).filter(|value| (min..=max).contains(value)),
            Kind::Choice(choices) => number(text).filter(|value| choices.iter().any(|it| u32::from(it.0) == *value)),
            Kind::DateTime => seconds(text),
        };
        value.ok_or(ComposeError::Invalid(*self))
    }
}

/// Reads what was typed as [`Kind::Number`] says.
pub fn number(text: &str) -> Option<u32> {
    let text = text.trim().to_ascii_uppercase();
    match text.strip_prefix("0X").or(text.strip_suffix('H')) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

fn seconds(text: &str) -> Option<u32> {
    let parts: Vec<u32> =
        text.trim().split(['-', ' ', 'T', ':']).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let small = |index: usize| u8::try_from(parts.get(index).copied().unwrap_or(0)).ok();
    let year = parts.first().filter(|year| (2000..2100).contains(*year) && matches!(parts.len(), 5 | 6))?;
    let (month, day, hour, minute, second) = (small(1)?, small(2)?, small(3)?, small(4)?, small(5)?);
    let time = DateTime { year: *year as u16, month, day, hour, minute, second };
    // A day that does not exist comes back as another.
    u32::try_from(time.seconds()).ok().filter(|_| DateTime::from_seconds(time.seconds()) == time)
}
