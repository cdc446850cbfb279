//! Joins the core to the browser: [`App`] is what views get by context, and the driver carries out effects.

mod app;
mod backup;
mod driver;
pub mod exports;
mod intake;
mod progress;

pub use self::app::{App, use_app};
pub use self::backup::back_up;
pub use self::driver::{decode_in_worker, support_problem};
pub use self::intake::{Door, keep_opened, take_files};
