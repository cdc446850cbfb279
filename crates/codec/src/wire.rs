//! A layout is a function that walks a value's fields in wire order. Run over a reading `Wire` it parses,
//! over a writing one it emits, and where a tree is attached it also notes each field's bytes.

use alloc::string::String;
use alloc::vec::Vec;

use crate::{Error, Field, Name, Scale, Term, Value};

/// How a number stands on the wire.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number {
    width: u8,
    signed: bool,
    little_endian: bool,
    scale: Scale,
    /// The typed value's units in one of the scale's.
    factor: i16,
}

impl Number {
    pub const BYTE: Self = Self::unsigned(1, Scale::PLAIN);
    pub const WORD: Self = Self::unsigned(2, Scale::PLAIN);

    pub const fn unsigned(width: u8, scale: Scale) -> Self {
        Self { width, signed: false, little_endian: false, scale, factor: 1 }
    }

    pub const fn signed(width: u8, scale: Scale) -> Self {
        Self { signed: true, ..Self::unsigned(width, scale) }
    }

    pub const fn little_endian(self) -> Self {
        Self { little_endian: true, ..self }
    }

    pub const fn times(self, factor: i16) -> Self {
        Self { factor, ..self }
    }

    #[inline]
    fn read(self, bytes: &[u8]) -> i64 {
        let join = |raw: i64, byte: &u8| raw << 8 | i64::from(*byte);
        let raw = if self.little_endian { bytes.iter().rfold(0, join) } else { bytes.iter().fold(0, join) };
        let spare = 64 - 8 * u32::from(self.width);
        if self.signed { raw << spare >> spare } else { raw }
    }

    /// Whether the bytes hold `raw` without loss.
    fn write(self, raw: i64, out: &mut Vec<u8>) -> bool {
        let start = out.len();
        out.extend_from_slice(&raw.to_le_bytes()[..self.width.into()]);
        if !self.little_endian {
            out[start..].reverse();
        }
        self.read(&out[start..]) == raw
    }
}

/// Where fields are noted, and how a place in the data maps to one in the frame.
pub(crate) struct Tree<'a> {
    pub fields: &'a mut Vec<Field>,
    pub start: usize,
    /// Frame bytes for each byte of data: two in ASCII hex.
    pub stride: usize,
    pub depth: u8,
}

/// The first error sticks, and all that follows it does nothing.
pub(crate) struct Wire<'a> {
    /// What is still to be read; `None` when writing.
    input: Option<&'a [u8]>,
    output: Vec<u8>,
    at: usize,
    error: Option<Error>,
    tree: Option<Tree<'a>>,
}

impl<'a> Wire<'a> {
    pub fn reading(input: &'a [u8], tree: Option<Tree<'a>>) -> Self {
        Self { input: Some(input), output: Vec::new(), at: 0, error: None, tree }
    }

    /// Reads a binary frame from its first byte.
    pub fn over(frame: &'a [u8], fields: Option<&'a mut Vec<Field>>) -> Self {
        Self::reading(frame, fields.map(|fields| Tree { fields, start: 0, stride: 1, depth: 0 }))
    }

    pub fn writing() -> Self {
        Self { input: None, output: Vec::new(), at: 0, error: None, tree: None }
    }

    /// The bytes written, if the layout took all the input and met no error.
    pub fn finish(self) -> Result<Vec<u8>, Error> {
        match (self.error, self.input) {
            (Some(error), _) => Err(error),
            (None, Some(rest @ [_, ..])) => Err(Error::Surplus(rest.len())),
            (None, _) => Ok(self.output),
        }
    }

