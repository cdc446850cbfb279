//! The owner's questions: how long will it hold, what must be ordered, and when to return.

mod backup;
mod dates;
mod health;
mod lead;
mod lithium;
mod order;
mod span;

pub use self::backup::{Backup, Holds};
pub use self::health::Health;
pub use self::order::{Item, OrderLine};
pub use self::span::TimeRange;
