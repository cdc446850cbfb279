//! A master's reply for all packs has no addresses. Its places are the packs' numbers only while none is missing.

/// In one bank, and the highest number that a master is asked for.
pub(super) const MOST_PACKS: u8 = 16;

/// Asks for one number after another, until as many packs have answered as the bank has.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Numbering {
    /// The master's address.
    master: u8,
    size: u8,
    next: u8,
    located: u8,
}

impl Numbering {
    pub fn new(master: u8) -> Self {
        Self { master, ..Self::default() }
    }

    /// Tells whether the bank has shrunk, which moves the packs behind the missing one up a place.
    pub fn resize(&mut self, size: u8) -> bool {
        let before = self.size;
        if size != before {
            // Only asking shows whether a master at address 0 goes by 0 or by 1. Any other takes 1 for itself.
            let (next, located) = if self.master == 0 { (0, 0) } else { (2, 1) };
            *self = Self { master: self.master, size, next, located };
            self.pass_master();
        }
        size < before
    }

    /// The number to ask for, while packs are still to be located.
    pub fn next(self) -> Option<u8> {
        (self.located < self.size && self.next <= MOST_PACKS).then_some(self.next)
    }

    /// How many packs are located, and of how many.
    pub fn progress(self) -> (u8, u8) {
        (self.located, self.size)
    }

    /// Takes the outcome of a request for one pack. Tells whether it proves that places are not numbers.
    pub fn take(&mut self, number: u8, is_answered: bool) -> bool {
        if Some(number) != self.next() {
            return false;
        }
        (self.next, self.located) = (number + 1, self.located + u8::from(is_answered));
        self.pass_master();
        is_answered && number > self.size
    }

    fn pass_master(&mut self) {
        self.next += u8::from(self.master > 1 && self.next == self.master);
    }
}
