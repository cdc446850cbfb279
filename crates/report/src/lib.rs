//! Findings, trends and the printed report. No browser, clock or I/O.
//!
//! | type | job |
//! |---|---|
//! | [`Assessment`] | a site and its [`Finding`]s, as of one frame |
//! | [`Trends`] | every value over time, in bounded memory; makes [`Chart`]s |
//! | [`Analysis`] | both, fed frame by frame |
//! | [`Replay`] | an analysis of a `Log` in bounded steps, and the assessment at any of its frames |
//! | [`Rules`] | what they go by: [`Limits`], the site's description, a [`Baseline`], the time [`Zone`] |
//! | [`discharge::Test`] | a discharge that was found in the readings, and its results |
//! | [`Report`] | all of it as HTML |
//!
//! ```
//! use cellwire_report::{Analysis, Rules};
//! use cellwire_decode::{Chunk, Decoder, Feed};
//! use cellwire_words::Lang;
//!
//! let mut analysis = Feed::new(Analysis::new(Rules::default()));
//! let bytes = &[0xEB, 0x90, 0x04, 0x62, 0x00, 0x00, 0x00, 0x02, 0x68, 0x16];
//! Decoder::new(0).push(Chunk { bytes, time: None, direction: None, row: 1 }, |output| analysis.record(&output));
//! analysis.settle();
//! let verdict = analysis.assessment().verdict();
//! assert_eq!(verdict.headline.render(Lang::English), "Block 4: resistance is too high to measure");
//! ```

mod analysis;
mod assessment;
mod baseline;

mod checks;
mod condition;
pub mod discharge;
mod document;
mod figure;
mod findings;
mod glance;
mod html;
mod limits;
mod memory;
mod news;
mod proof;
mod readings;
mod replay;
mod scales;

mod summary;
mod time;

mod trends;

pub use analysis::Analysis;
pub use assessment::{Assessment, Rules};
pub use baseline::{Baseline, Comparison, Matched};
pub use cellwire_model::Moment;
pub use cellwire_model::{BlockSize, Chemistry, Description, Nameplate};
pub use condition::{Charge, Flow, PackState, StringState};
pub use document::{Report, Source, WriteRow};
pub use figure::Unit;
pub use findings::{Cause, Coverage, Finding, Judgement, Kind, Level, Subject, Verdict};
pub use glance::{Bar, Bars, BlockRow, Column, FormerRow, Order, PackRow, Square};
pub use limits::{Limit, LimitError, LimitGroup, Limits};
pub use proof::Proof;
pub use replay::{Replay, zoomed_chart};
pub use summary::{BankTotals, StringSummary};
pub use time::Zone;
pub use trends::{Chart, ChartLine, Mark, MarkKind, Pick, Point, Rereading, Topic, Trends, charts_csv};
