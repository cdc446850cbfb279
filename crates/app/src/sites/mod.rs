//! Sites, their visits, and the equipment that joins the two. `docs/sites.md` has the rules and the formats.
//!
//! [`Sites`] is data and logic only: it is given stored documents, and hands out those that changed.
//!
//! | file | job |
//! |---|---|
//! | `record`, `outcome` | what is kept of a site and of a visit, and how that is taken from an analysis |
//! | `book` | all records, and their way to and from storage |
//! | `matching` | which site and which bay a line's equipment is known at |
//! | `placing` | putting a visit at a site: by itself, by correction, by merging |
//! | `baselines`, `past` | what a visit takes from the earlier ones |
//! | `visiting` | the visit under way, and the rules that it goes by |
//! | `earlier` | recordings that have no record yet, those of version 1 among them |
//! | `logs` | a log that is filed as a visit |
//! | `round`, `history` | the list of sites and visits; figures from visit to visit |
//! | `facts`, `editing`, `merging` | typed facts: where an edit goes, and how two copies of a record are merged |
//! | `file`, `import` | a site as one file, and joining it to this laptop's |

mod baselines;
mod book;
mod earlier;
mod editing;
mod facts;
mod file;
mod history;
mod import;
mod logs;
mod matching;
mod merging;
mod outcome;
mod past;
mod placing;
mod record;
mod round;
mod visiting;
mod words;

pub use book::Sites;
pub use earlier::PROFILE_NOTE;
pub use file::SiteFileError;
pub use history::{History, Row};
pub use import::Imported;
pub use record::{Figure, SiteRecord, VisitRecord};
pub use round::{Listed, Stop, file_name};
