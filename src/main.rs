mod browser;
mod route;
mod state;
mod views;
mod widgets;
mod words;

fn main() {
    browser::crash::report_panics();
    match browser::worker::Job::current() {
        Some(job) => wasm_bindgen_futures::spawn_local(state::decoding::work(job)),
        None => leptos::mount::mount_to_body(|| {
            state::start();
            views::app()
        }),
    }
}
