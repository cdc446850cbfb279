//! Sites, their visits, and the equipment that joins the two. `docs/sites.md` has the rules and the formats.
//!
//! [`Sites`] is data and logic only: it is given stored documents, and hands out those that changed.
//!
//! | file | job |
//! |---|---|
//! | `record`, `outcome`, `summary` | what is kept of a site and of a visit, and how that is taken from an analysis |
//! | `book`, `visit_index` | all records, and their way to and from storage |
//! | `matching` | which site and which bay a line's equipment is known at |
//! | `placing` | putting a visit at a site: by itself, by correction, by merging |
//! | `baselines`, `past` | what a visit takes from the earlier ones |
//! | `visiting` | the visit under way, and the rules that it goes by |
//! | `earlier` | recordings that have no record yet, those of version 1 among them |
//! | `logs` | a log that is filed as a visit |
//! | `round`, `table` | the sites with their visits; the table of them, and the order list |
//! | `history`, `forecast` | figures from visit to visit, and where they lead |
//! | `planned`, `fleet` | sites from a spreadsheet; the demo's sites |
//! | `facts`, `editing`, `merging` | typed facts: where an edit goes, and how two copies of a record are merged |
//! | `file`, `import` | a site as one file, and joining it to this laptop's |

mod baselines;
mod book;
mod earlier;
mod editing;
mod facts;
mod file;
mod fleet;
mod forecast;
mod history;
mod import;
mod logs;
mod matching;
mod merging;
mod outcome;
mod past;
mod placing;
mod planned;
mod record;
mod round;
mod summary;
mod table;
mod visit_index;
mod visiting;
mod words;

pub use book::Sites;
pub use earlier::PROFILE_NOTE;
pub(crate) use file::{FORMAT as SITE_FORMAT, parse as parse_site};
pub use file::{SiteFile, SiteFileError};
pub use forecast::Forecast;
pub use history::{History, Row};
pub use import::Imported;
pub use planned::Planned;
pub use record::{Figure, SiteRecord, VisitRecord};
pub use round::{Listed, Stop, Viewpoint, file_name};
pub use summary::{NotedFinding, Summary};
pub use table::{Cell, Column, Filter, Order, Query, Standing, table_csv};
