//! Ways to reach someone who is not looking at the page: a sound, and the tab's title.

use gloo_events::EventListener;
use js_sys::Promise;
use wasm_bindgen::prelude::*;

use super::js;

const VOLUME: f32 = 0.3;
const BEEP_S: f64 = 0.18;

#[wasm_bindgen]
extern "C" {
    #[derive(Clone)]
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
pub struct Beeper {
    audio: AudioContext,
    _listeners: [EventListener; 2],
}

impl Beeper {
    /// After a reload the browser keeps it silent until the user clicks or types.
    pub fn new() -> Option<Self> {
        let (audio, window) = (AudioContext::new().ok()?, js::window().ok()?);
        let listen = |event| {
            let audio = audio.clone();
            EventListener::new(&window, event, move |_| drop(audio.resume()))
        };
        Some(Self { _listeners: ["click", "keydown"].map(listen), audio })
    }

    pub fn is_blocked(&self) -> bool {
        js::property(&self.audio, "state") != "running"
    }

    pub fn beep(&self, times: u8, hertz: f32) {
        let _ = play(&self.audio, times, hertz);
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
        document.set_title(&news.map_or("Cellwire".into(), |news| format!("{news} · Cellwire")));
    }
}
