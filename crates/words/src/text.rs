//! One message in both languages.

/// A language of the catalogue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lang {
    #[default]
    English,
    Chinese,
}

impl Lang {
    /// The BCP 47 tag.
    pub const fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Chinese => "zh-CN",
        }
    }

    /// The language for a BCP 47 tag, English where we have none for it.
    pub fn from_tag(tag: &str) -> Self {
        if tag.get(..2).is_some_and(|start| start.eq_ignore_ascii_case("zh")) { Self::Chinese } else { Self::English }
    }
}

/// A message. `{0}` to `{9}` stand for the arguments of a [`Phrase`](crate::Phrase).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text {
    english: &'static str,
    chinese: &'static str,
}

impl Text {
    /// For constants, which [`catalogue!`](crate::catalogue) declares: a fault stops the build.
    #[doc(hidden)]
    pub const fn new(english: &'static str, chinese: &'static str) -> Self {
        assert!(!english.is_empty() && !chinese.is_empty(), "a translation is missing");
        assert!(placeholders(english) == placeholders(chinese), "the placeholders differ between the languages");
        Self::pair(english, chinese)
    }

    pub(crate) const fn pair(english: &'static str, chinese: &'static str) -> Self {
        Self { english, chinese }
    }

    pub const fn get(self, lang: Lang) -> &'static str {
        match lang {
            Lang::English => self.english,
            Lang::Chinese => self.chinese,
        }
    }
}

/// A bit for each placeholder that `text` uses.
const fn placeholders(text: &str) -> u16 {
    let (mut rest, mut used) = (text.as_bytes(), 0);
    while let [first, tail @ ..] = rest {
        if let (b'{', [digit @ b'0'..=b'9', b'}', ..]) = (*first, tail) {
            used |= 1 << (*digit - b'0');
        }
        rest = tail;
    }
    used
}

/// Declares messages as `NAME = "English", "中文";`.
#[macro_export]
macro_rules! catalogue {
    ($($name:ident = $english:literal, $chinese:literal;)*) => {
        $(#[doc = $english] pub const $name: $crate::Text = $crate::Text::new($english, $chinese);)*
    };
}
