//! What the page knows of the game, and what it tells the player.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    /// The name of the program that was built.
    #[wasm_bindgen(js_name = programName)]
    pub fn program_name() -> String;
    /// A parameter of the page's address, which stands in for an environment variable.
    pub fn variable(name: &str) -> Option<String>;
    /// Writes to the browser's console.
    pub fn warn(line: &str);
    /// Keeps a message to show if `main` then fails.
    #[wasm_bindgen(js_name = rememberError)]
    pub fn remember_error(message: &str);
    /// Ends the game, and shows why.
    fn fail(message: &str);
    /// Takes the loading screen away.
    pub fn reveal();
    /// A number from 0 to 1 that differs on every run.
    pub fn random() -> f64;
}

/// The page calls this before `main`.
#[wasm_bindgen(js_name = komaPrepare)]
pub fn prepare() {
    std::panic::set_hook(Box::new(|panic| fail(&format!("The game {panic}"))));
}
