#[expect(dead_code, unused_imports, reason = "no view uses the adapters yet")]
mod browser;

use leptos::prelude::*;

fn main() {
    browser::crash::report_panics();
    if browser::worker::Job::current().is_some() {
        return;
    }
    browser::hosting::register(|| ());
    mount_to_body(|| view! { <main>"Cellwire"</main> });
}
