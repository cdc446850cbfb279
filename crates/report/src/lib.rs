//! An analysis as HTML, SVG, CSV and JSON, for people and for scripts. No browser, clock or I/O.
//!
//! The page and the printed [`Report`] draw the same rows, bars and charts.

pub mod chart;
pub mod export;

mod document;
mod html;
mod overview;

pub use document::{Report, Source, WriteRow};
pub use overview::{Bar, Bars, BlockRow, Column, FormerRow, Order, PackRow, Square, swaps, voltage_table};
