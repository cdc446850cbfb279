//! Joins the core to the browser: [`App`] is what views get by context, and the driver carries out effects.

mod app;
mod driver;
pub mod exports;

pub use self::app::{App, use_app};
pub use self::driver::{decode_in_worker, support_problem};
