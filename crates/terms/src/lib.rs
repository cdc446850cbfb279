//! The vocabulary of batteries and their devices: "Cell 11", "Cell over-voltage, protection", "3.300 V".
//!
//! The codec names its fields with it, and the model its values. So neither needs the other.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod bounds;
mod condition;
mod name;
mod record;
mod scale;
mod term;
mod value;

pub use bounds::Bounds;
pub use condition::{Condition, Severity};
pub use name::{Name, RAILS, Rail};
pub use record::{Counter, LoggedEvent, Module};
pub use scale::{Quantity, Scale};
pub use term::Term;
pub use value::Value;
