//! The protocol families. A family is its module and one row here.

use crate::frame::Probe;
use crate::framer::Hints;
use crate::{blocks, board, console, eb90, jk, modbus, tian, ydt1363};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Its frames are characters.
    Text,
    /// Its header and its tail make noise unlikely to pass.
    Delimited,
    /// A count says where its frame ends.
    Counted,
}

macro_rules! families {
    ($($(#[$doc:meta])* $name:ident $id:literal $shape:ident $probe:expr;)*) => {
        /// A protocol family.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Family { $($(#[$doc])* $name),* }

        impl Family {
            /// In the order of the variants.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The name used in exports.
            pub const fn id(self) -> &'static str {
                match self { $(Self::$name => $id),* }
            }

            const fn shape(self) -> Shape {
                match self { $(Self::$name => Shape::$shape),* }
            }

            #[inline(always)]
            pub(crate) fn probe(self, bytes: &[u8], ended: bool, hints: Hints) -> Probe {
                match self { $(Self::$name => {
                    let probe: fn(&[u8], bool, Hints) -> Probe = $probe;
                    probe(bytes, ended, hints)
                })* }
            }
        }
    };
}

families! {
    /// Lithium packs: `~` … CR, in ASCII hex.
    Ydt1363 "ydt1363" Text |bytes, ended, _| ydt1363::probe(bytes, ended);
    /// Lead-acid block sensors and their string monitor: `EB 90` … `16`.
    Eb90 "eb90" Delimited |bytes, ended, _| eb90::probe(bytes, ended);
    /// The power board.
    Board "board" Delimited |bytes, ended, _| board::probe(bytes, ended);
    /// Lithium packs: Tian Power's binary frames, `7E` or `7C` … `0D`.
    Tian "tian" Counted |bytes, ended, _| tian::probe(bytes, ended);
    /// Lithium packs: the text console of Pylontech and Pytes.
    Console "console" Text |bytes, ended, hints| console::probe(bytes, ended, hints.is_from_host);
    /// Modbus RTU.
    Modbus "modbus" Counted |bytes, ended, hints| modbus::probe(bytes, ended, hints.awaited);
    /// Lithium packs: JK's 300 bytes from `55 AA EB 90`.
    Jk "jk" Counted |bytes, ended, _| jk::probe(bytes, ended);
    /// Lithium packs: JBD's `DD` … `77`.
    Jbd "jbd" Counted |bytes, ended, _| blocks::jbd::probe(bytes, ended);
    /// Lithium packs: Daly's 13 bytes from `A5`.
    Daly "daly" Counted |bytes, ended, _| blocks::daly::probe(bytes, ended);
    /// Lithium packs: JK's frames from `4E 57`, before its PB series.
    Jk4e57 "jk-4e57" Counted |bytes, ended, _| blocks::jk::probe(bytes, ended);
    /// A row of a table of values. It is never on a wire.
    Table "table" Text |_, _, _| Probe::Nothing;
}

impl Family {
    /// Whether its devices are lithium packs.
    pub const fn is_pack(self) -> bool {
        !matches!(self, Self::Eb90 | Self::Board)
    }

    /// Whether its frames can be read as characters.
    pub const fn is_text(self) -> bool {
        matches!(self.shape(), Shape::Text)
    }

    pub(crate) const fn is_counted(self) -> bool {
        matches!(self.shape(), Shape::Counted)
    }
}
