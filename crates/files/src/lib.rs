//! The containers that files come in. It knows nothing of batteries, and has no I/O of its own.
//!
//! | type | job |
//! |---|---|
//! | [`Grid`] | CSV, pasted cells or xlsx, as rows of [`Cells`] |
//! | [`Head`] | a column's head, as a name and a unit |
//! | [`Archive`], [`ArchiveWriter`] | a zip of any size, read and written in pieces |
//!
//! ```
//! let rows = cellwire_files::Grid::read("Block;Voltage\n1;13,5\n".as_bytes())?;
//! assert_eq!(rows[1], (2, vec!["1".into(), "13,5".into()]));
//! # Ok::<(), cellwire_files::GridError>(())
//! ```

mod archive;
mod archive_writer;
mod cells;
mod grid;
mod head;
mod separated;
mod workbook;

pub use archive::{Archive, ArchiveError, Source, is_zip};
pub use archive_writer::ArchiveWriter;
pub use cells::{Cells, GridError};
pub use grid::Grid;
pub use head::Head;
pub use separated::utf16;
