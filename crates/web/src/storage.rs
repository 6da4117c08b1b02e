//! Files in `localStorage`, by their paths.

use std::io::{Error, ErrorKind, Result};

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./storage.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = read)]
    fn try_read(path: &str) -> std::result::Result<Option<Vec<u8>>, JsValue>;
    #[wasm_bindgen(catch, js_name = write)]
    fn try_write(path: &str, bytes: &[u8]) -> std::result::Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = remove)]
    fn try_remove(path: &str) -> std::result::Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = list)]
    fn try_list(start: &str) -> std::result::Result<Vec<String>, JsValue>;
    #[wasm_bindgen(js_name = isFull)]
    fn is_full(error: &JsValue) -> bool;
}

fn refusal(error: JsValue) -> Error {
    match is_full(&error) {
        true => Error::new(ErrorKind::StorageFull, "the browser's storage for this site is full"),
        false => {
            Error::new(ErrorKind::PermissionDenied, "the browser blocks storage for this site")
        }
    }
}

/// A file's bytes.
pub fn read(path: &str) -> Result<Vec<u8>> {
    try_read(path).map_err(refusal)?.ok_or(ErrorKind::NotFound.into())
}

/// Replaces a file whole, or not at all.
pub fn write(path: &str, bytes: &[u8]) -> Result<()> {
    try_write(path, bytes).map_err(refusal)
}

/// Deletes a file, if it is there.
pub fn remove(path: &str) -> Result<()> {
    try_remove(path).map_err(refusal)
}

/// The rest of each path that starts so.
pub fn list(start: &str) -> Result<Vec<String>> {
    try_list(start).map_err(refusal)
}
