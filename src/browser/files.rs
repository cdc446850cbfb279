//! Getting data in and out of the page: files, the clipboard and paper.

use std::ops::Range;

use gloo_timers::callback::Timeout;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, Clipboard, File, FileList, HtmlAnchorElement, HtmlDocument, HtmlElement,
    HtmlTextAreaElement, Url,
};

use super::js;

/// Nothing tells when the browser has begun to read a download.
const DOWNLOAD_URL_LIFE_MS: u32 = 60_000;
/// With this type the browser leaves a download's name alone.
const ANY_BYTES: &str = "application/octet-stream";

/// The browser refused, in these words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError(pub String);

impl From<JsValue> for FileError {
    fn from(error: JsValue) -> Self {
        Self(js::error_detail(&error))
    }
}

/// Joins the parts outside the wasm's memory, which needs to hold only one at a time.
pub fn blob(mime: &str, parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Blob, FileError> {
    let parts: Array = parts.into_iter().map(|part| Uint8Array::from(part.as_ref())).collect();
    let options = BlobPropertyBag::new();
    options.set_type(mime);
    Ok(Blob::new_with_u8_array_sequence_and_options(&parts, &options)?)
}

pub fn download(name: &str, parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<(), FileError> {
    download_blob(name, &blob(ANY_BYTES, parts)?)
}

/// A download that is made piece by piece. The browser may move the pieces to disk.
#[derive(Default)]
pub struct Parts {
    blobs: Array,
    failure: Option<FileError>,
}

impl Parts {
    pub fn push(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.failure = self.failure.take().or(blob("", [bytes]).map(|part| self.blobs.push(&part)).err());
        }
    }

    pub fn download(self, name: &str) -> Result<(), FileError> {
        self.failure.map_or(Ok(()), Err)?;
        let options = BlobPropertyBag::new();
        options.set_type(ANY_BYTES);
        download_blob(name, &Blob::new_with_blob_sequence_and_options(&self.blobs, &options)?)
    }
}

pub(super) fn download_blob(name: &str, blob: &Blob) -> Result<(), FileError> {
    let url = Url::create_object_url_with_blob(blob)?;
    let started = download_url(name, &url);
    Timeout::new(DOWNLOAD_URL_LIFE_MS, move || drop(Url::revoke_object_url(&url))).forget();
    started
}

pub(super) fn download_url(name: &str, url: &str) -> Result<(), FileError> {
    let link: HtmlAnchorElement = js::document()?.create_element("a")?.unchecked_into();
    link.set_href(url);
    link.set_download(name);
    link.click();
    Ok(())
}

pub fn listed(files: Option<FileList>) -> Vec<File> {
    files.iter().flat_map(|files| (0..files.length()).filter_map(|index| files.get(index))).collect()
}

pub fn size(file: &Blob) -> u64 {
    file.size() as u64
}

/// Gives less than `range` at the end of the file. Fails if the file changed since it was chosen.
pub async fn read_slice(file: &Blob, range: Range<u64>) -> Result<Vec<u8>, FileError> {
    let buffer =
        JsFuture::from(file.slice_with_f64_and_f64(range.start as f64, range.end as f64)?.array_buffer()).await?;
    Ok(Uint8Array::new(&buffer).to_vec())
}

/// Whether the text is now on the clipboard.
pub async fn copy(text: &str) -> bool {
    if let Some(clipboard) = js::navigator_feature::<Clipboard>("clipboard")
        && JsFuture::from(clipboard.write_text(text)).await.is_ok()
    {
        return true;
    }
    copy_selection(text).unwrap_or(false)
}

/// The old way, which works on plain HTTP too.
fn copy_selection(text: &str) -> Result<bool, JsValue> {
    let document: HtmlDocument = js::document()?.unchecked_into();
    let focused = document.active_element();
    let area: HtmlTextAreaElement = document.create_element("textarea")?.unchecked_into();
    area.set_value(text);
    area.set_attribute("style", "position:fixed;top:0;opacity:0")?;
    // Nothing outside a modal dialog can be selected.
    let parent = document.query_selector(":modal")?.or(document.body().map(Into::into));
    parent.ok_or(JsValue::NULL)?.append_child(&area)?;
    area.select();
    let copied = document.exec_command("copy");
    area.remove();
    if let Some(focused) = focused.and_then(|element| element.dyn_into::<HtmlElement>().ok()) {
        focused.focus()?;
    }
    copied
}

/// The page stands still until the print dialog closes.
pub fn print() {
    let _ = js::window().and_then(|window| window.print());
}
