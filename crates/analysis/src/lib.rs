//! What readings say of a battery: its state, findings, trends and discharges. It knows no protocol.
//!
//! | type | job |
//! |---|---|
//! | [`Assessment`] | a site and its [`Finding`]s, as of one reading |
//! | [`Trends`] | every value over time, in bounded memory; makes [`Chart`]s |
//! | [`discharge::Test`] | a discharge that was found in the readings, and its results |
//! | [`Backup`], [`OrderLine`] | how long it holds, and what to order |
//! | [`Analysis`] | all of these, fed reading by reading |
//! | [`Rules`] | what they go by: [`Limits`], the site's description, the site's [`Past`] and a [`Baseline`], the time zone |
//!
//! ```
//! use cellwire_analysis::{Analysis, Rules};
//! use cellwire_model::{BlockReading, Device, Event, Moment, Reading, Resistance, Sink, Traffic, Values};
//! use cellwire_words::Lang;
//!
//! let mut analysis = Analysis::new(Rules::default());
//! let values = Values::Block(BlockReading { resistance: Some(Resistance::OverRange), ..BlockReading::default() });
//! analysis.take(Event::Reading(Reading { at: Moment::default(), address: Device::Sensor(4).on(0), values }));
//! analysis.take(Event::Frame(Traffic::default()));
//! analysis.settle();
//! let verdict = analysis.assessment().verdict();
//! assert_eq!(verdict.headline.render(Lang::English), "Block 4: resistance is too high to measure");
//! ```

pub mod discharge;

mod analysis;
mod assessment;
mod baseline;
mod checks;
mod condition;
mod findings;
mod layout;
mod lead_table;
mod limits;
mod memory;
mod news;
mod outlook;
mod past;
mod scales;
mod stamp;
mod summary;
mod trends;
mod wear;

pub use analysis::Analysis;
pub use assessment::{Assessment, Rules};
pub use baseline::{Baseline, Comparison, Matched};
pub use condition::{Charge, Flow, PackState, StringState};
pub use findings::{Cause, ClosingKey, Coverage, Fact, Finding, Inspection, Judgement, Kind, Level, Subject, Verdict};
pub use layout::{Layout, letter};
pub use limits::{Limit, LimitError, LimitGroup, Limits};
pub use outlook::{Backup, Health, Holds, Item, OrderLine, TimeRange};
pub use past::{Past, TestResult, UnitPast, WeakCell};
pub use scales::Steps;
pub use summary::{BankTotals, StringSummary};
pub use trends::{Chart, ChartEvent, ChartEventKind, ChartLine, Pick, Point, Rereading, Topic, Trends};
pub use wear::{BlockWear, Origin, Reference, Wear, pace_permille};
