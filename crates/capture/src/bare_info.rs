//! Knows the INFO of a pack's reply that was logged without its envelope.

use cellwire_codec::ydt1363::{Analog, Dialect, Envelope, Reply, code};

/// No record of a pack is shorter.
pub(crate) const SHORTEST: usize = 16;

/// The reader puts this before an INFO that follows its request.
pub(crate) const MARK: &[u8] = b"~INFO";

pub(crate) fn is_request_for_values(frame: &[u8]) -> bool {
    matches!(frame, [b'~', _, _, _, _, _, _, b'4', b'2', ..])
}

/// The whole reply to `request`, if `info` has cells that add up to the pack's voltage.
pub(crate) fn rebuilt(request: &[u8], info: &[u8]) -> Option<Vec<u8>> {
    let reply = Envelope { cid2: 0, info: info.into(), ..Envelope::unverified(request)? };
    let adds_up = |pack: &Analog| {
        pack.cells_mv.iter().map(|mv| u32::from(*mv)).sum::<u32>().abs_diff(pack.voltage_mv) <= pack.voltage_mv / 100
    };
    let fits = |dialect| matches!(Reply::parse(&reply, dialect, code::ANALOG), Ok(Reply::Analog(bank)) if bank.packs.iter().all(adds_up));
    reply.dialects().any(fits).then(|| reply.emit().ok())?
}

/// Whether `bytes` start as a pack's values or alarms do.
pub(crate) fn is_bare_info(bytes: &[u8]) -> bool {
    // The count of cells stands behind at most five bytes, or behind all of a header whose `~` was lost.
    bytes.len() >= SHORTEST && ((0..12).any(|at| has_cells(&bytes[at..])) || is_alarms(bytes))
}

fn has_cells(bytes: &[u8]) -> bool {
    let [count @ 4..=32, words @ ..] = bytes else { return false };
    let is_cell = |word: &[u8; 2]| (1500..=4500).contains(&u16::from_be_bytes(*word));
    words.as_chunks().0.get(..usize::from(*count)).is_some_and(|cells| cells.iter().all(is_cell))
}

fn is_alarms(bytes: &[u8]) -> bool {
    let fits = |dialect: &Dialect| {
        let reply = Reply::parse(&Envelope { info: bytes.into(), ..Envelope::default() }, *dialect, code::ALARMS);
        matches!(reply, Ok(Reply::Alarms(bank)) if bank.packs.first().is_some_and(|pack| pack.cells.len() >= 4))
    };
    bytes[1..3].iter().any(|count| (4..=32).contains(count)) && Dialect::ALL.iter().any(fits)
}
