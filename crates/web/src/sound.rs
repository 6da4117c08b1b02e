//! The way to the speakers.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./sound.js")]
extern "C" {
    fn open(lead: f64) -> u32;
    fn attach(id: u32, mix: JsValue);
    fn close(id: u32);
    #[wasm_bindgen(js_name = sampleRate)]
    fn sample_rate(id: u32) -> u32;
    #[wasm_bindgen(js_name = isPlaying)]
    fn is_playing(id: u32) -> bool;
    fn problem(id: u32) -> Option<String>;
    /// Mixes well ahead, before work that may hold the thread.
    pub fn brace();
}

/// An audio context, which is closed when this is dropped.
#[derive(Debug)]
pub struct Speaker(u32);

impl Speaker {
    /// At least `lead` seconds are kept mixed ahead.
    pub fn open(lead: f32) -> Self {
        Self(open(lead.into()))
    }

    /// The frames a second that it wants.
    pub fn sample_rate(&self) -> u32 {
        sample_rate(self.0)
    }

    /// From now on, asks `mix` for so many frames of interleaved stereo, to be heard in so many seconds.
    /// It asks at the real speed even while nothing can be heard.
    pub fn play(&self, mix: impl FnMut(usize, f64) -> Vec<f32> + 'static) {
        attach(self.0, Closure::<dyn FnMut(usize, f64) -> Vec<f32>>::new(mix).into_js_value());
    }

    /// False until the browser allows sound, which is at the player's first gesture.
    pub fn is_playing(&self) -> bool {
        is_playing(self.0)
    }

    /// Why it will never play.
    pub fn problem(&self) -> Option<String> {
        problem(self.0)
    }
}

impl Drop for Speaker {
    fn drop(&mut self) {
        close(self.0);
    }
}
