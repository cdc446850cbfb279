//! Blanks the passwords that some devices send, before their bytes are stored or shown.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::password::Passwords;
use crate::{Frame, Framer, Piece, blocks, jk, modbus};

/// Every kind of frame that holds passwords.
const ALL: [&Passwords; 4] = [&jk::PASSWORDS, &modbus::JK_PASSWORDS, &modbus::DALY_PASSWORDS, &blocks::jk::PASSWORDS];

/// Sets the passwords in one direction of a line to zeros. The bytes keep their number and their order.
///
/// A frame that verified still verifies. In a damaged frame the passwords may have moved, so it loses all the bytes that
/// could hold one, and stays damaged. Other frames that verify are never changed.
#[derive(Clone, Debug, Default)]
pub struct PasswordFilter {
    watch: Watch,
    /// Holds the bytes behind an opening until it is known which frame they belong to.
    framer: Option<Framer>,
    /// So many of the framer's first bytes have gone out already.
    passed: usize,
    /// Counts its pushes, and those of the other direction when it last followed that.
    pushes: u32,
    requests_followed: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Watch {
    recent: u128,
    /// So many more bytes may hold a password.
    suspect: usize,
}

impl Watch {
    /// Gives the length of the opening that ends with `byte`, if one does.
    fn take(&mut self, byte: u8) -> Option<usize> {
        (self.recent, self.suspect) = (self.recent << 8 | u128::from(byte), self.suspect.saturating_sub(1));
        let (kind, len) = ALL.iter().find_map(|it| Some((it, (it.opening)(self.recent.to_be_bytes())?)))?;
        self.suspect = kind.reach;
        Some(len)
    }

    /// The end and the length of the first opening. Every byte of a log comes through here.
    #[inline]
    fn find_opening(&mut self, bytes: &[u8]) -> Option<(usize, usize)> {
        const MAY_END_OPENING: [bool; 256] = {
            let (mut table, mut kinds) = ([false; 256], ALL.as_slice());
            while let [kind, more @ ..] = kinds {
                let mut signs = kind.last_of_opening;
                while let [sign, more @ ..] = signs {
                    (table[*sign as usize], signs) = (true, more);
                }
                kinds = more;
            }
            table
        };
        let mut done = 0;
        loop {
            let rest = &bytes[done..];
            let clear = rest.iter().position(|byte| MAY_END_OPENING[usize::from(*byte)]).unwrap_or(rest.len());
            self.recent = match rest[..clear].last_chunk() {
                Some(last) => u128::from_be_bytes(*last),
                None => rest[..clear].iter().fold(self.recent, |recent, byte| recent << 8 | u128::from(*byte)),
            };
            done += clear + 1;
            if let Some(len) = self.take(*rest.get(clear)?) {
                return Some((done, len));
            }
        }
    }

    fn blank(&mut self, piece: Piece<'_>) -> Vec<u8> {
        let (Piece::Frame(Frame { bytes, .. }) | Piece::Skipped(bytes)) = piece;
        let mut bytes = bytes.to_vec();
        if let Piece::Frame(Frame { family, problem: None, .. }) = piece {
            if let Some(passwords) = ALL.iter().find(|it| it.family == family && (it.is_in)(&bytes)) {
                passwords.places_in(&bytes).for_each(|place| bytes[place].fill(0));
                (passwords.seal)(&mut bytes);
                self.suspect = 0;
            }
            self.recent = bytes
                .last_chunk()
                .filter(|_| modbus::is_read_of_a_password(&bytes))
                .map_or(0, |request| u64::from_be_bytes(*request).into());
            self.suspect = self.suspect.saturating_sub(bytes.len());
            return bytes;
        }
        let mut last_blanked = None;
        for (at, byte) in bytes.iter_mut().enumerate() {
            let is_suspect = self.suspect > 0;
            self.take(*byte);
            if is_suspect {
                (*byte, last_blanked) = (0, Some(at));
            }
        }
        // The zeros may make a short checksum right by chance.
        last_blanked.filter(|_| Frame::whole(&bytes).is_ok()).into_iter().for_each(|at| bytes[at] = 1);
        bytes
    }
}

impl PasswordFilter {
    /// Gives the bytes that may go on now. They are borrowed if they are exactly those that came in.
    #[inline]
    pub fn push<'a>(&mut self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        self.pushes = self.pushes.wrapping_add(1);
        let before = self.watch;
        if self.framer.is_none() && self.watch.find_opening(bytes).is_none() {
            return Cow::Borrowed(bytes);
        }
        self.watch = before;
        Cow::Owned(self.push_suspect(bytes))
    }

    /// Tells it of the other direction's filter, whose last request may call for a password.
    #[inline]
    pub fn follow(&mut self, requests: &Self) {
        let last = (requests.watch.recent as u64).to_be_bytes();
        if modbus::is_read_of_a_password(&last) && self.requests_followed != requests.pushes {
            (self.watch.recent, self.requests_followed) = (requests.watch.recent, requests.pushes);
        }
    }

    #[cold]
    fn push_suspect(&mut self, bytes: &[u8]) -> Vec<u8> {
        let (mut out, mut rest) = (Vec::new(), Cow::Borrowed(bytes));
        loop {
            if self.framer.is_none() {
                let Some((end, len)) = self.watch.find_opening(&rest) else { return [&out[..], &rest].concat() };
                out.extend_from_slice(&rest[..end]);
                let recent = self.watch.recent.to_be_bytes();
                (rest, self.passed) = ([&recent[recent.len() - len..], &rest[end..]].concat().into(), len);
            }
            let mut framer = self.framer.take().unwrap_or_default();
            framer.push(&rest, |piece| self.put(piece, &mut out));
            if self.watch.suspect > 0 {
                self.framer = Some(framer);
                return out;
            }
            rest = framer.held().to_vec().into();
        }
    }

    /// Gives the bytes that wait for the rest of their frame. If that rest still comes, it is blanked too.
    pub fn flush(&mut self) -> Vec<u8> {
        let mut out = Vec::new();
        if let Some(mut framer) = self.framer.take() {
            framer.flush(|piece| self.put(piece, &mut out));
            self.framer = (self.watch.suspect > 0).then_some(framer);
        }
        out
    }

    fn put(&mut self, piece: Piece<'_>, out: &mut Vec<u8>) {
        let bytes = self.watch.blank(piece);
        let passed = self.passed.min(bytes.len());
        self.passed -= passed;
        out.extend_from_slice(&bytes[passed..]);
    }
}
