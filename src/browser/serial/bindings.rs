//! web-sys has these only behind its unstable flag, and types the two streams as never null.

use js_sys::{Object, Promise};
use wasm_bindgen::prelude::*;
use web_sys::{EventTarget, ReadableStream, WritableStream};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = EventTarget)]
    pub type Serial;

    #[wasm_bindgen(method, catch, js_name = requestPort)]
    pub fn request_port(this: &Serial) -> Result<Promise, JsValue>;

    #[wasm_bindgen(method, catch, js_name = getPorts)]
    pub fn get_ports(this: &Serial) -> Result<Promise, JsValue>;

    #[derive(Clone, Debug, PartialEq)]
    pub type SerialPort;

    #[wasm_bindgen(method, catch, js_name = getInfo)]
    pub fn get_info(this: &SerialPort) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(method, catch)]
    pub fn open(this: &SerialPort, options: &Object) -> Result<Promise, JsValue>;

    #[wasm_bindgen(method, catch)]
    pub fn close(this: &SerialPort) -> Result<Promise, JsValue>;

    #[wasm_bindgen(method, catch, js_name = setSignals)]
    pub fn set_signals(this: &SerialPort, signals: &Object) -> Result<Promise, JsValue>;

    #[wasm_bindgen(method, getter)]
    pub fn readable(this: &SerialPort) -> Option<ReadableStream>;

    #[wasm_bindgen(method, getter)]
    pub fn writable(this: &SerialPort) -> Option<WritableStream>;
}
