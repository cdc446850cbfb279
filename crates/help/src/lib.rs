//! The help on `#/help`. Its one source is the field guide in `docs/`, in each language.
//!
//! The guide keeps to a small part of Markdown: headings, paragraphs, lists, tables, `**bold**` and links to its own
//! parts. Each heading ends in one or more `<a id="…"></a>`, the same in each language. A comment such as
//! `<!-- plug: rj45; socket; adapter -->` turns the table of pins under it into a drawing.
//!
//! ```
//! use cellwire_help::{Guide, Topic};
//! use cellwire_words::Lang;
//!
//! let guide = Guide::new(Lang::English);
//! assert_eq!(guide.part(&Topic::Cables.id()).map(|part| part.title), Some("Cables"));
//! assert!(guide.html("daly uart").contains("<svg"));
//! ```

mod drawing;
mod guide;
mod markdown;
mod topic;

pub use guide::{Guide, Part};
pub use topic::{HASH, Topic};
