//! Bytes as text to copy.

/// A way to write bytes down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `7E 32 0D`
    Hex,
    /// `~2\r`, with `\xEB` for what cannot be printed.
    Text,
    /// `{ 0x7E, 0x32, 0x0D }`
    CArray,
}

impl Notation {
    pub fn write(self, bytes: &[u8]) -> String {
        let each = |prefix: &str| bytes.iter().map(|byte| format!("{prefix}{byte:02X}")).collect::<Vec<_>>();
        let is_text = bytes.trim_ascii_end().iter().all(|byte| (b' '..=b'~').contains(byte));
        match self {
            Self::Hex => each("").join(" "),
            Self::CArray => format!("{{ {} }}", each("0x").join(", ")),
            // In a binary frame, a digit after an escape would be read as part of it.
            Self::Text if !is_text => each("\\x").concat(),
            Self::Text => bytes.escape_ascii().to_string(),
        }
    }
}
