//! Finds where a console's reply starts and ends.

use super::command::{Command, WORDS};
use crate::frame::Probe;

/// Room for the 450 cells of a high-voltage stack.
pub(crate) const LONGEST_FRAME: usize = 40_000;
/// Noise may garble a few rows. More of it is other traffic.
const MOST_FOREIGN_BYTES: usize = 8;
pub(super) const COMPLETED: &str = "Command completed successfully";
pub(super) const REFUSALS: [&str; 2] = ["Unknown command", "Invalid command"];
pub(super) const PAGING: &str = "Press [Enter]";
pub(super) const PACK_NUMBER: &str = "Device address";

/// Whether a command, the `@` below its echo, or a table starts with this byte.
pub(crate) const fn may_open(first: u8) -> bool {
    matches!(
        first,
        b'p' | b'b' | b'i' | b's' | b'l' | b't' | b'u' | b'd' | b'c' | b'@' | b'P' | b'B' | b'D' | b'V' | b'I'
    )
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Body {
    /// Each of its rows stands alone, so it gives values even without its end.
    Packs,
    /// It was copied without its echo, and so may lack its end too.
    Bare,
    /// No table has begun, so the first heading is its own.
    BeforeItsTable,
    Other,
}

struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Some answer might be another once more bytes have come.
    ran_out: bool,
}

