//! Files for scripts and spreadsheets. Their keys and columns are public interface.

mod charts;
mod discharges;
mod findings;
mod readings;
mod voltages;

pub use self::charts::charts_csv;
pub use self::findings::findings_json;
pub use self::readings::readings_csv;
pub use self::voltages::voltages_csv;
