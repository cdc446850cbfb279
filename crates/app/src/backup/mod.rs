//! All that a laptop holds, as one zip. `docs/sites.md` gives the format.

mod manifest;
mod reader;
mod writer;

pub use self::manifest::BackupError;
pub use self::reader::{Backup, Contents};
pub use self::writer::BackupWriter;
