//! Why bytes gave no message, or a message no bytes.

use crate::{Problem, Term};

/// Why bytes gave no message, or a message no bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The bytes are not exactly one frame of the family.
    #[error("not a frame of this family")]
    NoFrame,
    /// The frame did not verify.
    #[error("damaged frame: {0}")]
    Damaged(#[from] Problem),
    /// The data ends before this field.
    #[error("the data ends before {}", .0.english())]
    Short(Term),
    /// This many bytes follow the last field.
    #[error("{0} bytes follow the last field")]
    Surplus(usize),
    /// This field cannot hold such a value.
    #[error("{} is out of range", .0.english())]
    OutOfRange(Term),
    /// No length of record splits the reply into its packs.
    #[error("the records do not fit the reply's length")]
    Unsplittable,
    /// Read this way, the pack voltage is far from the sum of its cells.
    #[error("the pack voltage of {pack_mv} mV is far from the cell sum of {sum_mv} mV")]
    #[allow(missing_docs)]
    CellSum { pack_mv: u32, sum_mv: u32 },
    /// The dialect has no such command.
    #[error("command {0:02X}H is not known in this dialect")]
    UnknownCommand(u8),
}
