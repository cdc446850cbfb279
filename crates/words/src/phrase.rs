//! A message with its arguments, not yet in any language.

use crate::{Lang, Text, bidi};

/// Something to say. The crates hand these out, and the page picks the language when it draws them.
///
/// ```
/// use cellwire_words::{Lang, Phrase};
///
/// let list = Phrase::join([Phrase::from("3.30 V"), Phrase::from(12)], " · ");
/// assert_eq!(list.render(Lang::Chinese), "3.30 V · 12");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase(Part);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    /// A figure, or text from a device or a user: never searched for placeholders, and kept from reordering the rest.
    Verbatim(String),
    Message(Text, Vec<Phrase>),
    List(Vec<Phrase>, &'static str),
}

impl Text {
    /// This message with its arguments. [`say!`](crate::say) converts them too.
    pub fn with(self, arguments: Vec<Phrase>) -> Phrase {
        Phrase(Part::Message(self, arguments))
    }
}

/// A [`Phrase`] from a message and its arguments: `say!(MESSAGE, pack, "142 mV")`.
#[macro_export]
macro_rules! say {
    ($text:expr $(, $argument:expr)* $(,)?) => {
        $text.with(vec![$($crate::Phrase::from($argument)),*])
    };
}

impl Phrase {
    pub fn join(parts: impl IntoIterator<Item = Phrase>, separator: &'static str) -> Self {
        Self(Part::List(parts.into_iter().collect(), separator))
    }

    pub fn render(&self, lang: Lang) -> String {
        let mut out = String::new();
        self.write(lang, &mut out);
        out
    }

    fn write(&self, lang: Lang, out: &mut String) {
        match &self.0 {
            Part::Verbatim(text) => bidi::push_isolated(text, out),
            Part::List(parts, separator) => {
                for (index, part) in parts.iter().enumerate() {
                    out.push_str(if index == 0 { "" } else { separator });
                    part.write(lang, out);
                }
            }
            Part::Message(text, arguments) => {
                let mut pieces = text.get(lang).split('{');
                out.push_str(pieces.next().unwrap_or_default());
                for piece in pieces {
                    let argument = match piece.as_bytes() {
                        [digit @ b'0'..=b'9', b'}', ..] => arguments.get(usize::from(digit - b'0')),
                        _ => None,
                    };
                    match argument {
                        Some(argument) => argument.write(lang, out),
                        None => out.push('{'),
                    }
                    out.push_str(if argument.is_some() { &piece[2..] } else { piece });
                }
            }
        }
    }
}

impl Default for Phrase {
    fn default() -> Self {
        String::new().into()
    }
}

impl From<Text> for Phrase {
    fn from(text: Text) -> Self {
        text.with(Vec::new())
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self(Part::Verbatim(text))
    }
}

macro_rules! verbatim {
    ($($kind:ty),*) => {
        $(impl From<$kind> for Phrase {
            fn from(value: $kind) -> Self {
                value.to_string().into()
            }
        })*
    };
}
verbatim!(&str, u8, u16, u32, u64, usize, i32, i64);
