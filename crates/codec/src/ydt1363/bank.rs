//! Splits a 42H or 44H reply into its packs.

use alloc::vec::Vec;

use super::row::Row;
use crate::wire::{Number, Wire};
use crate::{Error, Term};

/// The records of a 42H or 44H reply.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bank<T> {
    /// INFOFLAG. Bit 0 marks an unread alarm. 0 where the dialect sends none.
    pub flag: u8,
    /// A count after a request for all packs; otherwise the pack's number, or 0. The Daren type has none.
    pub pack_byte: u8,
    /// In wire order. A pack may accept a request and send none.
    pub packs: Vec<T>,
}

/// Walks one record that ends with so many bytes beyond its known fields.
pub(super) type Record<'a, T> = &'a dyn Fn(&mut T, &mut Wire, usize);

impl<T: Clone + Default> Bank<T> {
    /// `longest_tail` bounds the bytes that follow each record's known fields.
    pub(super) fn layout(&mut self, wire: &mut Wire, row: &Row, longest_tail: usize, record: Record<T>) {
        if (row.has_flag)(wire.ahead().unwrap_or_default()) {
            wire.flags(Term::InfoFlag, &mut self.flag, |bit| (bit == 0).then_some(Term::UnreadAlarm.name()));
        }
        if row.has_pack_byte {
            wire.number(Term::PackByte, Number::BYTE, &mut self.pack_byte);
        }
        let tail = match wire.ahead() {
            None | Some([]) => 0,
            Some(bytes) => match split(bytes, self.pack_byte.into(), longest_tail, record) {
                // Parsed already; they are walked again only for a tree.
                Ok((packs, _)) if wire.skip_unless_noting() => return self.packs = packs,
                Ok((packs, tail)) => {
                    self.packs = alloc::vec![T::default(); packs.len()];
                    tail
                }
                Err(error) => {
                    // A cut or odd reply still shows what its first record seems to say.
                    wire.group(Term::Record.nth(0), |wire| record(&mut T::default(), wire, 0));
                    return wire.fail(error);
                }
            },
        };
        for (index, pack) in self.packs.iter_mut().enumerate() {
            wire.group(Term::Record.nth(index), |wire| record(pack, wire, tail));
        }
    }
}

/// All records of one reply have tails of one length, which nothing states: solve for it. The next cell count
/// cannot be searched for, as the same byte occurs in tails.
fn split<T: Default>(
    bytes: &[u8],
    count: usize,
    longest_tail: usize,
    record: Record<T>,
) -> Result<(Vec<T>, usize), Error> {
    let (mut first, mut wire) = (T::default(), Wire::reading(bytes, None));
    record(&mut first, &mut wire, 0);
    let left = match wire.finish() {
        Ok(_) => return Ok((alloc::vec![first], 0)),
        Err(Error::Surplus(left)) => left,
        Err(error) => return Err(error),
    };
    let (first_len, mut first) = (bytes.len() - left, Some(first));
    let mut read = |count: usize, tail: usize| {
        let mut packs = Vec::with_capacity(count.min(bytes.len() / first_len.max(1)));
        packs.extend(first.take_if(|_| tail == 0));
        let mut wire = Wire::reading(&bytes[packs.len() * first_len..], None);
        while packs.len() < count && wire.ahead().is_some_and(|ahead| !ahead.is_empty()) {
            let mut pack = T::default();
            record(&mut pack, &mut wire, tail);
            packs.push(pack);
        }
        wire.finish().ok().filter(|_| packs.len() == count).map(|_| (packs, tail))
    };
    // The byte is tried as a count whatever was asked: a late reply for all packs must not pass for one pack's.
    let several = (count > 1).then(|| {
        let alike = (bytes.len() / count).checked_sub(first_len).filter(|tail| *tail <= longest_tail);
        alike.into_iter().chain(0..=longest_tail.min(left / count)).find_map(|tail| read(count, tail))
    });
    let alone = left <= longest_tail && (count <= 1 || left < first_len);
    several.flatten().or_else(|| alone.then(|| read(1, left))?).ok_or(Error::Unsplittable)
}
