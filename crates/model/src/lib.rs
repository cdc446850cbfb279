//! What batteries tell, by any protocol or from any table. No browser, clock or I/O.
//!
//! A [`Reading`] is what one address told at one time. A [`Site`] takes readings, and keeps the last values of each
//! unit: a [`Pack`], a block's [`Sensor`], a [`Monitor`] or a [`Board`]. The values follow a unit to another address,
//! and never pass to the unit that takes its place.
//!
//! ```
//! use cellwire_model::{BlockReading, Device, Event, Moment, Reading, Resistance, Sink, Site, Values};
//!
//! let (mut site, address) = (Site::default(), Device::Sensor(4).on(0));
//! let mut read = |id, resistance| {
//!     let values = Values::Block(BlockReading { id: Some(id), resistance, ..BlockReading::default() });
//!     site.take(Event::Reading(Reading { at: Moment::default(), address, values }));
//! };
//! read(7001, Some(Resistance::Measured { uohm: 4200 }));
//! read(7002, None);
//! assert_eq!(site.sensors[&address].resistance, None);
//! assert_eq!(site.formers()[0].equipment.serial().as_deref(), Some("7001"));
//! ```

pub mod typed;

mod battery;
mod board;
mod contact;
mod current_unit;
mod description;
mod device;
mod format;
mod identity;
mod line;
mod monitor;
mod pack;
mod pack_values;
mod quantity;
mod reading;
mod sensor;
mod site;
mod time;
mod unit;
mod zone;

pub use battery::{BlockSize, BlockType, Chemistry};
pub use board::{Adc, AdcSource, Board, BoardReading, CapacityUnit, Gauge, GaugeExtras, GaugeStatus, Rail};
pub use cellwire_terms::Bounds;
pub use contact::Contact;
pub use description::{AdcChannel, Bay, Clamp, Closure, Description, Installation, Nameplate, SiteLoad, TestTerms};
pub use device::{Device, DeviceId, LineKind};
pub use format::{FormatVersion, is_default};
pub use identity::{Identity, Likeness, Traits};
pub use line::{LineStats, Medium, Role, Traffic};
pub use monitor::{Monitor, MonitorReading, MonitorValue};
pub use pack::{Link, Pack, PackClock, PackDetails, PackReading, Setting, SettingGroup, StoredRecord};
pub use pack_values::{Allowed, PackStatus, PackValues, Probe, ProbeGroup};
pub use quantity::{Measure, clamped, extremes, median, permille, rounded};
pub use reading::{Event, Reading, Sink, Values};
pub use sensor::{BlockReading, BlockVoltage, Resistance, Sensor, Version};
pub use site::{Change, Former, Site, Whereabouts};
pub use time::{Millis, Moment, Timed};
pub use unit::{Equipment, UnitId};
pub use zone::{DAY, YEAR, Zone, has_date, months_later};
