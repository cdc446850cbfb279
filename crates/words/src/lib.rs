//! The message catalogue: all text that a user reads, in English and Simplified Chinese.
//!
//! A message without both languages, or whose placeholders differ between them, does not compile.
//! The names of protocol fields are terms, and come in through `Phrase::from`.

#[macro_use]
mod text;
mod bidi;
mod phrase;
mod terms;

pub mod capture;
pub mod causes;
pub mod discharge;
pub mod figure;
pub mod findings;
pub mod frames;
pub mod line;
pub mod outlook;
pub mod overview;
pub mod report;
pub mod sheet;
pub mod site;
pub mod table;
pub mod wear;

pub use phrase::Phrase;
pub use text::{Lang, Text};
