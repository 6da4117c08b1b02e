//! Input methods and the clipboard.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./text.js")]
extern "C" {
    /// Turns the input method on beside this area of the canvas, in CSS pixels.
    #[wasm_bindgen(js_name = startEntry)]
    pub fn start_entry(x: f32, y: f32, width: f32, height: f32);
    /// Turns it off.
    #[wasm_bindgen(js_name = stopEntry)]
    pub fn stop_entry();
    fn listen(listener: JsValue);
    /// What the player last pasted into the page, or the game last copied.
    pub fn clipboard() -> String;
    /// Copies text, where the browser allows it.
    #[wasm_bindgen(js_name = setClipboard)]
    pub fn set_clipboard(text: &str);
}

/// Calls `listener` with an input method's text, and whether that is final.
pub fn on_composition(listener: impl FnMut(String, bool) + 'static) {
    listen(Closure::<dyn FnMut(String, bool)>::new(listener).into_js_value());
}
