//! Cuts text into rows of bounded length, at the same places however it arrives.

/// A longer row is handed out in parts.
const LONGEST_ROW: usize = 32 << 10;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row<'a> {
    pub text: &'a [u8],
    /// From 1.
    pub number: u32,
    /// The CR or LF that ended it.
    pub end: Option<u8>,
    /// It is only the LF of a CR LF.
    pub second_half: bool,
}

#[derive(Debug, Default)]
pub(super) struct Rows {
    partial: Vec<u8>,
    ended: u32,
    after_cr: bool,
}

impl Rows {
    pub(super) fn feed(&mut self, mut bytes: &[u8], take: &mut impl FnMut(Row<'_>)) {
        while !bytes.is_empty() {
            let room = LONGEST_ROW - self.partial.len();
            let window = &bytes[..bytes.len().min(room)];
            let number = self.ended.saturating_add(1);
            let Some(at) = memchr::memchr2(b'\n', b'\r', window) else {
                self.partial.extend_from_slice(window);
                bytes = &bytes[window.len()..];
                self.after_cr = false;
                if self.partial.len() == LONGEST_ROW {
                    let cut = gentle_cut(&self.partial);
                    take(Row { text: &self.partial[..cut], number, end: None, second_half: false });
                    self.partial.drain(..cut);
                }
                continue;
            };
            let end = window[at];
            let second_half = self.after_cr && at == 0 && end == b'\n';
            let text = if self.partial.is_empty() {
                &window[..at]
            } else {
                self.partial.extend_from_slice(&window[..at]);
                &self.partial
            };
            take(Row { text, number, end: Some(end), second_half });
            self.partial.clear();
            self.ended = if second_half { self.ended } else { number };
            self.after_cr = end == b'\r';
            bytes = &bytes[at + 1..];
        }
    }

    pub(super) fn finish(&mut self, take: impl FnOnce(Row<'_>)) {
        take(Row { text: &self.partial, number: self.ended.saturating_add(1), end: None, second_half: false });
        self.partial.clear();
    }
}

/// A place near the end of `text` that splits no byte's notation, and if possible no record.
pub(super) fn gentle_cut(text: &[u8]) -> usize {
    let from = text.len() - 1024;
    let tail = &text[from..];
    let record = || tail.windows(3).rposition(|three| three == b"},{").map(|at| at + 2);
    let escape = || tail.windows(2).rposition(|two| two[0] != b'\\' && matches!(two[1], b'\\' | b'~')).map(|at| at + 1);
    let after = |wanted: fn(&u8) -> bool| tail.iter().rposition(wanted).map(|at| at + 1);
    let whole_pairs = || text.len() - text.iter().rev().take_while(|byte| byte.is_ascii_hexdigit()).count() % 2;
    let cut = record().or_else(escape).or_else(|| after(|byte| b" ,\t".contains(byte)));
    cut.or_else(|| after(u8::is_ascii_punctuation)).map_or_else(whole_pairs, |at| from + at)
}
