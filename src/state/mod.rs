//! All that the page holds, and what joins the browser's adapters to the crates. Nothing here draws.

pub mod archive;
pub mod controls;
pub mod decoding;
pub mod exports;
pub mod lines;
pub mod listing;
pub mod notices;
pub mod opened;
mod paperwork;
mod recorder;
pub mod scene;
pub mod settings;
pub mod visit;
pub mod watched;

pub use self::paperwork::{Detail, Paperwork};
use self::watched::{Watch, watched};
use crate::browser::{hosting, page};
use crate::route::Route;

watched!(pub UPDATE_IS_READY: bool);

pub fn start() {
    settings::load();
    Route::follow_address();
    lines::follow_replugs();
    page::guard_leaving(visit::has_unsaved);
    archive::refresh();
    archive::load_baseline();
    hosting::register(|| UPDATE_IS_READY.assign(true));
}
