//! UTF-16 to UTF-8, in pieces of any size.

#[derive(Debug)]
pub(super) struct Narrower {
    big_endian: bool,
    half: Option<u8>,
    narrow: Vec<u8>,
}

impl Narrower {
    /// Tells UTF-16 by its mark, or by ASCII characters that alternate with zeros.
    pub(super) fn detect(start: &[u8]) -> Option<Self> {
        let units = start.as_chunks::<2>().0;
        let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let little = units.iter().filter(|[low, high]| *high == 0 && is_text(*low)).count();
        let big = units.iter().filter(|[high, low]| *high == 0 && is_text(*low)).count();
        // A raw capture can start with the bytes of a mark, so even a mark needs some text behind it.
        let big_endian = match start {
            [0xFF, 0xFE, ..] if little * 8 + 1 >= units.len() => false,
            [0xFE, 0xFF, ..] if big * 8 + 1 >= units.len() => true,
            _ if little >= 4 && little * 2 > units.len() => false,
            _ if big >= 4 && big * 2 > units.len() => true,
            _ => return None,
        };
        Some(Self { big_endian, half: None, narrow: Vec::new() })
    }

    /// No character beyond the basic plane means anything to the reader, so surrogates are not paired.
    pub(super) fn narrow(&mut self, mut bytes: &[u8]) -> &[u8] {
        self.narrow.clear();
        if let (Some(first), [second, rest @ ..]) = (self.half, bytes) {
            self.half = None;
            self.push([first, *second]);
            bytes = rest;
        }
        let (units, rest) = bytes.as_chunks::<2>();
        units.iter().for_each(|unit| self.push(*unit));
        self.half = rest.first().copied().or(self.half);
        &self.narrow
    }

    fn push(&mut self, unit: [u8; 2]) {
        match if self.big_endian { u16::from_be_bytes(unit) } else { u16::from_le_bytes(unit) } {
            ascii @ 0..0x80 => self.narrow.push(ascii as u8),
            other => {
                let character = char::from_u32(other.into()).unwrap_or(char::REPLACEMENT_CHARACTER);
                self.narrow.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
    }
}
