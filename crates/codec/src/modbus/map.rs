//! Reads registers by a map's table, and says whether the map fits them.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use super::maps::TABLES;
use super::table::Table;
use super::{Block, Read};
use crate::field::Fields;
use crate::row::{Meaning, Row, Type};
use crate::{Misfit, Telemetry, Term};

/// Figures without cells are believed only near the voltage of a 12, 24 or 48 V bank.
const BANK_VOLTAGES_MV: [RangeInclusive<u32>; 3] = [10_000..=15_000, 20_000..=30_000, 37_000..=60_000];
/// A capacity in 16 bits of 10 mAh starts again from zero here.
const WRAP_MAH: u32 = 655_360;

/// Where some data comes from: the function, the first register, and whether the low byte stands first.
type Origin = (u8, u16, bool);

/// What one maker's registers mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Map(u8);

impl Map {
    /// JK's own frames hold this map's registers.
    pub(crate) const JK: Self = Self(0);

    /// Where two fit equally, the earlier is taken.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::of_any_framing().filter(|map| map.table().framing.is_none())
    }

    pub(crate) fn of_any_framing() -> impl Iterator<Item = Self> + Clone {
        (0..TABLES.len() as u8).map(Self)
    }

    /// The only map that is read with `function` at `address`.
    pub fn at(address: u8, function: u8) -> Option<Self> {
        let is_it = |table: &Table| {
            table.has_own_addresses && table.addresses.contains(&address) && table.rows[0].0 == function
        };
        Self::all().filter(|_| address > 0x7F).find(|map| is_it(map.table()))
    }

    /// The address that is asked where a reply comes from another.
    pub fn asked_for(reply_address: u8, function: u8) -> Option<u8> {
        let asked =
            |map: Self| reply_address.checked_add(Some(map.table().reply_address_below).filter(|below| *below > 0)?);
        Self::all()
            .filter_map(|map| Some((map, asked(map)?)))
            .find(|(map, asked)| Self::at(*asked, function) == Some(*map))
            .map(|it| it.1)
    }

    /// The address that the reply to a request for `address` comes from.
    pub fn reply_address(self, address: u8) -> u8 {
        address.wrapping_sub(self.table().reply_address_below)
    }

    /// Whether a reply's address or its framing rules out every other map.
    pub fn is_certain(self) -> bool {
        self.table().has_own_addresses || self.table().framing.is_some()
    }

    /// Whether `block` holds the last of so many cells.
    pub fn has_last_cell(self, block: &Block, cells: usize) -> bool {
        let mut rows =
            self.rows().filter(|(function, row)| *function == block.function && matches!(row.meaning, Meaning::Cells));
        rows.any(|(function, row)| {
            self.place(function, row, cells.saturating_sub(1), block.start, block.data.len()).is_some()
        })
    }

    /// What `block` alone says, though it may be only a part of a poll.
    pub fn read_part(self, block: &Block) -> Option<Telemetry> {
        self.read_rows(core::slice::from_ref(block))
    }

    pub(crate) fn table(self) -> &'static Table {
        TABLES[usize::from(self.0)]
    }

    /// The name used in exports and settings.
    pub fn id(self) -> &'static str {
        self.table().id
    }

    /// The name shown to people.
    pub fn name(self) -> &'static str {
        self.table().name
    }

    /// An address at which the pack on the cable answers, whatever its own is.
    pub fn local_address(self) -> Option<u8> {
        self.table().local_address
    }

    /// Whether a master sends its whole bank's totals in this map.
    pub fn may_be_totals(self) -> bool {
        self.table().may_be_totals
    }

    pub(crate) fn line(self) -> (&'static [u32], RangeInclusive<u8>, u16) {
        let table = self.table();
        (table.speeds, table.addresses.clone(), table.pause_ms)
    }

    /// The reads of one poll, or those of what does not change.
    pub(crate) fn reads(self, address: u8, is_for_details: bool) -> impl Iterator<Item = Read> {
        let spans = if is_for_details { self.table().details } else { self.table().poll };
        spans.iter().map(move |&(function, start, count)| Read { address, function, start, count })
    }

    fn rows(self) -> impl Iterator<Item = (u8, &'static Row)> {
        self.table().rows.iter().flat_map(|(function, rows)| rows.iter().map(|row| (*function, row)))
    }

    /// Where the element at `index` of a row lies in `len` bytes that were read from `start`, if it lies there whole.
    fn place(self, function: u8, row: &Row, index: usize, start: u16, len: usize) -> Option<Range<usize>> {
        let apart = isize::try_from(i32::from(row.register) - i32::from(start)).ok()?;
        let first = match function {
            1 | 2 if apart % 8 != 0 => return None,
            1 | 2 => apart / 8,
            _ => apart * self.table().register_len as isize,
        };
        let at = (index * row.width()).checked_add_signed(first)?;
        // A frame's text may be shorter than its row.
        let end = if matches!(row.kind, Type::Ascii(_)) && self.table().framing.is_some() {
            len.min(at + row.width())
        } else {
            at + row.width()
        };
        (at < end && end <= len).then_some(at..end)
    }

    /// Whether the cells come after the pack voltage in a poll.
    pub fn has_cells_last(self) -> bool {
        let register =
            |wanted: fn(&Meaning) -> bool| self.rows().find(|it| wanted(&it.1.meaning)).map(|it| it.1.register);
        register(|it| matches!(it, Meaning::Cells)) > register(|it| matches!(it, Meaning::Is(Term::PackVoltage)))
    }

    /// Whether `read` takes in the pack voltage, as one read of each poll does.
    pub fn is_voltage_in(self, read: Read) -> bool {
        self.is_in(read, |meaning| matches!(meaning, Meaning::Is(Term::PackVoltage)))
    }

    /// Whether `read` takes in any cell.
    pub fn is_a_cell_in(self, read: Read) -> bool {
        self.is_in(read, |meaning| matches!(meaning, Meaning::Cells))
    }

    fn is_in(self, read: Read, wanted: fn(&Meaning) -> bool) -> bool {
        let len = read.data_len().unwrap_or(0);
        let mut rows = self.rows().filter(|(function, row)| *function == read.function && wanted(&row.meaning));
        rows.any(|(function, row)| {
            (0..row.count.into()).any(|index| self.place(function, row, index, read.start, len).is_some())
        })
    }

    /// What `blocks` say in this map, a later one before an earlier; `None` where they hold none of its registers.
    /// Believe it only after [`verify`](Self::verify).
    pub fn read(self, blocks: &[Block]) -> Option<Telemetry> {
        let mut pack = self.read_rows(blocks)?;
        (self.table().finish)(&mut pack);
        Some(pack)
    }

    fn read_rows(self, blocks: &[Block]) -> Option<Telemetry> {
        let (mut pack, mut has_any, mut has_all_alarms) = (Telemetry::default(), false, self.table().has_all_alarms);
        for (function, row) in self.rows() {
            for index in 0..row.count.into() {
                let found = blocks.iter().rev().filter(|block| block.function == function).find_map(|block| {
                    let range = self.place(function, row, index, block.start, block.data.len())?;
                    Some((&block.data[range], block.is_little_endian))
                });
                let Some((bytes, is_little_endian)) = found else {
                    has_all_alarms &=
                        !row.is_status() || row.is_optional || matches!(row.meaning, Meaning::Each(_, Term::Balancing));
                    break;
                };
                row.read(index, bytes, is_little_endian, &mut pack);
                has_any = true;
            }
        }
        pack.status.iter_mut().for_each(|status| status.is_complete &= has_all_alarms);
        let cells = &mut pack.cells_mv;
        // A pack that measures nothing fills them all.
        if cells.iter().all(|mv| *mv >= 0x7FFF) && self.is_certain() {
            cells.clear();
        }
        match pack.cell_count {
            Some(count) => cells.truncate(if cells.len() < count { 0 } else { count }),
            None if cells.is_empty() => {}
            None => cells
                .truncate(cells.iter().rposition(|mv| !matches!(mv, 0 | 0x7FFF | 0xFFFF)).map_or(1, |last| last + 1)),
        }
        pack.is_current_assumed = pack.current_ma.is_some() && cells.len() < self.table().sure_of_current_from;
        if self.table().may_be_totals && wraps(&pack) != Some(0) {
            pack.oddity = pack.oddity.or(wraps(&pack).is_none().then_some(Term::Capacity));
            (pack.remaining_mah, pack.full_mah) = (None, None);
        }
        has_any.then_some(pack)
    }

    /// Whether what was [`read`](Self::read) proves that the device has this map. `false` says that it may: more
    /// registers will tell.
    pub fn verify(self, pack: &Telemetry) -> Result<bool, Misfit> {
        if pack.check()? {
            return Ok(true);
        }
        let table = self.table();
        let is_signed = |start: &str| pack.texts.iter().any(|(_, text)| text.starts_with(start));
        let is_bank = |mv: u32| BANK_VOLTAGES_MV.iter().any(|range| range.contains(&mv));
        // A pack that is locked against theft measures nothing, but its health and its alarms still make sense.
        let is_locked = pack.is_unmeasured
            && (pack.soh_centi_pct.is_some() || pack.status.as_ref().is_some_and(|it| it.is_complete));
        match (pack.oddity, pack.voltage_mv) {
            (None, Some(mv)) if is_bank(mv) => Ok(table.may_be_totals || table.has_own_addresses),
            (oddity, Some(_)) if table.may_be_totals => Err(Misfit::OutOfRange(oddity.unwrap_or(Term::PackVoltage))),
            _ => Ok(!pack.has_values() && (is_locked || table.signature.is_some_and(is_signed))),
        }
    }

    /// Whether `block` alone gives values in another map, and none in this one.
    pub fn is_outdated_by(self, block: &Block) -> bool {
        let gives_values = |map: Self| {
            map.read(core::slice::from_ref(block))
                .is_some_and(|pack| pack.has_values() && map.verify(&pack) == Ok(true))
        };
        !gives_values(self) && Self::all().filter(|map| !map.is_certain()).any(gives_values)
    }

    /// The data with which `pack` answers `read`; `None` where the map has no such registers.
    pub fn answer(self, read: Read, pack: &Telemetry) -> Option<Vec<u8>> {
        let mut data = alloc::vec![0; read.data_len()?];
        self.fill((read.function, read.start, false), pack, &mut data).then_some(data)
    }

    /// Writes `pack` over zeros, and says whether they hold any of the map's registers.
    pub(crate) fn fill(self, (function, start, is_little_endian): Origin, pack: &Telemetry, data: &mut [u8]) -> bool {
        let mut has_any = false;
        for (_, row) in self.rows().filter(|(other, _)| *other == function) {
            for index in 0..row.count.into() {
                let Some(bytes) = self.place(function, row, index, start, data.len()).map(|range| &mut data[range])
                else {
                    continue;
                };
                if row.is_status() && !is_little_endian {
                    // Flags may share a register with a mode.
                    let mut flags = alloc::vec![0; bytes.len()];
                    row.write(index, pack, &mut flags);
                    bytes.iter_mut().zip(flags).for_each(|(byte, flags)| *byte |= flags);
                } else if bytes.iter().all(|byte| *byte == 0) {
                    row.write(index, pack, bytes);
                    bytes.chunks_mut(if is_little_endian { row.width() } else { 1 }).for_each(<[u8]>::reverse);
                }
                has_any = true;
            }
        }
        has_any
    }
}

