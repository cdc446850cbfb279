//! Ways to reach someone who is not looking at the page: a sound, and the tab's title.

use std::cell::OnceCell;

use js_sys::Promise;
use wasm_bindgen::prelude::*;

use super::js;

const VOLUME: f32 = 0.3;
const BEEP_S: f64 = 0.18;

#[wasm_bindgen]
extern "C" {
    type AudioContext;

    #[wasm_bindgen(constructor, catch)]
    fn new() -> Result<AudioContext, JsValue>;

    #[wasm_bindgen(method, catch)]
    fn resume(this: &AudioContext) -> Result<Promise, JsValue>;

    #[wasm_bindgen(method, getter, js_name = currentTime)]
    fn current_time(this: &AudioContext) -> f64;

    #[wasm_bindgen(method, catch, js_name = createOscillator)]
    fn create_oscillator(this: &AudioContext) -> Result<AudioNode, JsValue>;

    #[wasm_bindgen(method, catch, js_name = createGain)]
    fn create_gain(this: &AudioContext) -> Result<AudioNode, JsValue>;

    type AudioNode;

    #[wasm_bindgen(method, catch)]
    fn connect(this: &AudioNode, to: &JsValue) -> Result<(), JsValue>;

    #[wasm_bindgen(method, catch)]
    fn start(this: &AudioNode, at_s: f64) -> Result<(), JsValue>;

    #[wasm_bindgen(method, catch)]
    fn stop(this: &AudioNode, at_s: f64) -> Result<(), JsValue>;
}

/// Its beeps are timed by the audio clock, which a hidden tab does not slow.
#[derive(Default)]
pub struct Beeper(OnceCell<Option<AudioContext>>);

impl Beeper {
    /// Silent where the browser has no sound, or the user has not yet touched the page.
    pub fn beep(&self, times: u8, hertz: f32) {
        if let Some(audio) = self.0.get_or_init(|| AudioContext::new().ok()) {
            let _ = play(audio, times, hertz);
        }
    }
}

fn play(audio: &AudioContext, times: u8, hertz: f32) -> Result<(), JsValue> {
    let set = |node: &AudioNode, name, value: f32| {
        js_sys::Reflect::set(&js::property(node, name), &"value".into(), &value.into())
    };
    let (volume, _resuming) = (audio.create_gain()?, audio.resume()?);
    set(&volume, "gain", VOLUME)?;
    volume.connect(&js::property(audio, "destination"))?;
    for index in 0..times {
        let (tone, at_s) = (audio.create_oscillator()?, audio.current_time() + f64::from(index) * BEEP_S * 1.6);
        set(&tone, "frequency", hertz)?;
        tone.connect(&volume)?;
        tone.start(at_s)?;
        tone.stop(at_s + BEEP_S)?;
    }
    Ok(())
}

/// Puts `news` before the page's name.
pub fn set_title(news: Option<&str>) {
    if let Ok(document) = js::document() {
        document.set_title(&news.map_or("Cellwire".into(), |news| format!("⚠ {news} · Cellwire")));
    }
}
