//! The table of dialects.

use super::analog::TemperatureName;
use super::dialects::{daren, eg4, pace, pylontech, seplos};
use super::status::StatusByte;
use super::{Analog, CommandInfo, Condition};
use crate::wire::Wire;
use crate::{Name, Term};

/// All that sets one dialect apart.
pub(super) struct Row {
    pub id: &'static str,
    pub name: &'static str,
    pub ver: u8,
    pub cid1: u8,
    /// The usual one first.
    pub speeds: &'static [u32],
    pub first_address: u8,
    pub pause_ms: u16,
    pub commands: &'static [&'static [CommandInfo]],
    pub has_pack_byte: bool,
    /// A 42H record that ends with so many bytes beyond its known fields.
    pub analog: fn(&mut Analog, &mut Wire, usize),
    pub longest_analog_tail: usize,
    /// How far the pack voltage may be from the cell sum before the reply is taken for another dialect's.
    pub cell_sum_tolerance_pct: u32,
    pub temperature_name: TemperatureName,
    /// What the codes after a 44H record's temperatures judge.
    pub levels: &'static [Term],
    pub status: &'static [StatusByte],
    pub longest_alarm_tail: usize,
    pub may_shift_status: bool,
}

macro_rules! dialects {
    ($($(#[$doc:meta])* $name:ident = $row:path,)*) => {
        /// A maker's use of the envelope.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$doc])* $name,)*
        }

        impl Dialect {
            /// Every dialect. Among those with one VER and CID1, the likeliest stands first.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub(super) const fn row(self) -> &'static Row {
                match self {
                    $(Self::$name => &$row,)*
                }
            }
        }
    };
}

dialects! {
    /// PACE, VER 25.
    Pace = pace::PACE,
    /// The 4850/48100 packs: PACE's layouts with other fault bits. No frame tells them from PACE.
    Lfp4850 = pace::LFP_4850,
    /// Pylontech, VER 20.
    Pylontech = pylontech::PYLONTECH,
    /// A PACE board in Pylontech mode: the same layout, with capacities in 10 mAh.
    PacePylon = pylontech::PACE_PYLON,
    /// Seplos V2, VER 20.
    Seplos = seplos::SEPLOS,
    /// EG4 LifePower4, VER 20 with CID1 4AH.
    Eg4 = eg4::EG4,
    /// The Daren type, VER 22 with CID1 4AH.
    Daren = daren::DAREN,
}

impl Dialect {
    /// A name for files and scripts, which never changes.
    pub const fn id(self) -> &'static str {
        self.row().id
    }

    /// The dialect with this [`id`](Self::id).
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.id() == id)
    }

    /// A name for people, the same in any language.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// VER and CID1.
    pub const fn header(self) -> (u8, u8) {
        (self.row().ver, self.row().cid1)
    }

    /// The line speeds that it is found at, the usual one first.
    pub const fn speeds(self) -> &'static [u32] {
        self.row().speeds
    }

    /// The address of a bank's first pack.
    pub const fn first_address(self) -> u8 {
        self.row().first_address
    }

    /// The pause to leave between exchanges. Some packs lock up without it.
    pub const fn pause_ms(self) -> u16 {
        self.row().pause_ms
    }

    /// Every command that it is known to have.
    pub fn commands(self) -> impl Iterator<Item = &'static CommandInfo> {
        self.row().commands.iter().copied().flatten()
    }

    /// The command with this code.
    pub fn command(self, code: u8) -> Option<&'static CommandInfo> {
        self.commands().find(|command| command.code == code)
    }

    /// The name of the temperature at `index`, where a record has `count` of them.
    pub fn temperature_name(self, index: usize, count: usize) -> Name {
        (self.row().temperature_name)(index, count)
    }

    /// The place among [`Alarms::status`](super::Alarms::status) of a byte such as [`Term::ControlState`].
    pub fn status_index(self, byte: Term) -> Option<usize> {
        self.row().status.iter().position(|status| status.0.term == byte)
    }

    /// The status byte and the bit that report `wanted`.
    pub fn status_bit(self, wanted: impl Fn(Condition) -> bool) -> Option<(usize, u8)> {
        let bit_of = |byte: &StatusByte| byte.1.iter().position(|bit| bit.is_some_and(&wanted));
        self.row().status.iter().enumerate().find_map(|(index, byte)| Some((index, bit_of(byte)? as u8)))
    }
}