/// How often the full capacity has wrapped, going by the stated charge; `None` where no count agrees with that.
fn wraps(pack: &Telemetry) -> Option<u32> {
    let (remaining, full, soc) = (pack.remaining_mah?, pack.full_mah?, u64::from(pack.soc_centi_pct?));
    (0..4).find(|wraps| {
        let share = |lower: u32| u64::from(remaining + lower * WRAP_MAH) * 10_000 / u64::from(full + wraps * WRAP_MAH);
        (0..=*wraps).any(|lower| share(lower).abs_diff(soc) <= 300)
    })
}

/// Adds the bytes at `data` to a tree: by `map` as far as it goes, and the rest as bare registers.
pub(crate) fn note_block(map: Option<Map>, block: Origin, data: Range<usize>, fields: &mut Fields<'_>) {
    let ((function, start, is_little_endian), first_row) = (block, fields.rows.len());
    let mut is_named = alloc::vec![false; data.len()];
    for (map, (_, row)) in map.iter().flat_map(|map| map.rows().filter(|it| it.0 == function).map(move |it| (map, it)))
    {
        for index in 0..row.count.into() {
            let Some(range) = map.place(function, row, index, start, data.len()) else { continue };
            if !is_named[range.start] {
                row.note(index, data.start + range.start..data.start + range.end, is_little_endian, 1, fields);
                is_named[range].fill(true);
            }
        }
    }
    let (width, per_byte) = if function < 3 { (1, 16) } else { (2, 2 / map.map_or(2, |map| map.table().register_len)) };
    let (mut at, is_framed) = (0, map.is_some_and(|map| map.table().framing.is_some()));
    while at < data.len() {
        let unnamed = is_named[at..].iter().take_while(|is_named| !**is_named).count();
        let len = if is_little_endian || is_framed { unnamed } else { unnamed.min(width - at % width) };
        let (register, range) =
            (start.wrapping_add((at * per_byte / 2) as u16), data.start + at..data.start + at + len);
        let mut name = if function < 3 { Term::Coils } else { Term::Register }.name().hex(register, 4);
        name.number = Some(register);
        match is_little_endian || is_framed {
            true => fields.raw(Term::Unexplained, 1, range),
            false => fields.count(name, 1, range),
        }
        at += len.max(1);
    }
    // Each bit has its parent's bytes, so a stable sort keeps it behind that.
    fields.rows[first_row..].sort_by_key(|field| field.range.start);
}