    /// The bytes not yet read; `None` when writing.
    pub fn ahead(&self) -> Option<&'a [u8]> {
        self.input
    }

    /// Passes over the rest of the input, unless its fields are wanted.
    pub fn skip_unless_noting(&mut self) -> bool {
        if self.tree.is_none() {
            self.input = self.input.map(|_| &[][..]);
        }
        self.tree.is_none()
    }

    /// The next `len` bytes at once, if they are there and no fields are wanted of them.
    #[inline]
    pub fn take_unless_noting(&mut self, len: usize) -> Option<&'a [u8]> {
        let (taken, rest) = self.input.filter(|_| self.tree.is_none())?.split_at_checked(len)?;
        (self.input, self.at) = (Some(rest), self.at + len);
        Some(taken)
    }

    pub fn written(&self) -> &[u8] {
        &self.output
    }

    pub fn fail(&mut self, error: Error) {
        self.error.get_or_insert(error);
        self.input = self.input.map(|_| &[][..]);
    }

    pub fn require(&mut self, holds: bool, term: Term) {
        if !holds {
            self.fail(Error::OutOfRange(term));
        }
    }

    #[inline]
    fn take(&mut self, input: &'a [u8], len: usize, term: Term) -> Option<&'a [u8]> {
        let Some((taken, rest)) = input.split_at_checked(len) else {
            self.fail(Error::Short(term));
            return None;
        };
        self.input = Some(rest);
        self.at += len;
        Some(taken)
    }

    /// Notes a field over the last `len` bytes, `deeper` levels below the current one.
    #[inline]
    fn note(&mut self, name: Name, len: usize, deeper: u8, value: impl FnOnce() -> Value) {
        if let (Some(tree), None) = (&mut self.tree, &self.error) {
            let range = tree.start + (self.at - len) * tree.stride..tree.start + self.at * tree.stride;
            tree.fields.push(Field { name, depth: tree.depth + deeper, range, value: value() });
        }
    }

    /// Reads or writes one raw number, and returns it.
    #[inline]
    fn exchange(&mut self, term: Term, number: Number, to_write: impl FnOnce() -> i64) -> Option<i64> {
        let Some(input) = self.input else {
            let raw = to_write();
            let fits = number.write(raw, &mut self.output);
            self.require(fits, term);
            return Some(raw);
        };
        self.take(input, number.width.into(), term).map(|bytes| number.read(bytes))
    }

    /// A value finer than the wire's step is cut toward zero when written.
    #[inline]
    pub fn number<T: Copy + Into<i64> + TryFrom<i64>>(&mut self, name: impl Into<Name>, number: Number, value: &mut T) {
        let (name, factor) = (name.into(), i64::from(number.factor));
        let Some(raw) = self.exchange(name.term, number, || number.scale.invert((*value).into() / factor)) else {
            return;
        };
        match T::try_from(number.scale.apply(raw) * factor) {
            Ok(typed) => *value = typed,
            Err(_) => self.fail(Error::OutOfRange(name.term)),
        }
        self.note(name, number.width.into(), 0, || Value::Quantity(number.scale.of(raw)));
    }

    /// Numbers of one kind in a row. Most of a pack's reply is such, so plain reading has a loop of its own.
    #[inline(always)]
    pub fn numbers<T>(&mut self, name: impl Fn(usize) -> Name, number: Number, values: &mut [T])
    where
        T: Copy + Into<i64> + TryFrom<i64>,
    {
        let (width, mut done) = (usize::from(number.width), 0);
        if let (Some(input), None) = (self.input, &self.tree) {
            for (value, bytes) in values.iter_mut().zip(input.chunks_exact(width)) {
                let scaled = number.scale.apply(number.read(bytes)) * i64::from(number.factor);
                let Ok(typed) = T::try_from(scaled) else { break };
                (*value, done) = (typed, done + 1);
            }
            (self.input, self.at) = (Some(&input[done * width..]), self.at + done * width);
        }
        for (index, value) in values.iter_mut().enumerate().skip(done) {
            self.number(name(index), number, value);
        }
    }

    /// A number that only some layouts have.
    #[inline]
    pub fn present<T>(&mut self, term: Term, number: Number, value: &mut Option<T>)
    where
        T: Copy + Default + Into<i64> + TryFrom<i64>,
    {
        self.number(term, number, value.get_or_insert_default());
    }

    /// A number in whose place all ones mean that there is none, for the reason `absent`.
    pub fn optional<T>(&mut self, term: Term, number: Number, absent: Term, value: &mut Option<T>)
    where
        T: Copy + Default + Into<i64> + TryFrom<i64>,
    {
        let width = usize::from(number.width);
        let is_absent = match self.input {
            Some(input) => input.iter().take(width).all(|byte| *byte == 0xFF),
            None => value.is_none(),
        };
        if !is_absent {
            return self.present(term, number, value);
        }
        let plain = Number::unsigned(number.width, Scale::PLAIN);
        if let Some(raw) = self.exchange(term, plain, || (1 << (8 * width)) - 1) {
            self.note(term.name(), width, 0, || Value::Code(raw as u32, Some(absent)));
        }
    }

    #[inline]
    pub fn code(&mut self, name: impl Into<Name>, value: &mut u8, meaning: impl FnOnce(u8) -> Option<Term>) {
        let name = name.into();
        if let Some(raw) = self.exchange(name.term, Number::BYTE, || (*value).into()) {
            *value = raw as u8;
            self.note(name, 1, 0, || Value::Code(raw as u32, meaning(raw as u8)));
        }
    }

    /// A byte whose value has no name.
    #[inline]
    pub fn byte(&mut self, name: impl Into<Name>, value: &mut u8) {
        self.code(name, value, |_| None);
    }

    /// A byte of flags. A set bit with no name is still shown.
    pub fn flags(&mut self, name: impl Into<Name>, value: &mut u8, bit_name: impl Fn(u8) -> Option<Name>) {
        self.byte(name, value);
        self.note_bits(1, (*value).into(), bit_name);
    }

    /// Notes the bits of the last `len` bytes as their field's children.
    pub fn note_bits(&mut self, len: u8, value: u16, bit_name: impl Fn(u8) -> Option<Name>) {
        if self.tree.is_none() {
            return;
        }
        for bit in 0..8 * len {
            let set = value >> bit & 1 == 1;
            if let Some(name) = bit_name(bit).or(set.then_some(Term::Unexplained.name())) {
                self.note(name, len.into(), 1, || Value::Bit(bit, set));
            }
        }
    }

    /// Notes a second reading of the last `len` bytes as their field's child.
    pub fn note_child(&mut self, term: Term, len: usize, value: impl FnOnce() -> Value) {
        self.note(term.name(), len, 1, value);
    }

    /// Bytes that say nothing: headers, tails, sums. They are written as `bytes`, and not compared when read.
    pub fn fixed(&mut self, term: Term, bytes: &[u8]) {
        let Some(input) = self.input else { return self.output.extend_from_slice(bytes) };
        if let Some(found) = self.take(input, bytes.len(), term) {
            self.note(term.name(), found.len(), 0, || Value::Raw(found.into()));
        }
    }

    /// Reads `len` bytes, or writes all of `value`.
    #[inline]
    pub fn raw(&mut self, term: Term, len: usize, value: &mut Vec<u8>) {
        let Some(input) = self.input else { return self.output.extend_from_slice(value) };
        if let Some(found @ [_, ..]) = self.take(input, len, term) {
            *value = found.into();
            self.note(term.name(), len, 0, || Value::Raw(found.into()));
        }
    }

    /// All that is left, unexplained.
    pub fn rest(&mut self, value: &mut Vec<u8>) {
        self.raw(Term::Unexplained, self.input.map_or(0, <[u8]>::len), value);
    }

    /// Text padded with spaces, NULs or both. A byte that is not printable ASCII reads as U+FFFD.
    pub fn text(&mut self, term: Term, len: usize, value: &mut String) {
        let Some(input) = self.input else {
            self.require(value.len() <= len && value.is_ascii(), term);
            return self.output.extend(value.bytes().chain(core::iter::repeat(b' ')).take(len));
        };
        let Some(found) = self.take(input, len, term) else { return };
        let letter = |byte: &u8| match byte {
            0 => ' ',
            b' '..=b'~' => char::from(*byte),
            _ => char::REPLACEMENT_CHARACTER,
        };
        *value = found.iter().map(letter).collect::<String>().trim().into();
        self.note(term.name(), len, 0, || Value::Text(value.clone()));
    }

    /// Reads or writes a count, and sizes `items` to it with room for `more` uncounted ones.
    #[inline]
    pub fn count<T: Clone + Default>(&mut self, term: Term, more: usize, items: &mut Vec<T>) {
        let mut count = items.len().saturating_sub(more) as u32;
        self.number(term, Number::BYTE, &mut count);
        items.resize(count as usize + more, T::default());
    }

    /// Makes the fields of `layout` the children of one row.
    #[inline]
    pub fn group(&mut self, name: impl Into<Name>, layout: impl FnOnce(&mut Self)) {
        let row = self.tree.as_ref().filter(|_| self.error.is_none()).map(|tree| tree.fields.len());
        self.note(name.into(), 0, 0, || Value::Group);
        if let Some(tree) = &mut self.tree {
            tree.depth += 1;
        }
        layout(self);
        if let Some(tree) = &mut self.tree {
            tree.depth -= 1;
            if let Some(field) = row.and_then(|row| tree.fields.get_mut(row)) {
                field.range.end = tree.start + self.at * tree.stride;
            }
        }
    }
}
