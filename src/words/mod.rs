//! The page's part of the message catalogue, by the view that a message belongs to.

mod board;
mod composer;
mod controls;
mod decode;
mod device;
mod discharge;
mod frames;
mod help;
mod packs;
mod report;
mod sensors;
mod settings;
mod shell;
mod site;
mod traffic;
mod trends;
mod visits;
mod welcome;

pub use cellwire_app::FILE_UNREADABLE;

pub use self::board::*;
pub use self::composer::*;
pub use self::controls::*;
pub use self::decode::*;
pub use self::device::*;
pub use self::discharge::*;
pub use self::frames::*;
pub use self::help::*;
pub use self::packs::*;
pub use self::report::*;
pub use self::sensors::*;
pub use self::settings::*;
pub use self::shell::*;
pub use self::site::*;
pub use self::traffic::*;
pub use self::trends::*;
pub use self::visits::*;
pub use self::welcome::*;
