//! A chart as SVG, for the page and the report alike. `style/chart.css` has its classes.

mod axis;
mod svg;

pub use self::svg::{line_near, svg, svg_of_line};

/// The margin in px before the plot, which spans the chart's range.
pub const LEFT: u32 = 72;
/// The margin in px after it.
pub const RIGHT: u32 = 12;
