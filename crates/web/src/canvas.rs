//! The canvas, in what winit does not do for it.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./canvas.js")]
extern "C" {
    #[wasm_bindgen(js_name = pageCanvas)]
    fn page_canvas() -> JsValue;
    #[wasm_bindgen(js_name = spareCanvas)]
    fn spare_canvas() -> JsValue;
    /// Tells the page's style sheet what size the game asks for, in CSS pixels.
    #[wasm_bindgen(js_name = askSize)]
    pub fn ask_size(width: u32, height: u32);
    /// Tells the style sheet whether the game copes with any size.
    #[wasm_bindgen(js_name = setResizable)]
    pub fn set_resizable(resizable: bool);
    /// Names the tab.
    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);
    /// Now, or at the player's next gesture if it takes one.
    #[wasm_bindgen(js_name = setFullscreen)]
    pub fn set_fullscreen(fullscreen: bool);
    /// Whether it fills the screen.
    #[wasm_bindgen(js_name = isFullscreen)]
    pub fn is_fullscreen() -> bool;
    /// Now, and again at each click while the player has broken free.
    #[wasm_bindgen(js_name = lockPointer)]
    pub fn lock_pointer(locked: bool);
    /// Whether the browser has taken WebGL away.
    #[wasm_bindgen(js_name = isContextLost)]
    pub fn is_context_lost() -> bool;
}

/// The one that the player sees.
pub fn shown<T: JsCast>() -> T {
    page_canvas().unchecked_into()
}

/// One that is in no page.
pub fn unseen<T: JsCast>() -> T {
    spare_canvas().unchecked_into()
}
