//! A whole bank or string at a glance, for the page and the report alike. `style/overview.css` has the classes.

mod bars;
mod blocks;
mod drawing;
mod formers;
mod map;
mod scale;
mod swaps;
mod voltages;

pub use self::bars::{Bar, Bars};
pub use self::blocks::{BlockRow, Column, Order};
pub use self::formers::FormerRow;
pub use self::map::{PackRow, Square};
pub use self::swaps::swaps;
pub use self::voltages::voltage_table;
