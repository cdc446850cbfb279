mod browser;
mod route;
mod state;
mod views;
mod widgets;
mod words;

use leptos::prelude::Owner;

fn main() {
    browser::crash::report_panics();
    if let Some(job) = browser::worker::Job::current() {
        return wasm_bindgen_futures::spawn_local(state::decode_in_worker(job));
    }
    // The root stays current for good, so that the app is in reach of browser callbacks and of tasks too.
    let root = Owner::new();
    root.set();
    leptos::mount::mount_to_body(move || {
        root.with(state::App::provide);
        std::mem::forget(root);
        views::Page()
    });
}
