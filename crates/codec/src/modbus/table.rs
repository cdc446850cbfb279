//! The form in which a map is written down.

use core::ops::RangeInclusive;

use crate::Telemetry;
use crate::blocks::Framing;
use crate::row::Row;

/// A function, the first register, and a count.
pub(crate) type Span = (u8, u16, u16);

#[derive(Debug)]
pub(crate) struct Table {
    pub id: &'static str,
    pub name: &'static str,
    /// `None` for Modbus. In another framing a command stands in the place of a function, and a byte in that of a register.
    pub framing: Option<&'static Framing>,
    /// Whether no other map is used at its addresses, so that plausible figures prove it with no cells.
    pub has_own_addresses: bool,
    /// How far below the address that is asked the reply comes from.
    pub reply_address_below: u8,
    /// For how long a sleeping pack may ignore its reads.
    pub wakes_within_s: u8,
    /// Puts right what the rows alone cannot read.
    pub finish: fn(&mut Telemetry),
    /// The usual one first.
    pub speeds: &'static [u32],
    /// The first is tried first.
    pub addresses: RangeInclusive<u8>,
    /// From its reply to the next request.
    pub pause_ms: u16,
    /// From any bytes on the line to a request, where its maker's document asks for that.
    pub silence_ms: u16,
    /// The reads of one poll, in the order of their registers. Discovery sends the first. Maps that are never asked,
    /// as another's reads show them, have none.
    pub poll: &'static [Span],
    /// The reads of what does not change.
    pub details: &'static [Span],
    /// The rows that each function reads.
    pub rows: &'static [(u8, &'static [Row])],
    /// 2, or 1 where the next register is the next byte.
    pub register_len: usize,
    /// How its maker's or its model's name starts, where that alone proves the map.
    pub signature: Option<&'static str>,
    /// An address at which a pack answers whatever its own is.
    pub local_address: Option<u8>,
    /// Whether a master sends its bank's totals in it, with no cells to check them by.
    pub may_be_totals: bool,
    /// Whether its alarm bits are known to be all that there are.
    pub has_all_alarms: bool,
    /// With fewer cells than this, the unit of the current is in doubt.
    pub sure_of_current_from: usize,
}

impl Table {
    /// What most maps have.
    pub const USUAL: Self = Self {
        id: "",
        name: "",
        framing: None,
        has_own_addresses: false,
        reply_address_below: 0,
        wakes_within_s: 0,
        finish: |_| {},
        speeds: &[9600],
        addresses: 1..=15,
        pause_ms: 100,
        silence_ms: 0,
        poll: &[],
        details: &[],
        rows: &[],
        register_len: 2,
        signature: None,
        local_address: None,
        may_be_totals: false,
        has_all_alarms: true,
        sure_of_current_from: 0,
    };
}
