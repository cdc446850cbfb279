#[expect(dead_code, unused_imports, reason = "no view uses the adapters yet")]
mod browser;

fn main() {
    browser::crash::report_panics();
    if browser::worker::Job::current().is_some() {
        return;
    }
    browser::hosting::register(|| ());
    leptos::mount::mount_to_body(|| leptos::view! { <main>"Cellwire"</main> });
}
