//! Picks the board firmware's debug lines out of the bytes that are no frames.

const SHORTEST: usize = 6;
const LONGEST: usize = 240;

#[derive(Clone, Debug, Default)]
pub(crate) struct DebugText {
    line: String,
}

impl DebugText {
    pub fn push(&mut self, bytes: &[u8], mut sink: impl FnMut(&str)) {
        for byte in bytes {
            match byte {
                b' '..=b'~' | b'\t' if self.line.len() < LONGEST => self.line.push(char::from(*byte)),
                b' '..=b'~' | b'\t' => {}
                _ if self.line.is_empty() => {}
                _ => {
                    // Text that lands inside a frame follows bytes of it that happen to be printable.
                    let text = self.line.find('[').filter(|at| *at < 4).map_or(&*self.line, |at| &self.line[at..]);
                    if matches!(byte, b'\r' | b'\n') && text.len() >= SHORTEST {
                        sink(text.trim());
                    }
                    self.line.clear();
                }
            }
        }
    }
}
