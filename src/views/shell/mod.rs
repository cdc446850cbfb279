//! What stands above every view.

mod checklist;
mod closing;
mod demos;
mod dropping;
mod findings;
mod header;
mod lines;
mod notices;
mod pinned;
mod source;

use leptos::prelude::*;

use self::checklist::Checklist;
pub use self::demos::{show_fleet, start_demo};
pub use self::dropping::accept_dropped_files;
pub use self::findings::Findings;
pub use self::header::Header;
use self::lines::{Advice, Questions, Shortcut};
use self::notices::{ExportOffers, LongWork, Notices, UpdateOffer};
pub use self::pinned::Pinned;
use self::source::SourceBar;
use super::visits::SiteQuestion;

#[component]
pub fn Status() -> impl IntoView {
    view! {
        <Notices />
        <div class="status">
            <UpdateOffer />
            <ExportOffers />
            <LongWork />
            <SourceBar />
            <Checklist />
            <Questions />
            <SiteQuestion />
            <Advice />
            <Shortcut />
        </div>
    }
}