impl Cursor<'_> {
    fn eat(&mut self, text: &str) -> bool {
        let rest = &self.bytes[self.at..];
        if !rest.iter().zip(text.as_bytes()).all(|(found, wanted)| found == wanted) {
            return false;
        }
        self.ran_out |= rest.len() < text.len();
        self.at += if rest.len() < text.len() { 0 } else { text.len() };
        rest.len() >= text.len()
    }

    fn skip(&mut self, most: usize, wanted: impl Fn(u8) -> bool) -> usize {
        let len = self.bytes[self.at..].iter().take(most).take_while(|byte| wanted(**byte)).count();
        self.at += len;
        self.ran_out |= len < most && self.at == self.bytes.len();
        len
    }

    fn line_ends(&mut self) -> bool {
        self.skip(16, is_line_end) > 0
    }

    /// Goes back to where it was unless `step` finds something.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let at = self.at;
        let found = step(self);
        self.at = if found.is_some() { self.at } else { at };
        found
    }

    /// A command, up to its line end.
    fn command(&mut self) -> Option<Command> {
        self.attempt(|it| {
            let start = it.at;
            WORDS.iter().find(|(word, _)| it.eat(word))?;
            if it.eat(" ") {
                it.skip(24, |byte| byte == b' ' || byte.is_ascii_alphanumeric());
            }
            Command::of_line(&it.bytes[start..it.at])
        })
    }

    /// The start of a table or a list that is known.
    fn heading(&mut self) -> Option<Body> {
        self.attempt(|it| {
            let (body, second) = match ["Power ", PACK_NUMBER, "Volt ", "Battery ", "Bat ", "Index "]
                .into_iter()
                .position(|word| it.eat(word))?
            {
                0 => (Body::Packs, "Volt "),
                1 => return (it.skip(24, |byte| b" :".contains(&byte)) > 1).then_some(Body::Other),
                2 => (Body::Other, "Curr "),
                _ => (Body::Other, "Volt "),
            };
            it.skip(8, |byte| byte == b' ');
            it.eat(second).then_some(())?;
            // `Bat Volt : 400916` is a figure above a table.
            let is_a_figure =
                it.attempt(|it| (it.skip(16, |byte| byte == b' ') > 0 && it.eat(":")).then_some(())).is_some();
            (!is_a_figure).then_some(body)
        })
    }

    /// A reply's start, with as much of its echo and its `@` as there is.
    fn opening(&mut self) -> Option<Body> {
        self.attempt(|it| {
            let has_echo = it.attempt(|it| it.command().filter(|_| it.line_ends())).is_some();
            let has_mark = it.attempt(|it| (it.eat("@") && it.line_ends()).then_some(())).is_some();
            let is_refusal = |it: &mut Self| REFUSALS.iter().any(|text| it.eat(text));
            let heading =
                it.heading().map(|body| if body == Body::Other && !has_echo && !has_mark { Body::Bare } else { body });
            // A high-voltage stack may leave the `@` out, and has some lines above its tables.
            let is_of_a_stack = |it: &mut Self| ["AverageTempr", "Time: ", "Battery "].iter().any(|text| it.eat(text));
            heading.or_else(|| {
                (has_echo && (has_mark || is_refusal(it) || is_of_a_stack(it))).then_some(Body::BeforeItsTable)
            })
        })
    }

    fn prompt(&mut self) -> Option<()> {
        self.attempt(|it| {
            (it.skip(16, |byte| byte.is_ascii_alphabetic() || byte == b'_') > 3 && it.eat(">")).then_some(())
        })
    }

    fn frame(&mut self, is_from_host: bool) -> Probe {
        if is_from_host
            && self.attempt(|it| it.command().filter(|_| it.eat("\n") || it.eat("\r\n") || it.eat("\r"))).is_some()
        {
            return Probe::Whole(self.at);
        }
        if let Some(body) = self.opening() {
            return self.body(body);
        }
        // With both directions in one stream, only its echo tells a command from any other word.
        let Some(command) = self.command().filter(|_| self.line_ends()) else { return Probe::Nothing };
        let len = self.at;
        let is_echoed = self.command() == Some(command);
        self.at = len;
        if is_echoed && self.opening().is_some() { Probe::Whole(len) } else { Probe::Nothing }
    }

    fn body(&mut self, mut body: Body) -> Probe {
        let mut is_completed = REFUSALS.iter().any(|text| self.bytes[..self.at].ends_with(text.as_bytes()));
        let (mut whole_lines, mut foreign, mut is_paging) = (0, 0, false);
        // What follows an `@` is the start of a line; what follows a heading's first words is not.
        let mut is_line_start = is_line_end(self.bytes[self.at - 1]);
        loop {
            if is_line_start {
                let start = self.at;
                if self.eat("$$") {
                    self.attempt(|it| it.line_ends().then(|| it.prompt())?);
                    return Probe::Whole(self.at);
                }
                if self.prompt().is_some() {
                    is_completed |= body == Body::Packs;
                    return if is_completed { Probe::Whole(self.at) } else { Probe::cut(None, self.at) };
                }
                if body == Body::BeforeItsTable && !is_completed && self.heading().is_some() {
                    body = Body::Other;
                } else if is_completed || (whole_lines > 0 && self.starts_another()) {
                    self.at = start;
                    break;
                }
                is_paging = self.eat(PAGING) || is_paging && self.at == self.bytes.len();
                is_completed = self.eat(COMPLETED) || REFUSALS.iter().any(|text| self.eat(text));
            }
            self.skip(usize::MAX, |byte| matches!(byte, b' '..=b'}' | b'\t'));
            is_line_start = self.line_ends();
            if is_line_start {
                whole_lines = self.at;
            } else if self.is_at_range() {
                self.at += 1;
            } else if self.at == self.bytes.len() || foreign == MOST_FOREIGN_BYTES || self.is_at_header() {
                break;
            } else {
                (self.at, foreign) = (self.at + 1, foreign + 1);
            }
        }
        match body {
            _ if is_completed => Probe::Whole(self.at),
            Body::Bare if foreign == 0 && whole_lines == self.at => Probe::Whole(self.at),
            // The newest page of a log stands by itself.
            Body::BeforeItsTable if is_paging && self.bytes.starts_with(b"log") => Probe::Whole(self.at),
            Body::Packs if whole_lines > 0 => Probe::Whole(whole_lines),
            _ => Probe::cut(None, if foreign > 0 && whole_lines > 0 { whole_lines } else { self.at }),
        }
    }

    fn starts_another(&mut self) -> bool {
        self.attempt(|it| it.command().filter(|_| it.line_ends())).is_some() || self.opening().is_some()
    }

    /// `stat` has lines such as `Soc 0~20% Secs`, whose tilde starts no frame.
    fn is_at_range(&mut self) -> bool {
        let [b'~', rest @ ..] = &self.bytes[self.at..] else { return false };
        self.ran_out |= rest.len() < 3;
        rest.iter().take(3).any(|byte| matches!(byte, b'.' | b'%' | b' '))
    }

    /// Whether a frame of another family starts here.
    fn is_at_header(&mut self) -> bool {
        self.ran_out |= self.at + 1 == self.bytes.len();
        matches!(self.bytes[self.at..], [b'~', b'2' | ..=0x0F, ..] | [0xEB, 0x90, ..] | [0xAA, 0x55 | 0xAA, ..])
    }
}

#[inline(never)]
pub(crate) fn probe(bytes: &[u8], ended: bool, is_from_host: bool) -> Probe {
    let bytes = &bytes[..bytes.len().min(LONGEST_FRAME)];
    let mut cursor = Cursor { bytes, at: 0, ran_out: false };
    let verdict = cursor.frame(is_from_host);
    if cursor.ran_out && !ended && bytes.len() < LONGEST_FRAME { Probe::More } else { verdict }
}
