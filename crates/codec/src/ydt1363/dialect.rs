//! The table of dialects.

use super::commands::Shape;
use super::dialects::{daren, eg4, pace, pylontech, seplos, tdt, topband, topbms};
use super::row::Row;
use super::status;
use super::{CommandInfo, Condition, StatusBits, code};
use crate::{Name, Term};

macro_rules! dialects {
    ($($(#[$doc:meta])* $name:ident = $row:path,)*) => {
        /// A maker's use of the envelope.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// Topband, BlueNova and Ruixu, VER 21.
    Topband = topband::TOPBAND,
    /// TopBMS and Vking: asked in VER 21, they answer in VER 52.
    TopBms = topbms::TOPBMS,
    /// TDT: asked as PACE, it answers with CID1 4FH.
    Tdt = tdt::TDT,
    /// An imitation of Pylontech whose current is known to be in 1 mA.
    PylonMilliamps = pylontech::IN_MILLIAMPS,
    /// The same in 10 mA.
    PylonCentiamps = pylontech::IN_CENTIAMPS,
    /// The same in 100 mA.
    PylonDeciamps = pylontech::IN_DECIAMPS,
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

    /// VER and CID1 of its replies.
    pub const fn header(self) -> (u8, u8) {
        (self.row().ver, self.row().cid1)
    }

    /// VER and CID1 of its requests.
    pub fn request_header(self) -> (u8, u8) {
        self.row().asked_as.unwrap_or(self.header())
    }

    /// Whether a reply with this VER and CID1 may be in this dialect.
    pub const fn answers_in(self, (ver, cid1): (u8, u8)) -> bool {
        let row = self.row();
        row.cid1 == cid1 && (row.ver == ver || row.answers_in_any_ver)
    }

    /// Whether it is a profile that only the user can choose, as no frame tells it from another dialect.
    pub const fn is_only_chosen(self) -> bool {
        self.row().is_only_chosen
    }

    /// Whether bit 0 of [`Bank::flag`](super::Bank::flag) means an unread alarm.
    pub const fn flags_unread_alarms(self) -> bool {
        self.row().flags_unread_alarms
    }

    /// Whether its sources leave the unit of a 42H record's current in doubt.
    pub const fn is_current_assumed(self) -> bool {
        self.row().is_current_assumed
    }

    /// The status bytes of its reply to `code` with nothing set, where it has some outside 44H.
    pub fn quiet_status(self, code: u8) -> Option<StatusBits> {
        match (self, code, self.command(code)?.shape) {
            (_, _, Shape::Status(table)) => Some(table),
            (Self::Daren, code::ANALOG, _) => Some(&daren::STATUS[..]),
            (Self::Seplos, code::PACK_SUMMARY, _) => Some(&seplos::SUMMARY_STATUS[..]),
            _ => None,
        }
        .map(StatusBits::quiet)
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
        status::place(self.row().status, &wanted)
    }
}
